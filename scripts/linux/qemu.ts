// Boots Linux under QEMU's software emulation, with two CPUs and no network or disk.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type LinuxKernel, run } from "./installation.ts";

const TIMEOUT_MS = 600_000;
/** On a busy machine the timer fails its check at boot, which is a panic. */
const COMMAND_LINE = "console=ttyS0 quiet panic=-1 no_timer_check";

/** What the guest sent to each of its two serial ports. */
export interface SerialOutput {
  readonly console: string;
  readonly output: string;
}

/** Boots the file "initrd" in the folder, and waits until the guest reboots or panics. */
export function boot(kernel: LinuxKernel, folder: string): SerialOutput {
  const args = [
    ...["-m", "1G", "-smp", "2", "-cpu", "qemu64,+smap"],
    ...["-display", "none", "-nic", "none", "-no-reboot"],
    ...["-kernel", kernel.image, "-initrd", "initrd", "-append", COMMAND_LINE],
    ...["-serial", "file:console", "-serial", "file:output"],
  ];
  run("qemu-system-x86_64", args, { cwd: folder, timeout: TIMEOUT_MS });
  const read = (port: string): string => readFileSync(join(folder, port), "utf8");
  return { console: read("console"), output: read("output") };
}
