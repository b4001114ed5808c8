// Reading a name: a variable, an import or a global.
import type * as t from "@babel/types";
import { macroArguments } from "../../kernel/core/macro.ts";
import { LiveValue } from "../../kernel/core/symbol.ts";
import { libraries } from "../kernel-exports.ts";
import { type Emitter, quote } from "./emitter.ts";
import type { Meaning } from "./linker.ts";
import { isMember, keyName, positionOf, unwrap } from "./nodes.ts";
import { ALLOWED_GLOBALS, NO_RANDOM, refusedGlobal } from "./refusals.ts";
import { type Binding, bindingsOf, isShared, type Scope } from "./scopes.ts";
import type { Unit } from "./unit.ts";

/** The race detector knows each instance of a shared variable by its cell. */
export function cellOf(binding: Binding): string {
  return `$cell_${binding.alias}`;
}

/** `cell = ...` for each shared variable of a scope. */
export function newCells(scope: Scope | undefined): string[] {
  const shared = bindingsOf(scope).filter(isShared);
  return shared.map((binding) => `${cellOf(binding)}={name:${quote(binding.name)}}`);
}

export function declareCells(scope: Scope | undefined): string {
  const cells = newCells(scope);
  return cells.length > 0 ? `let ${cells};` : "";
}

/** An object with a getter for each export of a file. */
export function namespaceOf(out: Emitter, unit: Unit, importer: Unit, node: t.Node): string {
  const known = out.namespaces.get(unit);
  if (known) return known.name;
  const namespace = { name: out.uniqueName("namespace"), code: "" };
  out.namespaces.set(unit, namespace);
  const isOwn = out.linker.units.includes(unit);
  const getters = out.linker.exportedNames(unit).flatMap((name) => {
    const meaning = (isOwn || name !== "default") && out.linker.lookUp(unit, name, importer, node);
    return meaning ? `[${quote(name)},()=>${bareValue(out, meaning)}]` : [];
  });
  namespace.code = `$namespace([${getters}])`;
  return namespace.name;
}

/** The bare value, with no checkpoint. */
export function bareValue(out: Emitter, meaning: Meaning): string {
  switch (meaning.kind) {
    case "variable":
      return meaning.binding.alias;
    case "kernel": {
      const { library, name } = meaning;
      const symbol = out.constant(`$libraries[${quote(library)}][${quote(name)}]`);
      return libraries[library][name] instanceof LiveValue ? `${symbol}.read()` : symbol;
    }
    case "symbol": {
      const { name, module, node, importer } = meaning;
      if (!out.undefinedSymbols.has(name)) {
        const site = out.siteIndex(positionOf(node), undefined, importer);
        out.undefinedSymbols.set(name, { module, site });
      }
      return `$module.imports.get(${quote(name)})`;
    }
    case "namespace":
      if (typeof meaning.of === "string")
        return out.constant(`$libraryNamespace(${quote(meaning.of)})`);
      return namespaceOf(out, meaning.of, meaning.importer, meaning.node);
  }
}

export function readName(out: Emitter, node: t.Node, meaning: Meaning): string {
  const bare = bareValue(out, meaning);
  const { early, bindings } = out.unit.scopes;
  const isImported = meaning.kind === "variable" && bindings.get(node) !== meaning.binding;
  const value = early.has(node) || isImported ? out.operation(node, () => bare) : bare;
  if (meaning.kind === "variable" && isShared(meaning.binding)) {
    const announce = `$running.watching&&$readVariable(${cellOf(meaning.binding)})`;
    return `(${out.checkpoint(node)},${announce},${value})`;
  }
  if (meaning.kind !== "kernel") return value;
  const symbol = libraries[meaning.library][meaning.name];
  if (macroArguments(symbol)?.some((passing) => passing !== "value")) {
    out.refuse(node, `${meaning.name} is a macro, so it can only be called`);
  }
  // A loop that waits for `jiffies` to move has to let time pass.
  return symbol instanceof LiveValue ? `(${out.checkpoint(node)},${value})` : value;
}

export function readGlobal(out: Emitter, node: t.Identifier): string {
  const { name } = node;
  if (name === "arguments") return out.lexical(name, name);
  if (name === "Math") return "$repeatableMath";
  if (name === "Object") return "$moduleObject";
  if (ALLOWED_GLOBALS.has(name)) return name;
  const refusal = refusedGlobal(name);
  if (refusal) out.refuse(node, ...refusal);
  return `($running.site=${out.site(node)},$notDefined(${quote(name)}))`;
}

export function isGlobal(out: Emitter, node: t.Node, name?: string): node is t.Identifier {
  return (
    node.type === "Identifier" &&
    node.name === (name ?? node.name) &&
    !out.unit.scopes.bindings.has(node)
  );
}

/** `Math.floor` and its kin, which touch nothing shared and so need no checkpoint. */
export function mathMember(out: Emitter, node: t.Node): string | undefined {
  if (!isMember(node) || !isGlobal(out, unwrap(node.object), "Math")) return undefined;
  const name = keyName(node.property, node.computed);
  if (name === "random") out.refuse(node, "a module cannot use Math.random", NO_RANDOM);
  return name !== undefined && Object.hasOwn(Math, name) ? `Math.${name}` : undefined;
}
