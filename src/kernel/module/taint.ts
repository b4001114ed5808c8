// Taint: the kernel's note that something has happened which its developers cannot vouch for.
import { perKernel } from "../core/context.ts";
import { LOGLEVEL_WARNING, logLine } from "../core/log.ts";
import type { Module } from "../core/module.ts";
import { taskOopsed } from "../core/report.ts";
import { builtin } from "../fs/builtin.ts";
import { textFile } from "../fs/text-file.ts";
import { warned } from "../printk/bug.ts";

/** Each flag's letter, at the index of its bit in /proc/sys/kernel/tainted. */
const LETTERS = "PFSRMBUDAWCIOELKXTN";
const FREE_LICENSES = [
  "GPL",
  "GPL v2",
  "GPL and additional rights",
  "Dual BSD/GPL",
  "Dual MIT/GPL",
  "Dual MPL/GPL",
];

const taint = perKernel(() => ({ letters: "" }));

function merge(letters: string, added: string): string {
  if (letters.includes(added)) return letters;
  return [...LETTERS].filter((letter) => (letters + added).includes(letter)).join("");
}

/** P: proprietary. R: forced unload. D: an oops. W: a warning. O, E: outside, unsigned. N: a test. */
export function addTaint(letters: string, module?: Module): void {
  taint().letters = merge(taint().letters, letters);
  if (module) module.taints = merge(module.taints, letters);
}

function kernelTaint(): string {
  return taint().letters;
}

export function isGplCompatible(module: Module): boolean {
  return FREE_LICENSES.includes(module.definition?.license ?? "");
}

export function taintByLicense(module: Module): void {
  addTaint("OE", module);
  if (isGplCompatible(module)) return;
  if (!kernelTaint().includes("P")) {
    const license = module.definition?.license;
    logLine(LOGLEVEL_WARNING, `${module.name}: module license '${license}' taints kernel.`);
    logLine(LOGLEVEL_WARNING, "Disabling lock debugging due to kernel taint");
  }
  logLine(LOGLEVEL_WARNING, `${module.name}: module license taints kernel.`);
  addTaint("P", module);
}

function taintMask(): number {
  return [...kernelTaint()].reduce((bits, letter) => bits | (1 << LETTERS.indexOf(letter)), 0);
}

/** Taints the kernel at an oops or a warning. */
export function initTaint(): void {
  taskOopsed.subscribe(() => addTaint("D"));
  warned.subscribe(() => addTaint("W"));
  builtin("/proc/sys/kernel/tainted", () => textFile(() => `${taintMask()}\n`, 0o644));
}
