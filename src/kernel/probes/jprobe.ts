// jprobes, which Linux had until 4.15: a handler that takes the probed function's own arguments.

import { running } from "../core/context.ts";
import { EINVAL } from "../core/errno.ts";
import { badArgument } from "../core/exceptions.ts";
import { report } from "../core/report.ts";
import { call } from "../core/symbol.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import { ptr } from "../data/reference.ts";
import { requireTable } from "../data/table.ts";
import { perTask } from "../sched/task.ts";
import { MISSING_JPROBE_RETURN } from "./findings.ts";
import { attach, kprobe, kprobeWrapper } from "./kprobe.ts";

type Entry = (...args: never[]) => unknown;

/** A jprobe. It may be a `variable` or an object literal. */
export const jprobe = kernelStruct("struct jprobe", 136, { kp: kprobe, entry: ptr<Entry>() });
export interface jprobe {
  /** Says which function: see `kprobe`. */
  kp: kprobe;
  /** Has the function's parameters, runs before it with preemption off, and ends in `jprobe_return`. */
  entry: Entry;
}

const handlers = perTask(() => ({ owesReturn: false }));

/** Ends a jprobe's handler, so that the probed function runs. Nothing but a `return` should follow. */
export function jprobe_return(): void {
  const state = handlers(running.task);
  if (!state.owesReturn) badArgument("it belongs at the end of a jprobe's handler, once");
  state.owesReturn = false;
}

/** As `register_kprobe`, for a jprobe. May sleep. */
export function register_jprobe(probe: jprobe): number {
  const { kp, entry } = requireTable(jprobe, probe);
  if (typeof entry !== "function") return -EINVAL;
  return attach("jprobe", kp, function* (_regs, args) {
    const state = handlers(running.task);
    state.owesReturn = true;
    yield* call(entry, ...(args as never[]));
    if (!state.owesReturn) return undefined;
    state.owesReturn = false;
    report(MISSING_JPROBE_RETURN, {
      message: "a jprobe's handler returned without jprobe_return()",
      sites: [["returned here", running.task.returnedAt]],
    });
    return undefined;
  });
}

const calls = kprobeWrapper(jprobe, register_jprobe);
/** Removes a jprobe, and waits for its handler. May sleep. */
export const unregister_jprobe = calls.unregister;
/** Registers a list of jprobes: all of them, or none. May sleep. */
export const register_jprobes = calls.several.add;
/** Removes a list of jprobes. May sleep. */
export const unregister_jprobes = calls.several.remove;
/** `enable_kprobe` for a jprobe. May sleep. */
export const enable_jprobe = calls.enable;
/** `disable_kprobe` for a jprobe. May sleep. */
export const disable_jprobe = calls.disable;
