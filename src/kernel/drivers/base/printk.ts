// Log lines that start with the driver's and the device's name.

import { ENOMEM, EPROBE_DEFER } from "../../core/errno.ts";
import { errnoName } from "../../core/strerror.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { intArgument } from "../../data/integer.ts";
import {
  debugEnabled,
  firstTimeHere,
  KERN_ALERT,
  KERN_CRIT,
  KERN_DEBUG,
  KERN_EMERG,
  KERN_ERR,
  KERN_INFO,
  KERN_NOTICE,
  KERN_WARNING,
  printkWithPrefix,
} from "../../printk/printk.ts";
import { siteWithinRateLimit } from "../../printk/ratelimit.ts";
import { formatText } from "../../printk/vsprintf.ts";
import { dev_driver_string, dev_name } from "./accessors.ts";
import type { device } from "./types.ts";

type DeviceLogger = (dev: device | null, format: CString, ...args: unknown[]) => void;

function prefixOf(dev: device | null): string {
  return dev ? `${dev_driver_string(dev)} ${dev_name(dev) ?? "(null)"}: ` : "(NULL device *): ";
}

/** Logs at a KERN_ level, as `driver device: text`. Safe in any context. */
export function dev_printk(
  level: CString,
  dev: device | null,
  format: CString,
  ...args: unknown[]
): void {
  printkWithPrefix(stringOf(level), prefixOf(dev), format, args);
}

function atLevel(level: string, allowed?: () => boolean): DeviceLogger {
  return (dev, format, ...args) => {
    if (allowed?.() ?? true) dev_printk(level, dev, format, ...args);
  };
}

/** `pr_emerg`, about a device. */
export const dev_emerg = atLevel(KERN_EMERG);
/** `pr_alert`, about a device. */
export const dev_alert = atLevel(KERN_ALERT);
/** `pr_crit`, about a device. */
export const dev_crit = atLevel(KERN_CRIT);
/** `pr_err`, about a device. */
export const dev_err = atLevel(KERN_ERR);
/** `pr_warn`, about a device. */
export const dev_warn = atLevel(KERN_WARNING);
/** `pr_notice`, about a device. */
export const dev_notice = atLevel(KERN_NOTICE);
/** `pr_info`, about a device: the line starts with its driver's name and its own. */
export const dev_info = atLevel(KERN_INFO);
/** `pr_debug`, about a device. It is off until `insmod ... dyndbg=+p`. */
export const dev_dbg = atLevel(KERN_DEBUG, debugEnabled);
/** `dev_err`, the first time that this line runs in each load of the module. */
export const dev_err_once = atLevel(KERN_ERR, firstTimeHere);
/** `dev_warn`, the first time that this line runs in each load of the module. */
export const dev_warn_once = atLevel(KERN_WARNING, firstTimeHere);
/** `dev_info`, the first time that this line runs in each load of the module. */
export const dev_info_once = atLevel(KERN_INFO, firstTimeHere);
/** `dev_err`, at most 10 times in 5 seconds from this line. */
export const dev_err_ratelimited = atLevel(KERN_ERR, siteWithinRateLimit);
/** `dev_warn`, at most 10 times in 5 seconds from this line. */
export const dev_warn_ratelimited = atLevel(KERN_WARNING, siteWithinRateLimit);
/** `dev_info`, at most 10 times in 5 seconds from this line. */
export const dev_info_ratelimited = atLevel(KERN_INFO, siteWithinRateLimit);

/** Logs why a probe fails, and gives `error` back. It is quiet for -EPROBE_DEFER and -ENOMEM. */
export function dev_err_probe(
  dev: device,
  error: number,
  format: CString,
  ...args: unknown[]
): number {
  error = intArgument(error);
  if (error === -EPROBE_DEFER && dev?.$state) {
    dev.$state.deferReason = `${dev_driver_string(dev)}: ${formatText(format, args)}`;
  }
  if (error === -ENOMEM || (error === -EPROBE_DEFER && !debugEnabled())) return error;
  const name = error < 0 && errnoName(error) ? `-${errnoName(error)}` : error;
  const level = error === -EPROBE_DEFER ? KERN_DEBUG : KERN_ERR;
  printkWithPrefix(level, `${prefixOf(dev)}error ${name}: `, format, args);
  return error;
}
