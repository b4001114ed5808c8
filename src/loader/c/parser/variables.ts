// Entering names in a scope: redeclaration, linkage, and the library's names that a file repeats.
import type { Token } from "../token.ts";
import type { CFunction, Variable } from "../tree.ts";
import { alignOf, type FunctionType, type Type } from "../types.ts";
import type { Attributes, Parser } from "./parser.ts";
import type { Entity } from "./scope.ts";
import { compatible, composite, isInvalid } from "./type-rules.ts";
import { quoted } from "./type-spelling.ts";

/** Its name is "" if it has none. */
export type Parameter = Variable;

export function newVariable(token: Token, type: Type, storage: Variable["storage"]): Variable {
  return {
    kind: "variable",
    name: token.text,
    token,
    type,
    storage,
    library: false,
    external: false,
    used: false,
    defined: true,
    align: alignOf(type),
    addressTaken: false,
  };
}

export function conflict(
  p: Parser,
  name: Token,
  earlier: { token: Token },
  message: string,
): never {
  p.fail(name, message, {
    notes: [{ message: `previous declaration of '${name.text}' was here`, at: earlier.token }],
  });
}

function differentKind(p: Parser, name: Token, earlier: Entity): never {
  conflict(p, name, earlier, `'${name.text}' redeclared as different kind of symbol`);
}

/** For a name with no linkage, which its scope can have only once. */
export function declareOnce(p: Parser, name: Token, entity: Entity): void {
  const earlier = p.scope.names.get(name.text);
  if (earlier && earlier.kind !== "invalid") {
    const isParameter = p.function?.definition.parameters.some((each) => each === earlier);
    if (isParameter || earlier.kind !== entity.kind) differentKind(p, name, earlier);
    if (earlier.kind !== "typedef" || entity.kind !== "typedef") {
      const what = entity.kind === "enumerator" ? "redeclaration of enumerator" : "redefinition of";
      conflict(p, name, earlier, `${what} '${name.text}'`);
    }
    if (!compatible(earlier.type, entity.type)) {
      conflict(
        p,
        name,
        earlier,
        `conflicting types for '${name.text}'; have ${quoted(entity.type)}`,
      );
    }
  }
  p.scope.names.set(name.text, entity);
}

export function declareParameter(
  p: Parser,
  name: Token | undefined,
  type: Type,
  start: Token,
): Parameter {
  if (!name) return { ...newVariable(start, type, "automatic"), name: "" };
  const variable = newVariable(name, type, "automatic");
  declareOnce(p, name, isInvalid(type) ? { kind: "invalid", token: name } : variable);
  return variable;
}

type Linked = Variable | CFunction;

function create(p: Parser, name: Token, type: Type, external: boolean): Linked {
  const library = p.inLibrary;
  if (type.kind !== "function") {
    return { ...newVariable(name, type, "static"), defined: false, library, external };
  }
  return {
    kind: "function",
    name: name.text,
    token: name,
    type,
    parameters: [],
    library,
    external,
    used: false,
  };
}

/**
 * The library's declaration, if the file's only repeats it. The file gets a copy, which becomes
 * its own if a definition follows, while the library's own code keeps the original.
 */
function borrowed(p: Parser, name: Token, type: Type): Linked | undefined {
  const original = p.libraryName(name.text);
  if (original?.kind !== "function" && original?.kind !== "variable") return undefined;
  if (!compatible(original.type, type)) return undefined;
  if (original.kind === "variable") return original.defined ? undefined : { ...original };
  const copy = { ...original, external: true };
  p.traits.set(copy, { ...p.traits.get(original) });
  return copy;
}

function merge(
  p: Parser,
  earlier: Linked,
  name: Token,
  type: Type,
  storage: string | undefined,
): void {
  if ((earlier.kind === "function") !== (type.kind === "function")) differentKind(p, name, earlier);
  if (!compatible(earlier.type, type)) {
    conflict(p, name, earlier, `conflicting types for '${name.text}'; have ${quoted(type)}`);
  }
  if (storage === "static" && earlier.external) {
    conflict(
      p,
      name,
      earlier,
      `static declaration of '${name.text}' follows non-static declaration`,
    );
  }
  if (!storage && earlier.kind === "variable" && !earlier.external) {
    conflict(
      p,
      name,
      earlier,
      `non-static declaration of '${name.text}' follows static declaration`,
    );
  }
  if (earlier.kind === "function") earlier.type = composite(type as FunctionType, earlier.type);
  else earlier.type = composite(earlier.type, type);
}

/** Declares a function, or a variable that is at file scope or `extern`. */
export function declareLinked(
  p: Parser,
  name: Token,
  type: Type,
  storage: string | undefined,
  attributes: Attributes,
): Linked {
  const inScope = p.scope.names.get(name.text);
  const known = p.inLibrary ? p.libraryScope.names.get(name.text) : p.linked.get(name.text);
  if (inScope && inScope !== known && inScope.kind !== "invalid") differentKind(p, name, inScope);
  let entity: Linked;
  if (known?.kind === "function" || known?.kind === "variable") {
    entity = known;
    merge(p, entity, name, type, storage);
  } else {
    const copy = p.inLibrary || storage === "static" ? undefined : borrowed(p, name, type);
    entity = copy ?? create(p, name, type, storage !== "static");
    if (copy?.kind === "function") copy.type = composite(type as FunctionType, copy.type);
    if (entity.kind === "function") p.functions.push(entity);
    else p.variables.add(entity);
    if (!p.inLibrary) p.linked.set(name.text, entity);
  }
  p.scope.names.set(name.text, entity);
  if (attributes.weak) entity.weak = true;
  if (attributes.section) entity.section = attributes.section;
  if (entity.kind === "function") p.traits.set(entity, { ...p.traits.get(entity), ...attributes });
  return entity;
}
