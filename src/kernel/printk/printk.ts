// printk and the pr_ family.
import { currentModule } from "../core/context.ts";
import { countHiddenDebugLine, LOGLEVEL_WARNING, RECORD_SIZE, storeMessage } from "../core/log.ts";
import type { CString } from "../data/cstring.ts";
import { byteString } from "../lib/string/byte-string.ts";
import { perSite } from "./per-site.ts";
import { siteWithinRateLimit } from "./ratelimit.ts";
import { formatByteString } from "./vsprintf.ts";

/** Starts a message at level 0: the system is unusable. */
export const KERN_EMERG: string = "\x010";
/** Starts a message at level 1: action must be taken at once. */
export const KERN_ALERT: string = "\x011";
/** Starts a message at level 2: a critical condition. */
export const KERN_CRIT: string = "\x012";
/** Starts a message at level 3: an error. */
export const KERN_ERR: string = "\x013";
/** Starts a message at level 4: a warning. */
export const KERN_WARNING: string = "\x014";
/** Starts a message at level 5: normal, but worth noticing. */
export const KERN_NOTICE: string = "\x015";
/** Starts a message at level 6: information. */
export const KERN_INFO: string = "\x016";
/** Starts a message at level 7, which, unlike `pr_debug`, is always logged. */
export const KERN_DEBUG: string = "\x017";
/** Starts a message at the default level, which is that of a warning. */
export const KERN_DEFAULT: string = "";
/** Starts a message that extends this task's last line, if that had no newline. */
export const KERN_CONT: string = "\x01c";

/** A function that formats like printk, logs, and returns the length of what it logged. */
export type Logger = (format: CString, ...args: unknown[]) => number;

function markerAt(text: string, at: number): string | undefined {
  const marker = text[at] === "\x01" ? text[at + 1] : undefined;
  return marker && "01234567c".includes(marker) ? marker : undefined;
}

/** Logs formatted bytes, which may start with KERN_ markers. */
export function emit(bytes: string): number {
  const message = bytes.slice(0, RECORD_SIZE - 1);
  let level: number | undefined;
  let continues = false;
  let start = 0;
  for (let marker = markerAt(message, 0); marker; marker = markerAt(message, start)) {
    if (marker === "c") continues = true;
    else level ??= Number(marker);
    start += 2;
  }
  const complete = message.endsWith("\n");
  const text = message.slice(start, complete ? -1 : undefined);
  storeMessage({ level: level ?? LOGLEVEL_WARNING, text, continues, complete });
  return text.length;
}

/** What `pr_info` and `dev_info` are built on. `level` is a KERN_ marker; `prefix` is plain text. */
export function printkWithPrefix(
  level: string,
  prefix: string,
  format: CString,
  args: readonly unknown[],
): number {
  return emit(level + byteString(prefix) + formatByteString(format, args));
}

/**
 * Logs a message: `printk(KERN_INFO + "%d left\n", n)`, or with the level as an argument of its
 * own. A line with no newline stays out of sight until the next message. Safe in any context.
 */
export function printk(format: CString, ...args: unknown[]): number {
  const levelAlone = typeof format === "string" && format.length <= 2 && args.length > 0;
  if (levelAlone && (format === KERN_DEFAULT || markerAt(format, 0))) {
    return printkWithPrefix(format, "", args[0] as CString, args.slice(1));
  }
  return printkWithPrefix("", "", format, args);
}

/** Whether the calling module's debug messages are on. Those that are not are counted. */
export function debugEnabled(): boolean {
  const module = currentModule();
  if (module?.dynamicDebug) return true;
  countHiddenDebugLine(module?.name ?? "");
  return false;
}

/** Whether `pr_debug` would log, for when its arguments are costly to work out. */
export function DYNAMIC_DEBUG_BRANCH(): boolean {
  return debugEnabled();
}

const visits = perSite(() => ({ count: 0 }));

/** True the first time that this load of the module asks from this line. */
export function firstTimeHere(): boolean {
  return visits().count++ === 0;
}

function atLevel(level: string): Logger {
  return (format, ...args) =>
    printkWithPrefix(level, currentModule()?.definition?.pr_fmt ?? "", format, args);
}

function when(allowed: () => boolean, logger: Logger): Logger {
  return (format, ...args) => (allowed() ? logger(format, ...args) : 0);
}

