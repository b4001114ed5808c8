import { compileSubject } from "../../check/subject.ts";
import { isModuleFolder } from "../../loader/kbuild/folder.ts";
import { LoadError } from "../../loader/load-error.ts";
import { idleFlag } from "../arguments.ts";
import { type COptions, oneModule, withCOptions } from "../c-options.ts";
import type { CliCommand } from "../command.ts";
import { runInKernel } from "../kernel.ts";
import { adviseOnModule, compileFile } from "../module-files.ts";
import { hint, showWarnings } from "../printing.ts";
import { watchModule } from "../watch.ts";

export default {
  examples: [
    "kmod insmod hello.ts",
    "kmod insmod hello.ts who=Ada times=2 dyndbg=+p",
    "kmod insmod main.c queue.c -I include -D DEBUG --linux 5.15 depth=4",
    "kmod insmod --watch hello.ts",
  ],
  define: (command) =>
    withCOptions(command)
      .argument("<module>", "its C or TypeScript file, its .ko, or a folder with its Makefile")
      .argument("[parameters...]", "more .c files, and name=value; dyndbg=+p turns pr_debug on")
      .addOption(idleFlag("-f, --force"))
      .addOption(idleFlag("-v, --verbose"))
      .option("-w, --watch", "reload it at each save, and print the log and the findings"),

  async run(session, [file, words]: [string, string[]], options: COptions & { watch?: boolean }) {
    const [request, args] = oneModule(file, words, options);
    try {
      if (options.watch) return await watchModule(session, request, args);
      const module = compileFile(request, session.cwd, session.host.compileOptions);
      showWarnings(session, [module]);
      if (module.dependencies.length > 0 && isModuleFolder(file, session.cwd)) {
        const modules = [...compileSubject(module.sources).modules.values()];
        const dependencies = modules.slice(0, -1).map(({ sources }) => sources.entry);
        return await runInKernel(session, { verb: "modprobe", file, args, dependencies }, modules);
      }
      return await runInKernel(session, { verb: "insmod", file, args }, [module]);
    } catch (error) {
      if (!(error instanceof LoadError) || error.errno === undefined) throw error;
      session.err(`insmod: ERROR: could not load module ${error.file}: ${error.message}\n`);
      const advice = adviseOnModule(error.file, session.cwd);
      if (advice) hint(session, advice);
      return 1;
    }
  },
} satisfies CliCommand;
