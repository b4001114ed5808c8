// Runs a real program so that its calls on /dev, /proc and /sys reach the emulated kernel. This is
// the place to start reading: docs/enter.md has the design.

import { mkdirSync, realpathSync } from "node:fs";
import { join } from "node:path";
import type { FromHost } from "../host/guest-protocol.ts";
import { MODULES } from "../host/home.ts";
import { causeOf, Refusal } from "../host/refusal.ts";
import type { Terminal } from "../host/terminal.ts";
import { ECHILD, EIO } from "../kernel/core/errno.ts";
import type { MemoryAnswer, MemoryRequest } from "../user/programs/events.ts";
import { Status } from "../user/status.ts";
import { environmentFor, interactiveShell } from "./environment.ts";
import { Family } from "./family.ts";
import { checkMachine, confine, spawnStopped } from "./launch.ts";
import { Link, type LinkListener } from "./link.ts";
import { Thread } from "./process.ts";
import { StandIns } from "./real-files.ts";
import { sendSignal, signalOwner } from "./signals.ts";
import type { Surroundings } from "./system-call.ts";
import { libc, pinned } from "./tracing/libc.ts";
import { fail } from "./tracing/memory.ts";

/** WNOHANG, and threads as well as processes. */
const WAIT_OPTIONS = 0x40000001;
/** The next stop usually comes this soon, and looking for it is quicker than being woken. */
const VIGIL_MS = 0.25;
/** The terminal sends these to the program as well, which is the one to act on them. */
const IGNORED = ["SIGINT", "SIGQUIT"] as const;
const PASSED_ON = { SIGHUP: 1, SIGTERM: 15 } as const;
const SIGKILL = 9;

class Supervisor implements Surroundings, LinkListener {
  release = "";
  standIns = new StandIns("", "");
  private readonly links: Link[] = [];
  private connection: Promise<Link> | undefined;
  private readonly family = new Family(this, this.links, (error) => this.reject(error));
  private readonly warnings = new Set<string>();
  private readonly waitStatus = pinned(4);
  private first = 0;
  private status: number | undefined;
  private metBug = false;
  private watching = false;
  private activeAt = 0;
  private resolve: () => void = () => {};
  private reject: (error: unknown) => void = () => {};

  constructor(
    private readonly terminal: Terminal,
    private readonly home: string,
  ) {}

  async run(argv: readonly string[], environment: NodeJS.ProcessEnv): Promise<number> {
    this.release = (await this.connect()).release;
    mkdirSync(join(this.home, MODULES), { recursive: true });
    this.standIns = new StandIns(this.release, realpathSync(join(this.home, MODULES)));
    const finished = new Promise<void>((resolve, reject) =>
      Object.assign(this, { resolve, reject }),
    );
    const listeners = [
      ["SIGCHLD", () => this.watch()] as const,
      ...IGNORED.map((name) => [name, () => {}] as const),
      ...Object.entries(PASSED_ON).map(
        ([name, signal]) => [name, () => libc.kill(this.first, signal)] as const,
      ),
    ];
    for (const [name, listener] of listeners) process.on(name, listener);
    // A signal's listener does not keep Node running, and there may be no host to do so.
    const keepAlive = setInterval(() => this.watch(), 1000);
    try {
      this.first = spawnStopped(argv, environment);
      const thread = new Thread(this.first);
      this.family.threads.set(this.first, thread);
      this.watch();
      await Promise.race([confine(thread, this).then(() => this.family.run(thread)), finished]);
      await finished;
      return this.status || (this.metBug ? Status.bug : 0);
    } finally {
      this.killAll();
      clearInterval(keepAlive);
      for (const [name, listener] of listeners) process.off(name, listener);
      for (const link of this.links) link.close();
    }
  }

  kernel(): Promise<Link> {
    return (this.connection ?? this.connect()).catch(() => fail(EIO));
  }

  warn(message: string): void {
    if (!this.warnings.has(message)) this.terminal.err(`kmod enter: ${message}\n`);
    this.warnings.add(message);
  }

