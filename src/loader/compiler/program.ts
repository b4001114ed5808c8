// Compiles a module's files into one generator: its top level. This is the place to start reading.
//
// Each file is parsed (unit.ts) and its names are resolved (scopes.ts, linker.ts). The emitter then
// writes JavaScript text, by one rule for each type of node. Less the bookkeeping, `f(n++)` with a
// shared `n` comes out as:
//
//   $1 = f,
//   $checkpoint(site) && (yield), $3 = n,             the load
//   $4 = $3 + 1,                                      if $3 is a number: see operators.ts
//   $checkpoint(site) && (yield), n = $4, $2 = $3,    the store
//   $checkpoint(site) && (yield),
//   $1.$body ? yield* $1.$body($2) : $1($2)           the call, which may sleep
//
// `$1` and its like are temporaries. Other names with a `$` are from ../runtime, or else locals that
// the emitter declares. Replay files depend on where the checkpoints fall, so none may move.

import type * as t from "@babel/types";
import { gatherFacts } from "../facts/gather.ts";
import { LoadError } from "../load-error.ts";
import type { ModuleSources, ObjectCode } from "../object-code.ts";
import { hoistedFunctions, openScope, statements } from "./blocks.ts";
import { callRules } from "./calls.ts";
import { classRules } from "./classes.ts";
import { declarationRules } from "./declarations.ts";
import { Emitter, quote, type Rules } from "./emitter.ts";
import { expressionRules } from "./expressions.ts";
import { functionRules, inStackFrame } from "./functions.ts";
import { Linker } from "./linker.ts";
import { loopRules } from "./loops.ts";
import { moduleName } from "./module-name.ts";
import { namespaceOf } from "./names.ts";
import { declarationOf, declaredBy, isTypeOnly, positionOf } from "./nodes.ts";
import { outlineOf } from "./outline.ts";
import { referenceRules } from "./references.ts";
import { type Binding, bindingsOf } from "./scopes.ts";
import { statementRules } from "./statements.ts";
import type { Unit } from "./unit.ts";

const RULES: Rules = {
  ...expressionRules,
  ...referenceRules,
  ...callRules,
  ...functionRules,
  ...classRules,
  ...declarationRules,
  ...statementRules,
  ...loopRules,
};

/** A variable is listed as a LiveValue, which reads what it holds at the time. */
function listStatic({ name, alias, kind }: Binding): string {
  const value = kind === "let" || kind === "var" ? `new $LiveValue(()=>${alias})` : alias;
  return `$module.statics.set(${quote(name)},${value});`;
}

/** Functions exist before any file runs, so that files which import each other can call them. */
function topLevel(out: Emitter, unit: Unit): { early: string; code: string } {
  out.unit = unit;
  const { body } = unit.program;
  const { top, bindings } = unit.scopes;
  const anonymous = unit.defaultExport && declarationOf(unit.defaultExport);
  const needsName = anonymous?.type === "FunctionDeclaration" && !anonymous.id;
  const hoisted = hoistedFunctions(out, body).map((code) => `${code};\n`);
  const early = [
    openScope(top),
    needsName ? `let ${top.find("default")?.alias};` : "",
    ...hoisted,
    ...bindingsOf(top)
      .filter(({ kind }) => kind === "function")
      .map(listStatic),
  ];
  const code = body.map((node) => {
    const declaration = declarationOf(node);
    const isVariable = declaration.type === "VariableDeclaration" && !isTypeOnly(declaration);
    const declared = isVariable ? declaredBy(declaration) : [];
    return (
      statements(out, [node]) +
      declared.map((id) => listStatic(bindings.get(id) as Binding)).join("")
    );
  });
  return { early: early.join(""), code: code.join("\n") };
}

function missingDefinition({ source }: Unit): LoadError {
  return new LoadError("this file is not a module: it has no default export", {
    file: source.path,
    help: /\bkunit_test_suites?\(/.test(source.text)
      ? "Put `export default` before kunit_test_suite(...)."
      : 'End it with `export default defineModule({ name: "...", license: "GPL", init, exit })`.',
  });
}

export function compileProgram(sources: ModuleSources): ObjectCode {
  const linker = new Linker(sources);
  const { entry, units } = linker;
  const out = new Emitter(linker, RULES);
  const files = units.map((unit) => topLevel(out, unit));
  if (!entry.defaultExport) throw missingDefinition(entry);

  const exports = namespaceOf(out, entry, entry, entry.defaultExport as t.Node);
  const body = [
    ...Array.from(out.namespaces.values(), ({ name, code }) => `const ${name}=${code};`),
    ...files.map(({ early }) => early),
    ...files.map(({ code }) => code),
    `return ${exports};`,
  ];
  const site = out.siteIndex(positionOf(entry.defaultExport));
  const start = `$sites[${out.siteIndex({ line: 1, column: 1 })}]`;
  const evaluate = `function*($module){${inStackFrame(out, start, `$sites[${site}]`, body.join("\n"))}}`;
  const constants = Array.from(out.constants, ([value, name]) => `const ${name}=${value};\n`);
  const symbols = [...out.undefinedSymbols];
  return {
    name: moduleName(linker, entry),
    site,
    code: `${constants.join("")}const $evaluate=(${evaluate});return $module=>$evaluate($module)`,
    paths: units.map(({ source }) => source.path),
    sites: out.sites,
    coverage: out.coverage,
    undefinedSymbols: symbols.map(([name, { module, site }]) => ({
      name,
      from: moduleName(linker, module),
      site,
    })),
    dependencies: [...new Set(symbols.map(([, { module }]) => module.source.path))],
    literals: { numbers: [...out.numbers], strings: [...out.strings] },
    facts: gatherFacts(outlineOf(linker)),
  };
}
