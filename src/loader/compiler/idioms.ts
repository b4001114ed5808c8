// What the spelling of an expression says about its meaning. Some spellings are JavaScript's ways
// to ask for 32 bits, and keep its result. Others tell of a C type that the value cannot show.
import type * as t from "@babel/types";
import type { Emitter } from "./emitter.ts";
import { isMember, keyName, unwrap } from "./nodes.ts";
import type { Unit } from "./unit.ts";

/** A binary expression, or a compound assignment with the `=` taken off its operator. */
export interface Operation {
  readonly operator: string;
  readonly left: t.Node;
  readonly right: t.Node;
}

export const BITWISE: ReadonlySet<string> = new Set(["&", "|", "^", "<<", ">>", ">>>"]);

/** The kernel's names for an `unsigned long`. */
const LONG = /^(BIT|BIT_MASK|GENMASK|PAGE_SIZE|PAGE_MASK|PAGE_ALIGN)$/;
/** Members of the kernel's objects that are 64 bits wide, and are shifted as a matter of course. */
const LONG_MEMBER = /^(vm_pgoff|pgoff|bi_sector|f_pos|ki_pos|i_size)$/;

function binary(wrapped: t.Node, operator: string): t.BinaryExpression | undefined {
  const node = unwrap(wrapped);
  return node.type === "BinaryExpression" && node.operator === operator ? node : undefined;
}

export function isZero(wrapped: t.Node): boolean {
  const node = unwrap(wrapped);
  return node.type === "NumericLiteral" && node.value === 0;
}

export function isComplement(node: t.Node): node is t.UnaryExpression {
  return node.type === "UnaryExpression" && node.operator === "~";
}

/** `x | 0` and `x >>> n`: only the low 32 bits of `x` count. */
export function truncates({ operator, left, right }: Operation): boolean {
  if (operator === "|" && isZero(left)) return true;
  return operator === ">>>" || (/^(\||\^|<<|>>)$/.test(operator) && isZero(right));
}

/** A step of a 32-bit hash, as JavaScript spells it: `x & x`, `x ^ (y >>> 8)` or a rotation. */
export function isHashStep(unit: Unit, { operator, left, right }: Operation): boolean {
  if (operator === "&") return left.type === "Identifier" && keyName(right) === left.name;
  const down = binary(left, ">>>") ?? binary(right, ">>>");
  if (!down || isZero(down.right)) return false;
  const up = binary(left, "<<") ?? binary(right, "<<");
  const rotates = up !== undefined && unit.textOf(up.left) === unit.textOf(down.left);
  return operator === "^" || (operator === "|" && rotates);
}

function termsOf(wrapped: t.Node): t.Node[] {
  const sum = binary(wrapped, "+") ?? binary(wrapped, "-");
  return sum ? [...termsOf(sum.left), ...termsOf(sum.right)] : [unwrap(wrapped)];
}

/** The shifts in a sum like `(hash << 5) - hash`, which counts on them to drop the upper bits. */
export function hashShifts({ left, right }: Operation): t.Node[] {
  const terms = [...termsOf(left), ...termsOf(right)];
  const names = new Set(terms.map((term) => term.type === "Identifier" && term.name));
  return terms.filter((term) => {
    const shifted = binary(term, "<<")?.left;
    return shifted?.type === "Identifier" && names.has(shifted.name);
  });
}

/** Whether this is an `unsigned long` in C, however small its value. */
export function isLong(out: Emitter, expression: t.Node, from = out.unit, depth = 4): boolean {
  const [unit, node] = out.linker.follow(from, expression);
  const meaning = out.linker.meaningOf(unit, node.type === "CallExpression" ? node.callee : node);
  if (meaning?.kind === "kernel") return LONG.test(meaning.name);
  if (isMember(node)) return LONG_MEMBER.test(keyName(node.property, node.computed) ?? "");
  if (depth === 0 || node.type !== "BinaryExpression" || truncates(node)) return false;
  const sides = /^(<<|>>)$/.test(node.operator) ? [node.left] : [node.left, node.right];
  return sides.some((side) => isLong(out, side, unit, depth - 1));
}

/** Whether this is made of bits, so that an int and a u32 with the same ones are equal, as in C. */
export function isBitPattern(out: Emitter, expression: t.Node): boolean {
  const [, node] = out.linker.follow(out.unit, expression);
  if (isComplement(node)) return !isComplement(unwrap(node.argument));
  return node.type === "BinaryExpression" && BITWISE.has(node.operator) && !truncates(node);
}

/** `(q - p) / sizeof(item)`, which takes the difference to be in bytes. */
export function byteDistance(unit: Unit, { operator, left, right }: Operation): t.Node | undefined {
  return operator === "/" && /^(\w+\.)?sizeof\(/.test(unit.textOf(right))
    ? binary(left, "-")
    : undefined;
}

const MIXED_UNION = /\bnumber\s*\|\s*(string\b|["'])|(\bstring|["'])\s*\|\s*number\b/;
const TYPE_TEST = /\btypeof [\w.[\]]+ *[!=]==? *["'](number|string)["']/;
const mixing = new WeakMap<Unit, boolean>();

/**
 * Whether a number here is a byte, and so equal to its letter. In a file with values that are
 * either numbers or strings, such as a calculator's tokens, it has to be seen to be one.
 */
export function mayBeByte(out: Emitter, expression: t.Node): boolean {
  const { unit, linker } = out;
  const { text } = unit.source;
  if (!mixing.has(unit)) mixing.set(unit, MIXED_UNION.test(text) || TYPE_TEST.test(text));
  if (!mixing.get(unit)) return true;
  let [home, node] = linker.follow(unit, expression);
  if (!isMember(node)) return false;
  for (let hops = 0; hops < 8 && isMember(node); hops++) {
    [home, node] = linker.follow(home, node.object);
  }
  return node.type === "CallExpression" && linker.meaningOf(home, node.callee)?.kind === "kernel";
}

/** The `const t = a[i]` of `const t = a[i]; a[i] = a[j]; a[j] = t`, among some statements. */
export function swapTemporaries(unit: Unit, body: readonly t.Node[]): t.Node[] {
  function assignment(node: t.Node | undefined): t.AssignmentExpression | undefined {
    const expression = node?.type === "ExpressionStatement" ? node.expression : undefined;
    return expression?.type === "AssignmentExpression" ? expression : undefined;
  }
  const same = (a: t.Node, b: t.Node) => unit.textOf(unwrap(a)) === unit.textOf(unwrap(b));
  return body.flatMap((node, index) => {
    const last = node.type === "VariableDeclaration" ? node.declarations.at(-1) : undefined;
    const [first, second] = [assignment(body[index + 1]), assignment(body[index + 2])];
    if (!last?.init || !first || !second) return [];
    const swaps = same(last.init, first.left) && same(first.right, second.left);
    return swaps && keyName(unwrap(second.right)) === keyName(last.id) ? [unwrap(last.init)] : [];
  });
}
