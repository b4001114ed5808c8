// Turns what JavaScript throws into findings.
import { running } from "./context.ts";
import { BAD_ARGUMENT, EXCEPTION, NULL_DEREFERENCE, STACK_OVERFLOW } from "./findings.ts";
import { callStack, fatal, here, Oops, oops } from "./report.ts";
import type { Site } from "./site.ts";

/** Where an exception came from, noted before the stack unwinds. */
export interface Thrown {
  readonly error: unknown;
  readonly stack: readonly Site[];
  /** Whether a `throw` statement of the module raised it. */
  readonly deliberate: boolean;
}

/** Compiled code calls this at each `throw`, and as an exception leaves each function. */
export function noteThrown(error: unknown, deliberate = false): void {
  const { task } = running;
  if (error instanceof Oops || (task.thrown && task.thrown.error === error)) return;
  task.thrown = { error, stack: callStack(), deliberate };
}

/** A mistake in the use of the module language, whose message is written for the module's author. */
export class LanguageError extends TypeError {}

const NULL_ACCESS = /^Cannot (read|set) properties of (null|undefined)(?: \(\w+ '(.*)'\))?/;
const NULL_DESTRUCTURED = /^Cannot destructure .* as it is (null|undefined)/;

function nullAccess(error: unknown): RegExpExecArray | null {
  return error instanceof TypeError ? NULL_ACCESS.exec(error.message) : null;
}

function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}

/**
 * Whether JavaScript threw inside a kernel function, whose variables mean nothing to a module's
 * author. Only the error's own stack can tell: module code is evaluated, and the kernel's is not.
 */
function thrownInKernel(error: unknown): error is Error {
  const builtIn = [TypeError, RangeError, SyntaxError].some((type) => error instanceof type);
  if (!builtIn || error instanceof LanguageError) return false;
  const innermost = /^ +at .*:\d+:\d+\)?$/m.exec((error as Error).stack ?? "")?.[0];
  return innermost !== undefined && !innermost.includes("eval at");
}

function unusableArguments(error: Error, callee: string, stack: readonly Site[]): Oops {
  const problem = NULL_DESTRUCTURED.test(error.message)
    ? "an argument is null or missing"
    : "an argument is missing, or of a type that it cannot take";
  return fatal(BAD_ARGUMENT, {
    message: `${callee}(): ${problem}`,
    sites: [["called here", stack[0]]],
    headline: `Oops: ${problem}`,
    help: `${BAD_ARGUMENT.help} If the call is right, report this fault in kmod: ${error.message}`,
    stack,
  });
}

/** Whether this is a fault, which no `catch` or `finally` of a module may see. */
export function isFatal(error: unknown): boolean {
  if (error instanceof Oops || nullAccess(error) !== null || isStackOverflow(error)) return true;
  const { thrown } = running.task;
  return !thrown?.deliberate && thrown?.stack[0]?.callee !== undefined && thrownInKernel(error);
}

function describe(error: unknown): string {
  if (error instanceof Error) return `${error.name}: ${error.message}`;
  return typeof error === "object" && error !== null ? "an object" : String(error);
}

export function stackOverflow(stack: readonly Site[]): Oops {
  return fatal(STACK_OVERFLOW, {
    message: `${stack[0]?.function ?? "a function"}() recursed until the kernel stack ran out`,
    sites: [["called here", stack[0]]],
    headline: "BUG: TASK stack guard page was hit",
    stack: stack.slice(0, 8),
  });
}

/** Reports an exception as the fatal finding that fits it. */
export function asOops(error: unknown): Oops {
  if (error instanceof Oops) return error;
  noteThrown(error);
  const { stack, deliberate } = running.task.thrown as Thrown;
  const site = stack[0] ?? running.site ?? running.task.returnedAt;
  running.task.thrown = undefined;
  if (isStackOverflow(error)) return stackOverflow(stack);

  const [, access, value, member] = (deliberate ? null : nullAccess(error)) ?? [];
  if (access) {
    const own = member !== undefined && !member.startsWith("$") && !site?.callee;
    const verb = access === "read" ? "read of" : "write to";
    const subject = value === "null" ? "a null pointer" : "undefined";
    return fatal(NULL_DEREFERENCE, {
      message: own
        ? `${verb} "${member}" through ${subject}`
        : `${site?.callee ? `${site.callee}()` : "the kernel"} followed ${subject}`,
      sites: [["dereferenced here", site]],
      help: site?.callee && value === "undefined" ? BAD_ARGUMENT.help : undefined,
      headline: "BUG: kernel NULL pointer dereference, address: 0000000000000000",
      stack,
    });
  }
  if (!deliberate && site?.callee && thrownInKernel(error)) {
    return unusableArguments(error, site.callee, stack);
  }
  return fatal(EXCEPTION, {
    message: `uncaught ${describe(error)}${!deliberate && site?.callee ? `, in ${site.callee}()` : ""}`,
    sites: [["thrown here", site]],
    headline: `Oops: uncaught ${describe(error)}`,
    stack,
  });
}

/** Ends the task because the function that it is calling cannot take what it was given. */
export function badArgument(problem: string): never {
  const callee = running.site?.callee;
  oops(BAD_ARGUMENT, {
    message: callee ? `${callee}(): ${problem}` : problem,
    sites: [here(callee ? "called here" : "here")],
    headline: `Oops: ${problem}`,
  });
}

/** Ends the task because a kernel function followed a null argument. */
export function nullArgument(): never {
  throw asOops(new TypeError("Cannot read properties of null"));
}
