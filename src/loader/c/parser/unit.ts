// The parser's entry: from one preprocessed file to its checked tree.
import type { Diagnostics } from "../diagnostics.ts";
import type { Preprocessed } from "../preprocessed.ts";
import type { ModuleDeclaration, TranslationUnit } from "../tree.ts";
import { alignOf } from "../types.ts";
import { assembly } from "./assembly.ts";
import { vaListType } from "./builtins.ts";
import { noteMacroConstants } from "./constants.ts";
import { ABANDONED } from "./cursor.ts";
import { declaration, requireStorage } from "./declarations.ts";
import { typeName } from "./declarators.ts";
import { assignment, conditional, expression } from "./expressions.ts";
import { functionDefinition } from "./functions.ts";
import { KEYWORDS } from "./keywords.ts";
import { kmodBuiltin } from "./kmod-builtins.ts";
import { textOf } from "./literals.ts";
import { type Grammar, type ParseOptions, Parser } from "./parser.ts";
import { specifiers } from "./specifiers.ts";
import { statementExpression } from "./statements.ts";
import { Uses } from "./uses.ts";

/** module-declaration: "__kmod_declare" "(" string ("," assignment)* ")" */
function moduleDeclaration(p: Parser): ModuleDeclaration {
  const token = p.next();
  const parsed = kmodBuiltin(p, token);
  const [first, ...args] = parsed.kind === "builtin" ? parsed.args : [];
  const key = textOf(first) ?? p.fail(token, "'__kmod_declare' needs a key");
  return { key, args, token };
}

/** external-declaration: function-definition | declaration | module-declaration | assembly | ";" */
function externalDeclaration(p: Parser): void {
  while (p.at("__extension__")) p.next();
  if (p.accept(";")) return;
  if (p.at("__kmod_declare")) {
    p.declarations.push(moduleDeclaration(p));
  } else if (KEYWORDS.get(p.token.text) === "asm") {
    assembly(p);
  } else {
    const heading = declaration(p, []);
    if (heading) functionDefinition(p, heading);
  }
}

/** translation-unit: external-declaration* */
function externalDeclarations(p: Parser): void {
  p.descend();
  while (!p.atEnd) p.recovering(() => externalDeclaration(p));
  p.depth--;
}

const GRAMMAR: Grammar = {
  expression,
  assignment,
  conditional,
  statementExpression,
  specifiers,
  typeName,
  externalDeclarations,
};

/** A definition with no initializer may have been waiting for the rest of its type. */
function completeTentativeDefinitions(p: Parser): void {
  for (const variable of p.linked.values()) {
    if (variable.kind !== "variable" || !variable.defined || variable.initializer) continue;
    if (p.fileScope.names.get(variable.name) !== variable) continue;
    const { type } = variable;
    if (type.kind === "array" && type.length === undefined) {
      p.warn(variable.token, `array '${variable.name}' assumed to have one element`);
      variable.type = { ...type, length: 1 };
    }
    try {
      requireStorage(p, variable, false);
    } catch (thrown) {
      if (thrown !== ABANDONED) throw thrown;
    }
    variable.align = Math.max(variable.align, alignOf(variable.type));
  }
}

/** As gcc does, leaves out the static functions that nothing reaches, and what only they name. */
function markUses(p: Parser): Uses["reached"] {
  const uses = new Uses(p);
  for (const entity of p.linked.values()) {
    const kept = entity.kind === "variable" ? entity.defined : entity.body && entity.external;
    if (kept && !entity.library) uses.reach(entity, entity.token);
  }
  for (const { args } of p.declarations) for (const arg of args) uses.expression(arg);
  uses.follow();
  return uses.reached;
}

/** The tree is fit for the code generator only if no error was reported. */
export function parseUnit(
  file: Preprocessed,
  diagnostics: Diagnostics,
  options: ParseOptions = {},
): TranslationUnit {
  const p = new Parser(file, diagnostics, options, GRAMMAR);
  const { token } = p;
  p.libraryScope.names.set("__builtin_va_list", {
    kind: "typedef",
    token,
    type: vaListType(token),
  });
  externalDeclarations(p);
  completeTentativeDefinitions(p);
  const reached = markUses(p);
  if (diagnostics.errors === 0) {
    noteMacroConstants(p);
    // A value crosses to the kernel by its type, even if the module never looks into that. The
    // kernel knows its own structs already.
    for (const [{ name = "" }, tag] of p.postponed) {
      if (!options.kernelLayout?.(name)) p.libraryTag(tag);
    }
  }
  return {
    variables: [...p.variables].filter((variable) => reached.has(variable)),
    functions: p.functions.filter((each) => reached.has(each)),
    declarations: p.declarations,
    constants: p.constants,
    literals: p.literals,
  };
}
