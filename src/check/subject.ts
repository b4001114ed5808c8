// The module under test, with the modules that it needs.
import { normalizeModuleName } from "../kernel/core/module.ts";
import { sourcesOfDependency } from "../loader/c/settings.ts";
import { type CompiledModule, type CompileOptions, compile } from "../loader/compile.ts";
import type { ModuleSources } from "../loader/object-code.ts";

export interface Subject {
  readonly image: CompiledModule;
  /** As lsmod shows it. */
  readonly name: string;
  /** By file, in the order in which they load. The subject's own is last. */
  readonly modules: ReadonlyMap<string, CompiledModule>;
}

/** It throws a LoadError if a module does not compile. */
export function compileSubject(sources: ModuleSources, options?: CompileOptions): Subject {
  const modules = new Map<string, CompiledModule>();
  const entered = new Set<string>();
  function visit(entry: string): void {
    if (entered.has(entry)) return;
    entered.add(entry);
    const image = compile(sourcesOfDependency(sources, entry), options);
    for (const dependency of image.dependencies) visit(dependency);
    modules.set(entry, image);
  }
  visit(sources.entry);
  const image = modules.get(sources.entry) as CompiledModule;
  return { image, name: normalizeModuleName(image.name), modules };
}
