// Pipes and redirections. Each gives a command a terminal with some of its streams replaced.
import { spawn } from "node:child_process";
import { constants } from "node:os";
import { PassThrough, type Readable } from "node:stream";
import { Misuse, Refusal } from "../../host/refusal.ts";
import type { Terminal } from "../../host/terminal.ts";
import { kernelPathOf } from "../kernel-paths.ts";
import { refuseKernelPaths, screenInput } from "./real-programs.ts";
import type { Redirection } from "./syntax.ts";

/** Runs one of kmod's commands. */
export type Run = (argv: readonly string[], terminal: Terminal) => Promise<number>;
/** A command that only lacks its terminal. `source` is what `terminal.input` reads, if it is a pipe. */
export type Stage = (terminal: Terminal, source?: Readable) => Promise<number>;

const NOT_A_TERMINAL = { isTerminal: false, colour: false };
/** What goes to a file is gathered, so that the driver sees one write, as it does from `echo`. */
const MOST_GATHERED = 16 * 1024 * 1024;

/** A terminal whose command is also interrupted by `stop`. */
function stoppable(terminal: Terminal): { terminal: Terminal; stop(): void; release(): void } {
  const controller = new AbortController();
  const stop = () => controller.abort();
  terminal.signal.addEventListener("abort", stop);
  const release = () => terminal.signal.removeEventListener("abort", stop);
  return { terminal: { ...terminal, signal: controller.signal }, stop, release };
}

async function readUpTo(source: Readable, limit: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of source) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > limit) break;
  }
  return Buffer.concat(chunks);
}

function withInput(terminal: Terminal, input: Terminal["input"]): Terminal {
  return { ...terminal, stdin: NOT_A_TERMINAL, input };
}

/** `writer | reader`, with the status of the reader. The writer ends if it writes after that. */
export function pipe(writer: Stage, reader: Stage): Stage {
  return async (terminal, source) => {
    const between = new PassThrough();
    const upstream = stoppable(terminal);
    let readerGone = false;
    let overflowed = false;
    // Output cannot be held back from here, so a writer that gets too far ahead is stopped.
    const out = async (data: Uint8Array | string) => {
      overflowed ||= between.writableLength > MOST_GATHERED;
      if (readerGone || overflowed) upstream.stop();
      else between.write(data);
    };
    const writing = writer({ ...upstream.terminal, stdout: NOT_A_TERMINAL, out }, source).finally(
      () => between.end(),
    );
    const status = await reader(
      withInput(terminal, (limit) => readUpTo(between, limit)),
      between,
    );
    const cutShort = overflowed && between.readableEnded;
    readerGone = true;
    await writing;
    upstream.release();
    if (cutShort) throw new Refusal(`a pipe may hold ${MOST_GATHERED >> 20} MiB at most`);
    return status;
  };
}

/** A program of the real machine, such as grep, as a later stage of a pipeline. */
export function filter(argv: readonly string[]): Stage {
  const [program = "", ...args] = argv;
  return (terminal, source) =>
    new Promise((resolve, reject) => {
      const direct = terminal.stdout.isTerminal;
      const { cwd, signal } = terminal;
      refuseKernelPaths(argv, cwd);
      const child = spawn(program, args, {
        cwd,
        signal,
        stdio: ["pipe", direct ? "inherit" : "pipe", "pipe"],
      });
      // It may well stop reading, as head does.
      child.stdin?.on("error", () => {});
      if (child.stdin && source) {
        const input = screenInput(argv, source, cwd).on("error", (error) => {
          child.kill();
          reject(error);
        });
        input.pipe(child.stdin);
      }
      child.stdout?.on("data", (chunk) => void terminal.out(chunk));
      child.stderr?.on("data", (chunk) => terminal.err(String(chunk)));
      child.on(
        "error",
        () => signal.aborted || reject(new Refusal(`${program}: command not found`, 127)),
      );
      child.on("close", (status, killer) =>
        resolve(status ?? 128 + constants.signals[killer ?? "SIGKILL"]),
      );
    });
}

