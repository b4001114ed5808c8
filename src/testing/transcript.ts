// Runs a transcript: see transcript-format.ts.
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Finding } from "../kernel/core/finding.ts";
import { decodeText } from "../loader/decode.ts";
import { FINDING_LOG, parseFindingLog } from "../report/finding-log.ts";
import { quote } from "../user/command-line.ts";
import { parseTranscript, type Step, stepLines, transcribe } from "./transcript-format.ts";

export interface StepResult extends Step {
  /** What it printed this time, in the form of `output`. */
  readonly actual: readonly string[];
  /** The same as plain text. */
  readonly printed: string;
  /** Whether its output is the expected one. */
  readonly passed: boolean;
  /** Those that any task first ran into since the step before. */
  readonly findings: readonly Finding[];
  /** Why it never finished, if it did not. */
  readonly unfinished?: string;
  /** Whether the transcript asked to be skipped, as a whole. */
  readonly skipped?: boolean;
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

interface Ending {
  readonly status: number | null;
  /** Why it was stopped, if it was. */
  readonly reason?: string;
}

const SHELL = "/bin/sh";
const TO_OUTPUT = "exec >>../../output 2>&1";
/** What cram sets, so that output is the same on every machine. */
const CRAM_ENVIRONMENT = {
  LANG: "C",
  LANGUAGE: "C",
  LC_ALL: "C",
  TZ: "GMT",
  COLUMNS: "80",
  CDPATH: "",
  GREP_OPTIONS: "",
  TESTSHELL: SHELL,
};
/** The exit status with which a transcript asks to be skipped. */
export const SKIP_STATUS = 80;
const DEFAULT_TIMEOUT_MS = 100_000;
const HALT_TIMEOUT_MS = 15_000;
const WATCH_MS = 25;
const MAX_OUTPUT = 8 * 2 ** 20;
/** Of a step that was stopped, this much is shown. */
const UNFINISHED_OUTPUT = 2048;

/** Follows the output of each step, with its exit status. No command can know it. */
const MARK = `@@${randomUUID()}@@`;

/** The steps as one script for `sh`, whose output `withResults` takes. `after` follows each. */
export function scriptOf(steps: readonly Step[], after = ""): string {
  const ending = `printf '${MARK}%d\\n' $?${after && `; ${after}`}`;
  return steps.map(({ command }) => `${command.join("\n")}\n${ending}\n`).join("");
}

/** Shares out what the script printed, in Latin-1, among its steps. `ending` is why it stopped. */
export function withResults(steps: readonly Step[], output: string, ending: string): StepResult[] {
  const pieces = output.split(new RegExp(`${MARK}(\\d+)\n`));
  return steps.map((step, index) => {
    const [text = "", status] = pieces.slice(2 * index, 2 * index + 2);
    const printed = Buffer.from(status ? text : text.slice(0, UNFINISHED_OUTPUT), "latin1");
    const actual = transcribe(printed, status ?? "never finished", step.output);
    const result = { ...step, actual, printed: printed.toString(), findings: [] };
    if (status) return { ...result, passed: isDeepStrictEqual(actual, step.output) };
    return { ...result, passed: false, unfinished: ending };
  });
}

/** Runs a shell in a process group of its own, so that nothing it starts outlives it. */
function runShell(args: string[], { cwd, env, stop }: Shell): Promise<Ending> {
  return new Promise((done, fail) => {
    const start = performance.now();
    const shell = spawn(SHELL, args, { cwd, env, detached: true, stdio: "ignore" });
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
    shell.on("error", fail).on("close", (status) => {
      clearInterval(watch);
      killGroup();
      done({ status, reason });
    });
  });
}

function readStart(descriptor: number): string {
  const bytes = Buffer.alloc(Math.min(fs.fstatSync(descriptor).size, MAX_OUTPUT));
  return bytes.toString("latin1", 0, fs.readSync(descriptor, bytes, 0, bytes.length, 0));
}

/** Runs steps in one `sh`, on a fresh kernel, in the environment that cram gives. */
export async function runSteps(
  steps: readonly Step[],
  directory: string,
  { bin, timeoutMs = DEFAULT_TIMEOUT_MS, signal, ...options }: TranscriptOptions,
): Promise<StepResult[]> {
  const root = fs.mkdtempSync(join(tmpdir(), "kmod-transcript-"));
  const work = join(root, "cram", "tmp");
  const log = join(root, "findings");
  const env = {
    ...process.env,
    PATH: [bin, dirname(process.execPath), process.env.PATH].join(delimiter),
    ...CRAM_ENVIRONMENT,
    [FINDING_LOG]: log,
    KMOD_HOME: join(root, "home"),
    TESTDIR: resolve(directory),
    CRAMTMP: dirname(work),
    TMPDIR: work,
    TEMP: work,
    TMP: work,
    ...options.env,
  };
  const output = fs.openSync(join(root, "output"), "w+");
  const tooMuch = `the transcript printed more than ${MAX_OUTPUT >> 20} MiB`;
  const overflowed = () => (fs.fstatSync(output).size > MAX_OUTPUT ? tooMuch : undefined);
  function stop(elapsedMs: number): string | undefined {
    if (signal?.aborted) return "it was interrupted";
    return elapsedMs > timeoutMs ? `the limit of ${timeoutMs / 1000} s ran out` : overflowed();
  }
  const tooLong = (elapsedMs: number) => (elapsedMs > HALT_TIMEOUT_MS ? "stuck" : undefined);
  const halt = () => runShell(["-c", "kmod halt"], { cwd: root, env, stop: tooLong });
  try {
    fs.mkdirSync(work, { recursive: true });
    fs.writeFileSync(log, "");
    const script = scriptOf(steps, `echo >>${quote(log)}`);
    fs.writeFileSync(join(root, "script"), `${TO_OUTPUT}; ${script}`);
    const inside = ["-c", `${TO_OUTPUT}; exec kmod enter -- ${SHELL} ../../script`];
    const shell = runShell(steps[0]?.inside ? inside : ["../../script"], { cwd: work, env, stop });
    const { status, reason = overflowed() } = await shell.finally(halt);
    const findings = parseFindingLog(fs.readFileSync(log, "utf8"), steps.length);
    return withResults(steps, readStart(output), reason ?? "the shell ended").map(
      (step, index) => ({
        ...step,
        findings: findings[index] ?? [],
        skipped: status === SKIP_STATUS,
      }),
    );
  } finally {
    fs.closeSync(output);
    fs.rmSync(root, { recursive: true, force: true });
  }
}

export function withTestFile(path: string, options: TranscriptOptions): TranscriptOptions {
  return { ...options, env: { TESTFILE: basename(path), ...options.env } };
}

export function runTranscript(path: string, options: TranscriptOptions): Promise<StepResult[]> {
  const steps = parseTranscript(decodeText(fs.readFileSync(path), path), path);
  return runSteps(steps, dirname(path), withTestFile(path, options));
}

/** Steps as a transcript has them, with the output that was expected or the one that came. */
export function formatSteps(results: readonly StepResult[], which: "output" | "actual"): string {
  const lines = results.flatMap((result) => stepLines(result, result[which]));
  return lines.map((line) => `${line}\n`).join("");
}
