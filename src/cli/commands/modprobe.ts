import { LoadError } from "../../loader/load-error.ts";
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

function notFound(session: Session, word: string, detail: string): number {
  session.err(`modprobe: FATAL: Module ${word} not found${detail}\n`);
  const advice = adviseOnModule(word, session.cwd);
  if (advice) hint(session, advice);
  return 1;
}

export default {
  examples: ["kmod modprobe mailbox", "kmod modprobe client.ts speed=3", "kmod modprobe -r client"],
  define: (command) =>
    withCOptions(command)
      .argument("<module>", "its C or TypeScript file, or the name of a bundled example")
      .argument("[parameters...]", "more .c files, and name=value; with -r, more modules")
      .option("-r, --remove", "unload it, and then what it imported if nothing else uses that"),

  async run(session, [word, words]: [string, string[]], options: COptions & { remove?: boolean }) {
    if (options.remove)
      return runInKernel(session, { verb: "modprobe -r", names: [word, ...words] });
    const file = findModule(word, session.cwd);
    if (!file) return notFound(session, word, ` in directory ${examplesDirectory()}`);
    const [request, args] = oneModule(file, words, options);
    try {
      const modules = compileWithDependencies(request, session.cwd, session.host.compileOptions);
      showWarnings(session, modules);
      const dependencies = modules.slice(0, -1).map(({ sources }) => sources.entry);
      return await runInKernel(session, { verb: "modprobe", file, args, dependencies }, modules);
    } catch (error) {
      if (!(error instanceof LoadError) || error.errno === undefined) throw error;
      return notFound(session, error.file, `: ${error.message}`);
    }
  },
} satisfies CliCommand;
