import { createRequire } from "node:module";
import type { ParseError, ParserOptions } from "@babel/parser";
import type * as t from "@babel/types";
import type { SourceFile } from "../../kernel/core/site.ts";
import { MAX_NESTING } from "../limits.ts";
import { LoadError, type LoadErrorDetails } from "../load-error.ts";

const OPTIONS: ParserOptions = {
  sourceType: "module",
  plugins: ["typescript", "explicitResourceManagement", "decorators"],
  attachComment: false,
  allowUndeclaredExports: true,
  createImportExpressions: true,
};

/** For a line that does not parse because it is C. */
const HINTS: [RegExp, string][] = [
  [/\byield\b/, "JavaScript keeps the word `yield`: Linux's yield() is yield_()."],
  [/\bgoto\s+\w/, "There is no goto: unwind with early returns, try and finally, or devm_*."],
  [/\w->\w/, "A pointer's member is `p.member`."],
  [/[(,]\s*&\w/, 'There is no &: variable() gives a pointer, and so does address_of(p, "member").'],
  [/\b0\d+\b/, "An octal number is written like 0o644."],
  [/^\s*static\s/, "A top-level `let` or `const` is static already."],
];

let babel: typeof import("@babel/parser") | undefined;

/** The start of a node, counted from 1. */
export function positionOf(node: t.Node): { line: number; column: number } {
  const { line, column } = (node.loc as t.SourceLocation).start;
  return { line, column: column + 1 };
}

export function errorAt(
  source: SourceFile,
  node: t.Node,
  message: string,
  help?: string,
): LoadError {
  return new LoadError(message, {
    file: source.path,
    text: source.text,
    ...positionOf(node),
    help,
  });
}

export function nestedTooDeeply(details: LoadErrorDetails): LoadError {
  return new LoadError(
    `this code is nested too deeply: the limit is ${MAX_NESTING} levels`,
    details,
  );
}

export function parse({ path, text }: SourceFile): t.Program {
  babel ??= createRequire(import.meta.url)("@babel/parser") as NonNullable<typeof babel>;
  try {
    return babel.parse(text, OPTIONS).program;
  } catch (error) {
    if (error instanceof RangeError) throw nestedTooDeeply({ file: path });
    if (!(error instanceof SyntaxError)) throw error;
    const { loc, reasonCode } = error as ParseError;
    const where = { file: path, text, line: loc.line, column: loc.column + 1 };
    if (/^\s*#\s*include\b/m.test(text)) {
      throw new LoadError("this is C source: kmod loads modules written in TypeScript", where);
    }
    if (/await/i.test(reasonCode) || text.startsWith("await", loc.index)) {
      throw new LoadError("a module cannot use await", { ...where, help: NO_ASYNC });
    }
    const reason = error.message.replace(/\.? \(\d+:\d+\)$/, "");
    const message = `syntax error: ${reason.charAt(0).toLowerCase()}${reason.slice(1)}`;
    const help = HINTS.find(([word]) =>
      word.test(text.slice(text.lastIndexOf("\n", loc.index) + 1).split("\n", 1)[0] ?? ""),
    )?.[1];
    throw new LoadError(message, { ...where, help });
  }
}

export const NO_ASYNC =
  "Kernel code just blocks: call msleep() or wait_event(), and start other work with kthread_run() or schedule_work().";

/** An expression without the type assertions around it. */
export function unwrap(node: t.Node): t.Node {
  switch (node.type) {
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSNonNullExpression":
    case "TSTypeAssertion":
    case "TSInstantiationExpression":
      return unwrap(node.expression);
    default:
      return node;
  }
}

export type Member = t.MemberExpression | t.OptionalMemberExpression;
export type Call = t.CallExpression | t.OptionalCallExpression;

export function isMember(node: t.Node): node is Member {
  return node.type === "MemberExpression" || node.type === "OptionalMemberExpression";
}

/** The name that a key spells out, unless it has to be computed. */
export function keyName(key: t.Node, computed?: boolean | null): string | undefined {
  if (key.type === "StringLiteral" || key.type === "NumericLiteral") return String(key.value);
  if (key.type === "PrivateName") return `#${key.id.name}`;
  return key.type === "Identifier" && !computed ? key.name : undefined;
}

/** Whether a node is there for the type checker alone. */
export function isTypeOnly(node: t.Node): boolean {
  switch (node.type) {
    case "TSInterfaceDeclaration":
    case "TSTypeAliasDeclaration":
    case "TSDeclareFunction":
    case "TSDeclareMethod":
    case "TSIndexSignature":
      return true;
    case "ClassProperty":
      return Boolean(node.declare || node.abstract);
    case "Identifier":
      return node.name === "this";
    case "TSModuleDeclaration":
      return Boolean(node.declare) || !node.body || isTypeOnly(node.body);
    case "TSModuleBlock":
      return node.body.every(isTypeOnly);
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return node.declaration ? isTypeOnly(node.declaration) : node.exportKind === "type";
    default:
      return "declare" in node && Boolean(node.declare);
  }
}

/** A statement without its `export`. */
export function declarationOf(node: t.Node): t.Node {
  const exported =
    node.type === "ExportNamedDeclaration" || node.type === "ExportDefaultDeclaration";
  return (exported && node.declaration) || node;
}

/** The variables and members that a pattern assigns to. */
export function targetsOf(pattern: t.Node | null): t.Node[] {
  switch (pattern?.type) {
    case undefined:
      return [];
    case "ObjectPattern":
      return pattern.properties.flatMap(targetsOf);
    case "ArrayPattern":
      return pattern.elements.flatMap(targetsOf);
    case "VariableDeclaration":
      return pattern.declarations.flatMap(({ id }) => targetsOf(id));
    case "ObjectProperty":
      return targetsOf(pattern.value);
    case "AssignmentPattern":
      return targetsOf(pattern.left);
    case "RestElement":
      return targetsOf(pattern.argument);
    case "TSParameterProperty":
      return targetsOf(pattern.parameter);
    default:
      return [unwrap(pattern as t.Node)];
  }
}

/** The names that a declaration brings into being. */
export function declaredBy(node: t.Node): t.Identifier[] {
  if (node.type === "VariableDeclaration") return targetsOf(node) as t.Identifier[];
  return "id" in node && node.id?.type === "Identifier" ? [node.id] : [];
}
