import type { Kernel } from "../../kernel/kernel.ts";
import { locksHeldBy } from "../../kernel/locking/lockdep/inspect.ts";
import { inspectTask } from "../../kernel/sched/inspect.ts";
import { formatColumns } from "../../report/columns.ts";
import { jsonOption } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { inspect } from "../kernel.ts";
import { printJson } from "../printing.ts";

const HEADINGS = ["PID", "STATE", "COMMAND", "AT", "WAITING FOR", "HOLDS"];

function describeTasks({ scheduler }: Kernel) {
  return [...scheduler.tasks].map((task) => ({ ...inspectTask(task), locks: locksHeldBy(task) }));
}

export default {
  examples: ["kmod ps"],
  define: (command) => command.addOption(jsonOption()),

  async run(session, _, { json }: { json?: boolean }) {
    const tasks = inspect(session, describeTasks);
    const rows = tasks.map(({ pid, state, comm, at = "-", waitingFor = "-", locks }) => {
      return [pid, state, comm, at, waitingFor, locks.map(({ name }) => name).join(", ") || "-"];
    });
    await (json ? printJson(session, tasks) : session.out(formatColumns([HEADINGS, ...rows])));
    return 0;
  },
} satisfies CliCommand;
