// SIGIO for the processes that have asked a file for it, with the FIOASYNC ioctl.

import { running } from "../core/context.ts";
import { ENOMEM } from "../core/errno.ts";
import { shouldFail } from "../core/fault-injection.ts";
import { marked } from "../data/accesses.ts";
import { cast } from "../data/cast.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import { ptr } from "../data/reference.ts";
import type { ValuePointer } from "../data/scalar.ts";
import { requireInstance } from "../objects/arguments.ts";
import { resultPointer } from "../objects/result-pointer.ts";
import { SIGIO, SIGURG, send_sig } from "../process/signal.ts";
import { type task_struct, taskStructOf } from "../process/task-struct.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { File } from "./file.ts";
import { FASYNC } from "./flags.ts";

/** The reason for a SIGIO: there is data to read. */
export const POLL_IN: number = 1;
/** The reason for a SIGIO: there is room to write. */
export const POLL_OUT: number = 2;
/** The reason for a SIGIO: the device has failed. */
export const POLL_ERR: number = 4;
/** The reason for a SIGIO: there is urgent data. */
export const POLL_PRI: number = 5;
/** The reason for a SIGIO: the other end has gone. */
export const POLL_HUP: number = 6;

/** Each file that has asked, with the process that asked. */
class Listeners extends Map<File, task_struct> {}

/** Who wants SIGIO from a device. Keep a pointer to one, null at first: `variable(ptr(fasync_struct))`. */
export const fasync_struct = kernelStruct<Listeners>(
  "struct fasync_struct",
  48,
  {},
  { values: "objects" },
);
export type fasync_struct = Listeners;

type Queue = ValuePointer<Listeners | null>;

const queueType = ptr<Listeners | null>();

function listenersOf(queue: Queue): Listeners | null {
  return marked(() => cast(queueType, resultPointer(queue)).value);
}

/** The body of a `fasync` method. Gives 1 if it changed anything, 0 if not, or -ENOMEM. May sleep. */
export function fasync_helper(_fd: number, file: File, on: number, queue: Queue): number {
  might_sleep();
  requireInstance(File, file, "struct file");
  const listeners = listenersOf(queue) ?? new Listeners();
  if (Boolean(on) === listeners.has(file)) return 0;
  if (on && shouldFail("allocation")) return -ENOMEM;
  if (on) listeners.set(file, taskStructOf(running.task));
  else listeners.delete(file);
  file.f_flags = on ? file.f_flags | FASYNC : file.f_flags & ~FASYNC;
  marked(() => cast(queueType, queue).$set(0, listeners.size > 0 ? listeners : null));
  return 1;
}

/** Sends SIGIO to each process that has asked for it. It never sleeps, so an interrupt may call it. */
export function kill_fasync(queue: Queue, signal: number, band: number): void {
  const listeners = listenersOf(queue);
  if (signal === SIGURG) return;
  for (const [file, task] of listeners ?? []) {
    if (file.signalOwner) file.signalOwner(band);
    else send_sig(SIGIO, task);
  }
}
