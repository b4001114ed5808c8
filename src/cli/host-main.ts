// Where the host's process starts.
import { serve } from "../host/server.ts";
import { warmUp } from "../loader/compile.ts";
import { Status } from "../user/status.ts";
import { execute } from "./execute.ts";
import { hostCommand } from "./table.ts";

/** The compiler is loaded while the host is idle, so that neither the first command nor the first edit pays. */
const IDLE_MS = 250;
let warm = false;
let idleTimer: NodeJS.Timeout | undefined;

function warmUpOnce(): void {
  if (!warm) warmUp();
  warm = true;
}

void serve(async (argv, terminal, host) => {
  const entry = hostCommand(argv);
  if (!entry) {
    terminal.err("kmod: the host has no such command\n");
    return Status.usage;
  }
  const status = await execute(argv, entry, { ...terminal, host });
  clearTimeout(idleTimer);
  if (!warm) idleTimer = setTimeout(warmUpOnce, IDLE_MS);
  return status;
});
