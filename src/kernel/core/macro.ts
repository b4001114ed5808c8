// C macros that take a variable itself, or an expression to evaluate later. The loader rewrites
// such an argument at each call, so a module writes `WRITE_ONCE(count, 1)` just as C does.
// Those that declare something take its name first in C; here a module may leave it out.

/** Somewhere a value is kept. Each access is announced to the race detector, and never switches. */
export interface Place<Value = unknown> {
  /**
   * False when the argument was no variable or member: a `const`, a parameter or a call. `get`
   * then gives its value, which may be a pointer to the place that is meant.
   */
  readonly assignable: boolean;
  /** With `key`, tells places apart: a variable's cell, or the object or pointer with the member. */
  readonly holder: unknown;
  readonly key: PropertyKey;
  /** Set for a member of a struct that fills its allocation: no index can have led to it. */
  readonly unindexed?: boolean;
  get(): Value;
  set(value: Value): void;
}

/** An argument with its source text, as C's `#argument` gives it. */
export interface Quoted<Value = unknown> {
  readonly text: string;
  readonly value: Value;
}

/**
 * How the loader passes an argument: as it is, as a `Place`, `Quoted`, or as a function that
 * computes it. "variable" is a `Place` that is also assignable when it is a function's parameter.
 */
export type MacroArgument = "value" | "place" | "variable" | "quoted" | "thunk";

/** A macro's arguments, which may start with the name that C would give its result. */
export type Named<Args extends unknown[]> = Args | [name: string, ...Args];

/** A macro that takes `Args`, with or without the name. */
export interface NamedMacro<Args extends unknown[], Result> {
  (...args: Args): Result;
  (name: string, ...args: Args): Result;
}

/** A macro's arguments without that name. */
export function withoutName<Args extends unknown[]>(args: Named<Args>): Args {
  return (typeof args[0] === "string" ? args.slice(1) : args) as Args;
}

const signatures = new WeakMap<object, readonly MacroArgument[]>();

/** Declares a macro. `Signature` is what a module sees; `body` gets the rewritten arguments. */
export function macro<Signature>(
  passing: readonly MacroArgument[],
  body: (...args: never[]) => unknown,
): Signature {
  signatures.set(body, passing);
  return body as Signature;
}

/** How an export takes its arguments, if it is a macro. */
export function macroArguments(symbol: unknown): readonly MacroArgument[] | undefined {
  return typeof symbol === "function" ? signatures.get(symbol) : undefined;
}
