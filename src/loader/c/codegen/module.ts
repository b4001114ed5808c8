// From a module's checked files to the same object code as TypeScript's compiler gives. This is the
// place to start reading. Less the bookkeeping, `count += f(p->n)` with a static `count` becomes:
//
//   if ($checkpoint(site)) yield;  $1 = $loadS32(p, 8);
//   if ($checkpoint(site)) yield;  $2 = yield* f.$body($1);
//   if ($checkpoint(site)) yield;  $3 = $loadS32(count, 0);
//   if ($checkpoint(site)) yield;  $store32(count, 0, ($3 + $2) | 0);
//
// Names with a `$` are from ../runtime or ../../runtime, or are the emitter's own. Replay files
// depend on where the checkpoints fall, so none may move.
import { gatherFacts } from "../../facts/gather.ts";
import type { ModuleSources, ObjectCode } from "../../object-code.ts";
import type { Diagnostics } from "../diagnostics.ts";
import { outlineOf } from "../outline.ts";
import { cRuntime } from "../runtime/index.ts";
import type { Token } from "../token.ts";
import type { TranslationUnit, Variable } from "../tree.ts";
import { sizeOf, type Type } from "../types.ts";
import { builtin } from "./builtins.ts";
import { call } from "./calls.ts";
import { Declarations, listConstants, listLiteral } from "./declarations.ts";
import { Emitter, type ExpressionRules, type StatementRules } from "./emitter.ts";
import { expressionRules } from "./expressions.ts";
import { functionCode } from "./functions.ts";
import { initialize } from "./initializers.ts";
import { type CSymbol, Linker } from "./linker.ts";
import { Output, quote } from "./output.ts";
import { memoryAt, variableLayout } from "./places.ts";
import { scope, statementRules } from "./statements.ts";

const RULES: ExpressionRules & StatementRules = {
  ...expressionRules,
  ...statementRules,
  call,
  builtin,
  statements: (out, node) => scope(out, node.body, node.result),
};

/** Sites outside any function, as TypeScript's compiler names them. */
const TOP_LEVEL = "(top level)";
/** A module's whole image is mapped in less than this on Linux. */
const MAX_STATIC_BYTES = 256 * 1024 * 1024;

function isReadOnly(type: Type): boolean {
  return type.const === true || (type.kind === "array" && isReadOnly(type.element));
}

/** Writes a static variable's initialiser, and gives the code that makes the variable. */
function variableCode(out: Emitter, variable: Variable, code: string): string {
  const size = variable.size ?? sizeOf(variable.type);
  if (size > MAX_STATIC_BYTES) {
    const limit = `${MAX_STATIC_BYTES >> 20} MiB`;
    out.output.diagnostics.error(
      variable.token,
      `'${variable.name}' is over the ${limit} that a variable may have`,
    );
  }
  const layout = variableLayout(out, variable);
  if (variable.initializer)
    out.briefly(() => initialize(out, variable, memoryAt(code), variable.token));
  const isPerCpu = variable.section === ".data..percpu";
  if (isPerCpu) out.add(`$spreadOverCpus(${code})`);
  if (isReadOnly(variable.type)) out.add(`$protect(${code})`);
  if (variable.section?.startsWith(".init")) out.add(`$assembly.initData.push(${code})`);
  const listing = `$module.statics.set(${quote(variable.name || code)},$listed(${code},${layout}));`;
  return `const ${code}=$${isPerCpu ? "perCpu" : "static"}Variable(${layout},${size});${listing}`;
}

/** A static function that nothing uses is left out, as gcc leaves it. */
function rootsOf({ variables, functions }: TranslationUnit): CSymbol[] {
  return [
    ...variables.filter(({ defined, library }) => defined && !library),
    ...functions.filter(({ body, library, external }) => body && !library && external),
  ];
}

/** The start of the entry file, for what has no line of its own. */
function startOf({ entry, files }: ModuleSources): Token {
  const source = { path: entry, text: files[entry] ?? "", library: false };
  return {
    kind: "end",
    text: "",
    source,
    line: 1,
    column: 1,
    spaceBefore: false,
    expansion: undefined,
  };
}

/** Links and compiles. The result is of no use if it adds an error to `diagnostics`. */
export function generateCode(
  units: readonly TranslationUnit[],
  { name, sources }: { name: string; sources: ModuleSources },
  diagnostics: Diagnostics,
): ObjectCode {
  const output = new Output(diagnostics);
  const linker = new Linker(units, output);
  const topLevel = (): Emitter =>
    Object.assign(new Emitter(output, linker, TOP_LEVEL, RULES), { preemptible: false });
  const declarations = new Declarations(units.flatMap((unit) => unit.declarations));
  const start = startOf(sources);
  const startSite = output.siteIndex(start, TOP_LEVEL) as number;
  const site = output.siteIndex(declarations.find("init")?.token ?? start, TOP_LEVEL) ?? startSite;
  if (!declarations.find("license")) {
    diagnostics.error(start, `missing MODULE_LICENSE() in ${name}`, {
      help: 'Linux will not build a module without one: add MODULE_LICENSE("GPL");',
    });
  }

  for (const literal of units.flatMap((unit) => unit.literals)) listLiteral(output, literal);
  for (const symbol of units.flatMap(rootsOf)) linker.meaningOf(symbol);
  const [data, rest] = [topLevel(), topLevel()];
  listConstants(
    rest,
    units.flatMap((unit) => unit.constants),
  );
  declarations.write(rest);
  const definitions: string[] = [];
  for (const [symbol, code] of linker.needed) {
    if (symbol.kind === "variable") {
      definitions.push(variableCode(data, symbol, code));
      continue;
    }
    const face = functionCode(new Emitter(output, linker, symbol.name, RULES), symbol);
    const listing = symbol.library ? "" : `$module.statics.set(${quote(symbol.name)},${code});`;
    definitions.push(`const ${code}=${face};${listing}`);
  }

  const declare = (constants: Map<string, string>): string =>
    Array.from(constants, ([value, constant]) => `const ${constant}=${value};\n`).join("");
  const run = (out: Emitter): string => `yield*function*(){${out.declarations()}${out.flow}}();`;
  const body = `const $assembly=new $ModuleAssembly($module);${declare(output.loadConstants)}
    ${definitions.join("\n")}${run(data)}${run(rest)}
    $running.site=$sites[${site}];return $assembly.finish(${declarations.texts()})`;
  const evaluate = `function*($module){$enterFunction($module,$sites[${startSite}]);
    try{${body}}catch($error){$noteThrown($error);throw $error}finally{$leaveFunction($sites[${site}])}}`;
  const names = Object.keys(cRuntime).map((each) => `${each}:$${each}`);
  const undefinedSymbols = Array.from(linker.undefinedSymbols, ([symbol, use]) => ({
    name: symbol,
    from: "",
    site: output.siteIndex(use, TOP_LEVEL) ?? site,
  }));
  return {
    name,
    site,
    code: `{const{${names}}=$cRuntime;${declare(output.constants)}const $evaluate=(${evaluate});return $module=>$evaluate($module)}`,
    paths: output.paths,
    sites: output.sites,
    coverage: output.coverage,
    undefinedSymbols,
    dependencies: [],
    exports: declarations.textsOf("export"),
    literals: { numbers: [...output.numbers], strings: [...output.strings] },
    facts: gatherFacts(outlineOf(units)),
  };
}
