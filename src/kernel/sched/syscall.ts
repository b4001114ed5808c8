// The border between user space and the kernel.

import { type Blocking, perKernel, running } from "../core/context.ts";
import {
  EINTR,
  ERESTART_RESTARTBLOCK,
  ERESTARTNOHAND,
  ERESTARTNOINTR,
  ERESTARTSYS,
} from "../core/errno.ts";
import { Notifier } from "../core/notifier.ts";
import { trace, tracing } from "../core/tracepoints.ts";
import { acquire, release } from "../data/accesses.ts";
import { touchWatchdog } from "./watchdog.ts";

export type Syscall<Args extends unknown[]> = (...args: Args) => Blocking<number>;

/** Stands between a call and its handler: how probes and a patched table take effect. */
export type SyscallInterceptor = <Args extends unknown[]>(
  name: string,
  handler: Syscall<Args>,
  args: Args,
) => Blocking<number>;

export const syscallGate = perKernel(() => ({
  interceptor: undefined as SyscallInterceptor | undefined,
}));

/** Fires as each system call ends. */
export const returningToUser = new Notifier<[]>();

const SYSCALL_TICKS = 10;
/** Results that ask for a call to be made again once a signal has been handled. */
export const RESTARTS = [-ERESTARTSYS, -ERESTARTNOINTR, -ERESTARTNOHAND, -ERESTART_RESTARTBLOCK];

/** Declares a system call. Its result is a count or a negative errno. */
export function defineSyscall<Args extends unknown[]>(
  name: string,
  handler: Syscall<Args>,
): Syscall<Args> {
  return function* (...args) {
    const { task } = running;
    // User space can be preempted too, and a loop of calls must not starve everything else.
    running.fuel -= SYSCALL_TICKS;
    if (running.fuel < 0) yield;
    const gate = syscallGate();
    // A call that returned before this one began is ordered before it.
    acquire(gate);
    task.returnedAt = undefined;
    if (tracing()) trace({ type: "syscall-enter", name, args });
    try {
      const { interceptor } = gate;
      const result = yield* interceptor ? interceptor(name, handler, args) : handler(...args);
      returningToUser.notify();
      if (tracing()) trace({ type: "syscall-exit", name, result });
      return task.signals !== 0 && !task.handlesSignals && RESTARTS.includes(result)
        ? -EINTR
        : result;
    } finally {
      release(gate);
      touchWatchdog(task);
    }
  };
}
