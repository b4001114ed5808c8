// Timers with the resolution of a jiffy. Their functions run in softirq context.

import { type Blocking, running } from "../core/context.ts";
import type { Named } from "../core/macro.ts";
import { exportSymbol } from "../core/symbol.ts";
import { marked } from "../data/accesses.ts";
import { container_of, type MemberName, requireStruct } from "../data/cast.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import { isPointer, type Pointer, type Ptr } from "../data/pointer.ts";
import { hidden, ptr } from "../data/reference.ts";
import { u32, ulong } from "../data/scalar.ts";
import type { Fields, StructType } from "../data/struct.ts";
import { staticVariable } from "../data/variable.ts";
import { runSoftirq } from "../irq/entry/softirq.ts";
import { requireCpu, requireInteger } from "../objects/arguments.ts";
import { stateIfInitialized, stateOf } from "../objects/state.ts";
import { warn } from "../printk/bug.ts";
import { currentJiffies, lead, timeOfJiffy } from "../time/jiffies.ts";
import { TimedCallback } from "./timed-callback.ts";

/** A timer's flag: it need not wake an idle CPU. Here it fires on time all the same. */
export const TIMER_DEFERRABLE: number = 0x00080000;
/** A timer's flag: it stays on the CPU that armed it, as every timer here does. */
export const TIMER_PINNED: number = 0x00100000;
/** A timer's flag: its function runs with interrupts off, so a handler may wait for it. */
export const TIMER_IRQSAFE: number = 0x00200000;

export type TimerFunction = (timer: timer_list) => void;

/** What is behind a `timer_list`: a `Timer`, or the delay of delayed work. */
export type TimerState = Pick<
  Timer,
  "what" | "pending" | "modify" | "cancel" | "tryToStop" | "stop"
>;

export interface timer_list extends Pointer {
  readonly [index: number]: timer_list;
  /** The value of `jiffies` at which it fires. */
  expires: number;
  function: TimerFunction | null;
  flags: number;
  $state: TimerState | null;
}

/** A function to be called once, in softirq context, when `jiffies` reaches `expires`. */
export const timer_list = kernelStruct("timer_list", 40, {
  $state: hidden<TimerState>(),
  expires: ulong,
  function: ptr<TimerFunction | null>(),
  flags: u32,
});

class Timer extends TimedCallback<timer_list> {
  readonly noun = "timer";
  readonly undo = "timer_shutdown_sync";

  protected raise(body: Blocking<void>, cpu: number): void {
    runSoftirq("timer", body, cpu, "TIMER");
  }

  protected *expire(): Blocking<void> {
    const { task } = running;
    const { handle } = this;
    const callback = marked(() => handle.function);
    task.irqsOff = (marked(() => handle.flags) & TIMER_IRQSAFE) !== 0;
    yield* this.call(callback, handle);
    task.irqsOff = false;
  }

  /** Gives 1 if it was pending. One that is already due fires at the next jiffy. */
  modify(expires: number | bigint, cpu?: number): number {
    // Having no function is what it is to be shut down.
    if (!marked(() => this.handle.function)) return 0;
    const wasPending = this.pending;
    marked(() => (this.handle.expires = expires as number));
    const now = currentJiffies();
    this.start(timeOfJiffy(now + Math.max(lead(expires, now), 1)), cpu);
    return Number(wasPending);
  }
}

/** Sets up a timer that is a field or a `variable`. It is not pending until `mod_timer`. */
export function timer_setup(timer: timer_list, callback: TimerFunction | null, flags = 0): void {
  const handle = requireStruct(timer_list, timer);
  const old = handle.$state;
  const state = old instanceof Timer && old.reuseFor(handle) ? old : new Timer(handle);
  handle.$state = state;
  handle.function = callback;
  handle.flags = flags;
}

/** Makes a timer the kernel's own, so that it is no mistake of a module to leave it pending. */
export function disownTimer({ $state }: timer_list): void {
  if ($state instanceof Timer) $state.owner = undefined;
}

/** `timer_setup`, for a timer that ends with the calling function. */
export const timer_setup_on_stack = timer_setup;

/** Ends the use of a timer on the stack, which must not be pending. */
export function destroy_timer_on_stack(timer: timer_list): void {
  if (timer_pending(timer)) warn("a timer on the stack was destroyed while it was pending");
  del_timer(timer);
}

