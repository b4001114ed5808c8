// Gives the outline of a module in C, from which its facts are gathered.
import { endOf, order, type Span } from "../facts/facts.ts";
import type { Term, TermKind } from "../facts/outline.ts";
import { blamed, libraryMacroOf, type Token } from "./token.ts";
import type { CFunction, Expression, Statement, TranslationUnit, Variable } from "./tree.ts";
import type { Type } from "./types.ts";

type Shape = Omit<Term, "span">;

const PASSING = ["__kmod_typed", "__kmod_place"];

function spanAt({ source, line, column }: Token): Span {
  return { file: source.path, line, column, lastLine: line, lastColumn: column };
}

/** The tree has one token for a node, so a term spans that and its children. */
function termAt(token: Token, shape: Shape, end = token): Term {
  const own = spanAt(blamed(token));
  let [first, last] = [own, spanAt(blamed(end))];
  for (const { span } of shape.children) {
    if (span.file !== own.file) continue;
    if (order(span, first) < 0) first = span;
    if (order(endOf(span), endOf(last)) > 0) last = span;
  }
  const span = { ...first, lastLine: last.lastLine, lastColumn: last.lastColumn };
  return { ...shape, span, kernelName: shape.kernelName ?? libraryMacroOf(token) };
}

function of(kind: TermKind, ...nodes: (Expression | undefined)[]): Shape {
  return { kind, children: nodes.flatMap((node) => (node ? [expression(node)] : [])) };
}

function test(node: Expression): Term {
  return termAt(node.token, of("test", node));
}

function variableShape(variable: Variable): Shape {
  const { name, storage, library } = variable;
  const kernelName = library ? name : undefined;
  return {
    kind: "variable",
    children: [],
    name,
    variable,
    isLocal: storage === "automatic",
    kernelName,
  };
}

/** The innermost member that a part of an initialiser is in. */
function memberAt(type: Type, offset: number): string | undefined {
  if (type.kind !== "record") return undefined;
  const member = type.record.members?.findLast((each) => each.offset <= offset);
  return member && (memberAt(member.type, offset - member.offset) ?? member.name);
}

function declaration(variable: Variable): Term {
  const { token, type, initializer = [] } = variable;
  const values = initializer.map(({ offset, value }) => {
    const isWhole =
      value.type.kind === "record" || (type.kind !== "record" && type.kind !== "array");
    if (isWhole) return expression(value);
    return termAt(value.token, { ...of("entry", value), name: memberAt(type, offset) });
  });
  const children = [termAt(token, variableShape(variable)), ...values];
  return termAt(token, { kind: "declaration", children });
}

/** A macro's body is where its constant is spelt. */
function constant({ token, type }: Expression, value: bigint): Shape {
  const definition = token.source.library ? undefined : spanAt(token);
  return {
    kind: type.kind === "pointer" ? "null" : "other",
    children: [],
    value: Number(value),
    definition,
  };
}

function shapeOf(node: Expression): Shape {
  switch (node.kind) {
    case "constant":
      return constant(node, node.value);
    case "variable":
      return variableShape(node.variable);
    case "function":
      return { ...of("other"), kernelName: node.function.library ? node.function.name : undefined };
    case "compound":
      return { kind: "other", children: [declaration(node.variable)] };
    case "member":
      return { ...of("member", node.record), name: node.member.name };
    case "dereference":
      return of("member", node.pointer);
    case "address":
    case "convert":
      return of("other", node.operand);
    case "unary":
      return of(node.operator === "!" ? "test" : "other", node.operand);
    case "arithmetic": {
      const isSum = ["+", "-"].includes(node.operator) && !libraryMacroOf(node.token);
      return of(isSum ? "sum" : "other", node.left, node.right);
    }
    case "compare":
      return of(["==", "!="].includes(node.operator) ? "equality" : "other", node.left, node.right);
    case "logical":
    case "offset":
    case "difference":
    case "comma":
      return of("other", node.left, node.right);
    case "conditional": {
      const values = [node.whenTrue, node.whenFalse].map(expression);
      return { kind: "choice", children: [test(node.test), ...values] };
    }
    case "assign":
      return of("assignment", node.target, node.value);
    case "update":
      return of("update", node.target, node.value);
    case "call": {
      const { callee, args } = node;
      if (callee.kind !== "function") return of("call", ...args, callee);
      return { ...of("call", ...args), kernelName: shapeOf(callee).kernelName };
    }
    case "builtin":
      // The first argument of `__kmod_call` names what it calls, as the macro around it does.
      return node.name === "__kmod_call"
        ? of("call", ...node.args.slice(1))
        : of("other", ...node.args);
    case "statements":
      return {
        kind: "other",
        children: [statement(node.body), ...of("other", node.result).children],
      };
    default:
      return of("other");
  }
}

/** An expression without its conversions, or the builtins that pass it to the kernel. */
function unwrap(node: Expression): Expression {
  if (node.kind === "convert") return unwrap(node.operand);
  const passes = node.kind === "builtin" && PASSING.includes(node.name);
  return passes && node.args[0] ? unwrap(node.args[0]) : node;
}

function expression(node: Expression): Term {
  const inner = unwrap(node);
  const isNull = node.type.kind === "pointer" && inner.kind === "constant" && inner.value === 0n;
  return termAt(inner.token, isNull ? of("null") : shapeOf(inner));
}

function switchShape({ value, cases, body }: Statement & { kind: "switch" }): Shape {
  const labels = cases.map(({ low, label: { token } }) => {
    const constant = termAt(token, { ...of("other"), value: Number(low) });
    return termAt(token, { kind: "case", children: [constant] });
  });
  return { kind: "switch", children: [expression(value), ...labels, statement(body)] };
}

function statementShape(node: Statement): Shape {
  switch (node.kind) {
    case "block":
      return { kind: "block", children: node.body.map(statement) };
    case "declare":
      return { kind: "other", children: [declaration(node.variable)] };
    case "expression":
      return of("other", node.expression);
    case "if": {
      const branches = [node.whenTrue, node.whenFalse ?? []].flat().map(statement);
      return { kind: "other", children: [test(node.test), ...branches] };
    }
    case "loop": {
      const head = of("other", node.test, node.step).children;
      return { kind: "loop", children: [...head, statement(node.body)] };
    }
    case "switch":
      return switchShape(node);
    case "return":
      return of("return", node.value);
    default:
      return of("other");
  }
}

function statement(node: Statement): Term {
  const shape = { ...statementShape(node), isStatement: !libraryMacroOf(node.token) };
  return termAt(node.token, shape, "end" in node ? node.end : node.token);
}

function functionTerms({ library, body, token, parameters }: CFunction): Term[] {
  if (library || !body) return [];
  return [termAt(token, { kind: "function", children: [statement(body)], parameters })];
}

export function outlineOf(units: readonly TranslationUnit[]): Term[] {
  return units.flatMap(({ variables, functions, declarations }) => [
    ...variables.filter(({ library, defined }) => defined && !library).map(declaration),
    ...functions.flatMap(functionTerms),
    ...declarations.map(({ token, args }) => termAt(token, of("other", ...args))),
  ]);
}