  notice(notice: FromHost, link: Link): void {
    if (notice.kind === "print") this.terminal.err(notice.text);
    else if (notice.kind === "bug") this.metBug = true;
    else if (notice.kind === "signal") this.signal(notice);
    else if (notice.kind === "ready") {
      const files = [...this.family.threads.values()].flatMap(({ descriptors }) => [
        ...descriptors.values(),
      ]);
      const file = files.find(
        (each) => each.kind === "file" && each.link === link && each.id === notice.file,
      );
      if (file && this.isInside(file.async?.owner ?? 0)) signalOwner(file, notice.reason);
    }
  }

  askAboutMemory({ thread: id, stores, address, size, write }: MemoryRequest): MemoryAnswer {
    const thread = this.family.threads.get(id);
    if (!thread || thread.gone) return write ? 0 : "";
    const { memory } = thread;
    thread.store(stores);
    return write ? memory.room(address, size) : memory.readSome(address, size).toString("base64");
  }

  /** Commands inside cannot start a host, so this starts the next one at once. */
  lost(why: string): void {
    if (this.status !== undefined) return;
    const hadFiles = [...this.family.threads.values()].some(
      ({ descriptors }) => descriptors.size > 0,
    );
    if (hadFiles || !/^the kernel was (halted|rebooted)$/.test(why)) {
      this.terminal.err(`kmod enter: ${why}. Files that were open in it now give EIO\n`);
    }
    this.connect().catch(() => {});
  }

  private connect(): Promise<Link> {
    const link = new Link(this);
    this.links.push(link);
    this.connection = link.connect(this.terminal, this.home).catch((error) => {
      this.connection = undefined;
      if (this.first) this.warn(causeOf(error));
      throw error;
    });
    return this.connection;
  }

  private signal({ process, signal, details }: FromHost & { kind: "signal" }): void {
    if (this.isInside(process)) sendSignal(process, signal, details);
  }

  /** A driver's signal reaches only traced processes, and the groups that those lead. */
  private isInside(process: number): boolean {
    return this.family.threads.has(Math.abs(process));
  }

  private watch(): void {
    this.activeAt = performance.now();
    if (this.watching) return;
    this.watching = true;
    const look = (): void => {
      if (this.collect()) this.activeAt = performance.now();
      this.watching = performance.now() - this.activeAt < VIGIL_MS;
      if (this.watching) setImmediate(look);
    };
    setImmediate(look);
  }

  /** Takes every stop and exit that has come, and says whether there were any. */
  private collect(): boolean {
    for (let any = false; ; any = true) {
      const id = libc.waitpid(-1, this.waitStatus, WAIT_OPTIONS);
      if (id === -ECHILD && this.status !== undefined) this.resolve();
      if (id <= 0) return any;
      const status = this.waitStatus.readInt32LE();
      if ((status & 0xff) === 0x7f) this.family.stopped(id, (status >> 8) & 0xff, status >> 16);
      else this.ended(id, status & 0x7f ? 128 + (status & 0x7f) : (status >> 8) & 0xff);
    }
  }

  /** What the first program leaves running is killed, and its files are released. */
  private ended(id: number, status: number): void {
    const retired = this.family.ended(id);
    if (id === this.first) this.status = status;
    if (this.status === undefined) return;
    this.killAll();
    if (this.family.threads.size === 0) retired.then(this.resolve, this.resolve);
  }

  private killAll(): void {
    for (const id of this.family.threads.keys()) libc.kill(id, SIGKILL);
  }
}

/**
 * Runs a command, or with none the user's shell. It gives the status as a shell would, except that
 * a 0 becomes 3 if a module's bug was met.
 */
export function enter(
  command: readonly string[],
  terminal: Terminal,
  home: string,
): Promise<number> {
  if (process.env.KMOD_ENTERED)
    throw new Refusal("this is inside `kmod enter` already, and it cannot be nested");
  checkMachine();
  const { argv, variables } =
    command.length > 0 ? { argv: command, variables: {} } : interactiveShell();
  return new Supervisor(terminal, home).run(argv, { ...environmentFor(home), ...variables });
}
