import { LoadError } from "../../loader/load-error.ts";
import type { CliCommand } from "../command.ts";
import { hint, runInKernel } from "../kernel.ts";
import { adviseOnModule, compileFile } from "../module-files.ts";

export default {
  examples: ["kmod insmod hello.ts", "kmod insmod hello.ts who=Ada times=2 dyndbg=+p"],
  define: (command) =>
    command
      .argument("<module>", "its TypeScript file")
      .argument("[parameters...]", "name=value; dyndbg=+p turns pr_debug on"),

  async run(session, [file, args]: [string, string[]]) {
    try {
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
