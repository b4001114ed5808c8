// Follows imports to what they finally mean. All files of a module are compiled into one function,
// so a name from another of them is simply that file's variable.

import { posix } from "node:path";
import type * as t from "@babel/types";
import { type MacroArgument, macroArguments } from "../../kernel/core/macro.ts";
import { isCSource } from "../c/settings.ts";
import { exportsName, isLibrary, type Library, libraries } from "../kernel-exports.ts";
import { MAX_SOURCE_FILES } from "../limits.ts";
import { LoadError } from "../load-error.ts";
import { nearestName } from "../nearest-name.ts";
import type { ModuleSources } from "../object-code.ts";
import { candidatePaths, isRelative } from "../resolve.ts";
import { isMember, keyName, unwrap } from "./nodes.ts";
import { errorAt } from "./parse.ts";
import { foreignImport, missingExport } from "./refusals.ts";
import { REPLACED_NAMES } from "./replaced-names.ts";
import type { Binding } from "./scopes.ts";
import { type ImportedName, Unit } from "./unit.ts";

export type Meaning =
  | { kind: "variable"; binding: Binding }
  | { kind: "kernel"; library: Library; name: string }
  | { kind: "symbol"; module: Unit; name: string; importer: Unit; node: t.Node }
  | { kind: "namespace"; of: Unit | Library; importer: Unit; node: t.Node };

export class Linker {
  readonly entry: Unit;
  /** The files that are compiled in, in the order that they run. */
  readonly units: Unit[] = [];
  private readonly parsed = new Map<string, Unit>();
  private readonly otherModules = new Set<Unit>();
  private readonly meanings = new Map<Binding, Meaning>();

  constructor(private readonly sources: ModuleSources) {
    if (!Object.hasOwn(sources.files, sources.entry)) {
      throw new LoadError("the source of this file is missing", { file: sources.entry });
    }
    this.entry = this.unitAt(sources.entry);
    this.include(this.entry, new Set());
    // The files share one scope, so the names at the top of each get its number.
    if (this.units.length > 1) {
      for (const [index, unit] of this.units.entries()) {
        for (const binding of unit.scopes.top.bindings.values())
          binding.alias = `$${index}_${binding.name}`;
      }
    }
    for (const unit of this.units) {
      this.refuseReplacedNames(unit);
      this.markPlaces(unit);
    }
  }

  /** An unused name may be a type, and so is dropped, but none of these is one. */
  private refuseReplacedNames(unit: Unit): void {
    for (const { from, name, node } of unit.imports.values()) {
      if (isLibrary(from.value) && REPLACED_NAMES.has(name) && !exportsName("kmod/legacy", name)) {
        this.require(from.value, name, unit, node);
      }
    }
  }

  private unitAt(path: string): Unit {
    const key = posix.normalize(path);
    const known = this.parsed.get(key);
    if (known) return known;
    // C is always another module, and which symbols it exports is found out as they load.
    const isC = isCSource(path);
    const unit = new Unit({ path, text: isC ? "" : (this.sources.files[path] as string) });
    const isEntry = this.parsed.size === 0;
    if (!isEntry && (isC || unit.definition)) this.otherModules.add(unit);
    this.parsed.set(key, unit);
    return unit;
  }

  private include(unit: Unit, seen: Set<Unit>): void {
    if (seen.has(unit) || this.otherModules.has(unit)) return;
    seen.add(unit);
    for (const request of unit.requests) {
      const found = this.locate(unit, request);
      if (found instanceof Unit) this.include(found, seen);
    }
    this.units.push(unit);
  }

  private locate(importer: Unit, from: t.StringLiteral): Unit | Library {
    if (isLibrary(from.value)) return from.value;
    if (!isRelative(from.value)) throw errorAt(importer.source, from, ...foreignImport(from.value));
    const path = candidatePaths(importer.source.path, from.value).find(
      (candidate) => this.parsed.has(candidate) || Object.hasOwn(this.sources.files, candidate),
    );
    if (path) return this.unitAt(path);
    const help = "A module can import .ts, .mts, .js and .c files, by a path from its own.";
    throw errorAt(importer.source, from, `cannot find "${from.value}"`, help);
  }

  /** A variable that a macro is given may be assigned by it. */
  private markPlaces(unit: Unit): void {
    for (const call of unit.scopes.calls) {
      for (const [index, passing] of this.macroAt(unit, call.callee)?.entries() ?? []) {
        const argument = passing !== "value" && passing !== "thunk" && call.arguments[index];
        const meaning = argument ? this.meaningOf(unit, unwrap(argument)) : undefined;
        if (meaning?.kind === "variable" && isAssignable(meaning.binding, passing))
          meaning.binding.reassigned = true;
      }
    }
  }

