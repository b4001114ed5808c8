// A list of statements, with what has to come before it and after it.
import type * as t from "@babel/types";
import type { Emitter } from "./emitter.ts";
import { swapTemporaries } from "./idioms.ts";
import { declareCells } from "./names.ts";
import { declarationOf, isTypeOnly } from "./nodes.ts";
import { type Binding, bindingsOf, type Scope } from "./scopes.ts";

/** `name = function` for each function that is declared in `body`, to be run before any of it. */
export function hoistedFunctions(out: Emitter, body: readonly t.Node[]): string[] {
  return body.map(declarationOf).flatMap((node) => {
    if (node.type !== "FunctionDeclaration" || isTypeOnly(node)) return [];
    const { bindings, top } = out.unit.scopes;
    const { alias, name } = (node.id ? bindings.get(node.id) : top.find("default")) as Binding;
    return `${alias}=${out.emit(node, name)}`;
  });
}

/** A function in a body may have the name of a parameter or a `var`, and is then that variable. */
function redeclares({ name, scope }: Binding): boolean {
  const { parent, owner } = scope;
  return parent === owner && owner.parent !== undefined && owner.bindings.has(name);
}

/** Declares the variables that a scope needs from its start: cells, functions and enums. */
export function openScope(scope: Scope | undefined): string {
  const early = bindingsOf(scope)
    .filter(({ kind }) => kind === "function" || kind === "enum")
    .filter((binding) => !redeclares(binding))
    .map(({ alias }) => alias);
  return declareCells(scope) + (early.length > 0 ? `let ${early};` : "");
}

/** Notes where an exception came from as it leaves `code`. */
export function notingExceptions(code: string): string {
  return `try{${code}}catch($error){$unwinding($error,$sites[$at]);throw $error}`;
}

/** `try { body } finally { cleanUp }`, except that a fault runs no clean-up. */
export function withCleanUp(body: string, cleanUp: string): string {
  const note = "catch($error){$fault=$unwinding($error,$sites[$at]);throw $error}";
  return `{let $fault=false;try{${body}}${note}finally{if(!$fault){${cleanUp}}}}`;
}

/** Disposes of what the `using` declarations among `body` acquire, as `code` ends. */
export function withResources(
  out: Emitter,
  body: readonly (t.Node | null | undefined)[],
  code: string,
): string {
  if (!body.some((node) => node?.type === "VariableDeclaration" && node.kind === "using"))
    return code;
  return `{const $resources=[];${withCleanUp(code, out.block("$dispose($resources)"))}}`;
}

export function statements(out: Emitter, body: readonly t.Node[]): string {
  for (const node of swapTemporaries(out.unit, body)) out.swapped.add(node);
  const inPlace = body.filter((node) => declarationOf(node).type !== "FunctionDeclaration");
  return inPlace.map((node) => out.emit(node)).join("\n");
}

export function block(out: Emitter, scope: Scope | undefined, body: readonly t.Node[]): string {
  const hoisted = hoistedFunctions(out, body).map((code) => `${code};\n`);
  const code = openScope(scope) + hoisted.join("") + statements(out, body);
  return `{${withResources(out, body, code)}}`;
}
