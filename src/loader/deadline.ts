// Interrupts code that cannot be asked to stop.
import { type Context, createContext, Script } from "node:vm";

let sandbox: Context | undefined;
const callWork = new Script("work()");

/**
 * Runs `work` for so long at most, and with `orSigint` only until the process gets that signal. It
 * says what cut it off, if anything did. If so, none of its `finally` blocks ran.
 */
export function withDeadline(
  milliseconds: number,
  work: () => void,
  orSigint = false,
): "time" | "signal" | undefined {
  sandbox ??= createContext();
  sandbox.work = work;
  try {
    callWork.runInContext(sandbox, {
      timeout: milliseconds,
      breakOnSigint: orSigint,
      displayErrors: false,
    });
    return undefined;
  } catch (error) {
    const code = (error as NodeJS.ErrnoException | undefined)?.code;
    if (code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return "time";
    if (code === "ERR_SCRIPT_EXECUTION_INTERRUPTED") return "signal";
    throw error;
  } finally {
    sandbox.work = undefined;
  }
}
