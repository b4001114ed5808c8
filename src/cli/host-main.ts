// Where the host's process starts.
import { serve } from "../host/server.ts";
import { warmUp } from "../loader/compile.ts";
import { Status } from "../user/status.ts";
import type { Entry, Session } from "./command.ts";
import { execute } from "./execute.ts";
import { hostCommand } from "./table.ts";

/** The compilers are loaded while the host is idle, so that neither the first command nor the first edit pays. */
const IDLE_MS = 250;
const cold: ("TypeScript" | "C")[] = ["TypeScript", "C"];
let idleTimer: NodeJS.Timeout | undefined;

/** `kmod enter` runs in the user's own process, which asks the host for this. */
const GUEST_SESSION: Entry<Session> = [
  "The kernel",
  "serve real programs",
  () => import("./guest-session.ts"),
];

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
  const entry = argv[0] === "enter" ? GUEST_SESSION : hostCommand(argv);
  if (!entry) {
    terminal.err("kmod: the host has no such command\n");
    return Status.usage;
  }
  const status = await execute(argv, entry, { ...terminal, host });
  warmUpWhenIdle();
  return status;
});
