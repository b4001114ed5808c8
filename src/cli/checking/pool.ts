// Checks many files at once.
import type { CheckOptions } from "../../check/check.ts";
import { emptyReport, type FileReport } from "../../check/output/report.ts";
import type { Terminal } from "../../host/terminal.ts";
import { escapeControls } from "../../report/text.ts";
import type { Outcome, Results } from "./protocol.ts";
import { runawayFinding, Worker } from "./worker.ts";

const CLEAR_LINE = "\r\x1b[K";
const BAR_WIDTH = 20;

async function reportOf(file: string, outcome: Outcome<Results["check"]>): Promise<FileReport> {
  const empty = emptyReport(file);
  if (outcome.type === "done") return { file, ...outcome.result };
  if (outcome.type === "runaway") return { ...empty, findings: [await runawayFinding(outcome)] };
  return {
    ...empty,
    error: outcome.type === "load-error" ? outcome.error : { file, message: outcome.message },
  };
}

function progressLine(files: readonly string[], shares: readonly number[]): string {
  const share = shares.reduce((sum, each) => sum + each, 0) / files.length;
  const bar = "#".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, ".");
  const done = shares.filter((each) => each === 1).length;
  const current = escapeControls(files[shares.findIndex((each) => each < 1)] ?? "").slice(-40);
  return `${CLEAR_LINE}[${bar}] ${files.length > 1 ? `${done}/${files.length} ` : ""}${current}`;
}

/** The reports are in the order of `files`, however many `jobs` there are. */
export async function checkFiles(
  files: readonly string[],
  options: CheckOptions,
  jobs: number,
  terminal: Terminal,
): Promise<FileReport[]> {
  const reports: FileReport[] = [];
  const shares = files.map(() => 0);
  const waiting = files.entries();
  function advance(index: number, share: number): void {
    shares[index] = share;
    if (terminal.stderr.isTerminal) terminal.err(progressLine(files, shares));
  }

  async function work(worker: Worker): Promise<void> {
    const stop = () => worker.stop();
    terminal.signal.addEventListener("abort", stop);
    for (const [index, file] of waiting) {
      if (terminal.signal.aborted) break;
      const job = { type: "check", file, cwd: terminal.cwd, options } as const;
      reports[index] = await reportOf(
        file,
        await worker.run(job, (share) => advance(index, Math.min(share, 0.99))),
      );
      advance(index, 1);
    }
    terminal.signal.removeEventListener("abort", stop);
    stop();
  }

  await Promise.all(Array.from({ length: Math.min(jobs, files.length) }, () => work(new Worker())));
  if (terminal.stderr.isTerminal) terminal.err(CLEAR_LINE);
  terminal.signal.throwIfAborted();
  return reports;
}