  macroAt(unit: Unit, callee: t.Node): readonly MacroArgument[] | undefined {
    const meaning = this.meaningOf(unit, unwrap(callee));
    return meaning?.kind === "kernel"
      ? macroArguments(libraries[meaning.library][meaning.name])
      : undefined;
  }

  /** Follows constants, from file to file, to the expression that they were given. */
  follow(unit: Unit, expression: t.Node, hops = 8): [Unit, t.Node] {
    const node = unwrap(expression);
    const meaning = this.meaningOf(unit, node);
    if (meaning?.kind !== "variable" || !meaning.binding.value || hops === 0) return [unit, node];
    const { scope, value } = meaning.binding;
    const home = [...this.parsed.values()].find(({ scopes }) => scopes.top === scope);
    return this.follow(home ?? unit, value, hops - 1);
  }

  /** The names that a file exports as values. */
  exportedNames(of: Unit | Library, seen = new Set<Unit>()): string[] {
    if (typeof of === "string") return Object.keys(libraries[of]);
    if (seen.has(of)) return [];
    seen.add(of);
    const inherited = of.stars.flatMap((from) => this.exportedNames(this.locate(of, from), seen));
    return [...new Set([...of.exports.keys(), ...inherited.filter((name) => name !== "default")])];
  }

  /** What `of` exports as `name`, for an import at `node` of `importer`. */
  lookUp(
    of: Unit | Library,
    name: string,
    importer: Unit,
    node: t.Node,
    seen = new Set<string>(),
  ): Meaning | undefined {
    if (name === "*") return { kind: "namespace", of, importer, node };
    if (typeof of === "string") {
      return exportsName(of, name) ? { kind: "kernel", library: of, name } : undefined;
    }
    if (this.otherModules.has(of)) return { kind: "symbol", module: of, name, importer, node };
    const step = `${of.source.path}\0${name}`;
    if (seen.has(step)) return undefined;
    seen.add(step);

    const own = of.exports.get(name);
    if (own && "kind" in own && own.kind !== "import") return { kind: "variable", binding: own };
    const link = of.reexport(name);
    if (link) return this.lookUp(this.locate(of, link.from), link.name, of, link.node, seen);
    for (const from of name === "default" ? [] : of.stars) {
      const meaning = this.lookUp(this.locate(of, from), name, importer, node, seen);
      if (meaning) return meaning;
    }
    return undefined;
  }

  /** As `lookUp`, but it refuses a name that is not there. */
  private require(
    of: Unit | Library,
    name: string,
    importer: Unit,
    node: t.Node,
    hops = MAX_SOURCE_FILES,
  ): Meaning {
    const meaning = this.lookUp(of, name, importer, node);
    if (meaning) return meaning;
    if (typeof of === "string") throw errorAt(importer.source, node, ...missingExport(of, name));
    // A name that is only passed on is missing further along, unless it goes round in a circle.
    const link = of.reexport(name);
    if (link && hops === 0) {
      throw errorAt(importer.source, node, `"${name}" is exported in a circle, and never declared`);
    }
    if (link) return this.require(this.locate(of, link.from), link.name, of, link.node, hops - 1);
    const others = this.exportedNames(of).filter((other) => other !== name);
    const near = nearestName(name, others);
    const hint = near ? ` (did you mean "${near}"?)` : "";
    throw errorAt(importer.source, node, `${of.source.path} does not export "${name}"${hint}`);
  }

  /** What a name, or a member of an imported namespace, means. Anything else has no meaning. */
  meaningOf(unit: Unit, node: t.Node): Meaning | undefined {
    if (isMember(node)) {
      const name = keyName(node.property, node.computed);
      const holder = name === undefined ? undefined : this.meaningOf(unit, unwrap(node.object));
      if (holder?.kind !== "namespace") return undefined;
      return this.require(holder.of, name as string, unit, node.property);
    }
    const binding = unit.scopes.bindings.get(node);
    if (binding?.kind !== "import") return binding && { kind: "variable", binding };
    if (!this.meanings.has(binding)) {
      const { from, name, node } = unit.imports.get(binding) as ImportedName;
      this.meanings.set(binding, this.require(this.locate(unit, from), name, unit, node));
    }
    return this.meanings.get(binding);
  }
}

/** Whether a macro that is given this variable takes the variable itself, and not its value. */
export function isAssignable({ kind }: Binding, passing: MacroArgument): boolean {
  return kind === "let" || kind === "var" || (kind === "parameter" && passing !== "place");
}
