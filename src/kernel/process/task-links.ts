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