/** The real tee, except that the kernel's files among its arguments are written as `>` would. */
export function tee(argv: readonly string[], run: Run): Stage {
  return async (terminal, source) => {
    const pathOf = (word: string) =>
      word.startsWith("-") ? undefined : kernelPathOf(word, terminal.cwd);
    const [program = "", ...args] = argv;
    const paths = args.flatMap((word) => pathOf(word) ?? []);
    if (paths.length === 0) return filter(argv)(terminal, source);
    const bytes = await terminal.input(MOST_GATHERED);
    if (bytes.length > MOST_GATHERED)
      throw new Refusal(`a redirection may carry ${MOST_GATHERED >> 20} MiB at most`);
    const rest = args.filter((word) => pathOf(word) === undefined);
    let status = await filter([program, ...rest])(terminal, new PassThrough().end(bytes));
    const appends = rest.some((word) => /^(-[ip]*a[ip]*|--append)$/.test(word));
    for (const path of paths)
      status = (await writeTo(path, appends, bytes, terminal, run)) || status;
    return status;
  };
}

function writeTo(path: string, appends: boolean, bytes: Buffer, terminal: Terminal, run: Run) {
  const argv = ["write", ...(appends ? ["-a"] : []), "--", path];
  return run(
    argv,
    withInput(terminal, async () => bytes),
  );
}

/** Runs `stage` with one of its streams gathered, and stops it if that is more than can be kept. */
async function gather(stage: Stage, fd: number, terminal: Terminal, source?: Readable) {
  const chunks: Buffer[] = [];
  const inner = stoppable(terminal);
  let size = 0;
  async function keep(data: Uint8Array | string): Promise<void> {
    size += Buffer.byteLength(data);
    if (size > MOST_GATHERED) inner.stop();
    else chunks.push(Buffer.from(data));
  }
  const streams =
    fd === 1 ? { out: keep, stdout: NOT_A_TERMINAL } : { err: keep, stderr: NOT_A_TERMINAL };
  const status = await stage({ ...inner.terminal, ...streams }, source).finally(inner.release);
  if (size > MOST_GATHERED)
    throw new Refusal(`a redirection may carry ${MOST_GATHERED >> 20} MiB at most`);
  return { status, bytes: Buffer.concat(chunks) };
}

function duplicate(stage: Stage, fd: number, target: string): Stage {
  return async (terminal, source) => {
    const { out, err, stdout, stderr } = terminal;
    if (fd === 2 && target === "1")
      return stage({ ...terminal, stderr: stdout, err: (text) => void out(text) }, source);
    if (fd !== 1 || target !== "2") throw new Misuse("only 2>&1 and >&2 can be done");
    return stage(
      { ...terminal, stdout: stderr, out: async (data) => err(Buffer.from(data).toString()) },
      source,
    );
  };
}

/** `path` is in the emulated kernel, and is read with `cat` or written with `write`. */
export function redirect(
  stage: Stage,
  { fd, operator }: Redirection,
  path: string,
  run: Run,
): Stage {
  if (operator === ">&") return duplicate(stage, fd, path);
  if (operator === "<") {
    return async (terminal) => {
      const { status, bytes } = await gather(
        (inner) => run(["cat", "--", path], inner),
        1,
        terminal,
      );
      return (
        status ||
        stage(
          withInput(terminal, async () => bytes),
          new PassThrough().end(bytes),
        )
      );
    };
  }
  return async (terminal, source) => {
    if (path === "/dev/null") {
      const silence = fd === 1 ? { out: async () => {}, stdout: NOT_A_TERMINAL } : { err() {} };
      return stage({ ...terminal, ...silence }, source);
    }
    const { status, bytes } = await gather(stage, fd, terminal, source);
    if (terminal.signal.aborted || (status !== 0 && bytes.length === 0)) return status;
    return (await writeTo(path, operator === ">>", bytes, terminal, run)) || status;
  };
}
