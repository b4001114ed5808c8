// Declarators: the stars, brackets and parentheses that build a type around a name.
import { MAX_NESTING } from "../../limits.ts";
import type { Token } from "../token.ts";
import { type FunctionType, sizeOf, type Type } from "../types.ts";
import { attributes, isAttribute } from "./attributes.ts";
import { ABANDONED } from "./cursor.ts";
import { optimizedValue } from "./fold.ts";
import { KEYWORDS } from "./keywords.ts";
import { failIncomplete } from "./members.ts";
import type { Attributes, Parser } from "./parser.ts";
import { Scope } from "./scope.ts";
import {
  baseOf,
  depthOf,
  isFloating,
  isInteger,
  isInvalid,
  pointerTo,
  qualified,
} from "./type-rules.ts";
import { quoted } from "./type-spelling.ts";
import { declareParameter, type Parameter } from "./variables.ts";

export interface Declarator {
  readonly name: Token | undefined;
  readonly type: Type;
  /** Of the function that it declares, if it does. */
  readonly parameters: readonly Parameter[] | undefined;
}

/** Whether it must have a name, must have none, or may have one. */
type Context = "declaration" | "type" | "parameter";
type Derivation = (inner: Type) => Type;

interface Shape {
  name?: Token;
  /** From the name outward: `*a[2]` is an array, of pointers. */
  readonly derivations: Derivation[];
  parameters?: Parameter[];
}

/** Offsets are counted in bits, which must stay exact. */
export const MAX_OBJECT_SIZE = 2 ** 48;

/** qualifiers: ("const" | "volatile" | "restrict" | attributes)* */
function qualifiers(p: Parser, into: Attributes): { const: boolean; volatile: boolean } {
  const found = { const: false, volatile: false };
  for (;;) {
    const word = KEYWORDS.get(p.token.text);
    if (word === "const" || word === "volatile") found[word] = true;
    else if (word !== "restrict" && !isAttribute(p.token)) return found;
    if (isAttribute(p.token)) attributes(p, into);
    else p.next();
  }
}

/** Whether the `(` that is next holds a declarator, rather than parameters. */
function opensDeclarator(p: Parser, context: Context): boolean {
  if (context === "declaration") return true;
  const start = p.position;
  p.next();
  while (isAttribute(p.token)) {
    p.next();
    p.skipParentheses();
  }
  const nested = !p.at(")") && !p.at("...") && !p.startsSpecifiers(p.token);
  p.seek(start);
  return nested;
}

/** declarator: ("*" qualifiers)* (name | "(" declarator ")")? ("[" length "]" | parameters)* */
function shapeOf(p: Parser, context: Context, into: Attributes): Shape {
  const { depth } = p;
  const pointers: Derivation[] = [];
  attributes(p, into);
  for (p.descend(); p.accept("*"); p.descend()) {
    const found = qualifiers(p, into);
    pointers.unshift((target) => qualified(pointerTo(target), found));
  }
  let shape: Shape = { derivations: [] };
  if (context !== "type" && p.atIdentifier()) {
    shape.name = p.next();
  } else if (p.at("(") && opensDeclarator(p, context)) {
    p.next();
    shape = shapeOf(p, context, into);
    p.expect(")");
  } else if (context === "declaration") {
    p.expected("identifier or '('");
  }
  for (; p.at("[") || p.at("("); p.descend()) {
    shape.derivations.push(p.at("[") ? arraySuffix(p, shape, context) : functionSuffix(p, shape));
  }
  shape.derivations.push(...pointers);
  p.depth = depth;
  return shape;
}

function arrayLength(p: Parser, what: string, decays: boolean): number | undefined {
  if (p.at("]") || (p.at("*") && p.peek(1).text === "]" && p.accept("*"))) return undefined;
  const { token } = p;
  const size = p.grammar.assignment(p);
  if (!isInteger(size.type)) p.fail(token, `size of ${what} has non-integer type`);
  const length = optimizedValue(size);
  if (length === undefined) {
    if (decays) return undefined;
    if (p.scope === p.outermost) p.fail(token, `variably modified ${what} at file scope`);
    p.unsupported(
      token,
      "variable-length arrays",
      "Linux's build warns of them; use a fixed size or kmalloc_array()",
    );
  }
  if (length < 0n) p.fail(token, `size of ${what} is negative`);
  return Number(length);
}

