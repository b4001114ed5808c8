// What the kernel needs of a compiled module: the counterpart of a .ko file.
import type { Blocking } from "./context.ts";
import type { Module } from "./module.ts";
import type { Site } from "./site.ts";

/** A name that is imported from another module's file. */
export interface UndefinedSymbol {
  readonly name: string;
  /** The name of the module that it is expected from. */
  readonly from: string;
  readonly site: Site;
}

/** One image serves any number of loads, in any number of kernels. */
export interface ModuleImage {
  /** The name in `defineModule`, known before any code runs. */
  readonly name: string;
  /** The `export default` statement. */
  readonly site: Site;
  /** Bytes of source, which lsmod shows as the size. */
  readonly size: number;
  readonly undefinedSymbols: readonly UndefinedSymbol[];
  /**
   * Runs the top level afresh, as code of `module`, and gives the entry file's exports. It reads
   * undefined symbols from `module.imports`, and lists its top-level constants and functions in
   * `module.statics`.
   */
  evaluate(module: Module): Blocking<Record<string, unknown>>;
}
