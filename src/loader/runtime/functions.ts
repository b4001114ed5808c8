// Gives a module's functions their two faces (see kernel/core/symbol.ts).
import { type Blocking, running } from "../../kernel/core/context.ts";
import { isFatal, LanguageError } from "../../kernel/core/exceptions.ts";
import type { Module } from "../../kernel/core/module.ts";
import type { Site } from "../../kernel/core/site.ts";
import { attachBody, runWithoutSwitching } from "../../kernel/core/symbol.ts";
import { enterFunction, leaveFunction } from "../../kernel/sched/checkpoint.ts";

type Body = (this: unknown, ...args: unknown[]) => Blocking<unknown>;
type Callable = ((this: unknown, ...args: unknown[]) => unknown) & { $body?: Body };

/** What the plain face of a function does. */
export function run(face: Callable, self: unknown, args: ArrayLike<unknown>): unknown {
  return runWithoutSwitching(Reflect.apply(face.$body as Body, self, args));
}

/** V8 would make one for each closure, which costs more than all else that a closure needs. */
const GENERATOR_PROTOTYPE: object = function* () {}.prototype;

export function withBody(face: Callable, body: Body): Callable {
  body.prototype = GENERATOR_PROTOTYPE;
  return attachBody(face, body);
}

export function named<Target extends object>(target: Target, name: string): Target {
  // A class may have a static getter of that name.
  if (Object.getOwnPropertyDescriptor(target, "name")?.get) return target;
  return Object.defineProperty(target, "name", { value: name, configurable: true });
}

/** For a function whose name cannot be written in its face. */
export function faceFor(body: Body, name: string, length: number): Callable {
  // Made in an arrow, so that JavaScript does not name it "face".
  const face: Callable = (() =>
    function (this: unknown, ...args: unknown[]) {
      return run(face, this, args);
    })();
  if (length > 0) Object.defineProperty(face, "length", { value: length });
  return withBody(name ? named(face, name) : face, body);
}

/** Begins code that has no way to be suspended, such as a getter. */
export function forbidSwitching(): void {
  running.task.nativeDepth++;
}

export function allowSwitching(): void {
  if (--running.task.nativeDepth === 0) running.kernel.scheduler.slice.endExtension();
}

export function withoutSwitching<Result>(work: () => Result): Result {
  forbidSwitching();
  try {
    return work();
  } finally {
    allowSwitching();
  }
}

function isDying(): boolean {
  const { oopsed, thrown } = running.task;
  return oopsed || (thrown !== undefined && isFatal(thrown.error));
}

/** A module's own generator. Its `yield` is taken, so each step is a call that cannot switch. */
export function ownGenerator(
  module: Module,
  start: Site,
  end: Site,
  body: Body,
  name: string,
): Callable {
  function step(resume: () => IteratorResult<unknown>): IteratorResult<unknown> {
    enterFunction(module, start);
    try {
      return withoutSwitching(resume);
    } finally {
      leaveFunction(end);
    }
  }
  return named(function (this: unknown, ...args: unknown[]) {
    const inner = body.apply(this, args) as Generator;
    const steps: Iterator<unknown> = {
      next: (value) => step(() => inner.next(value)),
      throw: (error) => step(() => inner.throw(error)),
      // A loop closes its iterator even as a fault unwinds it, which must run no `finally`.
      return: (value) => (isDying() ? { done: true, value } : step(() => inner.return(value))),
    };
    return Object.setPrototypeOf(steps, body.prototype);
  }, name);
}

/** Gives back what is about to be called, if it can be. */
export function callable(callee: unknown): unknown {
  if (typeof callee === "function") return callee;
  throw new LanguageError(`${running.site?.callee ?? "this value"} is not a function`);
}

/** A method named `call`, `apply` or `bind`: a function reached that way can still sleep. */
export function* callIndirectly(
  method: Callable,
  self: Callable,
  args: unknown[],
): Blocking<unknown> {
  if (method.$body) return yield* method.$body.apply(self, args);
  const body = typeof self === "function" ? self.$body : undefined;
  const { call, apply, bind } = Function.prototype;
  if (body && (method === call || method === apply))
    return yield* method.apply(body, args) as Blocking<unknown>;
  const result = (callable(method) as Callable).apply(self, args);
  if (!body || method !== bind) return result;
  const [boundThis, ...bound] = args;
  return withBody(result as Callable, (...rest) =>
    (self.$body as Body).call(boundThis, ...bound, ...rest),
  );
}

export function defineMethod(home: object, key: PropertyKey, method: Callable): void {
  Object.defineProperty(home, key, { value: method });
}

/** `super.key`, in a method of `home`. */
export function superGet(home: object, key: PropertyKey, self: unknown): unknown {
  return Reflect.get(Object.getPrototypeOf(home), key, self);
}

export function superSet(home: object, key: PropertyKey, self: unknown, value: unknown): unknown {
  Reflect.set(Object.getPrototypeOf(home), key, value, self);
  return value;
}
