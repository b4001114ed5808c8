// What a driver's method returns is checked before the kernel acts on it.

import { running } from "../core/context.ts";
import { EINVAL } from "../core/errno.ts";
import { oops, report } from "../core/report.ts";
import { errnoName } from "../core/strerror.ts";
import { describeValue } from "../data/cast.ts";
import { long } from "../data/scalar.ts";
import { BAD_RESULT } from "./findings.ts";

/** A method's result as C's `long`. Anything but a number ends the task. */
export function longResult(method: string, result: unknown): number {
  if (Number.isSafeInteger(result)) return result as number;
  if (Number.isFinite(result) || typeof result === "boolean" || typeof result === "bigint") {
    return long.wrap(result);
  }
  oops(BAD_RESULT, {
    message: `${method} returned ${describeValue(result)} instead of a number`,
    sites: [["returned here", running.task.returnedAt]],
    help: "Return a number on every path: 0 or a count for success, a negative errno for failure.",
  });
}

/** As `longResult`, for a count or an errno: it is rounded past 2 ** 53. */
export function integerResult(method: string, result: unknown): number {
  return Number(longResult(method, result));
}

/** The result of a method that was asked to move at most `count` bytes. */
export function transferResult(method: string, returned: unknown, count: number): number {
  const result = integerResult(method, returned);
  if (result <= count) return result;
  const name = errnoName(result);
  report(BAD_RESULT, {
    message: `${method} of ${count} bytes returned ${result}`,
    sites: [["returned here", running.task.returnedAt]],
    help: `Return at most \`count\`.${name ? ` If this is ${name}, it needs a minus sign.` : ""}`,
  });
  return result;
}

/** The result of an `open`. Linux takes a positive one for a mistake, and fails the call. */
export function openResult(returned: unknown): number {
  const result = integerResult("open", returned ?? 0);
  if (result <= 0) return result;
  const name = errnoName(result);
  report(BAD_RESULT, {
    message: `open returned ${result}`,
    sites: [["returned here", running.task.returnedAt]],
    help: `Return 0 for success.${name ? ` If this is ${name}, it needs a minus sign.` : ""}`,
  });
  return -EINVAL;
}
