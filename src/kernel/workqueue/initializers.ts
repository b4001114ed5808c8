// C's initialisers for a field: `variable(sensor, { poll: __WORK_INITIALIZER(sample) })`.
import { initializer } from "../data/variable.ts";
import { delayed_work, INIT_DELAYED_WORK } from "./delayed-work.ts";
import { INIT_WORK } from "./work.ts";
import { type work_func_t, work_struct } from "./work-item.ts";

type Arguments = [work_func_t] | [name: unknown, work_func_t];

/** A work item that will call this function, as the initial value of a field. */
export function __WORK_INITIALIZER(...args: Arguments): work_struct {
  return initializer(work_struct, (work) => INIT_WORK(work, args.at(-1) as work_func_t));
}

/** Delayed work that will call this function, as the initial value of a field. */
export function __DELAYED_WORK_INITIALIZER(
  ...args: Arguments | [name: unknown, work_func_t, timerFlags: number]
): delayed_work {
  const callback = args.find((argument) => typeof argument === "function") as work_func_t;
  return initializer(delayed_work, (delayed) => INIT_DELAYED_WORK(delayed, callback));
}
