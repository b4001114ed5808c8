// Compiles a module that is written in C. This is the place to start reading: a stage to a folder.
import { posix } from "node:path";
import { LoadError, type LoadProblem, withTexts } from "../load-error.ts";
import type { ModuleSources, ObjectCode } from "../object-code.ts";
import { generateCode } from "./codegen/module.ts";
import { CompilationStopped, type Diagnostic, Diagnostics } from "./diagnostics.ts";
import { kernelLayout } from "./kernel-layout.ts";
import { parseUnit } from "./parser/unit.ts";
import { preprocess } from "./preprocessor/preprocess.ts";
import { problemOf } from "./problems.ts";
import { builtUnit, moduleNameOf, preprocessorInput } from "./settings.ts";
import { blamed } from "./token.ts";

const MAX_WARNINGS = 50;

function translate(sources: ModuleSources, diagnostics: Diagnostics): ObjectCode | undefined {
  const { entry, files, c } = sources;
  const texts = new Map(Object.entries(files).map(([path, text]) => [posix.normalize(path), text]));
  const read = (path: string) => texts.get(posix.normalize(path));
  const build = sources.builds?.[entry];
  const paths = build ? Object.keys(build.files) : [entry, ...(c?.sources ?? [])];
  const units = paths.map((file) => {
    if (read(file) === undefined)
      throw new LoadError("the source of this file is missing", { file });
    const [path, input] = build
      ? builtUnit(build, file, read)
      : [file, preprocessorInput(entry, c, read)];
    return parseUnit(preprocess(path, input, diagnostics), diagnostics, { kernelLayout });
  });
  if (diagnostics.errors > 0) return undefined;
  const name = moduleNameOf(entry, build ?? c);
  return generateCode(units, { name, sources: { entry: paths[0] ?? entry, files } }, diagnostics);
}

/** Each once, though a header may be read for several files, or a macro repeat its argument. */
function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const keyOf = ({ at, message }: Diagnostic) => {
    const { source, line, column } = blamed(at);
    return [source.path, line, column, message].join();
  };
  return [...new Map(diagnostics.map((each) => [keyOf(each), each])).values()];
}

/** Each stage goes through a whole file, so what they report is out of order. */
function inSourceOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const files = diagnostics.map(({ at }) => blamed(at).source.path);
  return diagnostics.toSorted((first, second) => {
    const [a, b] = [blamed(first.at), blamed(second.at)];
    return files.indexOf(a.source.path) - files.indexOf(b.source.path) || a.line - b.line;
  });
}

function problemsOf({ list }: Diagnostics, severity: Diagnostic["severity"]): LoadProblem[] {
  const wanted = list.filter((each) => each.severity === severity);
  const shown = wanted.filter(({ at }) => severity === "error" || !blamed(at).source.library);
  return inSourceOrder(distinct(shown).slice(0, MAX_WARNINGS)).map(problemOf);
}

/** Says which module each undefined symbol is expected from, as far as that is known. */
function withProviders(object: ObjectCode, { providers = [] }: ModuleSources): ObjectCode {
  const providerOf = (name: string) => providers.find(({ symbol }) => symbol === name);
  const files = object.undefinedSymbols.flatMap(({ name }) => providerOf(name)?.file || []);
  return {
    ...object,
    undefinedSymbols: object.undefinedSymbols.map((symbol) => {
      return { ...symbol, from: providerOf(symbol.name)?.module ?? "" };
    }),
    dependencies: [...new Set(files)],
  };
}

/** It throws a LoadError that has every error and warning, if there is any error. */
export function compileC(sources: ModuleSources): ObjectCode {
  const diagnostics = new Diagnostics();
  let object: ObjectCode | undefined;
  try {
    object = translate(sources, diagnostics);
  } catch (error) {
    if (!(error instanceof CompilationStopped)) throw error;
  }
  const [first, ...errors] = problemsOf(diagnostics, "error");
  const warnings = problemsOf(diagnostics, "warning");
  if (first) throw new LoadError(first.message, { ...first, others: [...errors, ...warnings] });
  return {
    ...withProviders(object as ObjectCode, sources),
    warnings: warnings.map((warning) => withTexts(warning, () => undefined)),
  };
}
