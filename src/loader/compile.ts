// From source text to an image that any kernel can load.

import type { ModuleImage } from "../kernel/core/image.ts";
import type { Site, SourceFile } from "../kernel/core/site.ts";
import { compileC } from "./c/compile.ts";
import { isCSource } from "./c/settings.ts";
import { digest, readCached, writeCached } from "./cache.ts";
import { nestedTooDeeply } from "./compiler/parse.ts";
import { compileProgram } from "./compiler/program.ts";
import { withDeadline } from "./deadline.ts";
import { displayed } from "./decode.ts";
import type { Facts } from "./facts/facts.ts";
import { MAX_COMPILE_SECONDS } from "./limits.ts";
import { LoadError, type LoadProblem, withTexts } from "./load-error.ts";
import type { CoverageRecord, ModuleSources, ObjectCode } from "./object-code.ts";
import { runtime } from "./runtime/index.ts";

export { watchBounds } from "./runtime/bounds.ts";
export { watchComparisons } from "./runtime/equality.ts";

/** A function, or one way that a branch can go. */
export interface CoveragePoint extends Readonly<Omit<CoverageRecord, "site">> {
  readonly site: Site;
}

export interface Coverage {
  readonly points: readonly CoveragePoint[];
  /** How often each point was reached, by all loads of the image. `hits.fill(0)` resets it. */
  readonly hits: Uint32Array;
}

export interface CompiledModule extends ModuleImage {
  readonly sources: ModuleSources;
  /** The paths of the other modules whose symbols it uses. */
  readonly dependencies: readonly string[];
  /** The symbols that C exports. */
  readonly exports: readonly string[];
  /** The distinct literals of the source. */
  readonly literals: { readonly numbers: readonly number[]; readonly strings: readonly string[] };
  readonly coverage: Coverage;
  readonly facts: Facts;
  /** What the C compiler warns of. */
  readonly warnings: readonly LoadProblem[];
}

export interface CompileOptions {
  /** Where to keep compiled code for other processes. */
  cacheDirectory?: string;
}

const MAX_REMEMBERED = 64;
/** By content hash, least recently used first. */
const remembered = new Map<string, CompiledModule>();

function instantiate(object: ObjectCode, sources: ModuleSources): CompiledModule {
  const textOf = (path: string) => {
    const text = sources.files[path];
    return text && displayed(text);
  };
  const files = object.paths.map((path) => ({ path, text: textOf(path) ?? "" }));
  const sites = object.sites.map(([file, line, column, name, callee]): Site => {
    return { source: files[file] as SourceFile, line, column, function: name, callee };
  });
  const withSite = <Entry extends { site: number }>(entry: Entry) => {
    return { ...entry, site: sites[entry.site] as Site };
  };
  const hits = new Uint32Array(object.coverage.length);
  const names = { ...runtime, $sites: sites, $hits: hits };
  const link = new Function("$", `"use strict";const{${Object.keys(names)}}=$;${object.code}`);
  return {
    name: object.name,
    site: sites[object.site] as Site,
    size: files.reduce((total, { text }) => total + Buffer.byteLength(text), 0),
    undefinedSymbols: object.undefinedSymbols.map(withSite),
    evaluate: link(names),
    sources,
    dependencies: object.dependencies,
    exports: object.exports ?? [],
    literals: object.literals,
    facts: object.facts,
    coverage: { points: object.coverage.map(withSite), hits },
    warnings: (object.warnings ?? []).map((warning) => withTexts(warning, textOf)),
  };
}

function build(sources: ModuleSources, key: string, directory?: string): CompiledModule {
  const cached = directory && readCached(directory, key);
  if (cached) return instantiate(cached, sources);
  const file = sources.entry;
  const isC = isCSource(file) || sources.builds !== undefined;
  try {
    let object: ObjectCode | undefined;
    withDeadline(MAX_COMPILE_SECONDS * 1000, () => {
      object = isC ? compileC(sources) : compileProgram(sources);
    });
    if (!object) {
      const help = isC
        ? undefined
        : "Look for type assertions, as in `<T>(x)`, that are nested very deeply.";
      const message = `this module takes more than ${MAX_COMPILE_SECONDS} seconds to compile`;
      throw new LoadError(message, { file, help });
    }
    const compiled = instantiate(object, sources);
    if (directory) writeCached(directory, key, object);
    return compiled;
  } catch (error) {
    if (error instanceof RangeError) throw nestedTooDeeply({ file });
    // V8 has limits of its own, such as on the number of arguments in a call.
    if (!(error instanceof SyntaxError)) throw error;
    throw new LoadError(`this module cannot be compiled: ${error.message}`, { file });
  }
}

/** Compiles a module, or finds it compiled. It throws a LoadError for a source that it refuses. */
export function compile(sources: ModuleSources, options: CompileOptions = {}): CompiledModule {
  const { entry, files, c, providers, builds } = sources;
  const key = digest(JSON.stringify([entry, files, c, providers, builds]));
  const compiled = remembered.get(key) ?? build(sources, key, options.cacheDirectory);
  remembered.delete(key);
  remembered.set(key, compiled);
  if (remembered.size > MAX_REMEMBERED) remembered.delete(remembered.keys().next().value as string);
  return compiled;
}

const SAMPLE = `import { defineModule, type Ptr } from "kmod";
let count: number = 0;
const table = { step(by: number, items: Ptr<any>[]): number {
  for (const item of items) if (item.value === by || !item[0]) count += by; else return -1;
  switch (by) { case 1: { while (count > 0) count--; break; } default: table.step(1, []); }
  return items.some((item) => item !== null) ? 1 : 0;
} };
function init(): number { return table.step(2, []); }
export default defineModule({ name: "sample", license: "GPL", init });`;

const SAMPLE_IN_C = `#include <linux/module.h>
#include <linux/fs.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
static DEFINE_MUTEX(lock);
static int count;
module_param(count, int, 0644);
static ssize_t get(struct file *file, char __user *buffer, size_t size, loff_t *offset) {
  char *text = kmalloc(size, GFP_KERNEL);
  if (!text || mutex_lock_interruptible(&lock)) return -ENOMEM;
  for (int i = 0; i < min(count, 8); i++) switch (i) { case 1: text[i] = 'a'; break; }
  pr_info("%d\\n", count);
  return copy_to_user(buffer, text, size) ? -EFAULT : 0;
}
const struct file_operations fops = { .owner = THIS_MODULE, .read = get };
MODULE_LICENSE("GPL");`;

/** Loads the parser and exercises a compiler, so that the next real compilation is quick. */
export function warmUp(language: "TypeScript" | "C" = "TypeScript"): void {
  const [entry, text] = language === "C" ? ["sample.c", SAMPLE_IN_C] : ["sample.ts", SAMPLE];
  build({ entry, files: { [entry]: text } }, "");
}
