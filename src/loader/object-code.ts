// What goes into the compiler and what comes out. Both are plain JSON, to be stored and sent.
import type { Facts } from "./facts/facts.ts";
import type { LoadProblem } from "./load-error.ts";

/** How C is compiled. */
export interface CSettings {
  /** The module's `.c` files besides its entry. */
  sources?: string[];
  /** As after -I. */
  includeDirectories?: string[];
  /** As after -D: "DEBUG" or "SIZE=4". */
  defines?: string[];
  /** The release whose forms the module is written in, such as "5.15". */
  linux?: string;
  /** The module's, which is otherwise its entry's. */
  name?: string;
}

/** What a Makefile says of one C file. */
export interface FileFlags {
  includeDirectories: string[];
  defines: string[];
  /** As after -include. */
  forced: string[];
}

/** A module as a Makefile describes it. */
export interface Build {
  name: string;
  files: Record<string, FileFlags>;
  linux?: string;
}

/** The module that exports a symbol which C code uses. */
export interface Provider {
  symbol: string;
  /** Empty if only its name is known. */
  file: string;
  module: string;
}

/** All that is needed to compile a module with no disk. */
export interface ModuleSources {
  /** The path as it was given. */
  entry: string;
  /** Text by path. The other paths are joined to the entry's directory. */
  files: Record<string, string>;
  c?: CSettings;
  providers?: Provider[];
  /** By entry, for a .ko or a folder, and for the modules that it needs. */
  builds?: Record<string, Build>;
}

/** A `Site`, with its file as an index into `ObjectCode.paths`. */
export type SiteRecord = [file: number, line: number, column: number, fn: string, callee?: string];

export interface CoverageRecord {
  kind: "function" | "branch";
  /** A function's name, or which way a branch goes: "if", "else", "case", "loop", "catch"... */
  name: string;
  site: number;
  firstLine: number;
  lastLine: number;
  lastColumn: number;
}

/** A compiled module before it is linked to the kernel. Sites are indexes into `sites`. */
export interface ObjectCode {
  name: string;
  site: number;
  /** The body of a function that takes the runtime's names and gives `ModuleImage.evaluate`. */
  code: string;
  paths: string[];
  sites: SiteRecord[];
  coverage: CoverageRecord[];
  undefinedSymbols: { name: string; from: string; site: number }[];
  dependencies: string[];
  /** The symbols that C exports. */
  exports?: string[];
  literals: { numbers: number[]; strings: string[] };
  facts: Facts;
  /** Without their files' texts. */
  warnings?: LoadProblem[];
}
