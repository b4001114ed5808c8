// The data-race detector. Two accesses race if they conflict and neither happens before the other,
// however far apart they ran. This file listens to the kernel; history.ts has the rules.
import { perKernel, running } from "../core/context.ts";
import {
  acquired,
  type Cell,
  memberAccessed,
  memoryAccessed,
  released,
  variableAccessed,
  WHOLE_OBJECT,
} from "../data/accesses.ts";
import type { Block, BlockUser } from "../data/block.ts";
import { holdsOf } from "../sched/held-locks.ts";
import { taskExited, taskSpawned, taskWoken } from "../sched/scheduler.ts";
import type { Task } from "../sched/task.ts";
import {
  check,
  FREE,
  type History,
  kindOf,
  LOCKED,
  MARKED,
  type Rival,
  record,
  WRITE,
} from "./history.ts";
import { MemoryHistory } from "./memory-history.ts";
import { excludesOthersOnCpu, followCpu, publishToCpu } from "./one-cpu.ts";
import { describeMember, describeMemory, reportRace } from "./race-report.ts";
import { NOTHING, type Timeline, timelineOf, type VectorClock } from "./timeline.ts";

interface ObjectHistory {
  readonly members: Map<PropertyKey, History>;
  /** Accesses such as `push`, and for them to be checked against, each task's last to any member. */
  readonly whole: History;
  readonly anyMember: History;
}

const shadow = perKernel(() => ({
  tokens: new WeakMap<object, { clock: VectorClock }>(),
  variables: new WeakMap<object, History>(),
  objects: new WeakMap<object, ObjectHistory>(),
}));

/** Between tasks the idle task rings alarms, which must not order one task after another. */
function detecting(): boolean {
  return running.kernel.options.races && running.task !== running.kernel.idleTask;
}

function beginAccess(timeline: Timeline, alone: boolean): void {
  if (excludesOthersOnCpu(timeline)) followCpu(timeline);
  if (alone) timeline.step++;
  timeline.use();
}

/** A write that is `alone` in its step publishes nothing that comes after it to a marked read. */
function endAccess(timeline: Timeline, alone: boolean): void {
  if (excludesOthersOnCpu(timeline)) publishToCpu(timeline);
  else if (alone) timeline.step++;
}

function raced(subject: () => string, kind: number, rival: Rival, torn = false): void {
  const { task, site } = running;
  const locked = holdsOf(task).length > 0 ? LOCKED : 0;
  reportRace(subject, { kind: kind | locked, site, comm: task.comm, pid: task.pid }, rival, torn);
}

function onVariableAccess(cell: Cell, write: boolean): void {
  if (!detecting()) return;
  const timeline = timelineOf(running.task);
  const kind = kindOf(timeline, write, true);
  if (kind === undefined) return;
  const { variables } = shadow();
  let history = variables.get(cell);
  if (history === undefined) {
    history = [];
    variables.set(cell, history);
  }
  beginAccess(timeline, write);
  const rival = check(history, timeline, kind, 0, 1);
  record(history, timeline, kind, 0, 1);
  endAccess(timeline, write);
  if (rival) raced(() => cell.name, kind, rival);
}

function historyOf(holder: object): ObjectHistory {
  const { objects } = shadow();
  let history = objects.get(holder);
  if (history === undefined) {
    history = { members: new Map(), whole: [], anyMember: [] };
    objects.set(holder, history);
  }
  return history;
}

function onMemberAccess(holder: object, key: PropertyKey, write: boolean): void {
  if (!detecting()) return;
  const timeline = timelineOf(running.task);
  const kind = kindOf(timeline, write, true);
  if (kind === undefined) return;
  const { members, whole, anyMember } = historyOf(holder);
  beginAccess(timeline, write);
  let rival = check(whole, timeline, kind, 0, 1);
  if (key === WHOLE_OBJECT) {
    rival = check(anyMember, timeline, kind, 0, 1) ?? rival;
    record(whole, timeline, kind, 0, 1);
  } else {
    let history = members.get(key);
    if (history === undefined) {
      history = [];
      members.set(key, history);
    }
    rival = check(history, timeline, kind, 0, 1) ?? rival;
    record(history, timeline, kind, 0, 1);
    record(anyMember, timeline, kind, 0, 1, false);
  }
  endAccess(timeline, write);
  if (rival) raced(() => describeMember(holder, key), kind, rival);
}

/** A free is a write to every byte: had it come a little earlier, the other side would have faulted. */
const freeWatcher: BlockUser = {
  memoryFreed(block: Block): void {
    const history = block.accessHistory;
    if (!detecting() || !running.site || !(history instanceof MemoryHistory)) return;
    const timeline = timelineOf(running.task);
    beginAccess(timeline, false);
    const rival = history.access(timeline, WRITE | FREE, 0, block.size);
    if (rival) raced(() => describeMemory(block, rival.start), WRITE | FREE, rival);
  },
};

function onMemoryAccess(block: Block, offset: number, size: number, write: boolean): void {
  const history = block.accessHistory as MemoryHistory | null | undefined;
  const plainByte = size === 1 && running.task.markedDepth === 0;
  if (history === null || (plainByte && history?.repeatsByte(offset, write))) return;
  if (detecting() && size > 0 && block.region !== "literal")
    checkMemory(block, offset, size, write);
}

function memoryHistoryOf(block: Block): MemoryHistory {
  if (block.accessHistory === undefined) {
    block.accessHistory = new MemoryHistory();
    if (block.region === "heap") block.addUser(freeWatcher);
  }
  return block.accessHistory as MemoryHistory;
}

function checkMemory(block: Block, offset: number, size: number, write: boolean): void {
  // Every block starts at a multiple of 8.
  const word = size <= 8 && ((size | offset) & (size - 1)) === 0;
  const timeline = timelineOf(running.task);
  let kind = kindOf(timeline, write, word);
  if (kind === undefined) return;
  const torn = size === 8 && !word;
  if (torn) kind &= ~MARKED;
  // Plain bytes come in long runs, which are cheap to remember only while they share a step.
  const alone = write && (size > 1 || (kind & MARKED) !== 0);
  beginAccess(timeline, alone);
  const rival = memoryHistoryOf(block).access(timeline, kind, offset, offset + size);
  endAccess(timeline, alone);
  if (rival) raced(() => describeMemory(block, Math.max(offset, rival.start)), kind, rival, torn);
}

function onRelease(token: object): void {
  if (!detecting()) return;
  const { tokens } = shadow();
  const known = tokens.get(token);
  const clock = timelineOf(running.task).publish(known?.clock ?? NOTHING);
  if (known) known.clock = clock;
  else tokens.set(token, { clock });
}

function onAcquire(token: object): void {
  const known = detecting() ? shadow().tokens.get(token) : undefined;
  if (known) timelineOf(running.task).learn(known.clock);
}

function orderAfterCurrent(task: Task): void {
  if (!detecting()) return;
  const timeline = timelineOf(task);
  timeline.seen = timelineOf(running.task).publish(timeline.seen);
}

/** Listens to every access, and to every edge of happens-before. */
export function initRaceDetector(): void {
  variableAccessed.subscribe(onVariableAccess);
  memberAccessed.subscribe(onMemberAccess);
  memoryAccessed.subscribe(onMemoryAccess);
  released.subscribe(onRelease);
  acquired.subscribe(onAcquire);
  taskSpawned.subscribe(orderAfterCurrent);
  taskWoken.subscribe(orderAfterCurrent);
  taskExited.subscribe((task) => {
    if (detecting()) timelineOf(task).end();
  });
}
