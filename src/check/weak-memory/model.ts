// Weak memory, as loom has it: each location keeps its recent stores, and a marked read may see any
// of them that its task's view allows. Linux: tools/memory-model/linux-kernel.cat.
import { running } from "../../kernel/core/context.ts";
import type {
  Barrier,
  LoadOrder,
  MemoryModel,
  StoreOrder,
} from "../../kernel/core/memory-model.ts";
import { marked, WHOLE_OBJECT } from "../../kernel/data/accesses.ts";
import { Block } from "../../kernel/data/block.ts";
import { isPointer, samePointer } from "../../kernel/data/pointer.ts";
import { excludesOthersOnCpu } from "../../kernel/races/one-cpu.ts";
import { join, NOTHING, timelineOf } from "../../kernel/races/timeline.ts";
import {
  type Address,
  type Location,
  newest,
  type Snapshot,
  type Store,
  snapshotOf,
} from "./location.ts";
import type { OlderValue, StaleReads } from "./stale-reads.ts";
import { SharedViews, viewsOf } from "./views.ts";

const MAX_LOCATIONS = 64;
const MAX_STORES = 4;
/** In nanoseconds. No real processor keeps a store to itself for as long. */
const LONGEST_DELAY = 1e6;

/** The key of a variable, a lock or a wait queue: something that is no part of a larger thing. */
export const ITSELF = Symbol("itself");

/** Whether its address cannot have been worked out from a number that the task has read. */
function standsAlone({ holder, key, size }: Address): boolean {
  return holder instanceof Block
    ? holder.region === "static" && holder.size === size
    : key === ITSELF;
}

/** Device memory, and pages that user space has mapped, change unannounced. */
function isOrdinary({ holder, size }: Address): boolean {
  return (
    !(holder instanceof Block) || (holder.accessible && holder.accessHistory !== null && size <= 8)
  );
}

function overlap(a: Address, b: Address): boolean {
  if (a.size === 0) return a.key === b.key || b.key === WHOLE_OBJECT;
  const [first, second] = [a.key as number, b.key as number];
  return first < second + b.size && second < first + a.size;
}

function mayBePointer(value: unknown): boolean {
  if (typeof value === "number" || typeof value === "bigint")
    return Math.abs(Number(value)) > 2 ** 32;
  return typeof value === "object" && value !== null;
}

function same(a: unknown, b: unknown): boolean {
  return isPointer(a) || isPointer(b) ? samePointer(a, b) : Object.is(a, b);
}

/** Code that shares a CPU with the writer needs no barrier. */
function mayShareCpu(): boolean {
  const { task } = running;
  return task.boundCpu !== undefined || excludesOthersOnCpu(timelineOf(task));
}

export class WeakMemory implements MemoryModel {
  readonly shared = new SharedViews();
  /** Hears of the access that `load` or `store` is making, in place of `accessed`. */
  intercept: ((address: Address) => void) | undefined;
  private readonly locations = new Map<object, Location[]>();
  private nextIndex = 0;
  private lastNumber = 0;

  constructor(private readonly reads: StaleReads) {}

  /** Whether every task sees every store, so that there is nothing to order. */
  get settled(): boolean {
    return this.nextIndex === 0;
  }

  /** Views need no clearing: all their numbers are below those of the stores to come. */
  propagateAll(): void {
    if (this.settled) return;
    this.locations.clear();
    this.nextIndex = 0;
  }

  barrier(kind: Barrier): void {
    if (this.settled) return;
    const task = viewsOf(running.task);
    // With no marked read before it, it orders a look at some state of the kernel's own.
    if (kind === "read" && !task.unorderedRead) this.readUnrecorded();
    this.shared.barrier(task, kind);
  }

  load<Value>(get: () => Value, order: LoadOrder, unindexed: boolean): Value {
    if (this.settled || running.task.markedDepth > 0) return marked(get);
    const addresses: Address[] = [];
    const value = this.intercepting(get, (address) => addresses.push(address));
    const address = addresses.at(-1);
    const task = viewsOf(running.task);
    // Its address may depend on any earlier read.
    if (address && !unindexed && !standsAlone(address)) task.current = task.known;
    const seen = this.read(address, value, get);
    // Whatever is reached through a pointer depends on the read that gave it.
    if (order === "acquire" || mayBePointer(seen)) task.orderReads();
    return seen;
  }

  store(get: () => unknown, set: () => void, order: StoreOrder): void {
    if (running.task.markedDepth > 0) {
      set();
      return;
    }
    // A store that cannot be put on record is found by its readers in `anyCarried`.
    if (order === "release" && !this.settled) {
      const { shared } = this;
      shared.anyCarried = join(shared.anyCarried, viewsOf(running.task).known);
    }
    this.intercepting(set, (address) => {
      if (isOrdinary(address)) this.write(address, snapshotOf(address, get), order);
      else this.accessed(address, true);
    });
  }

  loadState(holder: object, state: boolean): boolean {
    return this.settled ? state : this.read({ holder, key: ITSELF, size: 0 }, state, () => state);
  }

