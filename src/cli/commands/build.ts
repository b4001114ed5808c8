import { Misuse } from "../../host/refusal.ts";
import type { Terminal } from "../../host/terminal.ts";
import type { UndefinedSymbol } from "../../kernel/core/image.ts";
import { INVALID_MODULE } from "../../kernel/module/findings.ts";
import type { CompiledModule } from "../../loader/compile.ts";
import { isModuleFolder } from "../../loader/kbuild/folder.ts";
import { LoadError, type LoadProblem } from "../../loader/load-error.ts";
import { typecheck } from "../../loader/typecheck.ts";
import {
  escapeControls,
  formatFindings,
  formatLoadError,
  formatProblems,
} from "../../report/text.ts";
import { Status } from "../../user/status.ts";
import {
  type COptions,
  type ModuleRequest,
  manyModules,
  settingsOf,
  withCOptions,
} from "../c-options.ts";
import type { CliCommand } from "../command.ts";
import { installModules, makeClean, makeModules, type Say } from "../kbuild.ts";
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

interface Options extends COptions {
  clean?: boolean;
  install?: boolean;
  quiet?: boolean;
}

function make(folder: string, options: Options, terminal: Terminal): number {
  const say: Say = (step, path) =>
    void (options.quiet || terminal.out(`  ${step.padEnd(7)} ${escapeControls(path)}\n`));
  if (options.clean) return makeClean(folder, terminal.cwd, say);
  if (options.install) return installModules(folder, terminal.cwd, say);
  return makeModules(folder, settingsOf(options), terminal, say);
}

export default {
  examples: [
    "kmod build hello.ts mailbox.c",
    "kmod build --linux 5.15 main.c queue.c",
    "kmod build lab3/",
  ],
  define: (command) =>
    withCOptions(command)
      .argument("<modules...>", "their C or TypeScript files, or a folder with a Makefile")
      .option("--clean", "for a folder: remove what was built there")
      .option("--install", "for a folder: put what was built where modprobe looks")
      .option("-q, --quiet", "for a folder: do not list the steps"),

  async run(terminal, [files]: [string[]], options: Options) {
    const { cwd, stderr } = terminal;
    const folders = files.filter((file) => isModuleFolder(file, cwd));
    if (folders.length === files.length)
      return Math.max(...folders.map((folder) => make(folder, options, terminal)));
    if (folders.length > 0 || options.clean || options.install) {
      throw new Misuse(
        `${files.find((file) => !folders.includes(file))} is no folder with a Makefile or a Kbuild file`,
      );
    }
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
