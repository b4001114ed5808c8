// The background process: it serves the folder that it was started in, for as long as it is needed.

import { rmSync, statSync, truncateSync, writeSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { Connection } from "./connection.ts";
import { standForElection } from "./election.ts";
import { removeGuestFolders } from "./guest-link.ts";
import { LOG, SOCKET } from "./home.ts";
import { Host } from "./host.ts";
import { buildId } from "./installation.ts";
import type { Request } from "./protocol.ts";
import { watchGrowth } from "./resource-limits.ts";
import type { Terminal } from "./terminal.ts";

export type CommandRunner = (
  argv: readonly string[],
  terminal: Terminal,
  host: Host,
) => Promise<number>;

const IDLE_MS = (Number(process.env.KMOD_IDLE_SECONDS) || 600) * 1000;
const PATROL_MS = Math.min(IDLE_MS, 5000);
/** How long commands get to say their last words, once the host has decided to go. */
const FAREWELL_MS = 1000;
/** A host that lives this long has got over whatever crashed the ones before it. */
const PROBATION_MS = 60_000;

const OTHER_BUILD =
  "kmod: the running kernel belongs to another build of kmod. `kmod reboot` replaces it; " +
  "to keep it, `kmod save FILE`, `kmod halt` and `kmod restore FILE`\n";

class Server {
  readonly listener = createServer(
    (socket) =>
      new Connection(socket, (request, connection) => void this.answer(request, connection)),
  );
  private readonly build = buildId();
  private readonly host: Host;
  private commands = 0;
  private lastCommandAt = performance.now();
  private leaving = false;

  constructor(
    private readonly home: string,
    private readonly run: CommandRunner,
  ) {
    this.host = new Host(home);
  }

  private async answer(request: Request, connection: Connection): Promise<void> {
    const [verb = ""] = request.argv;
    const foreign = request.build !== this.build && !["halt", "status", "save"].includes(verb);
    if (foreign && !this.leaving && (verb === "reboot" || this.isDispensable())) {
      if (verb === "reboot") this.host.halt();
      else this.host.suspend();
      this.leave();
    }
    if (this.leaving) {
      connection.close();
      return this.exitIfDone();
    }

    const terminal = connection.accept(request);
    if (!terminal) return connection.close();
    this.commands++;
    if (foreign) terminal.err(OTHER_BUILD);
    const status = foreign ? 1 : await this.run(request.argv, terminal, this.host);
    const last = this.commands === 1 || verb === "halt";
    if (last && !this.host.running) this.leave();
    await connection.sendStatus(status);
    this.commands--;
    this.lastCommandAt = performance.now();
    if (this.commands === 0 && !this.host.running) this.leave();
    // The client waits for the connection to close, so after `kmod halt` the process is gone.
    this.exitIfDone();
    connection.close();
  }

  private isDispensable(): boolean {
    return this.commands === 0 && !this.host.inUse;
  }

  private leave(): void {
    if (this.leaving) return;
    this.leaving = true;
    this.host.retire();
    rmSync(SOCKET, { force: true });
    this.listener.close();
    setTimeout(() => process.exit(0), FAREWELL_MS);
  }

  private exitIfDone(): void {
    if (this.leaving && this.commands === 0) process.exit(0);
  }

  /** Ends a host that nobody needs, or that nobody can reach because its folder has gone. */
  patrol(): void {
    const socket = () => statSync(join(this.home, SOCKET), { throwIfNoEntry: false })?.ino;
    const own = socket();
    setInterval(() => {
      if (!this.leaving && socket() !== own) process.exit(0);
      const idle = performance.now() - this.lastCommandAt >= IDLE_MS;
      if (!this.isDispensable() || (this.host.running && !idle)) return;
      this.host.suspend();
      this.leave();
      this.exitIfDone();
    }, PATROL_MS);
    setTimeout(() => statSync(LOG, { throwIfNoEntry: false }) && truncateSync(LOG), PROBATION_MS);
  }
}

/** In the form of V8's own last words, which is what `recentCrashes` looks for. */
function crash(error: unknown): never {
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  try {
    writeSync(2, `FATAL ERROR: ${message}\n${stack}\n`);
  } finally {
    process.exit(70);
  }
}

export async function serve(run: CommandRunner): Promise<void> {
  process.umask(0o077);
  process.on("uncaughtException", crash);
  const server = new Server(process.cwd(), run);
  if (!(await standForElection(server.listener))) process.exit(0);
  removeGuestFolders(process.cwd());
  server.patrol();
  watchGrowth();
}
