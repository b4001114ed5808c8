// poll: ask the driver, sleep on the queues that it names, and ask again.
import { type Blocking, running } from "../core/context.ts";
import { ERESTARTNOHAND } from "../core/errno.ts";
import { call } from "../core/symbol.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import { block } from "../sched/sleep.ts";
import { defineSyscall } from "../sched/syscall.ts";
import { TASK_INTERRUPTIBLE } from "../sched/task.ts";
import type { Waiter, WaitQueue } from "../sched/wait-queue.ts";
import { queueOf, type wait_queue_head_t } from "../wait/wait.ts";
import { withFile } from "./descriptors.ts";
import type { File } from "./file.ts";
import { integerResult } from "./results.ts";

/** A read would not block. */
export const EPOLLIN: number = 0x1;
/** Something exceptional happened: a sysfs attribute changed. */
export const EPOLLPRI: number = 0x2;
/** A write would not block. */
export const EPOLLOUT: number = 0x4;
/** The device has failed. */
export const EPOLLERR: number = 0x8;
/** The other end has gone. */
export const EPOLLHUP: number = 0x10;
/** Ordinary data can be read. It goes with EPOLLIN. */
export const EPOLLRDNORM: number = 0x40;
/** Ordinary data can be written. It goes with EPOLLOUT. */
export const EPOLLWRNORM: number = 0x100;

/** What a file with no `poll` method answers. */
export const DEFAULT_POLLMASK = EPOLLIN | EPOLLOUT | EPOLLRDNORM | EPOLLWRNORM;

/** The queues that one poll call sleeps on. */
export class PollTable implements Waiter {
  readonly exclusive = false;
  readonly persistent = true;
  private readonly task = running.task;
  private readonly queues = new Set<WaitQueue>();
  /** Whether a queue has been woken since the driver was last asked. */
  triggered = false;

  /** Only the first call of a poll that may sleep is `joining` queues. */
  constructor(
    readonly events: number,
    public joining: boolean,
  ) {}

  join(queue: WaitQueue): void {
    this.queues.add(queue);
    queue.add(this);
  }

  leaveAll(): void {
    for (const queue of this.queues) queue.remove(this);
  }

  /** `key` is the events that the waker names, if it names any. */
  wake(_states: number, key?: number): boolean {
    if (key && !(key & this.events)) return false;
    this.triggered = true;
    return running.kernel.scheduler.wake(this.task, TASK_INTERRUPTIBLE);
  }
}

/** What a `poll` method passes on to `poll_wait`. */
export type poll_table = PollTable;
export const poll_table = kernelStruct<PollTable>(
  "struct poll_table_struct",
  16,
  {},
  { values: "objects" },
);

/** Has the caller of poll woken when `head` is. Despite its name it never sleeps. */
export function poll_wait(_file: File, head: wait_queue_head_t, table: poll_table | null): void {
  const queue = table && queueOf(head);
  if (queue && table.joining) table.join(queue);
}

/** The events that the caller of poll asks about. */
export function poll_requested_events(table: poll_table | null): number {
  return table?.events ?? 0xffff_ffff;
}

/** Whether `poll_wait` does nothing in this call, as in every call but a sleeping poll's first. */
export function poll_does_not_wait(table: poll_table | null): boolean {
  return !table?.joining;
}

/** The events of the table that hold for a file. */
export function* askDriver(file: File, table: PollTable): Blocking<number> {
  const { poll } = file.f_op;
  const mask = poll ? integerResult("poll", yield* call(poll, file, table)) : DEFAULT_POLLMASK;
  table.joining = false;
  return mask & table.events;
}

/** Waits until one of the files is ready. Gives the events of each, or -ERESTARTNOHAND. */
export function* pollFiles(
  watched: readonly { readonly file: File; readonly events: number }[],
  deadline: number,
): Blocking<number[] | number> {
  const { task, kernel } = running;
  const mayWait = deadline > kernel.clock.now;
  const tables = watched.map(({ events }) => new PollTable(events | EPOLLERR | EPOLLHUP, mayWait));
  try {
    for (;;) {
      const ready: number[] = [];
      for (const table of tables) table.triggered = false;
      for (const [index, { file }] of watched.entries()) {
        ready.push(yield* askDriver(file, tables[index] as PollTable));
      }
      if (ready.some(Boolean) || kernel.clock.now >= deadline) return ready;
      if (task.signals !== 0) return -ERESTARTNOHAND;
      if (!tables.some(({ triggered }) => triggered)) task.state = TASK_INTERRUPTIBLE;
      const paths = watched.map(({ file }) => file.f_inode.path).join(" or ");
      yield* block({ what: `${paths} to be ready` }, deadline);
    }
  } finally {
    for (const table of tables) table.leaveAll();
  }
}

function* pollFile(file: File, events: number, deadline: number): Blocking<number> {
  const ready = yield* pollFiles([{ file, events }], deadline);
  return typeof ready === "number" ? ready : (ready[0] as number);
}

/** Polls one file, and gives the events that hold. A negative timeout never runs out. */
export const sys_poll = defineSyscall(
  "poll",
  (fd: number, events: number, milliseconds: number) => {
    const deadline = milliseconds < 0 ? Infinity : running.kernel.clock.now + milliseconds * 1e6;
    return withFile(fd, (file) => pollFile(file, events, deadline));
  },
);
