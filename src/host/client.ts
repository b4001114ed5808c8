// Runs a command in the host, which it starts if need be. Every command pays for what this imports.
import { closeSync, openSync, statSync, unlinkSync } from "node:fs";
import { connect, type Socket } from "node:net";
import { join } from "node:path";
import { Status } from "../user/status.ts";
import { homePath, LOG, recentCrashes, SOCKET, STARTING, secureHome } from "./home.ts";
import { buildId, hostProgram, lightEnvironment } from "./installation.ts";
import { encodeFrame, Frame, frameReader, type Request } from "./protocol.ts";
import { causeOf, Refusal } from "./refusal.ts";
import type { Streams } from "./terminal.ts";
import { watchHost } from "./watchdog.ts";

const LONGEST_SOCKET_PATH = 100;
const START_LIMIT_MS = 120_000;
/** After this long, whoever said that it was starting a host is taken to have died. */
const STARTER_TIMEOUT_MS = 3000;

/** With no signal, only the end of this process interrupts the command. */
type Caller = Streams & {
  readonly signal?: AbortSignal;
  /** Hears the messages of `Terminal.channel`, each with the means to send one back. */
  hear?(payload: Buffer, send: (payload: Buffer) => void): void;
};

function connectIn(home: string, cwd: string): Socket {
  const path = join(home, SOCKET);
  if (Buffer.byteLength(path) <= LONGEST_SOCKET_PATH) return connect(path);
  process.chdir(home);
  try {
    return connect(SOCKET);
  } finally {
    if (statSync(cwd, { throwIfNoEntry: false })) process.chdir(cwd);
  }
}

function lostHost(home: string): Refusal {
  const crash = recentCrashes(home).at(-1);
  const fate = crash ? `crashed (${crash})` : "was killed";
  return new Refusal(`the host ${fate} before it answered. The next command rebuilds its kernel`);
}

/** Gives the exit status, or nothing if no host took the command on. */
function exchange(home: string, argv: readonly string[], terminal: Caller) {
  return new Promise<number | undefined>((resolve, reject) => {
    const { cwd, seed, ascii, stdin, stdout, stderr, signal } = terminal;
    const request: Request = { build: buildId(), argv, cwd, seed, ascii, stdin, stdout, stderr };
    const socket = connectIn(home, cwd);
    let accepted = false;
    let status: number | undefined;

    function giveUp(error: unknown): void {
      reject(error);
      socket.destroy();
    }
    function interrupt(): void {
      status ??= Status.interrupted;
      socket.destroy();
    }
    const send = (payload: Buffer): void => void socket.write(encodeFrame(Frame.guest, payload));
    const read = frameReader((type, payload) => {
      if (type === Frame.accepted) accepted = true;
      else if (type === Frame.out) terminal.out(payload).catch(giveUp);
      else if (type === Frame.err) terminal.err(payload.toString());
      else if (type === Frame.guest) terminal.hear?.(payload, send);
      else if (type === Frame.exit) status = Number(payload.toString());
      else if (type === Frame.wantInput) {
        const input = terminal.input(Number(payload.toString()));
        input.then((bytes) => socket.write(encodeFrame(Frame.input, bytes)), giveUp);
      }
    });

    const endWatch = watchHost(home, {
      accepted: () => accepted,
      wakes: argv[0] === "halt" && argv.length === 1,
      say: (message) => terminal.err(`kmod: ${message}\n`),
      giveUp,
    });
    signal?.addEventListener("abort", interrupt);
    socket.on("data", read);
    socket.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "EACCES") reject(new Refusal(`${join(home, SOCKET)}: Permission denied`));
    });
    socket.on("end", () => status !== undefined && resolve(status));
    socket.on("close", () => {
      endWatch();
      signal?.removeEventListener("abort", interrupt);
      if (accepted && status === undefined) reject(lostHost(home));
      else resolve(status);
    });
    socket.write(encodeFrame(Frame.request, JSON.stringify(request)));
  });
}

function claimStart(home: string): boolean {
  const mark = join(home, STARTING);
  const since = statSync(mark, { throwIfNoEntry: false })?.mtimeMs;
  if (since !== undefined && Math.abs(Date.now() - since) < STARTER_TIMEOUT_MS) return false;
  try {
    if (since !== undefined) unlinkSync(mark);
    closeSync(openSync(mark, "wx", 0o600));
    return true;
  } catch (error) {
    // Another command got there first.
    if (/^(EEXIST|ENOENT)$/.test((error as NodeJS.ErrnoException).code ?? "")) return false;
    throw error;
  }
}

/** Settles when the new host exits, as it does at once if another has won the folder. */
async function startHost(home: string): Promise<void> {
  const { spawn } = await import("node:child_process");
  const log = openSync(join(home, LOG), "a", 0o600);
  const child = spawn(process.execPath, [hostProgram()], {
    cwd: home,
    detached: true,
    env: { ...lightEnvironment(), KMOD_HOME: home },
    stdio: ["ignore", "ignore", log],
  });
  closeSync(log);
  child.unref();
  const status = await new Promise((resolve, reject) =>
    child.on("exit", resolve).on("error", reject),
  );
  if (status) throw new Error(recentCrashes(home).at(-1) ?? `see ${join(home, LOG)}`);
}

/** Runs a command line in the host of `home`, and gives its exit status. */
export async function callHost(
  argv: readonly string[],
  terminal: Caller,
  home = homePath(),
): Promise<number> {
  secureHome(home);
  const began = Date.now();
  let starting = false;
  let failure: unknown;
  for (;;) {
    const status = await exchange(home, argv, terminal);
    if (status !== undefined) return status;
    try {
      if (failure) throw failure;
      if (Date.now() - began > START_LIMIT_MS) throw new Error("it did not answer in time");
      // A host that was started inside `kmod enter` would be traced. Its supervisor starts one.
      if (!starting && process.env.KMOD_ENTERED !== home && claimStart(home)) {
        starting = true;
        startHost(home).then(
          () => {
            starting = false;
          },
          (error) => {
            failure = error;
          },
        );
      }
    } catch (error) {
      throw new Refusal(`could not start a host in ${home}: ${causeOf(error)}`);
    }
    await new Promise((resolve) =>
      setTimeout(resolve, Math.min(3 + (Date.now() - began) / 20, 500)),
    );
  }
}
