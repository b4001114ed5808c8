// A module's own assertions. Each that fails is a finding.
import { currentModule, running } from "../core/context.ts";
import { LOGLEVEL_WARNING, logLine } from "../core/log.ts";
import { Notifier } from "../core/notifier.ts";
import { currentFunction, here, oops, report } from "../core/report.ts";
import { describeSite } from "../core/site.ts";
import type { CString } from "../data/cstring.ts";
import { BUILD_BUG, KERNEL_BUG, KERNEL_PANIC, KERNEL_WARNING } from "./findings.ts";
import { firstTimeHere } from "./printk.ts";
import { formatText } from "./vsprintf.ts";

/** Fires at each WARN, which taints the kernel. */
export const warned = new Notifier<[]>();

const CUT_HERE = "------------[ cut here ]------------";

function position(): string {
  return running.site ? describeSite(running.site) : "kernel";
}

/** The line that Linux logs for a WARN at the current line. */
function warningHeadline(): string {
  const { cpu, pid } = running.task;
  const module = currentModule();
  const place = `${position()} ${currentFunction()}${module ? ` [${module.name}]` : ""}`;
  return `WARNING: CPU: ${cpu} PID: ${pid} at ${place}`;
}

const MISUSE =
  "The kernel warns of how it was called: mend what the message names, in this call or in those that lead up to it.";

/** Logs a WARN as Linux does, and reports it. */
export function warn(message?: string, help: string = MISUSE): void {
  const text = message?.replace(/\n$/, "");
  for (const line of [CUT_HERE, text, warningHeadline()]) if (line) logLine(LOGLEVEL_WARNING, line);
  warned.notify();
  report(KERNEL_WARNING, {
    message: text || `the condition of ${running.site?.callee ?? "WARN_ON"}() was true`,
    sites: [here("warned here")],
    help,
  });
}

/** Ends the task with a finding: for a state that the driver cannot go on from. */
export function BUG(): never {
  logLine(LOGLEVEL_WARNING, CUT_HERE);
  oops(KERNEL_BUG, {
    message: `${running.site?.callee ?? "BUG"}() fired in ${currentFunction()}()`,
    sites: [here("fired here")],
    headline: `kernel BUG at ${position()}!`,
  });
}

/** `BUG()`, if the condition holds. */
export function BUG_ON(condition: unknown): void {
  if (condition) BUG();
}

/** If the condition holds, logs the message and reports a finding. Returns the condition. */
export function WARN(condition: unknown, format: CString, ...args: unknown[]): boolean {
  if (condition) warn(formatText(format, args), KERNEL_WARNING.help);
  return Boolean(condition);
}

/** If the condition holds, reports a finding and carries on. Returns the condition. */
export function WARN_ON(condition: unknown): boolean {
  if (condition) warn(undefined, KERNEL_WARNING.help);
  return Boolean(condition);
}

/** `WARN`, which fires at most once from this line in each load. Always returns the condition. */
export function WARN_ONCE(condition: unknown, format: CString, ...args: unknown[]): boolean {
  WARN(condition && firstTimeHere(), format, ...args);
  return Boolean(condition);
}

/** `WARN_ON`, which fires at most once from this line in each load. Always returns the condition. */
export function WARN_ON_ONCE(condition: unknown): boolean {
  WARN_ON(condition && firstTimeHere());
  return Boolean(condition);
}

/** Stops the machine on Linux. Here it ends the task with a finding, and the kernel carries on. */
export function panic(format: CString, ...args: unknown[]): never {
  const text = formatText(format, args).replace(/\n$/, "");
  oops(KERNEL_PANIC, {
    message: `panic: ${text}`,
    sites: [here("called here")],
    headline: `Kernel panic - not syncing: ${text}`,
  });
}

/** Ends the task with this message if the condition holds. C checks it when compiling. */
export function BUILD_BUG_ON_MSG(condition: unknown, message: string): void {
  if (condition) oops(BUILD_BUG, { message, sites: [here("checked here")] });
}

/** Ends the task if the condition holds. C checks it when compiling; here the line has to run. */
export function BUILD_BUG_ON(condition: unknown): void {
  BUILD_BUG_ON_MSG(condition, "the condition of BUILD_BUG_ON() is true");
}

/** Ends the task unless the condition holds. At the top level, that fails the load. */
export function static_assert(condition: unknown, message = "static assertion failed"): void {
  BUILD_BUG_ON_MSG(!condition, message);
}
