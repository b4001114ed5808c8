import { running } from "../core/context.ts";
import { LOGLEVEL_WARNING, logLine } from "../core/log.ts";
import { callStack } from "../core/report.ts";
import { describeSite } from "../core/site.ts";

/** Logs the current task and the module functions that it is in, each with its line. */
export function dump_stack(): void {
  const { cpu, pid, comm } = running.task;
  const frames = callStack().map((site) => ` ${site.function} (${describeSite(site)})`);
  const header = `CPU: ${cpu} UID: 0 PID: ${pid} Comm: ${comm}`;
  for (const line of [header, "Call Trace:", " <TASK>", ...frames, " </TASK>"]) {
    logLine(LOGLEVEL_WARNING, line);
  }
}
