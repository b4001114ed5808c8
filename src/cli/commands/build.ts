import type { Terminal } from "../../host/terminal.ts";
import type { UndefinedSymbol } from "../../kernel/core/image.ts";
import { INVALID_MODULE } from "../../kernel/module/findings.ts";
import type { CompiledModule } from "../../loader/compile.ts";
import { LoadError, type LoadProblem } from "../../loader/load-error.ts";
import { typecheck } from "../../loader/typecheck.ts";
import { formatFindings, formatLoadError, formatProblems } from "../../report/text.ts";
import { Status } from "../../user/status.ts";
import { type COptions, type ModuleRequest, manyModules, withCOptions } from "../c-options.ts";
import type { CliCommand } from "../command.ts";
import { compileFile } from "../module-files.ts";
import { examine } from "../module-info.ts";

/** What Linux's modpost refuses. */
function undefinedSymbol({ name, site: { source, line, column } }: UndefinedSymbol): LoadProblem {
  const message = `"${name}" is undefined`;
  const help =
    "Name the file that defines it too, or keep the module that exports it beside this one.";
  return { message, file: source.path, line, column, text: source.text, help };
}

/** What is wrong with a module, short of TypeScript's types. */
function problemsWith(request: ModuleRequest, { cwd, stderr }: Terminal) {
  try {
    const { module, findings } = examine(compileFile(request, cwd), cwd);
    const invalid = findings.filter(({ kind }) => kind === INVALID_MODULE.kind);
    const missing = module.image.undefinedSymbols.filter(({ from }) => !from).map(undefinedSymbol);
    const refusal = formatProblems(missing, stderr) || formatFindings(invalid, stderr);
    return { refusal, warnings: formatProblems((module.image as CompiledModule).warnings, stderr) };
  } catch (error) {
    if (!(error instanceof LoadError)) throw error;
    return { refusal: formatLoadError(error, stderr), warnings: "" };
  }
}

export default {
  examples: ["kmod build hello.ts mailbox.c", "kmod build --linux 5.15 main.c queue.c"],
  define: (command) =>
    withCOptions(command).argument("<modules...>", "their C or TypeScript files"),

  async run(terminal, [files]: [string[]], options: COptions) {
    const { cwd, stderr } = terminal;
    const results = manyModules(files, options, cwd).map((request) => {
      return { file: request.file, ...problemsWith(request, terminal) };
    });
    const compiled = results.filter(({ refusal }) => !refusal).map(({ file }) => file);
    const typeErrors = typecheck(compiled, cwd).map((error) => formatLoadError(error, stderr));
    const errors = [...results.map(({ refusal }) => refusal), ...typeErrors].filter(Boolean);
    const warnings = results.map((result) => result.warnings).filter(Boolean);
    terminal.err([...new Set([...errors, ...warnings])].join("\n"));
    return errors.length > 0 ? Status.usage : Status.ok;
  },
} satisfies CliCommand<Terminal>;
