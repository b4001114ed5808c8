// /proc/version and /proc/uptime.
import { running } from "../../core/context.ts";
import { utsname } from "../../lib/version.ts";
import { builtin } from "../builtin.ts";
import { textFile } from "../text-file.ts";

function version(): string {
  const { sysname, nodename, release, version } = utsname();
  return `${sysname} version ${release} (root@${nodename}) (kmod) ${version}\n`;
}

function seconds(nanoseconds: number): string {
  return (Math.floor(nanoseconds / 1e7) / 100).toFixed(2);
}

/** Idle time is not accounted, so its column is 0. */
function uptime(): string {
  return `${seconds(running.kernel.clock.now)} ${seconds(0)}\n`;
}

/** Makes /proc/version and /proc/uptime. */
export function initProcSystem(): void {
  builtin("/proc/version", () => textFile(version));
  builtin("/proc/uptime", () => textFile(uptime));
}
