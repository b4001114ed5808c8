import type { Blocking } from "../core/context.ts";
import type { Module } from "./module.ts";

export function* applyArguments(module: Module, args: readonly string[]): Blocking<number> {
  module.dynamicDebug = args.includes("dyndbg=+p");
  return 0;
}
