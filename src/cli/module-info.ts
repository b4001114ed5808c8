// What a module says about itself. That takes running its top level, in a kernel of its own.

import { guarded, Runaway } from "../host/runaway.ts";
import { bootKernel } from "../kernel/boot.ts";
import type { Blocking } from "../kernel/core/context.ts";
import type { Finding } from "../kernel/core/finding.ts";
import { Module } from "../kernel/core/module.ts";
import { formModule } from "../kernel/module/load.ts";
import { startProcess } from "../kernel/user-process.ts";
import type { CompiledModule } from "../loader/compile.ts";
import { LoadError } from "../loader/load-error.ts";
import { compileWithDependencies } from "./module-files.ts";

/** Forms each module in turn, linking it to those before it. No init runs. */
function* form(modules: readonly Module[]): Blocking<void> {
  const symbols = new Map<string, unknown>();
  for (const module of modules) {
    for (const { name } of module.image.undefinedSymbols)
      module.imports.set(name, symbols.get(name));
    yield* formModule(module);
    for (const [name, value] of Object.entries(module.exports)) symbols.set(name, value);
  }
}

/** The module has a `definition` unless one of the findings prevented that. */
export function examine(
  image: CompiledModule,
  cwd: string,
): { module: Module; findings: Finding[] } {
  const { entry: file, c } = image.sources;
  const modules = compileWithDependencies({ file, c }, cwd).map((each) => new Module(each));
  const kernel = bootKernel({ lockupTicks: 50_000_000 });
  const task = kernel.enter(() => startProcess("modinfo", form(modules)));
  try {
    guarded(() => kernel.run({ until: () => task.exited, skipTo: 60e9, ticks: 1e8 }));
  } catch (error) {
    if (!(error instanceof Runaway)) throw error;
    const site = error.verdict?.site;
    const where = { file: site?.source.path ?? file, text: site?.source.text, ...site };
    throw new LoadError("the module's top level does not end", where);
  }
  return { module: modules.at(-1) as Module, findings: [...kernel.findings.values()] };
}
