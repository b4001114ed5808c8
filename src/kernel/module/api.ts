import "./proc.ts";

export { defineModule, type ModuleDefinition } from "./definition.ts";
export type { Module as module } from "./module.ts";
export * from "./references.ts";
export { EXPORT_SYMBOL, EXPORT_SYMBOL_GPL } from "./symbols.ts";
