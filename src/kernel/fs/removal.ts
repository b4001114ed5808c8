// How nodes come and go in /proc, sysfs and debugfs alike. A node counts the calls in progress on
// it. Removal takes its name away and shuts out new calls at once, then waits for those inside,
// so that its creator can free what is behind it as soon as removal returns.
import { type Blocking, perKernel, running } from "../core/context.ts";
import { EEXIST, ENOENT, ENOMEM } from "../core/errno.ts";
import { type Registration, type RegistrationOptions, register } from "../core/registration.ts";
import type { Site } from "../core/site.ts";
import { acquire, release } from "../debug/accesses.ts";
import { here, report } from "../debug/report.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import type { Task } from "../sched/task.ts";
import { WaitQueue } from "../sched/wait-queue.ts";
import { REMOVED_ENTRY, SELF_REMOVAL, TOO_MANY_FILES } from "./findings.ts";
import type { Inode } from "./inode.ts";

/** How many files, directories and links the modules of one kernel may have at a time. */
export const MAX_FILES = 250_000;

const published = perKernel(() => ({ count: 0 }));

/** What is known of a node that can be removed. Each call releases it, and removal acquires it. */
export class Lifetime {
  /** The task of each call in progress. */
  readonly callers: Task[] = [];
  drained: WaitQueue | undefined;
  counted = false;
  registration: Registration | undefined;
  removedAt: Site | undefined;
  /** Whether its removal has returned. Until then, calls in progress may still name it. */
  freed = false;
  /** Whether the kernel took it away by force, after a finding. */
  revoked = false;
  /** The entries of this directory that were taken away so, and that their module may yet name. */
  revokedNames: Set<string> | undefined;
  /** Ways to end calls that would keep removal waiting. Each is used once. */
  cancellations: Set<() => Blocking<void>> | undefined;
  /** What its filesystem does once the last call has left. Not after a revocation. */
  afterRemoval: (() => Blocking<void>) | undefined;
}

export function lifetimeOf(node: Inode): Lifetime {
  node.lifetime ??= new Lifetime();
  return node.lifetime as Lifetime;
}

/** How a node is named if it outlives its module or its memory. */
export type Tracking = Pick<RegistrationOptions, "undo" | "uses">;

/** The path is worked out only for a report, by when the node may have been renamed. */
class TrackedNode implements RegistrationOptions {
  constructor(
    private readonly node: Inode,
    readonly undo: string,
    readonly uses: readonly unknown[] = [],
  ) {}

  get what(): string {
    return this.node.path;
  }

  revoke(): void {
    revokeNode(this.node);
  }
}

/** Adds a node that is ready for calls. Gives 0, -ENOENT, -EEXIST or -ENOMEM. */
export function publishNode(parent: Inode, name: string, node: Inode, tracking?: Tracking): number {
  if (parent.removed) return -ENOENT;
  if (parent.children.has(name)) return -EEXIST;
  if (published().count >= MAX_FILES) {
    report(TOO_MANY_FILES, {
      message: `"${name}" was not created, as there are ${MAX_FILES} files already`,
      sites: [here("created here")],
    });
    return -ENOMEM;
  }
  published().count++;
  parent.add(name, node);
  const life = lifetimeOf(node);
  life.counted = true;
  if (tracking) life.registration = register(new TrackedNode(node, tracking.undo, tracking.uses));
  release(node);
  return 0;
}

/** Starts a call, unless the node has been removed. */
export function enterNode(node: Inode): boolean {
  if (node.removed) return false;
  lifetimeOf(node).callers.push(running.task);
  return true;
}

/** Ends one of a task's calls, if it has any. */
export function leaveNode(node: Inode, task = running.task): void {
  const life = lifetimeOf(node);
  const index = life.callers.lastIndexOf(task);
  if (index < 0) return;
  life.callers.splice(index, 1);
  release(life);
  life.drained?.wakeAll();
}

/** Runs `work` as a call on the node, or gives `gone` if it has been removed. */
export function* whilePresent(node: Inode, gone: number, work: Blocking<number>): Blocking<number> {
  if (!enterNode(node)) return gone;
  try {
    return yield* work;
  } finally {
    leaveNode(node);
  }
}

/** Takes a subtree out of reach, and gives its nodes, each directory before what it held. */
function detach(top: Inode): Inode[] {
  const nodes = [top];
  for (const node of nodes) {
    for (const child of node.childrenSoFar) nodes.push(child);
    node.unlink();
    if (node.removed) continue;
    node.removed = true;
    const life = lifetimeOf(node);
    life.removedAt = running.site;
    life.registration?.end();
    if (life.counted) published().count--;
  }
  return nodes;
}

function* drain(node: Inode): Blocking<void> {
  const life = lifetimeOf(node);
  const { task } = running;
  if (life.callers.includes(task)) {
    report(SELF_REMOVAL, {
      message: `a handler of ${node.path} removed that file, and so waits for itself to return`,
      sites: [here("removed here"), ["created here", node.createdAt]],
    });
  }
  const others = (): Task[] => life.callers.filter((caller) => caller !== task && !caller.oopsed);
  while (others().length > 0) {
    for (const cancel of life.cancellations ?? []) {
      life.cancellations?.delete(cancel);
      yield* cancel();
    }
    life.drained ??= new WaitQueue();
    const reason = { what: `the calls in progress on ${node.path}`, blockers: others };
    yield* life.drained.waitUntil(() => !others().length || !!life.cancellations?.size, reason);
  }
}

/** Removes a node and all that is below it, and waits for the calls in progress on them. */
export function* removeNode(top: Inode): Blocking<void> {
  might_sleep();
  const nodes = detach(top).reverse();
  for (const node of nodes) {
    const life = lifetimeOf(node);
    if (life.callers.length > 0) yield* drain(node);
    acquire(life);
    if (life.afterRemoval && !life.revoked) yield* life.afterRemoval();
  }
  for (const node of nodes) lifetimeOf(node).freed = true;
}

/** Removes a subtree without waiting, and without calling its module again. Never sleeps. */
export function revokeNode(top: Inode): void {
  for (const node of detach(top)) lifetimeOf(node).revoked = true;
  const above = lifetimeOf(top.parent ?? top);
  above.revokedNames = (above.revokedNames ?? new Set<string>()).add(top.name);
}

/** Whether a module's pointer to a node is stale. That is a finding, unless one has explained it. */
export function isStale(node: Inode): boolean {
  if (!node.removed) return false;
  const { freed, revoked, removedAt } = lifetimeOf(node);
  if (revoked || !freed) return true;
  report(REMOVED_ENTRY, {
    message: `${running.site?.callee ?? "a call"}() was given ${node.path}, which had been removed`,
    sites: [here("used here"), ["removed here", removedAt], ["created here", node.createdAt]],
  });
  return true;
}
