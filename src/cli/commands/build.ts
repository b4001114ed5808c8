import type { Terminal } from "../../host/terminal.ts";
import { INVALID_MODULE } from "../../kernel/module/findings.ts";
import { LoadError } from "../../loader/load-error.ts";
import { typecheck } from "../../loader/typecheck.ts";
import { formatFindings, formatLoadError } from "../../report/text.ts";
import { Status } from "../../user/status.ts";
import type { CliCommand } from "../command.ts";
import { compileFile } from "../module-files.ts";
import { examine } from "../module-info.ts";

/** What is wrong with a module, short of its types. */
function problemWith(file: string, terminal: Terminal): string | undefined {
  try {
    const { findings } = examine(compileFile(file, terminal.cwd), terminal.cwd);
    return formatFindings(
      findings.filter(({ kind }) => kind === INVALID_MODULE.kind),
      terminal.stderr,
    );
  } catch (error) {
    if (!(error instanceof LoadError)) throw error;
    return formatLoadError(error, terminal.stderr);
  }
}

export default {
  examples: ["kmod build hello.ts mailbox.ts"],
  define: (command) => command.argument("<modules...>", "their TypeScript files"),

  async run(terminal, [files]: [string[]]) {
    const refusals = files.map((file) => problemWith(file, terminal));
    const compiled = files.filter((_, index) => !refusals[index]);
    const typeErrors = typecheck(compiled, terminal.cwd).map((error) =>
      formatLoadError(error, terminal.stderr),
    );
    const problems = [...new Set([...refusals, ...typeErrors])].filter(Boolean);
    terminal.err(problems.join("\n"));
    return problems.length > 0 ? Status.usage : Status.ok;
  },
} satisfies CliCommand<Terminal>;
