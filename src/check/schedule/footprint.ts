// What each task has shared with others lately. A switch matters only next to such a thing, and
// matters most where another task has used the same one.
import { perKernel, running } from "../../kernel/core/context.ts";
import {
  acquired,
  memberAccessed,
  memoryAccessed,
  released,
  variableAccessed,
} from "../../kernel/data/accesses.ts";
import { perTask, type Task } from "../../kernel/sched/task.ts";

/** Who has used a variable, an allocation, a lock or anything else that tasks can share. */
export interface Sharing {
  readonly first: Task;
  shared: boolean;
  written: boolean;
}

const MAX_RECENT = 32;

const sharingByPlace = perKernel(() => new WeakMap<object, Sharing>());
const recent = perTask(() => ({ touched: [] as Sharing[] }));

function touch(place: object, write: boolean): void {
  const { task } = running;
  const known = sharingByPlace();
  let sharing = known.get(place);
  if (!sharing) {
    sharing = { first: task, shared: false, written: false };
    known.set(place, sharing);
  }
  sharing.shared ||= sharing.first !== task;
  sharing.written ||= write;
  const list = recent(task).touched;
  if (list.length < MAX_RECENT && list.at(-1) !== sharing) list.push(sharing);
}

variableAccessed.subscribe(touch);
memberAccessed.subscribe((holder, _key, write) => touch(holder, write));
memoryAccessed.subscribe((block, _offset, _size, write) => {
  if (block.region !== "literal") touch(block, write);
});
released.subscribe((token) => touch(token, true));
acquired.subscribe((token) => touch(token, false));

/** What the task has touched since this was last asked. */
export function takeFootprint(task: Task): readonly Sharing[] {
  const state = recent(task);
  const taken = state.touched;
  state.touched = [];
  return taken;
}

export function isContested({ shared, written }: Sharing): boolean {
  return shared && written;
}
