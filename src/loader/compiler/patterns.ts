// Destructuring stays JavaScript's own, with a checkpoint before it.

import type * as t from "@babel/types";
import { type Emitter, quote } from "./emitter.ts";
import { mathMember } from "./names.ts";
import { keyName, nameOf, unwrap } from "./nodes.ts";
import { assign, reference } from "./references.ts";
import type { Binding } from "./scopes.ts";

export function aliasOf(out: Emitter, identifier: t.Node): string {
  return (out.unit.scopes.bindings.get(identifier) as Binding).alias;
}

export function propertyKey(
  out: Emitter,
  node: { key: t.Node; computed?: boolean | null },
): string {
  if (node.computed || node.key.type === "BigIntLiteral") return `[${out.emit(node.key)}]`;
  const name = keyName(node.key) as string;
  return node.key.type === "PrivateName" ? name : quote(name);
}

/** The result of a call is shown to the kernel with its name, which is how reports know a lock. */
export function namedValue(
  out: Emitter,
  node: t.Node,
  name: string | undefined,
  local = false,
): string {
  const value = out.emit(node, name);
  const call = unwrap(node);
  const isResult = call.type === "CallExpression" && !mathMember(out, unwrap(call.callee));
  return isResult && name ? `$declare(${value},${quote(name)},${local})` : value;
}

/** `overwritten` is the temporary for an `Overwritten`, which an assignment has. */
function pattern(out: Emitter, wrapped: t.Node | null, overwritten?: string): string {
  if (!wrapped) return "";
  const node = unwrap(wrapped);
  const nested = (child: t.Node | null) => pattern(out, child, overwritten);
  switch (node.type) {
    case "ObjectPattern":
      return `{${node.properties.map(nested)}}`;
    case "ArrayPattern":
      return `[${node.elements.map(nested)}${node.elements.at(-1) === null ? "," : ""}]`;
    case "ObjectProperty":
      return `${propertyKey(out, node)}:${nested(node.value)}`;
    case "AssignmentPattern":
      return `${nested(node.left)}=${out.emit(node.right, nameOf(node.left))}`;
    case "RestElement":
      return `...${nested(node.argument)}`;
    default: {
      if (!overwritten) return aliasOf(out, node);
      const target = reference(out, node);
      return target.plain ?? `$target((${target.setUp}${target.place()}),${overwritten}).value`;
    }
  }
}

/** `left = value`, as a declarator or as an expression. */
export function bind(out: Emitter, left: t.Node, value: () => string, declaring: boolean): string {
  if (left.type !== "ObjectPattern" && left.type !== "ArrayPattern") {
    return declaring ? `${aliasOf(out, left)}=${value()}` : assign(out, left, value);
  }
  const source = out.temporary();
  const overwritten = declaring ? undefined : out.temporary();
  const evaluate = `${source}=${value()},${out.checkpoint(left)}`;
  let read = `$readWhole(${source})`;
  if (left.type === "ObjectPattern") {
    const keys = left.properties.flatMap((property) =>
      property.type === "ObjectProperty" ? (keyName(property.key, property.computed) ?? []) : [],
    );
    read = `$unpack(${source},${out.constant(quote(keys))})`;
    if (left.properties.at(-1)?.type === "RestElement") read = `$membersOf(${read})`;
  }
  const code = `${pattern(out, left, overwritten)}=(${evaluate},${read})`;
  return declaring ? code : `(${overwritten}=new $Overwritten(),${code})`;
}
