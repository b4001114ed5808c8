// Conversion as if by assignment, and what is said when that is wrong.
import { adviseOnUse } from "../api-changes.ts";
import type { Token } from "../token.ts";
import type { Expression } from "../tree.ts";
import { isBool, type Type } from "../types.ts";
import { asValue, converted, isNullPointer } from "./conversions.ts";
import type { Parser } from "./parser.ts";
import { differOnlyInSign, isScalar, qualifiersOf, similar } from "./type-rules.ts";
import { quoted } from "./type-spelling.ts";

/** Why a value is being converted, for messages. */
export interface Purpose {
  readonly kind: "assignment" | "initialization" | "return" | "argument";
  readonly at: Token;
  /** "argument 2 of 'kmalloc'" */
  readonly argument?: string;
  /** The kernel's function, or "struct x.member", that takes the value. */
  readonly api?: string;
}

function describe({ kind, argument }: Purpose, from: Type, to: Type): string {
  if (kind === "argument") return `passing ${argument}`;
  if (kind === "assignment") return `assignment to ${quoted(to)} from ${quoted(from)}`;
  if (kind === "initialization") return `initialization of ${quoted(to)} from ${quoted(from)}`;
  return `returning ${quoted(from)} from a function with return type ${quoted(to)}`;
}

function incompatiblePointer({ kind, argument }: Purpose, from: Type, to: Type): string {
  const source = `from incompatible pointer type ${quoted(from)}`;
  if (kind === "argument") return `passing ${argument} from incompatible pointer type`;
  if (kind === "assignment") return `assignment to ${quoted(to)} ${source}`;
  if (kind === "initialization") return `initialization of ${quoted(to)} ${source}`;
  return `returning ${quoted(from)} from a function with incompatible return type ${quoted(to)}`;
}

function incompatibleTypes({ kind, argument }: Purpose, from: Type, to: Type): string {
  const when = "incompatible types when";
  if (kind === "argument") return `incompatible type for ${argument}`;
  if (kind === "assignment")
    return `${when} assigning to type ${quoted(to)} from type ${quoted(from)}`;
  if (kind === "return")
    return `${when} returning type ${quoted(from)} but ${quoted(to)} was expected`;
  return `${when} initializing type ${quoted(to)} using type ${quoted(from)}`;
}

function detailsOf({ kind, api }: Purpose, from: Type, to: Type): { help?: string } {
  const change = api === undefined ? undefined : adviseOnUse(api, "type");
  if (change || kind !== "argument") return { help: change?.help };
  return { help: `expected ${quoted(to)} but argument is of type ${quoted(from)}` };
}

function checkTargets(p: Parser, from: Type, to: Type, purpose: Purpose): boolean {
  const anything = from.kind === "void" || to.kind === "void";
  if (!anything && !similar(from, to) && !differOnlyInSign(from, to)) return false;
  for (const qualifier of ["const", "volatile"] as const) {
    if (!qualifiersOf(from)[qualifier] || qualifiersOf(to)[qualifier]) continue;
    const action = purpose.argument ? `passing ${purpose.argument}` : purpose.kind;
    p.warn(purpose.at, `${action} discards '${qualifier}' qualifier from pointer target type`);
  }
  return true;
}

/** Linux's build makes an error of an incompatible pointer, but only warns of an integer for one. */
export function assigned(p: Parser, operand: Expression, to: Type, purpose: Purpose): Expression {
  const value = asValue(p, operand);
  const from = value.type;
  const { at } = purpose;
  if (from.kind === "pointer" && to.kind === "pointer") {
    if (!checkTargets(p, from.target, to.target, purpose)) {
      p.error(at, incompatiblePointer(purpose, from, to), detailsOf(purpose, from, to));
    }
  } else if (!isScalar(from) || !isScalar(to)) {
    if (similar(from, to)) return value;
    p.fail(at, incompatibleTypes(purpose, from, to), detailsOf(purpose, from, to));
  } else if (
    from.kind !== to.kind &&
    !isBool(to) &&
    !(to.kind === "pointer" && isNullPointer(value))
  ) {
    const message = `${describe(purpose, from, to)} makes ${to.kind} from ${from.kind} without a cast`;
    p.warn(at, message, detailsOf(purpose, from, to));
  }
  return converted(value, to);
}
