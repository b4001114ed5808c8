// Literals and operators.
import type * as t from "@babel/types";
import { remove } from "./calls.ts";
import { type Emitter, quote, type Rules } from "./emitter.ts";
import { isGlobal } from "./names.ts";
import { isMember, keyName, nameOf, unwrap } from "./nodes.ts";
import { bind } from "./patterns.ts";
import { modify } from "./references.ts";
import { ALLOWED_GLOBALS, AWAIT, refusedGlobal, STATIC_IMPORTS } from "./refusals.ts";

const EQUALITY: Record<string, string> = {
  "===": "$same",
  "!==": "!$same",
  "==": "$alike",
  "!=": "!$alike",
};

/** Whether comparing with this can involve neither two pointers nor two numbers. */
function comparesPlainly(out: Emitter, wrapped: t.Node): boolean {
  const node = unwrap(wrapped);
  return (
    /^(Null|String|Boolean|BigInt|Template)Literal$/.test(node.type) ||
    isGlobal(out, node, "undefined")
  );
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
      return expression ? `${value.raw}\${${out.emit(expression)}}` : value.raw;
    });
    return `\`${parts.join("")}\``;
  },

  ArrayExpression: (out, { elements }) =>
    `[${elements.map((node) => `${node ? out.emit(node) : ""},`).join("")}]`,

  SpreadElement(out, node) {
    const value = out.temporary();
    return `...(${value}=${out.emit(node.argument)},${out.checkpoint(node)},$readWhole(${value}))`;
  },

  SequenceExpression: (out, { expressions }) => `(${expressions.map((node) => out.emit(node))})`,

  UnaryExpression(out, node) {
    const argument = unwrap(node.argument);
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
    const compare = EQUALITY[operator];
    if (compare && !comparesPlainly(out, left) && !comparesPlainly(out, right)) {
      return `(${compare}(${out.emit(left)},${out.emit(right)}))`;
    }
    const write = () =>
      `(${left.type === "PrivateName" ? keyName(left) : out.emit(left)} ${operator} ${out.emit(right)})`;
    return compare || /^[<>]=?$/.test(operator) ? write() : out.operation(node, write);
  },

  LogicalExpression: (out, { left, operator, right }) =>
    `(${out.emit(left)}${operator}${out.emit(right)})`,

  ConditionalExpression(out, { test, consequent, alternate }) {
    const arm = (node: t.Node, name: string) => `(${out.cover(node, name)},${out.emit(node)})`;
    return `(${out.emit(test)}?${arm(consequent, "if")}:${arm(alternate, "else")})`;
  },

  AssignmentExpression(out, node) {
    if (node.operator !== "=") return out.operation(node, () => modify(out, node));
    return bind(out, node.left, () => out.emit(node.right, nameOf(node.left)), false);
  },

  MetaProperty(out, node) {
    if (node.meta.name === "new") return out.lexical("newTarget", "new.target");
    return out.refuse(node, "a module cannot use import.meta", "THIS_MODULE is the module itself.");
  },

  AwaitExpression: (out, node) => out.refuse(node, ...AWAIT),
  ImportExpression: (out, node) => out.refuse(node, "a module cannot use import()", STATIC_IMPORTS),
};
