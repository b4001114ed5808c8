// Runs the generator that a test gives to `spawn`, as user space.
import { running } from "../kernel/core/context.ts";
import { Oops } from "../kernel/core/report.ts";
import { SIGKILL } from "../kernel/process/signal.ts";
import { signalBit } from "../kernel/sched/task.ts";
import type { Call, Syscalls } from "./calls.ts";

export type Program<Result> = (sys: Syscalls) => Call<Result>;

/** What waiting gives for a task that SIGKILL has ended. */
export class Killed extends Error {}

/** Nothing of the program runs after an oops or a SIGKILL, so no `catch` of its own can save it. */
export function* runProgram<Result>(program: Program<Result>, calls: Syscalls): Call<Result> {
  const { task } = running;
  /** A call with no `yield*` before it does nothing, which would let a wrong test pass. */
  const unmade: string[] = [];
  let death: Oops | Killed | undefined;

  function* make(name: string, call: Call<unknown>): Call<unknown> {
    unmade.splice(unmade.indexOf(name), 1);
    try {
      return yield* call;
    } catch (error) {
      if (error instanceof Oops) death = error;
      throw error;
    } finally {
      if (task.signals & signalBit(SIGKILL)) death ??= new Killed(`${task.comm} was killed`);
      if (death) yield;
    }
  }

  const sys = Object.entries(calls).map(([name, call]) => [
    name,
    (...args: unknown[]) => {
      unmade.push(name);
      return make(name, call(...args));
    },
  ]);
  const work = program(Object.fromEntries(sys));
  if (typeof work?.[Symbol.iterator] !== "function" || typeof work.next !== "function") {
    throw new TypeError("spawn takes `(sys) => sys.NAME()`, or a `function* (sys) {}`");
  }

  let step = work.next();
  while (!step.done) {
    if (death) throw death;
    let resume = () => work.next();
    try {
      yield;
    } catch (pendingOops) {
      resume = () => work.throw(pendingOops);
    }
    step = resume();
  }
  if (unmade.length > 0) throw new TypeError(`sys.${unmade[0]}() needs a yield* before it`);
  return step.value;
}
