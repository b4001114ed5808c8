import { running } from "../core/context.ts";
import { here, type LabelledSite, report } from "../core/report.ts";
import { describeSection, labelSection, sectionsOf } from "./atomic-sections.ts";
import { NESTED_SLEEP, SLEEP_IN_ATOMIC } from "./findings.ts";
import { TASK_RUNNING, type Task } from "./task.ts";

/** Why the task may not sleep, and the line that made it so. */
function cause(task: Task): [why: string, site: LabelledSite] {
  const sections = sectionsOf(task);
  const section = sections.findLast(({ lock }) => lock) ?? sections.at(-1);
  if (section && !task.inInterrupt) {
    return [describeSection(section), [labelSection(section), section.site]];
  }
  const why =
    task.kind === "hardirq"
      ? "in an interrupt handler"
      : task.kind === "softirq"
        ? "in a softirq (a timer, a tasklet or an RCU callback)"
        : "in atomic context";
  return [why, ["the handler runs in atomic context", task.callers[1] ?? task.callers[0]]];
}

/**
 * Declares that the caller may sleep. In atomic context that is a bug, even if it does not. May
 * sleep.
 */
export function might_sleep(): void {
  const { task, site } = running;
  const call = () => (site?.callee ? `${site.callee}()` : "this call");
  if (task.state !== TASK_RUNNING && site) {
    report(NESTED_SLEEP, {
      message: `${call()} may sleep, but the task's state was already set for another sleep`,
      sites: [here("may sleep here")],
    });
  }
  if (!task.atomic && task.rcuDepth === 0) return;
  const [why, origin] = cause(task);
  report(SLEEP_IN_ATOMIC, {
    message: `${call()} may sleep, but was called ${why}`,
    sites: [here("may sleep here"), origin],
    headline: "BUG: sleeping function called from invalid context",
  });
}

/** As `might_sleep`, if `condition` holds. May sleep. */
export function might_sleep_if(condition: unknown): void {
  if (condition) might_sleep();
}
