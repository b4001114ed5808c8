// The moments in a module's life that other subsystems act on.
import type { Blocking } from "./context.ts";
import type { Module } from "./module.ts";
import { Notifier } from "./notifier.ts";
import type { LabelledSite } from "./report.ts";

/** Its parameters are set, and its init is about to run. */
export const moduleComing = new Notifier<[module: Module]>();

/** What runs once it is live, before insmod returns. */
export const afterModuleLoads = new Notifier<[module: Module], Blocking<void>>();

/**
 * It has been unloaded, or has failed to load, and its registrations have been taken back. `end`
 * is where its exit or init returned. If the current task has oopsed, leftovers are no news.
 */
export const moduleGone = new Notifier<[module: Module, end: LabelledSite]>();

/** What Linux waits for, or would finish in time, between a module's exit and its end. */
export const beforeModuleGoes = new Notifier<[module: Module], Blocking<void>>();
