// The two faces of a function that can sleep. Modules and native code see an ordinary function;
// compiled code and the kernel run its generator, `$body`, so that the task can be switched.

import { type Blocking, running } from "./context.ts";
import { asOops } from "./exceptions.ts";

/** A function of a module, or a kernel function that may sleep. A kprobe replaces `$body`. */
export interface Switchable<Args extends unknown[] = never[], Result = unknown> {
  (...args: Args): Result;
  $body: (...args: Args) => Blocking<Result>;
}

/** Runs to the end with the scheduler locked out, for a caller that cannot be suspended. */
export function runWithoutSwitching<Result>(work: Blocking<Result>): Result {
  const { task, kernel } = running;
  task.nativeDepth++;
  try {
    for (;;) {
      const step = work.next();
      if (step.done) return step.value;
    }
  } finally {
    if (--task.nativeDepth === 0) kernel.scheduler.slice.endExtension();
  }
}

/** It is not enumerable, or `Object.assign` would make one function run another's code. */
export function attachBody<Face extends object, Body>(
  face: Face,
  body: Body,
): Face & { $body: Body } {
  const hidden = { value: body, writable: true, configurable: true };
  return Object.defineProperty(face, "$body", hidden) as Face & { $body: Body };
}

/**
 * Presents a generator as a synchronous function. A kernel function that never sleeps and never
 * calls back into a module needs no such wrapper: export it as it is.
 */
export function exportSymbol<Args extends unknown[], Result>(
  body: (...args: Args) => Blocking<Result>,
): (...args: Args) => Result {
  function symbol(this: unknown, ...args: Args): Result {
    return runWithoutSwitching(switchable.$body.apply(this, args));
  }
  const switchable = attachBody(symbol, body);
  return switchable;
}

/**
 * Calls a module's callback or an exported kernel function, letting it sleep. Whatever it throws
 * becomes an oops here.
 */
export function* call<Args extends unknown[], Result>(
  callee: (...args: Args) => Result,
  ...args: Args
): Blocking<Result> {
  try {
    const body = (callee as Partial<Switchable<Args, Result>>).$body;
    return body ? yield* body(...args) : callee(...args);
  } catch (error) {
    throw asOops(error);
  }
}

/** An export that is worked out at each use, such as `jiffies`. The linker calls `read`. */
export class LiveValue {
  constructor(readonly read: () => unknown) {}
}

/** Declares a name that a module reads like a variable. Kernel code calls `read`'s source. */
export function liveValue<Value>(read: () => Value): Value {
  return new LiveValue(read) as Value;
}
