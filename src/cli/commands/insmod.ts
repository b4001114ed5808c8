import { LoadError } from "../../loader/load-error.ts";
import type { CliCommand } from "../command.ts";
import { runInKernel } from "../kernel.ts";
import { adviseOnModule, compileFile } from "../module-files.ts";
import { hint } from "../printing.ts";
import { watchModule } from "../watch.ts";

export default {
  examples: [
    "kmod insmod hello.ts",
    "kmod insmod hello.ts who=Ada times=2 dyndbg=+p",
    "kmod insmod --watch hello.ts",
  ],
  define: (command) =>
    command
      .argument("<module>", "its TypeScript file")
      .argument("[parameters...]", "name=value; dyndbg=+p turns pr_debug on")
      .option("-w, --watch", "reload it at each save, and print the log and the findings"),

  async run(session, [file, args]: [string, string[]], { watch }: { watch?: boolean }) {
    try {
      if (watch) return await watchModule(session, file, args);
      const module = compileFile(file, session.cwd, session.host.compileOptions);
      return await runInKernel(session, { verb: "insmod", file, args }, [module]);
    } catch (error) {
      if (!(error instanceof LoadError) || error.errno === undefined) throw error;
      session.err(`insmod: ERROR: could not load module ${file}: ${error.message}\n`);
      const advice = adviseOnModule(file, session.cwd);
      if (advice) hint(session, advice);
      return 1;
    }
  },
} satisfies CliCommand;
