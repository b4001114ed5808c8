import { type Context, createContext, runInContext } from "node:vm";

let context: Context | undefined;

/** The result of `work`, or nothing if it had to be interrupted. */
export function withDeadline<Result>(milliseconds: number, work: () => Result): Result | undefined {
  context ??= createContext();
  context.work = work;
  try {
    return runInContext("work()", context, { timeout: milliseconds, displayErrors: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return undefined;
    throw error;
  } finally {
    context.work = undefined;
  }
}
