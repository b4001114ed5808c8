// `catch`, `finally` and `using`. A fault passes through all three, as an oops runs no clean-up.
import { type Blocking, running } from "../../kernel/core/context.ts";
import { isFatal, LanguageError, noteThrown } from "../../kernel/core/exceptions.ts";
import type { Site } from "../../kernel/core/site.ts";
import type { Switchable } from "../../kernel/core/symbol.ts";
import { checkpoint } from "../../kernel/sched/checkpoint.ts";

/** What JavaScript's operators throw, as against a call or an access, which has a checkpoint. */
const OPERATOR_FAILURE =
  /BigInt|Division by zero|before initialization|Cannot convert|'in' |'instanceof'|Invalid string length/;

/**
 * Notes where an exception came from before clean-up moves on. `operation` is the arithmetic that
 * was under way, if any. True means: run no clean-up.
 */
export function unwinding(error: unknown, operation?: Site): boolean {
  if (operation && error instanceof Error && OPERATOR_FAILURE.test(error.message)) {
    running.site = operation;
    // JavaScript knows a variable by its name in the compiled code.
    error.message = error.message.replace(/'\$\d*_/, "'");
  }
  noteThrown(error);
  return isFatal(error);
}

/** Begins a `catch`. */
export function caught(error: unknown, operation?: Site): void {
  if (unwinding(error, operation)) throw error;
  // An Error that is thrown again keeps its first line, but the next -EINVAL is another one.
  if (!(error instanceof Error)) running.task.thrown = undefined;
}

interface Resource {
  readonly value: unknown;
  readonly dispose: Partial<Switchable<[]>> & (() => unknown);
  readonly site: Site;
}

export function use(
  resources: Resource[],
  value: Disposable | null | undefined,
  site: Site,
): unknown {
  if (value === null || value === undefined) return value;
  running.site = site;
  const dispose = value[Symbol.dispose];
  if (typeof dispose !== "function") {
    throw new LanguageError("`using` needs a value with a [Symbol.dispose] method");
  }
  resources.push({ value, dispose, site });
  return value;
}

/** Newest first. One that throws does not keep the others from being disposed of. */
export function* dispose(resources: Resource[]): Blocking<void> {
  const errors: unknown[] = [];
  for (const { value, dispose, site } of resources.reverse()) {
    try {
      if (checkpoint(site)) yield;
      if (dispose.$body) yield* dispose.$body.call(value);
      else dispose.call(value);
    } catch (error) {
      if (unwinding(error)) throw error;
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors.at(-1);
}
