// Runs a transcript: see transcript-format.ts.
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { decodeText } from "../loader/decode.ts";
import { parseTranscript, type Step, stepLines, transcribe } from "./transcript-format.ts";

export interface StepResult extends Step {
  /** What it printed this time, in the form of `output`. */
  readonly actual: readonly string[];
  readonly passed: boolean;
  /** Why it never finished, if it did not. */
  readonly unfinished?: string;
}

export interface TranscriptOptions {
  /** The folder of the `kmod` to put first on PATH. */
  bin: string;
  timeoutMs?: number;
  env?: Record<string, string>;
  signal?: AbortSignal;
}

interface Shell {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  /** Asked every so often. It gives a reason to stop the shell, if there is one. */
  stop(elapsedMs: number): string | undefined;
}

const DEFAULT_TIMEOUT_MS = 100_000;
const HALT_TIMEOUT_MS = 15_000;
const WATCH_MS = 25;
const MAX_OUTPUT = 8 * 2 ** 20;
/** Of a step that was stopped, this much is shown. */
const UNFINISHED_OUTPUT = 2048;

/** Follows the output of each step, with its exit status. No command can know it. */
const MARK = `@@${randomUUID()}@@`;

/** The steps as one script for `sh`, whose output `withResults` takes. */
export function scriptOf(steps: readonly Step[]): string {
  return steps.map(({ command }) => `${command.join("\n")}\nprintf '${MARK}%d\\n' $?\n`).join("");
}

/** Shares out what the script printed, in Latin-1, among its steps. `ending` is why it stopped. */
export function withResults(steps: readonly Step[], output: string, ending: string): StepResult[] {
  const pieces = output.split(new RegExp(`${MARK}(\\d+)\n`));
  return steps.map((step, index) => {
    const [text = "", status] = pieces.slice(2 * index, 2 * index + 2);
    const printed = Buffer.from(status ? text : text.slice(0, UNFINISHED_OUTPUT), "latin1");
    const actual = transcribe(printed, status ?? "never finished", step.output);
    const same =
      actual.length === step.output.length && actual.every((line, at) => line === step.output[at]);
    if (status) return { ...step, actual, passed: same };
    return { ...step, actual, passed: false, unfinished: ending };
  });
}

/** Runs a shell in a process group of its own, so that nothing it starts outlives it. */
function runShell(args: string[], { cwd, env, stop }: Shell): Promise<string | undefined> {
  return new Promise((done, fail) => {
    const start = performance.now();
    const shell = spawn("/bin/sh", args, { cwd, env, detached: true, stdio: "ignore" });
    let reason: string | undefined;
    function killGroup(): void {
      try {
        if (shell.pid) process.kill(-shell.pid, "SIGKILL");
      } catch {
        // The group is empty already.
      }
    }
    const watch = setInterval(() => {
      reason ??= stop(performance.now() - start);
      if (reason) killGroup();
    }, WATCH_MS);
    shell.on("error", fail).on("close", () => {
      clearInterval(watch);
      killGroup();
      done(reason);
    });
  });
}

function readStart(descriptor: number): string {
  const bytes = Buffer.alloc(Math.min(fs.fstatSync(descriptor).size, MAX_OUTPUT));
  return bytes.toString("latin1", 0, fs.readSync(descriptor, bytes, 0, bytes.length, 0));
}

/** Runs steps in one `sh`, on a fresh kernel, with TESTDIR and TMPDIR set. */
export async function runSteps(
  steps: readonly Step[],
  directory: string,
  { bin, timeoutMs = DEFAULT_TIMEOUT_MS, signal, ...options }: TranscriptOptions,
): Promise<StepResult[]> {
  const root = fs.mkdtempSync(join(tmpdir(), "kmod-transcript-"));
  const work = join(root, "tmp");
  const env = {
    ...process.env,
    PATH: [bin, dirname(process.execPath), process.env.PATH].join(delimiter),
    LC_ALL: "C",
    KMOD_HOME: join(root, "home"),
    TESTDIR: resolve(directory),
    TMPDIR: work,
    ...options.env,
  };
  const output = fs.openSync(join(root, "output"), "w+");
  const tooMuch = `the transcript printed more than ${MAX_OUTPUT >> 20} MiB`;
  const overflowed = () => (fs.fstatSync(output).size > MAX_OUTPUT ? tooMuch : undefined);
  function stop(elapsedMs: number): string | undefined {
    if (signal?.aborted) return "it was interrupted";
    return elapsedMs > timeoutMs ? `the limit of ${timeoutMs / 1000} s ran out` : overflowed();
  }
  try {
    fs.mkdirSync(work);
    fs.writeFileSync(join(root, "script"), `exec >../output 2>&1; ${scriptOf(steps)}`);
    const ending = (await runShell(["../script"], { cwd: work, env, stop })) ?? overflowed();
    return withResults(steps, readStart(output), ending ?? "the shell ended");
  } finally {
    fs.closeSync(output);
    const tooLong = (elapsedMs: number) => (elapsedMs > HALT_TIMEOUT_MS ? "stuck" : undefined);
    await runShell(["-c", "kmod halt"], { cwd: root, env, stop: tooLong });
    fs.rmSync(root, { recursive: true, force: true });
  }
}

export function runTranscript(path: string, options: TranscriptOptions): Promise<StepResult[]> {
  const steps = parseTranscript(decodeText(fs.readFileSync(path), path), path);
  return runSteps(steps, dirname(path), options);
}

/** Steps as a transcript has them, with the output that was expected or the one that came. */
export function formatSteps(results: readonly StepResult[], which: "output" | "actual"): string {
  const lines = results.flatMap((result) => stepLines(result, result[which]));
  return lines.map((line) => `${line}\n`).join("");
}
