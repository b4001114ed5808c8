// In `kmod cat X > /dev/y` the shell opens the real machine's /dev/y, and nothing says so.
import { readlinkSync } from "node:fs";
import type { Surroundings } from "../host/terminal.ts";

const LOOKS_EMULATED = /^\/(proc|sys|dev(?!\/(null|zero|full|shm\/|pts\/|tty|console)))\//;

export function adviseOnOutput(path: string): string | undefined {
  if (!LOOKS_EMULATED.test(path) || /\p{Cc}/u.test(path)) return undefined;
  return `${path} is on your real machine. For the emulated one, use \`| kmod write ${path}\``;
}

/** Advice for a person whose standard output seems to be meant for the emulated kernel. */
export function adviseOnRedirection({ stdout, stderr }: Surroundings): string | undefined {
  if (stdout.isTerminal || !stderr.isTerminal || process.env.KMOD_ENTERED) return undefined;
  try {
    return adviseOnOutput(readlinkSync("/proc/self/fd/1"));
  } catch {
    // Only Linux tells what a descriptor is open on.
    return undefined;
  }
}
