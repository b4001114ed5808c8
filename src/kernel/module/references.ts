// What a module knows of itself, and how it keeps itself or another loaded.
import { running } from "../core/context.ts";
import type { Module } from "../core/module.ts";
import { currentFunction, here, report } from "../core/report.ts";
import { liveValue } from "../core/symbol.ts";
import { release } from "../data/accesses.ts";
import { MODULE_PUT_UNDERFLOW } from "./findings.ts";

/** The module whose code reads this name. */
export const THIS_MODULE: Module = liveValue(() => running.task.module as Module);

/** The name of the module whose code reads this name, with dashes as underscores. */
export const KBUILD_MODNAME: string = liveValue(() => running.task.module?.name ?? "");

/** The name of the function whose code reads this name. */
export const __func__: string = liveValue(currentFunction);

/** Keeps a module loaded until `module_put`. False if it is already being unloaded. */
export function try_module_get(module: Module | null): boolean {
  if (module?.state === "going" || module?.state === "gone") return false;
  __module_get(module);
  return true;
}

/** Takes another reference on a module that the caller already holds. */
export function __module_get(module: Module | null): void {
  if (!module) return;
  module.refcount++;
  module.ownReferences++;
}

/** Drops a reference that `try_module_get` took. */
export function module_put(module: Module | null): void {
  if (!module) return;
  if (module.ownReferences === 0) {
    report(MODULE_PUT_UNDERFLOW, {
      message: `module_put() on ${module.name}, with no try_module_get() left to undo`,
      sites: [here("dropped here")],
    });
    return;
  }
  release(module);
  module.ownReferences--;
  module.refcount--;
}

/** The number of references that keep a module loaded, or -1 once it is being unloaded. */
export function module_refcount(module: Module): number {
  return module.state === "going" ? module.refcount - 1 : module.refcount;
}

/** A module's name, or "kernel" for null. */
export function module_name(module: Module | null): string {
  return module?.name ?? "kernel";
}
