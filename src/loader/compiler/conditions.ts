// Finds the places where a variable stands without its `.value`, and only the source can tell:
// `if (p)` is right for a pointer that may be null, and wrong for one that never is.
import type * as t from "@babel/types";
import type { Linker } from "./linker.ts";
import { type Call, isMember, keyName, unwrap } from "./nodes.ts";
import type { Unit } from "./unit.ts";

/** The function of the runtime that looks at the value. */
export type ValueCheck = "$contents" | "$positionContents";

const DECLARES = /^(variable|module_param\w*|EXPORT_SYMBOL\w*)$/;
const TESTS_ARGUMENT = /^(likely|unlikely|BUG_ON|WARN|WARN_ON|WARN_ONCE|WARN_ON_ONCE|\w+_if)$/;
const TESTS_RESULT = /^s?wait_(var_)?event/;
const STREAMS = /stream_open|FMODE_STREAM/;
const EQUALITY = /^[!=]==?$/;

export class Conditions {
  readonly checks = new Map<t.Node, ValueCheck>();
  private readonly opensStreams: boolean;

  constructor(private readonly linker: Linker) {
    this.opensStreams = linker.units.some(({ source }) => STREAMS.test(source.text));
    for (const unit of linker.units) {
      for (const node of unit.scopes.nodes) this.visit(unit, node);
    }
  }

  private visit(unit: Unit, node: t.Node): void {
    switch (node.type) {
      case "IfStatement":
      case "ConditionalExpression":
        this.testPosition(unit, node);
        this.test(unit, node.test);
        break;
      case "WhileStatement":
      case "DoWhileStatement":
      case "ForStatement":
        if (node.test) this.test(unit, node.test);
        break;
      case "UnaryExpression":
        if (node.operator === "!") this.test(unit, node.argument);
        break;
      case "LogicalExpression":
        if (node.operator !== "??" && !guardsUse(unit, node)) this.test(unit, node.left);
        break;
      case "MemberExpression":
        if (node.computed) this.test(unit, node.property);
        break;
      case "BinaryExpression":
        if (EQUALITY.test(node.operator)) this.compare(unit, [node.left, node.right]);
        break;
      case "CallExpression":
        this.call(unit, node);
        break;
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression":
      case "ObjectMethod":
        if (returnsPrimitive(node)) this.testResults(unit, node);
    }
  }

  /** Notes that `wrapped` has to be a value. */
  private test(unit: Unit, wrapped: t.Node): void {
    const node = unwrap(wrapped);
    if (node.type === "LogicalExpression") {
      this.test(unit, node.right);
    } else if (node.type === "ConditionalExpression") {
      const arms = [node.consequent, node.alternate];
      if (!arms.some(isNull)) for (const arm of arms) this.test(unit, arm);
    } else if (this.isNeverNull(unit, node)) {
      this.checks.set(node, "$contents");
    }
  }

  private testResults(unit: Unit, node: t.Function): void {
    const results = unit.scopes.resultsOf(node);
    if (!results.some(isNull)) for (const result of results) this.test(unit, result);
  }

  private compare(unit: Unit, sides: t.Node[]): void {
    const isSettled = (side: t.Node) =>
      /Literal$|^UnaryExpression$/.test(unwrap(side).type) ||
      (unwrap(side).type === "Identifier" && this.isDeclaration(unit, side));
    if (sides.every(isSettled)) for (const side of sides) this.test(unit, side);
  }

  private call(unit: Unit, node: Call): void {
    const name = this.kernelName(unit, node) ?? "";
    const [first, second] = node.arguments;
    const converts = keyName(node.callee) === "Boolean";
    if (first && (converts || TESTS_ARGUMENT.test(name))) this.test(unit, first);
    if (!second || !TESTS_RESULT.test(name)) return;
    const [home, condition] = this.origin(unit, second);
    if (isFunction(condition)) this.testResults(home, condition);
  }

  /**
   * A file position is null only for a stream. So `if (ppos)` is a mistake in a module that opens
   * none, unless it reads as a guard: it leads to a use of the pointer, or `!ppos` to an error.
   */
  private testPosition(unit: Unit, node: t.IfStatement | t.ConditionalExpression): void {
    const test = unwrap(node.test);
    const negated = test.type === "UnaryExpression" && test.operator === "!";
    const subject = negated ? unwrap(test.argument) : test;
    const binding = unit.scopes.bindings.get(subject);
    if (binding?.kind !== "parameter" || binding.reassigned) return;
    const present = negated ? node.alternate : node.consequent;
    const uses =
      present &&
      unit
        .textOf(present)
        .split(/[^\w$]+/)
        .includes(binding.name);
    const leaves = negated && /\b(return|throw)\b/.test(unit.textOf(node.consequent));
    if (!uses && !leaves && !this.opensStreams) this.checks.set(subject, "$positionContents");
  }

  private kernelName(unit: Unit, { callee }: Call): string | undefined {
    const meaning = this.linker.meaningOf(unit, unwrap(callee));
    return meaning?.kind === "kernel" ? meaning.name : undefined;
  }

  /** The expression that gave a name, or a member of an object literal, its only value. */
  private origin(unit: Unit, expression: t.Node): [Unit, t.Node] {
    const [home, node] = this.linker.follow(unit, expression);
    const binding = home.scopes.bindings.get(node);
    if (binding?.initial && !binding.reassigned) return [home, binding.initial];
    const key = isMember(node) ? keyName(node.property, node.computed) : undefined;
    if (key === undefined || home.scopes.assignedMembers.has(key)) return [home, node];
    const [holderHome, holder] = this.linker.follow(home, (node as t.MemberExpression).object);
    for (const property of holder.type === "ObjectExpression" ? holder.properties : []) {
      if (property.type === "ObjectProperty" && keyName(property.key, property.computed) === key) {
        return this.linker.follow(holderHome, property.value);
      }
    }
    return [home, node];
  }

  private isDeclaration(unit: Unit, expression: t.Node): boolean {
    const [home, node] = this.origin(unit, expression);
    if (this.linker.meaningOf(home, node)?.kind === "symbol") return true;
    return node.type === "CallExpression" && DECLARES.test(this.kernelName(home, node) ?? "");
  }

  private isNeverNull(unit: Unit, node: t.Node): boolean {
    if (this.isDeclaration(unit, node)) return true;
    if (node.type !== "CallExpression") return false;
    const [home, callee] = this.origin(unit, node.callee);
    if (!isFunction(callee)) return false;
    const { body } = callee;
    const mayFallOff =
      body.type === "BlockStatement" && body.body.at(-1)?.type !== "ReturnStatement";
    const results = home.scopes.resultsOf(callee);
    return !mayFallOff && results.every((result) => this.isDeclaration(home, result));
  }
}

function isFunction(node: t.Node): node is t.Function {
  return /^(FunctionDeclaration|FunctionExpression|ArrowFunctionExpression)$/.test(node.type);
}

function isNull(node: t.Node): boolean {
  return /^(NullLiteral|ReturnStatement)$/.test(unwrap(node).type) || keyName(node) === "undefined";
}

function returnsPrimitive({ returnType }: t.Function): boolean {
  const type = returnType?.type === "TSTypeAnnotation" ? returnType.typeAnnotation.type : "";
  return /^TS(Number|Boolean|BigInt)Keyword$/.test(type);
}

/** `p && p.value`, which is needless for a variable but not wrong. */
function guardsUse(unit: Unit, { left, operator, right }: t.LogicalExpression): boolean {
  return operator === "&&" && unit.textOf(right).startsWith(`${unit.textOf(left)}.value`);
}
