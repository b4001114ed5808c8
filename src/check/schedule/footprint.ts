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

/** A variable, an allocation, a lock or anything else that two tasks can meet on. */
export interface Meeting {
  readonly first: Task;
  shared: boolean;
  written: boolean;
}

const MAX_RECENT = 32;

const meetings = perKernel(() => new WeakMap<object, Meeting>());
const recent = perTask(() => ({ meetings: [] as Meeting[] }));

function touch(place: object, write: boolean): void {
  const { task } = running;
  const known = meetings();
  let meeting = known.get(place);
  if (!meeting) {
    meeting = { first: task, shared: false, written: false };
    known.set(place, meeting);
  }
  meeting.shared ||= meeting.first !== task;
  meeting.written ||= write;
  const list = recent(task).meetings;
  if (list.length < MAX_RECENT && list.at(-1) !== meeting) list.push(meeting);
}

variableAccessed.subscribe(touch);
memberAccessed.subscribe((holder, _key, write) => touch(holder, write));
memoryAccessed.subscribe((block, _offset, _size, write) => {
  if (block.region !== "literal") touch(block, write);
});
released.subscribe((token) => touch(token, true));
acquired.subscribe((token) => touch(token, false));

/** What the task has touched since this was last asked. */
export function takeFootprint(task: Task): readonly Meeting[] {
  const state = recent(task);
  const taken = state.meetings;
  state.meetings = [];
  return taken;
}

export function isContested({ shared, written }: Meeting): boolean {
  return shared && written;
}
