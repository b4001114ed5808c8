import { resolve } from "node:path";
import { Option } from "commander";
import { Misuse } from "../../host/refusal.ts";
import type { Terminal } from "../../host/terminal.ts";
import type { Module, ModuleDefinition } from "../../kernel/core/module.ts";
import { INVALID_MODULE } from "../../kernel/module/findings.ts";
import { parametersOf } from "../../kernel/module/parameters.ts";
import { LoadError } from "../../loader/load-error.ts";
import { escapeControls, formatFindings } from "../../report/text.ts";
import { Status } from "../../user/status.ts";
import { jsonOption } from "../arguments.ts";
import { type COptions, oneModule, withCOptions } from "../c-options.ts";
import type { CliCommand } from "../command.ts";
import { adviseOnModule, compileFile, findModule } from "../module-files.ts";
import { examine } from "../module-info.ts";
import { hint, printJson } from "../printing.ts";

interface Options extends COptions {
  field?: string;
  json?: boolean;
}

function describe(module: Module, definition: ModuleDefinition, filename: string) {
  const { version, description, author = [], license, alias = [], import_ns = [] } = definition;
  return {
    filename,
    version,
    description,
    author: [author].flat(),
    license,
    alias: [alias].flat(),
    import_ns: [import_ns].flat(),
    depends: [...new Set(module.image.undefinedSymbols.map(({ from }) => from))].filter(Boolean),
    name: module.name,
    vermagic: "6.12.0 SMP preempt mod_unload",
    parameters: parametersOf(module).map(({ name, type, mode, description }) => ({
      name,
      type,
      mode: `0${mode.toString(8)}`,
      description,
    })),
  };
}

function fieldsOf({ parameters, ...info }: ReturnType<typeof describe>): [string, string][] {
  const parm = parameters.map(({ name, type, description }) =>
    description ? `${name}:${description}${type ? ` (${type})` : ""}` : `${name}:${type}`,
  );
  return Object.entries({ ...info, depends: info.depends.join(","), parm }).flatMap(
    ([key, values]) => [values ?? []].flat().map((value): [string, string] => [key, value]),
  );
}

function compileIfFound(word: string, files: string[], options: COptions, cwd: string) {
  const file = findModule(word, cwd);
  if (file === undefined) return undefined;
  const [request, [extra]] = oneModule(file, files, options);
  if (extra !== undefined) throw new Misuse(`it takes one module, and ${extra} is no C file of it`);
  try {
    return compileFile(request, cwd);
  } catch (error) {
    if (
      error instanceof LoadError &&
      error.file === file &&
      error.message.startsWith("No such file")
    )
      return undefined;
    throw error;
  }
}

function fieldFlag(flags: string, field: string): Option {
  return new Option(flags, `the same as -F ${field}`).implies({ field });
}

export default {
  examples: ["kmod modinfo hello.ts", "kmod modinfo -F license mailbox"],
  define: (command) =>
    withCOptions(command)
      .argument("<module>", "its C or TypeScript file, or the name of a bundled example")
      .argument("[files...]", "its other .c files")
      .option("-F, --field <field>", "print only this field's values")
      .addOption(fieldFlag("-a, --author", "author"))
      .addOption(fieldFlag("-d, --description", "description"))
      .addOption(fieldFlag("-l, --license", "license"))
      .addOption(fieldFlag("-p, --parameters", "parm"))
      .addOption(fieldFlag("-n, --filename", "filename"))
      .addOption(jsonOption()),

  async run(terminal, [word, files]: [string, string[]], options: Options) {
    const { field, json } = options;
    const image = compileIfFound(word, files, options, terminal.cwd);
    if (!image) {
      terminal.err(`modinfo: ERROR: Module ${escapeControls(word)} not found.\n`);
      const advice = adviseOnModule(word, terminal.cwd);
      if (advice) hint(terminal, advice);
      return 1;
    }
    const { module, findings } = examine(image, terminal.cwd);
    if (!module.definition) {
      if (findings.length === 0) throw new Misuse("the module's top level does not end");
      terminal.err(formatFindings(findings, terminal.stderr));
      return findings.some(({ kind }) => kind === INVALID_MODULE.kind) ? Status.usage : Status.bug;
    }
    const info = describe(module, module.definition, resolve(terminal.cwd, image.sources.entry));
    const lines = fieldsOf(info).flatMap(([key, value]) => {
      if (field === undefined) return `${`${key}:`.padEnd(16)}${value}\n`;
      return key === field ? `${value}\n` : [];
    });
    await (json ? printJson(terminal, info) : terminal.out(escapeControls(lines.join(""))));
    return 0;
  },
} satisfies CliCommand<Terminal>;