  storeState(holder: object, old: boolean, order: StoreOrder): void {
    this.write({ holder, key: ITSELF, size: 0 }, () => old, order);
  }

  /** Any other access sees the newest store, or hides all earlier ones. If marked, it is a barrier too. */
  accessed(address: Address, write: boolean): void {
    const task = this.shared.catchUp(viewsOf(running.task));
    for (const location of this.overlapping(address)) task.see(location, newest(location));
    if (write) {
      this.forget(address);
      this.noteWrite();
    }
    if (running.task.markedDepth === 0) return;
    if (!write) this.readUnrecorded();
    this.shared.barrier(task, "full");
  }

  private intercepting<Result>(access: () => Result, heard: (address: Address) => void): Result {
    this.intercept = heard;
    try {
      return marked(access);
    } finally {
      this.intercept = undefined;
    }
  }

  private overlapping(address: Address): Location[] {
    return this.locations.get(address.holder)?.filter((each) => overlap(each, address)) ?? [];
  }

  private find({ holder, key, size }: Address): Location | undefined {
    return this.locations.get(holder)?.find((each) => each.key === key && each.size === size);
  }

  private forget(address: Address): void {
    const others = this.locations.get(address.holder)?.filter((each) => !overlap(each, address));
    if (others) this.locations.set(address.holder, others);
  }

  private create(address: Address): Location {
    if (this.nextIndex === MAX_LOCATIONS) this.propagateAll();
    this.forget(address);
    const first: Store = { number: 0, carried: this.shared.anyCarried, time: 0 };
    const { holder, key, size } = address;
    const location = { holder, key, size, index: this.nextIndex++, stores: [first] };
    this.locations.set(holder, [...(this.locations.get(holder) ?? []), location]);
    return location;
  }

  private readUnrecorded(): void {
    const task = viewsOf(running.task);
    task.pending = join(task.pending, this.shared.anyCarried);
  }

  private noteWrite(): void {
    const task = viewsOf(running.task);
    task.unorderedWrite = { site: running.site, after: this.lastNumber };
    task.activeAfter = this.lastNumber;
  }

  private write(address: Address, snapshot: Snapshot | undefined, order: StoreOrder): void {
    const { task: writer, site, kernel } = running;
    const { shared } = this;
    const task = shared.catchUp(viewsOf(writer));
    const location = this.find(address) ?? this.create(address);
    const previous = newest(location);
    previous.snapshot = snapshot;
    if (order !== "relaxed") task.see(location, previous);
    const own = order === "release" ? join(task.known, task.published) : task.published;
    const carried = join(join(own, shared.propagated), previous.carried);
    shared.anyCarried = join(shared.anyCarried, carried);
    const number = ++this.lastNumber;
    const store = { number, carried, task: writer, site, time: kernel.clock.now };
    if (location.stores.push(store) > MAX_STORES) location.stores.shift();
    task.current = join(task.current, NOTHING, location.index, number);
    this.noteWrite();
    this.reads.note(site, previous.site);
  }

  private read<Value>(address: Address | undefined, value: Value, get: () => Value): Value {
    const task = this.shared.catchUp(viewsOf(running.task));
    const location = address && this.find(address);
    let older: OlderValue | undefined;
    let saw: Store | undefined;
    if (location) {
      older = this.reads.choose(location, this.olderValues(location, value, get));
      saw = older?.store ?? newest(location);
      task.see(location, saw);
    } else {
      for (const each of address ? this.overlapping(address) : []) task.see(each, newest(each));
      this.readUnrecorded();
    }
    const access = { site: running.site, after: this.lastNumber, saw };
    const isNews =
      saw && saw.task !== running.task && saw.number > (task.newestRead?.saw?.number ?? 0);
    if (isNews) task.newestRead = access;
    task.unorderedRead = access;
    task.activeAfter = this.lastNumber;
    this.reads.note(running.site, saw?.site);
    return older ? (older.value as Value) : value;
  }

  /** The other values that the read may give, newest first. */
  private olderValues(
    { index, stores }: Location,
    value: unknown,
    get: () => unknown,
  ): OlderValue[] {
    const task = viewsOf(running.task);
    const values: OlderValue[] = [];
    for (let i = stores.length - 2; i >= 0; i--) {
      const [store, missed] = [stores[i] as Store, stores[i + 1] as Store];
      if (missed.number <= (task.current[index] ?? 0) || !store.snapshot) break;
      if (running.kernel.clock.now - missed.time > LONGEST_DELAY || mayShareCpu()) break;
      // A read that overtakes nothing is only one that ran earlier, which another schedule tries.
      if (task.activeAfter < missed.number) continue;
      const old = store.snapshot(get);
      if (same(old, values.length > 0 ? values.at(-1)?.value : value)) continue;
      const fenced = (this.shared.propagated[index] ?? 0) >= missed.number;
      values.push({ store, missed, value: old, fenced });
    }
    return values;
  }
}
