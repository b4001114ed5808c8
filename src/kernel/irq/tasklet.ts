// Tasklets: a function that runs soon in softirq context, and never on two CPUs at once.

import { type Blocking, running } from "../core/context.ts";
import type { Named } from "../core/macro.ts";
import { here, report } from "../core/report.ts";
import { exportSymbol } from "../core/symbol.ts";
import { marked, release } from "../data/accesses.ts";
import { requireStruct } from "../data/cast.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import type { Pointer } from "../data/pointer.ts";
import { hidden, ptr } from "../data/reference.ts";
import { ulong } from "../data/scalar.ts";
import { staticVariable } from "../data/variable.ts";
import { stateIfInitialized, stateOf } from "../objects/state.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { from_timer } from "../timers/timer.ts";
import { UNBALANCED_ENABLE } from "../workqueue/findings.ts";
import { Deferred } from "./entry/deferred.ts";
import { runSoftirq, type SoftirqVector } from "./entry/softirq.ts";

export type TaskletFunction = (tasklet: tasklet_struct) => void;
// biome-ignore lint/suspicious/noExplicitAny: C passes an unsigned long, which often holds a pointer
type Data = any;

export interface tasklet_struct extends Pointer {
  readonly [index: number]: tasklet_struct;
  callback: TaskletFunction | null;
  /** What `tasklet_init` was given for its function. */
  data: Data;
  $state: Tasklet | null;
}

/** A function to be run soon, in softirq context: the classic bottom half of an interrupt. */
export const tasklet_struct = kernelStruct("tasklet_struct", 40, {
  $state: hidden<Tasklet>(),
  callback: ptr<TaskletFunction | null>(),
  data: ptr(),
});

class Tasklet extends Deferred<tasklet_struct> {
  readonly noun = "tasklet";
  readonly undo = "tasklet_kill";
  disabled = 0;
  /** Whether its function takes `data` instead of the tasklet. */
  takesData = false;
  private cpu = 0;
  private vector: SoftirqVector = "TASKLET";
  private raised = false;

  schedule(vector: SoftirqVector): void {
    release(this);
    if (this.pending || !this.arm()) return;
    this.cpu = running.task.cpu;
    this.vector = vector;
    this.raise();
  }

  raise(): void {
    if (!this.pending || this.raised) return;
    this.raised = true;
    runSoftirq("tasklet", this.serve(), this.cpu, this.vector);
  }

  protected withdraw(): void {
    // The softirq that was raised finds nothing pending.
  }

  /** If it cannot run now, whoever ends the run or the disable raises it again. */
  private *serve(): Blocking<void> {
    this.raised = false;
    if (!this.pending || this.runner || this.disabled > 0) return;
    this.paceRepeats();
    try {
      yield* this.run(this.callFunction());
    } finally {
      this.raise();
    }
  }

  private *callFunction(): Blocking<void> {
    const { handle } = this;
    const argument = this.takesData ? marked(() => dataOf(handle)) : handle;
    yield* this.call(
      marked(() => handle.callback),
      argument,
    );
  }
}

/** What was stored as a plain integer has all of its 64 bits, which an address does not. */
function dataOf(tasklet: tasklet_struct): Data {
  const at = tasklet.$offset + tasklet_struct.member("data").offset;
  return tasklet.$block.referenceAt(at) === undefined ? ulong.load(tasklet, at) : tasklet.data;
}

function setUp(
  tasklet: tasklet_struct,
  callback: TaskletFunction,
  takesData: boolean,
  data: Data,
): Tasklet {
  const handle = requireStruct(tasklet_struct, tasklet);
  const state = handle.$state?.reuseFor(handle) ? handle.$state : new Tasklet(handle);
  state.disabled = 0;
  state.takesData = takesData;
  handle.$state = state;
  handle.callback = callback;
  handle.data = data;
  return state;
}

/**
 * Sets up a tasklet that is a field or a `variable`. Its function is given the tasklet. With
 * `disabled` 1, it does not run until `tasklet_enable`.
 */
