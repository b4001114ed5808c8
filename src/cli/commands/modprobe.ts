import { LoadError } from "../../loader/load-error.ts";
import { idleFlag } from "../arguments.ts";
import { type COptions, oneModule, withCOptions } from "../c-options.ts";
import type { CliCommand, Session } from "../command.ts";
import { runInKernel } from "../kernel.ts";
import {
  adviseOnModule,
  compileWithDependencies,
  examplesDirectory,
  findModule,
} from "../module-files.ts";
import { hint, showWarnings } from "../printing.ts";

interface Options extends COptions {
  remove?: boolean;
  all?: boolean;
  quiet?: boolean;
  dryRun?: boolean;
}

function notFound(session: Session, { quiet }: Options, word: string, detail: string): number {
  if (quiet) return 1;
  session.err(`modprobe: FATAL: Module ${word} not found${detail}\n`);
  const advice = adviseOnModule(word, session.cwd);
  if (advice) hint(session, advice);
  return 1;
}

async function load(
  session: Session,
  word: string,
  words: string[],
  options: Options,
): Promise<number> {
  const file = findModule(word, session.cwd);
  if (!file) return notFound(session, options, word, ` in directory ${examplesDirectory()}`);
  const [request, args] = oneModule(file, words, options);
  try {
    const modules = compileWithDependencies(request, session.cwd, session.host.compileOptions);
    showWarnings(session, modules);
    if (options.dryRun) return 0;
    const dependencies = modules.slice(0, -1).map(({ sources }) => sources.entry);
    return await runInKernel(session, { verb: "modprobe", file, args, dependencies }, modules);
  } catch (error) {
    if (!(error instanceof LoadError) || error.errno === undefined) throw error;
    return notFound(session, options, error.file, `: ${error.message}`);
  }
}

export default {
  examples: ["kmod modprobe mailbox", "kmod modprobe client.ts speed=3", "kmod modprobe -r client"],
  define: (command) =>
    withCOptions(command)
      .argument("<module>", "its C or TypeScript file, or the name of a bundled example")
      .argument("[parameters...]", "more .c files, and name=value; with -r, more modules")
      .option("-a, --all", "load each of these modules, with no parameters")
      .option("-q, --quiet", "say nothing of a module that is not found")
      .option("-n, --dry-run", "find and compile it, and load nothing")
      .addOption(idleFlag("-v, --verbose"))
      .addOption(idleFlag("-f, --force"))
      .option("-r, --remove", "unload it, and then what it imported if nothing else uses that"),

  async run(session, [word, words]: [string, string[]], options: Options) {
    if (options.remove)
      return runInKernel(session, { verb: "modprobe -r", names: [word, ...words] });
    if (!options.all) return load(session, word, words, options);
    let status = 0;
    for (const each of [word, ...words])
      status = (await load(session, each, [], options)) || status;
    return status;
  },
} satisfies CliCommand;