/** Logs that the system is unusable, after the module's `pr_fmt`. Safe in any context. */
export const pr_emerg = atLevel(KERN_EMERG);
/** Logs that action must be taken at once, after the module's `pr_fmt`. Safe in any context. */
export const pr_alert = atLevel(KERN_ALERT);
/** Logs a critical condition, after the module's `pr_fmt`. Safe in any context. */
export const pr_crit = atLevel(KERN_CRIT);
/** Logs an error, after the module's `pr_fmt`. Safe in any context. */
export const pr_err = atLevel(KERN_ERR);
/** Logs a warning, after the module's `pr_fmt`. Safe in any context. */
export const pr_warn = atLevel(KERN_WARNING);
/** Logs something worth noticing, after the module's `pr_fmt`. Safe in any context. */
export const pr_notice = atLevel(KERN_NOTICE);
/** Logs information, after the module's `pr_fmt`. Safe in any context. */
export const pr_info = atLevel(KERN_INFO);
/** Logs at the debug level, but only after `insmod M.ts dyndbg=+p`. Safe in any context. */
export const pr_debug = when(debugEnabled, atLevel(KERN_DEBUG));
/** Logs nothing, as in a module that was built without DEBUG. */
export const pr_devel: Logger = () => 0;
/** Logs nothing: a way to switch a message off and keep it. */
export const no_printk: Logger = pr_devel;
/** Extends this task's last line, if that had no newline. Otherwise it logs a new warning. */
export const pr_cont: Logger = (format, ...args) => printkWithPrefix(KERN_CONT, "", format, args);

/** `printk`, the first time that this line runs in each load of the module. */
export const printk_once = when(firstTimeHere, printk);
/** `pr_emerg`, the first time that this line runs in each load of the module. */
export const pr_emerg_once = when(firstTimeHere, pr_emerg);
/** `pr_alert`, the first time that this line runs in each load of the module. */
export const pr_alert_once = when(firstTimeHere, pr_alert);
/** `pr_crit`, the first time that this line runs in each load of the module. */
export const pr_crit_once = when(firstTimeHere, pr_crit);
/** `pr_err`, the first time that this line runs in each load of the module. */
export const pr_err_once = when(firstTimeHere, pr_err);
/** `pr_warn`, the first time that this line runs in each load of the module. */
export const pr_warn_once = when(firstTimeHere, pr_warn);
/** `pr_notice`, the first time that this line runs in each load of the module. */
export const pr_notice_once = when(firstTimeHere, pr_notice);
/** `pr_info`, the first time that this line runs in each load of the module. */
export const pr_info_once = when(firstTimeHere, pr_info);
/** `pr_debug`, the first time that this line runs in each load of the module. */
export const pr_debug_once = when(firstTimeHere, pr_debug);

/** `printk`, at most 10 times in 5 seconds from this line. */
export const printk_ratelimited = when(siteWithinRateLimit, printk);
/** `pr_emerg`, at most 10 times in 5 seconds from this line. */
export const pr_emerg_ratelimited = when(siteWithinRateLimit, pr_emerg);
/** `pr_alert`, at most 10 times in 5 seconds from this line. */
export const pr_alert_ratelimited = when(siteWithinRateLimit, pr_alert);
/** `pr_crit`, at most 10 times in 5 seconds from this line. */
export const pr_crit_ratelimited = when(siteWithinRateLimit, pr_crit);
/** `pr_err`, at most 10 times in 5 seconds from this line. */
export const pr_err_ratelimited = when(siteWithinRateLimit, pr_err);
/** `pr_warn`, at most 10 times in 5 seconds from this line. */
export const pr_warn_ratelimited = when(siteWithinRateLimit, pr_warn);
/** `pr_notice`, at most 10 times in 5 seconds from this line. */
export const pr_notice_ratelimited = when(siteWithinRateLimit, pr_notice);
/** `pr_info`, at most 10 times in 5 seconds from this line. */
export const pr_info_ratelimited = when(siteWithinRateLimit, pr_info);
/** `pr_debug`, at most 10 times in 5 seconds from this line. */
export const pr_debug_ratelimited = when(debugEnabled, when(siteWithinRateLimit, pr_debug));
