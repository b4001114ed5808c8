// Runs a file of plain TypeScript that exports scenarios. It needs no node_modules: its
// "kmod/testing" is this very copy, and the compiler takes its types out.
import { readFileSync, statSync } from "node:fs";
import { createRequire, SourceMap } from "node:module";
import { dirname, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import type * as TypeScript from "typescript";
import type { Position } from "../kernel/core/finding.ts";
import { decodeText } from "../loader/decode.ts";
import { libraries } from "../loader/kernel-exports.ts";
import { LoadError } from "../loader/load-error.ts";
import { candidatePaths, isRelative } from "../loader/resolve.ts";
import type { Failure } from "../report/results.ts";
import { codeFrame } from "../report/text.ts";
import * as testing from "../testing.ts";
import { definitionOf, type ScenarioDefinition } from "./scenario.ts";

const LIBRARIES: Record<string, unknown> = { ...libraries, "kmod/testing": testing };
const RUNNERS = ["vitest", "node:test"];
/** On a name in stack traces. node:assert would quote the wrong text from a file that exists. */
const COMPILED = ".compiled";
const IMPORT_META = "__importMeta";
/** A call that fails in a task is deep inside the kernel, below the scenario's own frame. */
const STACK_FRAMES = 60;

interface Unit {
  readonly file: string;
  readonly text: string;
  readonly map: SourceMap;
  readonly exports: Record<string, unknown>;
}

function transpile(text: string, file: string): TypeScript.TranspileOutput {
  const ts = createRequire(import.meta.url)("typescript") as typeof TypeScript;
  const replaceImportMeta: TypeScript.TransformerFactory<TypeScript.SourceFile> = (context) => {
    const visit = (node: TypeScript.Node): TypeScript.Node =>
      ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword
        ? ts.factory.createIdentifier(IMPORT_META)
        : ts.visitEachChild(node, visit, context);
    return (source) => ts.visitEachChild(source, visit, context);
  };
  const output = ts.transpileModule(text, {
    fileName: "scenario.ts",
    reportDiagnostics: true,
    transformers: { before: [replaceImportMeta] },
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.CommonJS,
      esModuleInterop: true,
      sourceMap: true,
    },
  });
  const [problem] = output.diagnostics ?? [];
  if (!problem) return output;
  const { line = 0, character = 0 } =
    problem.file?.getLineAndCharacterOfPosition(problem.start ?? 0) ?? {};
  const message = ts.flattenDiagnosticMessageText(problem.messageText, "\n");
  throw new LoadError(`syntax error: ${message}`, {
    file,
    text,
    line: line + 1,
    column: character + 1,
  });
}

export class ScenarioFile {
  /** By the name of the export. */
  readonly scenarios = new Map<string, ScenarioDefinition>();
  private readonly units = new Map<string, Unit>();

  /** It throws a LoadError if the file cannot be run, or exports no scenario. */
  constructor(
    readonly file: string,
    readonly cwd: string,
  ) {
    Error.stackTraceLimit = STACK_FRAMES;
    for (const [name, value] of Object.entries(this.evaluate())) {
      const definition = definitionOf(value);
      if (definition) this.scenarios.set(name, definition);
    }
    if (this.scenarios.size > 0) return;
    const help = 'Write `export default scenario((kernel) => { ... })`, from "kmod/testing".';
    throw new LoadError("this file exports no scenario", { file, help });
  }

  /** What a scenario threw, at the line of its own that it came from. */
  describe(error: unknown): Failure {
    const whole = (
      error instanceof Error ? `${error.name}: ${error.message}` : String(error)
    ).trimEnd();
    const message = whole.replace(/\s*\n\s*/g, " ").slice(0, 200);
    const origin = this.originOf(error);
    if (!origin) return { message, text: whole };
    const { text, ...position } = origin;
    const where = `${position.file}:${position.line}:${position.column}`;
    return { message, text: `${where}: ${whole}\n\n${codeFrame(text, position)}`, position };
  }

  private originOf(error: unknown): (Position & { text: string }) | undefined {
    const stack = error instanceof Error ? (error.stack ?? "") : "";
    for (const frame of stack.split("\n")) {
      const [, line, column] = /:(\d+):(\d+)\)?$/.exec(frame) ?? [];
      const unit = [...this.units].find(([path]) => frame.includes(`${path}${COMPILED}:`))?.[1];
      const entry = line && unit?.map.findEntry(Number(line) - 1, Number(column) - 1);
      if (!unit || !entry || !("originalLine" in entry)) continue;
      const { file, text } = unit;
      return { file, text, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
    }
    return undefined;
  }

  private evaluate(): Record<string, unknown> {
    try {
      return this.load(resolve(this.cwd, this.file));
    } catch (error) {
      if (error instanceof LoadError) throw error;
      const message = error instanceof Error ? error.message.split("\n")[0] : undefined;
      throw new LoadError(message ?? String(error), this.originOf(error) ?? { file: this.file });
    }
  }

  private load(path: string): Record<string, unknown> {
    const known = this.units.get(path);
    if (known) return known.exports;
    const file = this.units.size === 0 ? this.file : relative(this.cwd, path);
    const text = decodeText(readFileSync(path), file);
    if (/^export default (defineModule|kunit_test_suites?)\(/m.test(text)) {
      const help = `A scenario loads it: kernel.insmod("./NAME.ts"). \`kmod check\` needs no scenario.`;
      throw new LoadError("this is a module, which runs only inside a kernel", { file, help });
    }
    const { outputText, sourceMapText = "" } = transpile(text, file);
    const exports = {};
    this.units.set(path, { file, text, map: new SourceMap(JSON.parse(sourceMapText)), exports });
    const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
    const run = compileFunction(outputText, ["exports", "require", IMPORT_META], {
      filename: path + COMPILED,
    });
    run(exports, (specifier: string) => this.import(specifier, path), meta);
    return exports;
  }

  private import(specifier: string, importer: string): unknown {
    if (Object.hasOwn(LIBRARIES, specifier)) return LIBRARIES[specifier];
    if (RUNNERS.includes(specifier)) {
      throw new Error(`a file that imports ${specifier} is for that to run: use node:assert here`);
    }
    const own = isRelative(specifier) && !specifier.endsWith(".json");
    const path =
      own &&
      candidatePaths(importer, specifier).find((candidate) =>
        statSync(candidate, { throwIfNoEntry: false })?.isFile(),
      );
    return path ? this.load(path) : createRequire(importer)(specifier);
  }
}
