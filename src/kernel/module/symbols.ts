// Symbols that modules export to each other.
import { perKernel, running } from "../core/context.ts";
import { EINVAL, ENOENT, ENOEXEC } from "../core/errno.ts";
import { badArgument } from "../core/exceptions.ts";
import { LOGLEVEL_ERR, LOGLEVEL_WARNING, logLine } from "../core/log.ts";
import type { ExportTerms, Module } from "../core/module.ts";
import { acquire } from "../data/accesses.ts";
import { addTaint, isGplCompatible } from "./taint.ts";

export interface ExportedSymbol extends ExportTerms {
  readonly value: unknown;
  readonly owner: Module;
}

/** By name, which is unique among all modules, whatever its namespace. */
export const exportedSymbols = perKernel(() => new Map<string, ExportedSymbol>());

function offer<Value>(value: Value, terms: ExportTerms): Value {
  const { module } = running.task;
  if (module?.state !== "unformed") badArgument("it belongs at the top level of a module");
  module.offered.set(value, terms);
  return value;
}

/**
 * Lets other modules import a function or a `variable`:
 * `export const post = EXPORT_SYMBOL(function (amount: number) {...})`.
 */
export function EXPORT_SYMBOL<Value>(value: Value): Value {
  return offer(value, { gplOnly: false });
}

/** As `EXPORT_SYMBOL`, but only modules under a GPL-compatible license can import it. */
export function EXPORT_SYMBOL_GPL<Value>(value: Value): Value {
  return offer(value, { gplOnly: true });
}

/** As `EXPORT_SYMBOL`, but only modules that list the namespace in `import_ns` can import it. */
export function EXPORT_SYMBOL_NS<Value>(value: Value, namespace: string): Value {
  return offer(value, { gplOnly: false, namespace });
}

/** Both `EXPORT_SYMBOL_NS` and `EXPORT_SYMBOL_GPL`. */
export function EXPORT_SYMBOL_NS_GPL<Value>(value: Value, namespace: string): Value {
  return offer(value, { gplOnly: true, namespace });
}

function unknownSymbol(module: Module, name: string, error = -ENOENT): void {
  logLine(LOGLEVEL_WARNING, `${module.name}: Unknown symbol ${name} (err ${error})`);
}

/** Finds what the module imports, and holds the modules that it comes from. Gives 0 or -ENOENT. */
export function resolveImports(module: Module): number {
  let error = 0;
  for (const name of new Set(module.image.undefinedSymbols.map((symbol) => symbol.name))) {
    const symbol = exportedSymbols().get(name);
    if (symbol?.owner.state !== "live") {
      unknownSymbol(module, name);
      error = -ENOENT;
      continue;
    }
    module.imports.set(name, symbol.value);
    if (module.dependencies.has(symbol.owner)) continue;
    acquire(symbol.owner);
    module.dependencies.add(symbol.owner);
    symbol.owner.holders.add(module);
    symbol.owner.refcount++;
  }
  return error;
}

/** Once its license is known: a GPL-only symbol does not exist for a proprietary module. */
export function checkImportLicenses(module: Module): number {
  const used = [...module.imports.keys()].map((name) => ({
    name,
    ...(exportedSymbols().get(name) as ExportedSymbol),
  }));
  const usesGplOnly = used.some(({ gplOnly }) => gplOnly);
  let error = 0;
  for (const { name, owner, gplOnly } of used) {
    const proprietary = owner.taints.includes("P");
    const origin = `uses symbols ${name} from proprietary module ${owner.name}`;
    if (proprietary && usesGplOnly) {
      logLine(LOGLEVEL_ERR, `${module.name}: module using GPL-only symbols ${origin}.`);
    }
    if ((gplOnly && !isGplCompatible(module)) || (proprietary && usesGplOnly)) {
      unknownSymbol(module, name);
      error = -ENOENT;
    } else if (proprietary && !module.taints.includes("P")) {
      logLine(LOGLEVEL_WARNING, `${module.name}: module ${origin}, inheriting taint.`);
      addTaint("P", module);
    }
  }
  return error;
}

/** Gives -EINVAL if the module uses a symbol from a namespace that it does not import. */
export function checkImportNamespaces(module: Module): number {
  const imported = [module.definition?.import_ns].flat();
  let error = 0;
  for (const name of module.imports.keys()) {
    const { namespace } = exportedSymbols().get(name) as ExportedSymbol;
    if (!namespace || imported.includes(namespace)) continue;
    const use = `module uses symbol (${name}) from namespace ${namespace}`;
    logLine(LOGLEVEL_ERR, `${module.name}: ${use}, but does not import it.`);
    error = -EINVAL;
    unknownSymbol(module, name, error);
  }
  return error;
}

/** Publishes each export that went through EXPORT_SYMBOL. Gives 0, or -ENOEXEC for a clash. */
export function publishExports(module: Module): number {
  for (const [name, value] of Object.entries(module.exports)) {
    const terms = module.offered.get(value);
    if (!terms) continue;
    const owner = exportedSymbols().get(name)?.owner.name;
    if (owner) {
      logLine(LOGLEVEL_ERR, `${module.name}: exports duplicate symbol ${name} (owned by ${owner})`);
      return -ENOEXEC;
    }
    exportedSymbols().set(name, { value, owner: module, ...terms });
  }
  return 0;
}

export function unlinkSymbols(module: Module): void {
  for (const name of Object.keys(module.exports)) {
    if (exportedSymbols().get(name)?.owner === module) exportedSymbols().delete(name);
  }
  for (const dependency of module.dependencies) {
    dependency.holders.delete(module);
    dependency.refcount--;
  }
}
