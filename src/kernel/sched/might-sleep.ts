import { running } from "../core/context.ts";
import { here, report } from "../debug/report.ts";
import { SLEEP_IN_ATOMIC } from "./findings.ts";

/** Declares that the caller may sleep. In atomic context that is a bug, even if it does not. */
export function might_sleep(): void {
  const { task, site } = running;
  if (!task.atomic && task.rcuDepth === 0) return;
  report(SLEEP_IN_ATOMIC, {
    message: `${site?.callee ?? "this call"}() may sleep, but was called in atomic context`,
    sites: [here("may sleep here")],
    headline: "BUG: sleeping function called from invalid context",
  });
}
