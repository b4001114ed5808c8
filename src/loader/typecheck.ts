// What `kmod build` adds to compiling: the type checker, set up so that a module needs no project.
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import type * as TypeScript from "typescript";
import { isCSource } from "./c/settings.ts";
import { isBuiltModule } from "./kbuild/ko-file.ts";
import { LoadError } from "./load-error.ts";
import { candidatePaths, isRelative } from "./resolve.ts";
import { readSources } from "./sources.ts";

const require = createRequire(import.meta.url);

/** What the loader allows and only Node's or the DOM's declarations describe. */
const GLOBALS = `
declare module "*.c";
declare class TextEncoder { encode(text?: string): Uint8Array }
declare class TextDecoder { constructor(encoding?: string); decode(bytes?: ArrayBufferView | ArrayBuffer): string }`;

/** The declarations of "kmod" and "kmod/legacy", or their source when that is what is running. */
function libraryPaths(): Record<string, string> {
  const root = dirname(require.resolve("kmod/package.json"));
  const path = (name: string) =>
    import.meta.url.endsWith(".ts")
      ? join(root, `src/${name}.ts`)
      : join(root, `dist/types/${name}.d.ts`);
  return { kmod: path("index"), "kmod/legacy": path("legacy") };
}

function compilerOptions(ts: typeof TypeScript): TypeScript.CompilerOptions {
  return {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    moduleDetection: ts.ModuleDetectionKind.Force,
    lib: ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts"],
    types: [],
    strict: true,
    allowJs: true,
    allowImportingTsExtensions: true,
    skipLibCheck: true,
    noEmit: true,
  };
}

/** Serves the modules' files as the loader decoded and resolved them, so that the two agree. */
function compilerHost(
  ts: typeof TypeScript,
  options: TypeScript.CompilerOptions,
  texts: Map<string, string>,
): TypeScript.CompilerHost {
  const host = ts.createCompilerHost(options);
  const libraries = new Map(Object.entries(libraryPaths()));
  const { readFile } = host;
  host.readFile = (path) => texts.get(path) ?? readFile(path);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  host.resolveModuleNameLiterals = (literals, importer) =>
    literals.map(({ text }) => {
      const own = isRelative(text)
        ? candidatePaths(importer, text).find((path) => texts.has(path))
        : undefined;
      const path = own ?? libraries.get(text);
      if (!path) return ts.resolveModuleName(text, importer, options, host);
      const extension = /(\.d)?\.\w+$/.exec(path)?.[0] ?? ts.Extension.Ts;
      return { resolvedModule: { resolvedFileName: path, extension } };
    });
  return host;
}

/** The complaint and its innermost reason, without the steps between or the paths of our files. */
function brief(message: string): string {
  const [complaint, ...reasons] = message.replace(/import\("[^"]*"[^)]*\)\./g, "").split("\n");
  return [complaint, ...reasons.slice(-1).map((reason) => reason.trim())].join("\n  ");
}

/** The type errors in these modules and the files that they import, and any file that is unreadable. */
export function typecheck(paths: string[], cwd: string = process.cwd()): LoadError[] {
  const errors: LoadError[] = [];
  const texts = new Map<string, string>();
  const typedAs = new Map<string, string>();
  for (const path of paths.filter((each) => !isCSource(each) && !isBuiltModule(each))) {
    try {
      for (const [file, text] of Object.entries(readSources(path, cwd).files)) {
        if (isCSource(file) || /\.(h|inc|def)$/.test(file)) continue;
        texts.set(resolve(cwd, file), text);
        typedAs.set(resolve(cwd, file), file);
      }
    } catch (error) {
      if (!(error instanceof LoadError)) throw error;
      errors.push(error);
    }
  }
  if (texts.size === 0) return errors;

  const ts = require("typescript") as typeof TypeScript;
  const options = compilerOptions(ts);
  texts.set("/kmod-globals.d.ts", GLOBALS);
  const program = ts.createProgram([...texts.keys()], options, compilerHost(ts, options, texts));
  for (const [location, file] of typedAs) {
    const source = program.getSourceFile(location);
    if (!source) {
      const message = "its name must end in .ts, .mts or .js for its types to be checked";
      errors.push(new LoadError(message, { file }));
      continue;
    }
    const syntactic = program.getSyntacticDiagnostics(source);
    const diagnostics = syntactic.length > 0 ? syntactic : program.getSemanticDiagnostics(source);
    for (const { start, messageText } of diagnostics) {
      const { line, character } = source.getLineAndCharacterOfPosition(start ?? 0);
      const where = { file, text: source.text, line: line + 1, column: character + 1 };
      errors.push(new LoadError(brief(ts.flattenDiagnosticMessageText(messageText, "\n")), where));
    }
  }
  return errors;
}
