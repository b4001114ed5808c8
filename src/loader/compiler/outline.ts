// Gives the outline of a module in TypeScript, from which its facts are gathered.
import type * as t from "@babel/types";
import type { Span } from "../facts/facts.ts";
import type { Term, TermKind } from "../facts/outline.ts";
import { libraries } from "../kernel-exports.ts";
import type { Linker } from "./linker.ts";
import { isMember, isTypeOnly, keyName, positionOf, unwrap } from "./nodes.ts";
import { childrenOf } from "./scopes.ts";
import type { Unit } from "./unit.ts";

type Shape = Omit<Term, "span">;

const EQUALITIES = ["==", "===", "!=", "!=="];
const NO_CODE = ["ImportDeclaration", "ExportAllDeclaration", "ExportSpecifier", "TemplateElement"];

function spanOf({ source }: Unit, node: t.Node): Span {
  const { line: lastLine, column: lastColumn } = (node.loc as t.SourceLocation).end;
  return { file: source.path, ...positionOf(node), lastLine, lastColumn };
}

class Outliner {
  constructor(
    private readonly linker: Linker,
    private readonly unit: Unit,
  ) {}

  terms(nodes: readonly (t.Node | null | undefined)[]): Term[] {
    const terms: Term[] = [];
    for (const node of nodes) {
      // What the emitter has added to the tree has no place in the source.
      if (node?.loc && !isTypeOnly(node) && !NO_CODE.includes(node.type))
        terms.push(this.term(node));
    }
    return terms;
  }

  private term(wrapped: t.Node): Term {
    const node = unwrap(wrapped);
    const isStatement = node.type.endsWith("Statement") || node.type === "VariableDeclaration";
    return { span: spanOf(this.unit, node), isStatement, ...(this.name(node) ?? this.shape(node)) };
  }

  private of(kind: TermKind, ...nodes: (t.Node | null | undefined)[]): Shape {
    return { kind, children: this.terms(nodes) };
  }

  /** The same as `of`, where the first node is taken for true or false. */
  private testing(kind: TermKind, test: t.Node, ...rest: (t.Node | null | undefined)[]): Shape {
    const first = { ...this.of("test", test), span: spanOf(this.unit, test) };
    return { kind, children: [first, ...this.terms(rest)] };
  }

  /** A variable, or something of the kernel's. */
  private name(node: t.Node): Shape | undefined {
    const meaning = this.linker.meaningOf(this.unit, node);
    if (meaning?.kind === "kernel") {
      const exported: unknown = libraries[meaning.library][meaning.name];
      const value = typeof exported === "number" ? exported : undefined;
      return { kind: "other", children: [], kernelName: meaning.name, value };
    }
    if (meaning?.kind !== "variable") return undefined;
    const { binding } = meaning;
    const [home, given] = this.linker.follow(this.unit, node);
    return {
      kind: "variable",
      children: [],
      name: binding.name,
      variable: binding,
      isLocal: binding.scope.parent !== undefined,
      ...(given.type === "NumericLiteral" && {
        value: given.value,
        definition: spanOf(home, given),
      }),
    };
  }

  private function(node: t.Function): Shape {
    const { body, params } = node;
    const parameters = params.map((each) => this.unit.scopes.bindings.get(each));
    const result = () => ({ ...this.of("return", body), span: spanOf(this.unit, body) });
    const children = body.type === "BlockStatement" ? this.terms([body]) : [result()];
    return { kind: "function", children, parameters };
  }

  private call({ callee, arguments: args }: t.CallExpression | t.OptionalCallExpression): Shape {
    const called = this.term(callee);
    const { kernelName } = called.kind === "call" ? { kernelName: undefined } : called;
    const last = kernelName ? [] : [called];
    return { kind: "call", kernelName, children: [...this.terms(args), ...last] };
  }

  private shape(node: t.Node): Shape {
    if (isMember(node)) {
      const name = keyName(node.property, node.computed);
      return { ...this.of("member", node.object, node.computed ? node.property : null), name };
    }
    switch (node.type) {
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression":
      case "ClassMethod":
      case "ClassPrivateMethod":
        return this.function(node);
      case "ObjectMethod": {
        const method = { ...this.function(node), span: spanOf(this.unit, node) };
        return { kind: "entry", name: keyName(node.key, node.computed), children: [method] };
      }
      case "ObjectProperty":
        return { ...this.of("entry", node.value), name: keyName(node.key, node.computed) };
      case "CallExpression":
      case "OptionalCallExpression":
        return this.call(node);
      case "BlockStatement":
        return { kind: "block", children: this.terms(node.body) };
      case "WhileStatement":
      case "DoWhileStatement":
      case "ForStatement":
        return { kind: "loop", children: this.terms(childrenOf(node)) };
      case "ForOfStatement":
      case "ForInStatement": {
        const step = { ...this.of("update", node.left), span: spanOf(this.unit, node.left) };
        return { kind: "loop", children: [step, ...this.terms([node.right, node.body])] };
      }
      case "SwitchStatement":
        return { kind: "switch", children: this.terms([node.discriminant, ...node.cases]) };
      case "SwitchCase":
        return {
          kind: node.test ? "case" : "other",
          children: this.terms([node.test, ...node.consequent]),
        };
      case "IfStatement":
        return this.testing("other", node.test, node.consequent, node.alternate);
      case "ConditionalExpression":
        return this.testing("choice", node.test, node.consequent, node.alternate);
      case "ReturnStatement":
        return this.of("return", node.argument);
      case "VariableDeclarator":
        return this.of("declaration", node.id, node.init);
      case "AssignmentExpression":
        return this.of(node.operator === "=" ? "assignment" : "update", node.left, node.right);
      case "UpdateExpression":
        return this.of("update", node.argument);
      case "UnaryExpression":
        return this.of(node.operator === "!" ? "test" : "other", node.argument);
      case "BinaryExpression": {
        const { operator, left, right } = node;
        if (EQUALITIES.includes(operator)) return this.of("equality", left, right);
        return this.of(operator === "+" || operator === "-" ? "sum" : "other", left, right);
      }
      case "NullLiteral":
        return this.of("null");
      case "NumericLiteral":
        return { ...this.of("other"), value: node.value };
      default:
        return { kind: "other", children: this.terms(childrenOf(node)) };
    }
  }
}

export function outlineOf(linker: Linker): Term[] {
  return linker.units.flatMap((unit) => new Outliner(linker, unit).terms(unit.program.body));
}