/** Declares a timer that is ready for `mod_timer`: `const blink = DEFINE_TIMER(toggle)`. */
export function DEFINE_TIMER(...args: Named<[callback: TimerFunction]>): timer_list {
  const timer = staticVariable(timer_list);
  timer_setup(timer, args.at(-1) as TimerFunction);
  return timer;
}

/** The struct that a timer is a member of: `from_timer(device, timer, "poll")`. */
export function from_timer<F extends Fields>(
  ...args:
    | [type: StructType<F>, timer: Pointer, member: MemberName<F>]
    | [timer: Pointer, type: StructType<F>, member: MemberName<F>]
): Ptr<StructType<F>> {
  const [first, second, member] = args;
  const [timer, type] = isPointer(first) ? [first, second] : [second, first];
  return container_of(timer as Pointer, type as StructType<F>, member);
}

function timerOf(timer: timer_list): TimerState {
  return stateOf(timer_list, timer, "timer_setup");
}

/** Whether it is armed and has not fired. Inside its own function it is not. */
export function timer_pending(timer: timer_list): number {
  return Number(requireStruct(timer_list, timer).$state?.pending ?? false);
}

/** Arms a timer for the time `expires`, in jiffies, or moves it. Gives 1 if it was pending. */
export function mod_timer(timer: timer_list, expires: number | bigint): number {
  const time = typeof expires === "bigint" ? expires : requireInteger(expires, "the expiry time");
  return timerOf(timer).modify(time);
}

/** Moves a pending timer, and gives 1. One that is not pending stays so. */
export function mod_timer_pending(timer: timer_list, expires: number | bigint): number {
  return timerOf(timer).pending ? mod_timer(timer, expires) : 0;
}

/** As `mod_timer`, but never moves a pending timer to a later time. */
export function timer_reduce(timer: timer_list, expires: number | bigint): number {
  const sooner =
    timerOf(timer).pending &&
    lead(
      marked(() => timer.expires),
      expires,
    ) <= 0;
  return sooner ? 1 : mod_timer(timer, expires);
}

/** As `add_timer`, to fire on one CPU. */
export function add_timer_on(timer: timer_list, cpu: number): void {
  const state = timerOf(timer);
  if (state.pending) {
    warn(`${state.what} was added while it was pending; use mod_timer()`);
    return;
  }
  const expires = marked(() => timer.expires);
  state.modify(expires, requireCpu(cpu));
}

/** Arms a timer that is not pending, for the time in its `expires`. */
export function add_timer(timer: timer_list): void {
  add_timer_on(timer, running.task.cpu);
}

function toStop(timer: timer_list, forGood: boolean): TimerState | null {
  const state = stateIfInitialized(timer_list, timer, "timer_setup");
  if (state && forGood) marked(() => (timer.function = null));
  return state;
}

/** Disarms a timer, and gives 1 if it was pending. Its function may still be running. */
export function timer_delete(timer: timer_list): number {
  return Number(toStop(timer, false)?.cancel() ?? false);
}

/** The older name of `timer_delete`. */
export const del_timer = timer_delete;

/** As `timer_delete`, and clears its `function`, without which arming it does nothing. */
export function timer_shutdown(timer: timer_list): number {
  return Number(toStop(timer, true)?.cancel() ?? false);
}

/** As `timer_delete`, but gives -1 and does nothing while its function is running. */
export function try_to_del_timer_sync(timer: timer_list): number {
  return toStop(timer, false)?.tryToStop() ?? 0;
}

function synchronously(forGood: boolean) {
  return exportSymbol(function* (timer: timer_list): Blocking<number> {
    const state = toStop(timer, forGood);
    if (!state) return 0;
    if (running.task.kind === "hardirq" && !(marked(() => timer.flags) & TIMER_IRQSAFE)) {
      warn(`a hard interrupt waited for ${state.what}, which it may have interrupted`);
      return Number(state.cancel());
    }
    return Number(yield* state.stop());
  });
}

/**
 * Disarms a timer and spins until its function has returned. Gives 1 if it was pending. Not from
 * that function or a hard interrupt, nor under a lock that the function takes. Never sleeps.
 */
export const timer_delete_sync = synchronously(false);
/** The older name of `timer_delete_sync`. Never sleeps. */
export const del_timer_sync = timer_delete_sync;
/**
 * As `timer_delete_sync`, and nothing can arm it again: the call to make before freeing it. Never
 * sleeps.
 */
export const timer_shutdown_sync = synchronously(true);