function arraySuffix(p: Parser, { name, derivations }: Shape, context: Context): Derivation {
  const open = p.next();
  const at = name ?? open;
  const what = name ? `array '${name.text}'` : "unnamed array";
  const decays = context === "parameter" && derivations.length === 0;
  if (decays) {
    do qualifiers(p, {});
    while (p.accept("static"));
  }
  const length = arrayLength(p, what, decays);
  p.expect("]");
  return (element) => {
    if (element.kind === "function") p.fail(at, `declaration of ${what} of functions`);
    if (!p.isComplete(element)) {
      const message = `array type has incomplete element type ${quoted(element)}`;
      if (element.kind === "record") failIncomplete(p, element, at, message);
      p.fail(at, message);
    }
    if (Math.max(1, sizeOf(element)) * (length ?? 0) > MAX_OBJECT_SIZE)
      p.fail(at, `size of ${what} is too large`);
    return { kind: "array", element, length };
  };
}

export function refuseUnprototyped(p: Parser, at: Token): void {
  p.error(at, "function declaration isn't a prototype", {
    help: "Linux's build refuses this: give each parameter a type, or write (void) for none",
  });
}

/** parameter: specifiers declarator attributes */
function parameter(p: Parser): Parameter {
  const { token } = p;
  if (p.atIdentifier() && /^[,)]$/.test(p.peek(1).text) && !p.lookUp(token.text)) {
    p.undeclared(token, `unknown type name '${token.text}'`);
    throw ABANDONED;
  }
  if (!p.atIdentifier() && !p.startsSpecifiers(token))
    p.expected("declaration specifiers or '...'");
  const specifiers = p.grammar.specifiers(p);
  const { name, type } = declarator(p, specifiers.type, "parameter", {});
  attributes(p);
  if (specifiers.storage && specifiers.storage !== "register") {
    p.error(token, "storage class specified for parameter");
  }
  const pointed = type.kind === "array" ? type.element : type.kind === "function" && type;
  return declareParameter(p, name, pointed ? pointerTo(pointed) : type, token);
}

/** parameters: "(" ("void" | parameter ("," parameter)* ("," "...")?)? ")" */
function functionSuffix(p: Parser, shape: Shape): Derivation {
  const open = p.next();
  const at = shape.name ?? open;
  const outer = p.scope;
  p.scope = new Scope(outer, true);
  const prototyped = !p.at(")");
  const list: Parameter[] = [];
  let variadic = false;
  if (prototyped) {
    do {
      variadic = list.length > 0 && p.accept("...");
      if (!variadic) list.push(parameter(p));
    } while (!variadic && p.accept(","));
  }
  p.expect(")");
  p.scope = outer;
  // A definition may lean on an earlier prototype, so it is judged when it is declared.
  if (!prototyped && !p.at("{")) refuseUnprototyped(p, at);
  const nothing = list.find(({ type }) => type.kind === "void");
  if (nothing && (list.length > 1 || variadic || nothing.name)) {
    p.fail(nothing.token, "'void' must be the only parameter, and have no name");
  }
  if (nothing) list.pop();
  if (shape.derivations.length === 0) shape.parameters = list;
  const parameters = list.map(({ type }) => type);
  return (result): FunctionType => {
    if (result.kind === "array" || result.kind === "function") {
      const what = result.kind === "array" ? "an array" : "a function";
      p.fail(at, `'${shape.name?.text ?? "type name"}' declared as function returning ${what}`);
    }
    return { kind: "function", result, parameters, variadic, prototyped };
  };
}

export const NO_FLOATING_POINT = [
  "floating point cannot be used in the kernel",
  { help: "Linux's build refuses to compute with it too: use scaled integers" },
] as const;

/** Attributes that stand within it are added to `into`. */
export function declarator(p: Parser, base: Type, context: Context, into: Attributes): Declarator {
  const { token } = p;
  const { name, derivations, parameters } = shapeOf(p, context, into);
  const type = derivations.reduceRight((inner, derive) => derive(inner), base);
  // Typedefs and tags can pile up what no one declarator may.
  if (depthOf(type) > MAX_NESTING) {
    p.diagnostics.fatal(token, `a type is nested more than ${MAX_NESTING} levels deep`);
  }
  if (context !== "type" && isFloating(baseOf(type))) p.error(name ?? token, ...NO_FLOATING_POINT);
  return { name, type, parameters };
}

/** type-name: specifiers declarator */
export function typeName(p: Parser): Type {
  const { token } = p;
  if (!p.atIdentifier() && !p.startsType(token)) p.expected("specifier-qualifier-list");
  const specifiers = p.grammar.specifiers(p);
  if (specifiers.storage || specifiers.inferred) p.fail(token, "expected specifier-qualifier-list");
  const { type } = declarator(p, specifiers.type, "type", specifiers.attributes);
  if (isInvalid(type)) throw ABANDONED;
  const { aligned } = specifiers.attributes;
  return aligned ? { ...type, alignment: aligned } : type;
}