export function tasklet_setup(
  tasklet: tasklet_struct,
  callback: TaskletFunction,
  disabled = 0,
): void {
  setUp(tasklet, callback, false, 0).disabled = disabled;
}

/** The older form of `tasklet_setup`, whose function is given `data`. */
export function tasklet_init<Argument>(
  tasklet: tasklet_struct,
  callback: (data: Argument) => void,
  data: Argument,
  disabled = 0,
): void {
  setUp(tasklet, callback as TaskletFunction, true, data).disabled = disabled;
}

function declaration<Callback>(takesData: boolean, disabled: number) {
  return (...args: Named<[callback: Callback]>): tasklet_struct => {
    const tasklet = staticVariable(tasklet_struct);
    setUp(tasklet, args.at(-1) as TaskletFunction, takesData, 0).disabled = disabled;
    return tasklet;
  };
}

/** Declares a tasklet that is ready for use: `const bottom = DECLARE_TASKLET(deliver)`. */
export const DECLARE_TASKLET = declaration<TaskletFunction>(false, 0);
/** Declares a tasklet that does not run until `tasklet_enable`. */
export const DECLARE_TASKLET_DISABLED = declaration<TaskletFunction>(false, 1);
/** Declares a tasklet whose function is given its `data`, which starts as 0. */
export const DECLARE_TASKLET_OLD = declaration<(data: number) => void>(true, 0);
/** As `DECLARE_TASKLET_OLD`, but it does not run until `tasklet_enable`. */
export const DECLARE_TASKLET_DISABLED_OLD = declaration<(data: number) => void>(true, 1);

/** The struct that a tasklet is a member of: `from_tasklet(device, tasklet, "bottom")`. */
export const from_tasklet = from_timer;

function taskletOf(tasklet: tasklet_struct): Tasklet {
  return stateOf(tasklet_struct, tasklet, "tasklet_setup");
}

/** Has the tasklet run soon. However often it is scheduled before it starts, it runs once. */
export function tasklet_schedule(tasklet: tasklet_struct): void {
  taskletOf(tasklet).schedule("TASKLET");
}

/** As `tasklet_schedule`, ahead of timers and ordinary tasklets. */
export function tasklet_hi_schedule(tasklet: tasklet_struct): void {
  taskletOf(tasklet).schedule("HI");
}

/** Keeps the tasklet from starting until `tasklet_enable`. It can still be scheduled. Calls nest. */
export function tasklet_disable_nosync(tasklet: tasklet_struct): void {
  taskletOf(tasklet).disabled++;
}

function* disable(tasklet: tasklet_struct): Blocking<void> {
  const state = taskletOf(tasklet);
  state.disabled++;
  yield* state.waitUntil(() => state.runner === undefined);
}

/** As `tasklet_disable_nosync`, and waits for a run that has begun. May sleep. */
export const tasklet_disable = exportSymbol((tasklet: tasklet_struct) => {
  might_sleep();
  return disable(tasklet);
});

/** As `tasklet_disable`, but spins instead of sleeping. Never sleeps. */
export const tasklet_disable_in_atomic = exportSymbol(disable);

/** Undoes one disable. If the tasklet was scheduled meanwhile, it now runs. */
export function tasklet_enable(tasklet: tasklet_struct): void {
  const state = taskletOf(tasklet);
  release(state);
  if (state.disabled === 0) {
    const message = `${state.what} was enabled, but is not disabled`;
    report(UNBALANCED_ENABLE, { message, sites: [here("enabled here")] });
  } else if (--state.disabled === 0) {
    state.raise();
  }
}

/** Waits until the tasklet is neither scheduled nor running. One that is scheduled runs. May sleep. */
export const tasklet_kill = exportSymbol(function* (tasklet: tasklet_struct): Blocking<void> {
  const state = stateIfInitialized(tasklet_struct, tasklet, "tasklet_setup");
  if (state?.runner !== running.task) might_sleep();
  if (state) yield* state.refusingUntil(() => !state.pending && !state.runner);
});
