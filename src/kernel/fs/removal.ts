// How nodes come and go in /proc, sysfs and debugfs alike. A node counts the calls in progress on
// it. Removal takes its name away and shuts out new calls at once, then waits for those inside,
// so that its creator can free what is behind it as soon as removal returns.
import { type Blocking, perKernel, running } from "../core/context.ts";
import { EEXIST, ENOENT, ENOMEM } from "../core/errno.ts";
import { here, report } from "../core/report.ts";
import { acquire, release } from "../data/accesses.ts";
import { type RegistrationOptions, register } from "../objects/registration.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import type { Task } from "../sched/task.ts";
import { WaitQueue } from "../sched/wait-queue.ts";
import { REMOVED_ENTRY, SELF_REMOVAL, TOO_MANY_FILES } from "./findings.ts";
import type { Inode } from "./inode.ts";

/** How many files, directories and links the modules of one kernel may have at a time. */
export const MAX_FILES = 250_000;

const published = perKernel(() => ({ count: 0 }));

/** What goes on at a node that can be removed. Each call releases it, and removal acquires it. */
export class Activity {
  /** The task of each call in progress. */
  readonly callers: Task[] = [];
  drained: WaitQueue | undefined;
  /** The entries of this directory that were revoked, and that their module may yet name. */
  revokedNames: Set<string> | undefined;
  /** Ways to end calls that would keep removal waiting. Each is used once. */
  cancellations: Set<() => Blocking<void>> | undefined;
  /** What its filesystem does once the last call has left. Not after a revocation. */
  afterRemoval: (() => Blocking<void>) | undefined;
}

export function activityOf(node: Inode): Activity {
  node.activity ??= new Activity();
  return node.activity;
}

/** For a node that must not outlive its module or its `data`. `undo` is the call that removes it. */
export interface NodeTracking {
  readonly undo: string;
  readonly data: unknown;
}

/** The path is worked out only for a report, by when the node may have been renamed. */
class TrackedNode implements RegistrationOptions {
  constructor(
    private readonly node: Inode,
    readonly undo: string,
    private readonly data: unknown,
  ) {}

  get what(): string {
    return this.node.path;
  }

  get uses(): unknown[] {
    return [this.data];
  }

  revoke(): void {
    revokeNode(this.node);
  }
}

/** Adds a node that is ready for calls. Gives 0, -ENOENT, -EEXIST or -ENOMEM. */
export function publishNode(
  parent: Inode,
  name: string,
  node: Inode,
  tracking?: NodeTracking,
): number {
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
  node.stage = "published";
  if (tracking) node.registration = register(new TrackedNode(node, tracking.undo, tracking.data));
  release(node);
  return 0;
}

/** Starts a call, unless the node has been removed. */
export function enterNode(node: Inode): boolean {
  if (node.removed) return false;
  activityOf(node).callers.push(running.task);
  return true;
}

/** Ends one of a task's calls, if it has any. */
export function leaveNode(node: Inode, task = running.task): void {
  const activity = activityOf(node);
  const index = activity.callers.lastIndexOf(task);
  if (index < 0) return;
  activity.callers.splice(index, 1);
  release(activity);
  activity.drained?.wakeAll();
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
  top.unlink();
  const nodes = [top];
  for (const node of nodes) {
    for (const child of node.takeChildren()) nodes.push(child);
    if (node.removed) continue;
    if (node.stage === "published") published().count--;
    node.stage = "removing";
    node.removedAt = running.site;
    node.registration?.end();
  }
  return nodes;
}

/** Waits until no other task has a call in progress on the node. */
function* drain(node: Inode, activity: Activity): Blocking<void> {
  const { task } = running;
  if (activity.callers.includes(task)) {
    report(SELF_REMOVAL, {
      message: `a handler of ${node.path} removed that file, and so waits for itself to return`,
      sites: [here("removed here"), ["created here", node.createdAt]],
    });
  }
  const others = (): Task[] =>
    activity.callers.filter((caller) => caller !== task && !caller.oopsed);
  while (others().length > 0) {
    for (const cancel of activity.cancellations ?? []) {
      activity.cancellations?.delete(cancel);
      yield* cancel();
    }
    activity.drained ??= new WaitQueue();
    const reason = { what: `the calls in progress on ${node.path}`, blockers: others };
    const ready = (): boolean => others().length === 0 || Boolean(activity.cancellations?.size);
    yield* activity.drained.waitUntil(ready, reason);
  }
}

/** Removes a node and all that is below it, and waits for the calls in progress on them. */
export function* removeNode(top: Inode): Blocking<void> {
  might_sleep();
  const nodes = detach(top).reverse();
  for (const node of nodes) {
    const { activity } = node;
    if (!activity) continue;
    if (activity.callers.length > 0) yield* drain(node, activity);
    acquire(activity);
    if (activity.afterRemoval && node.stage !== "revoked") yield* activity.afterRemoval();
  }
  for (const node of nodes) if (node.stage === "removing") node.stage = "freed";
}

/** Removes a subtree without waiting, and without calling its module again. Never sleeps. */
export function revokeNode(top: Inode): void {
  for (const node of detach(top)) node.stage = "revoked";
  const above = activityOf(top.parent ?? top);
  above.revokedNames = (above.revokedNames ?? new Set<string>()).add(top.name);
}

/** Whether a module's pointer to a node is stale. That is a finding, unless one has explained it. */
export function isStale(node: Inode): boolean {
  if (node.stage !== "freed") return node.removed;
  report(REMOVED_ENTRY, {
    message: `${running.site?.callee ?? "a call"}() was given ${node.path}, which had been removed`,
    sites: [here("used here"), ["removed here", node.removedAt], ["created here", node.createdAt]],
  });
  return true;
}
