// Literals and operators.
import type * as t from "@babel/types";
import { remove } from "./calls.ts";
import { type Emitter, quote, type Rules } from "./emitter.ts";
import { isGlobal } from "./names.ts";
import { isMember, keyName, nameOf, unwrap } from "./nodes.ts";
import { calculate, comparing, complement, order, sign } from "./operators.ts";
import { bind } from "./patterns.ts";
import { ALLOWED_GLOBALS, AWAIT, refusedGlobal, STATIC_IMPORTS } from "./refusals.ts";
import { modify, update } from "./updates.ts";

const EQUALITY: Record<string, string> = {
  "===": "$same",
  "!==": "!$same",
  "==": "$alike",
  "!=": "!$alike",
};

/** The code for a side of a comparison that JavaScript's own operator gets right, if it is one. */
function plainSide(out: Emitter, wrapped: t.Node): string | undefined {
  const node = unwrap(wrapped);
  if (node.type === "NullLiteral") return "null";
  return isGlobal(out, node, "undefined") || isGlobal(out, node, "Object") ? node.name : undefined;
}

function equality(out: Emitter, node: t.BinaryExpression): string {
  const { left, operator, right } = node;
  const plain = [plainSide(out, left), plainSide(out, right)];
  const [a, b] = [plain[0] ?? out.emit(left), plain[1] ?? out.emit(right)];
  if (plain.some(Boolean)) return `(${a} ${operator} ${b})`;
  // To JavaScript, the NUL at the end of a string == "0".
  const hasLetter = [left, right].some(
    (side) => side.type === "StringLiteral" && side.value.length === 1,
  );
  return `(${EQUALITY[hasLetter ? operator.padEnd(3, "=") : operator]}(${a},${b},${comparing(out, node, left, right)}))`;
}

/** What follows the dots. */
export function spread(out: Emitter, node: t.SpreadElement): string {
  const value = out.temporary();
  return `(${value}=${out.emit(node.argument)},${out.checkpoint(node)},$readWhole(${value}))`;
}

function number(out: Emitter, value: number): string {
  if (Number.isFinite(value)) out.numbers.add(value);
  return Number.isFinite(value) ? String(value) : "(1/0)";
}

export const expressionRules: Rules = {
  NullLiteral: () => "null",
  BooleanLiteral: (_, { value }) => String(value),
  NumericLiteral: (out, { value }) => number(out, value),

  RegExpLiteral(out, node) {
    try {
      return `(${new RegExp(node.pattern, node.flags)})`;
    } catch (error) {
      return out.refuse(node, `syntax error: ${(error as Error).message.replace(/^I/, "i")}`);
    }
  },

  BigIntLiteral(out, { value }) {
    number(out, Number(BigInt(value)));
    return `${value}n`;
  },

  StringLiteral(out, { value }) {
    out.strings.add(value);
    return quote(value);
  },

  TemplateLiteral(out, { quasis, expressions }) {
    const parts = quasis.map(({ value }, index) => {
      if (value.cooked) out.strings.add(value.cooked);
      const expression = expressions[index];
      if (!expression) return value.raw;
      return `${value.raw}\${$text(${out.emit(expression)},${out.site(expression)})}`;
    });
    return `\`${parts.join("")}\``;
  },

  ArrayExpression: (out, { elements }) =>
    `[${elements.map((node) => `${node ? out.emit(node) : ""},`).join("")}]`,

  SpreadElement: (out, node) => `...${spread(out, node)}`,

  SequenceExpression: (out, { expressions }) => `(${expressions.map((node) => out.emit(node))})`,

  UnaryExpression(out, node) {
    const argument = unwrap(node.argument);
    if (node.operator === "~") return complement(out, node);
    if (node.operator === "-" || node.operator === "+") return sign(out, node);
    if (node.operator === "delete" && isMember(argument)) return remove(out, argument);
    if (node.operator === "typeof" && isGlobal(out, argument)) {
      const { name } = argument;
      if (name !== "arguments" && !ALLOWED_GLOBALS.has(name) && !refusedGlobal(name))
        return '"undefined"';
    }
    return `(${node.operator} ${out.emit(argument)})`;
  },

  BinaryExpression(out, node) {
    const { left, operator, right } = node;
    if (operator in EQUALITY) return equality(out, node);
    if (/^[<>]=?$/.test(operator)) return order(out, node);
    if (operator !== "in" && operator !== "instanceof") return calculate(out, node, node);
    return out.operation(node, () => {
      const subject = left.type === "PrivateName" ? keyName(left) : out.emit(left);
      return `(${subject} ${operator} ${out.emit(right)})`;
    });
  },

  LogicalExpression: (out, { left, operator, right }) =>
    `(${out.emit(left)}${operator}${out.emit(right)})`,

  ConditionalExpression(out, { test, consequent, alternate }) {
    const arm = (node: t.Node, name: string) => `(${out.cover(node, name)},${out.emit(node)})`;
    return `(${out.emit(test)}?${arm(consequent, "if")}:${arm(alternate, "else")})`;
  },

  AssignmentExpression(out, node) {
    if (node.operator !== "=") return modify(out, node);
    return bind(out, node.left, () => out.emit(node.right, nameOf(node.left)), false);
  },

  UpdateExpression: update,

  MetaProperty(out, node) {
    if (node.meta.name === "new") return out.lexical("newTarget", "new.target");
    return out.refuse(node, "a module cannot use import.meta", "THIS_MODULE is the module itself.");
  },

  AwaitExpression: (out, node) => out.refuse(node, ...AWAIT),
  ImportExpression: (out, node) => out.refuse(node, "a module cannot use import()", STATIC_IMPORTS),
};
