// Where the host's process starts.
import { serve } from "../host/server.ts";
import { warmUp } from "../loader/compile.ts";
import { Status } from "../user/status.ts";
import { execute } from "./execute.ts";
import { hostCommand } from "./table.ts";

/** The compilers are loaded while the host is idle, so that neither the first command nor the first edit pays. */
const IDLE_MS = 250;
const cold: ("TypeScript" | "C")[] = ["TypeScript", "C"];
let idleTimer: NodeJS.Timeout | undefined;

/** One at a time, so that a command which comes meanwhile waits for no more than that. */
function warmUpWhenIdle(): void {
  clearTimeout(idleTimer);
  if (cold.length === 0) return;
  idleTimer = setTimeout(() => {
    warmUp(cold.shift());
    warmUpWhenIdle();
  }, IDLE_MS);
}

void serve(async (argv, terminal, host) => {
  const entry = hostCommand(argv);
  if (!entry) {
    terminal.err("kmod: the host has no such command\n");
    return Status.usage;
  }
  const status = await execute(argv, entry, { ...terminal, host });
  warmUpWhenIdle();
  return status;
});
