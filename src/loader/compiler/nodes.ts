// Questions about Babel's syntax tree.
import type * as t from "@babel/types";

/** The start of a node, counted from 1. */
export function positionOf(node: t.Node): { line: number; column: number } {
  const { line, column } = (node.loc as t.SourceLocation).start;
  return { line, column: column + 1 };
}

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

/** What an anonymous function is called when it is assigned to `target`. */
export function nameOf(target: t.Node): string | undefined {
  return target.type === "Identifier" ? target.name : undefined;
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
