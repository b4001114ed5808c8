// What module code read and wrote during one run, in order. It answers questions such as
// "who made this condition true?" after the event.
import { perKernel, running } from "../../kernel/core/context.ts";
import type { Site } from "../../kernel/core/site.ts";
import {
  memberAccessed,
  memoryAccessed,
  released,
  variableAccessed,
  WHOLE_OBJECT,
} from "../../kernel/data/accesses.ts";
import type { Block } from "../../kernel/data/block.ts";
import { Task } from "../../kernel/sched/task.ts";
import { WaitQueue } from "../../kernel/sched/wait-queue.ts";

export interface Access {
  readonly task: Task;
  readonly site: Site;
  /** A variable's cell, a plain object or a block. A task or a wait queue, for a wake-up. */
  readonly holder: object;
  /** A member's name, or an offset in a block. */
  readonly key: PropertyKey;
  /** In bytes, or 0 if it is not in a block. */
  readonly size: number;
  readonly write: boolean;
  /** What a write stored. In a block that is a pointer, an unsigned number or, past 8 bytes, nothing. */
  value: unknown;
}

function storedBy({ holder, key, size }: Access): unknown {
  const block = holder as Block;
  const offset = key as number;
  if (!block.accessible) return undefined;
  const reference = size === 8 ? block.referenceAt(offset) : undefined;
  if (reference !== undefined) return reference;
  let value = 0;
  for (let i = size - 1; i >= 0; i--)
    value = value * 256 + (block.storage.bytes[block.base + offset + i] as number);
  return value;
}

/** Beyond this the older half is forgotten. */
const MAX_ENTRIES = 20_000;

export class AccessLog {
  private entries: Access[] = [];
  private forgotten = 0;
  /** A block tells of a write before it is made, so the value is fetched at the next chance. */
  private awaitingValue: Access | undefined;

  /** A place in the log, to pass to `between`. */
  get now(): number {
    return this.forgotten + this.entries.length;
  }

  between(start: number, end = this.now): Access[] {
    this.fetchValue();
    const index = (place: number) => Math.max(0, place - this.forgotten);
    return this.entries.slice(index(start), index(end));
  }

  add(access: Access): void {
    this.fetchValue();
    if (access.write && access.size > 0 && access.size <= 8) this.awaitingValue = access;
    if (this.entries.push(access) < MAX_ENTRIES) return;
    this.entries = this.entries.slice(MAX_ENTRIES / 2);
    this.forgotten += MAX_ENTRIES / 2;
  }

  private fetchValue(): void {
    if (this.awaitingValue) this.awaitingValue.value = storedBy(this.awaitingValue);
    this.awaitingValue = undefined;
  }
}

const attached = perKernel(() => ({ log: undefined as AccessLog | undefined }));

/** Starts a log in the current kernel. */
export function keepAccessLog(): AccessLog {
  const log = new AccessLog();
  attached().log = log;
  return log;
}

function note(holder: object, key: PropertyKey, size: number, write: boolean, value?: unknown) {
  const { task, site } = running;
  if (site) attached().log?.add({ task, site, holder, key, size, write, value });
}

variableAccessed.subscribe((cell, write, value) => note(cell, "value", 0, write, value));
memberAccessed.subscribe((holder, key, write, value) => note(holder, key, 0, write, value));
memoryAccessed.subscribe((block, offset, size, write) => {
  const lasting = block.region === "heap" || block.region === "static";
  if (lasting && size > 0) note(block, offset, size, write);
});
released.subscribe((token) => {
  if (token instanceof Task || token instanceof WaitQueue) note(token, "state", 0, true);
});

export function overlap(a: Access, b: Access): boolean {
  if (a.holder !== b.holder) return false;
  if (a.size === 0) return a.key === b.key || a.key === WHOLE_OBJECT || b.key === WHOLE_OBJECT;
  const [first, second] = [a.key as number, b.key as number];
  return first < second + b.size && second < first + a.size;
}
