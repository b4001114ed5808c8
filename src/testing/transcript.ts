// Transcripts, in cram's format. "  $ " starts a command and "  > " continues it; other indented
// lines are what it prints; "  [N]" is an exit status other than 0; the rest is prose.
import { spawn } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { decodeText } from "../loader/decode.ts";

export interface Step {
  /** The line of its `$`, counted from 1. */
  readonly line: number;
  readonly command: readonly string[];
  /** As a transcript shows it: with `(no-eol)` and `[N]`, and without the indent. */
  readonly output: readonly string[];
}

export interface StepResult extends Step {
  /** What it printed this time, in the form of `output`. */
  readonly actual: readonly string[];
  readonly passed: boolean;
}

export interface TranscriptOptions {
  /** The folder of the `kmod` to put first on PATH. */
  bin: string;
  timeoutMs?: number;
  env?: Record<string, string>;
}

const INDENT = "  ";
const MARK = "@@end-of-step@@";
const DEFAULT_TIMEOUT_MS = 100_000;
const HALT_TIMEOUT_MS = 15_000;

export function parseTranscript(text: string): Step[] {
  const steps: { line: number; command: string[]; output: string[] }[] = [];
  let open: (typeof steps)[number] | undefined;
  for (const [index, line] of text.split("\n").entries()) {
    const rest = line.slice(INDENT.length);
    if (!line.startsWith(INDENT)) {
      open = undefined;
    } else if (rest.startsWith("$ ")) {
      open = { line: index + 1, command: [rest.slice(2)], output: [] };
      steps.push(open);
    } else if (rest.startsWith("> ") && open?.output.length === 0) {
      open.command.push(rest.slice(2));
    } else {
      open?.output.push(rest);
    }
  }
  return steps;
}

function toScript(steps: readonly Step[]): string {
  return steps.map(({ command }) => `${command.join("\n")}\nprintf '${MARK}%d\\n' $?\n`).join("");
}

/** Shares out what the script printed among its steps. */
function withResults(steps: readonly Step[], printed: string): StepResult[] {
  const pieces = printed.split(new RegExp(`${MARK}(\\d+)\n`));
  return steps.map((step, index) => {
    const [text = "", status = "never finished"] = pieces.slice(2 * index, 2 * index + 2);
    const actual = text
      .replace(/[^\n]$/, "$& (no-eol)\n")
      .split("\n")
      .slice(0, -1);
    if (status !== "0") actual.push(`[${status}]`);
    const passed =
      actual.length === step.output.length && actual.every((line, at) => line === step.output[at]);
    return { ...step, actual, passed };
  });
}

/** Runs a shell in a process group of its own, so that nothing it starts outlives it. */
function runShell(args: string[], cwd: string, env: NodeJS.ProcessEnv, timeoutMs: number) {
  return new Promise<void>((done, fail) => {
    const shell = spawn("/bin/sh", args, { cwd, env, detached: true, stdio: "ignore" });
    function killGroup(): void {
      try {
        process.kill(-(shell.pid as number), "SIGKILL");
      } catch {
        // The group is empty already.
      }
    }
    const timer = setTimeout(killGroup, timeoutMs);
    shell.on("error", fail).on("close", () => {
      clearTimeout(timer);
      killGroup();
      done();
    });
  });
}

/** Runs a transcript in one `sh`, on a fresh kernel, with TESTDIR and TMPDIR set. */
export async function runTranscript(
  path: string,
  options: TranscriptOptions,
): Promise<StepResult[]> {
  const steps = parseTranscript(decodeText(fs.readFileSync(path), path));
  const root = fs.mkdtempSync(join(tmpdir(), "kmod-transcript-"));
  const work = join(root, "tmp");
  const env = {
    ...process.env,
    PATH: [options.bin, dirname(process.execPath), process.env.PATH].join(delimiter),
    LC_ALL: "C",
    KMOD_HOME: join(root, "home"),
    TESTDIR: resolve(dirname(path)),
    TMPDIR: work,
    ...options.env,
  };
  try {
    fs.mkdirSync(work);
    fs.writeFileSync(join(root, "script"), `exec >../output 2>&1\n${toScript(steps)}`);
    await runShell([join(root, "script")], work, env, options.timeoutMs ?? DEFAULT_TIMEOUT_MS);
    return withResults(steps, fs.readFileSync(join(root, "output"), "utf8"));
  } finally {
    await runShell(["-c", "kmod halt"], root, env, HALT_TIMEOUT_MS);
    fs.rmSync(root, { recursive: true, force: true });
  }
}

/** Steps as a transcript has them, with the output that was expected or the one that came. */
export function formatSteps(results: readonly StepResult[], which: "output" | "actual"): string {
  const lines = results.flatMap((result) => [
    ...result.command.map((line, index) => `${index === 0 ? "$" : ">"} ${line}`),
    ...result[which],
  ]);
  return lines.map((line) => `${INDENT}${line}\n`).join("");
}
