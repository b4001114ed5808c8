// The lists that run through task_structs. The scheduler keeps no such links, so each is worked
// out as it is read, and leads into the mirror of a task: see data/mirror.ts.
import type { AnyStruct } from "../data/kernel-struct.ts";
import { pointerToObject } from "../data/mirror.ts";
import { pointerTo } from "../data/pointer.ts";
import { list_head } from "../lib/lists/list-links.ts";

interface Member {
  readonly pid: number;
}

/** 1 is towards `next`, and -1 towards `prev`. */
export type Direction = 1 | -1;

/**
 * The first of `tasks`, which are in order of pid, that lies beyond this pid. A walk that stands on
 * a task as it exits can so go on, as it can on Linux. With no pid, it starts at the list's end.
 */
export function beyond<Task extends Member>(
  tasks: readonly Task[],
  direction: Direction,
  pid = -direction * Infinity,
): Task | undefined {
  if (direction === 1) return tasks.find((task) => task.pid > pid);
  return tasks.findLast((task) => task.pid < pid);
}

/** The `list_head` that is this member of an object, whose links `follow` gives. */
export function computedNode(
  type: AnyStruct,
  object: object,
  member: string,
  follow: (direction: Direction) => list_head,
): list_head {
  const { $block } = pointerToObject(type, object);
  return Object.defineProperties(pointerTo(list_head, $block, type.member(member).offset), {
    next: { get: () => follow(1) },
    prev: { get: () => follow(-1) },
  }) as list_head;
}

export type Links = Readonly<Record<"tasks" | "children" | "sibling", list_head>>;

interface Process extends Links {
  readonly pid: number;
  readonly real_parent: Process;
}

/** A task's node in each list. `processes` gives them all, as they are when a link is followed. */
export function makeLinks(
  type: Parameters<typeof computedNode>[0],
  task: Process,
  idle: Process,
  processes: () => Process[],
): Links {
  const childrenOf = (parent: Process) => processes().filter((each) => each.real_parent === parent);
  const node = (member: string, follow: (direction: Direction) => list_head) =>
    computedNode(type, task, member, follow);
  return {
    tasks: node("tasks", (way) => (beyond(processes(), way, task.pid || undefined) ?? idle).tasks),
    children: node("children", (way) => beyond(childrenOf(task), way)?.sibling ?? task.children),
    sibling: node("sibling", (way) => {
      if (task === idle) return task.sibling;
      const parent = task.real_parent;
      return beyond(childrenOf(parent), way, task.pid)?.sibling ?? parent.children;
    }),
  };
}
