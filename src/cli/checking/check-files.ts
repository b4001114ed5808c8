// Checks many files at once.
import type { CheckOptions } from "../../check/check.ts";
import { emptyReport, type FileReport } from "../../check/output/report.ts";
import type { Terminal } from "../../host/terminal.ts";
import { oneLine } from "../../report/text.ts";
import type { ModuleRequest } from "../c-options.ts";
import { showProgress } from "../ui/cursor.ts";
import { runInPool } from "../worker-pool.ts";
import type { Outcome, Results } from "./protocol.ts";
import { runawayFinding, Worker } from "./worker.ts";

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
  const current = oneLine(files[shares.findIndex((each) => each < 1)] ?? "").slice(-40);
  return `[${bar}] ${files.length > 1 ? `${done}/${files.length} ` : ""}${current}`;
}

/** The reports are in the order of `modules`, however many `jobs` there are. */
export async function checkFiles(
  modules: readonly ModuleRequest[],
  options: CheckOptions,
  jobs: number,
  terminal: Terminal,
): Promise<FileReport[]> {
  const { cwd, signal } = terminal;
  const files = modules.map(({ file }) => file);
  const shares = files.map(() => 0);
  function advance(index: number, share: number): void {
    shares[index] = share;
    showProgress(terminal, progressLine(files, shares));
  }

  const workers = Array.from({ length: Math.min(jobs, files.length) }, () => new Worker());
  async function checkFile(
    { file, c }: ModuleRequest,
    index: number,
    slot: number,
  ): Promise<FileReport> {
    const progress = (share: number) => advance(index, Math.min(share, 0.99));
    const worker = workers[slot] as Worker;
    const outcome = await worker.run({ type: "check", file, c, cwd, options }, progress);
    advance(index, 1);
    return reportOf(file, outcome);
  }
  function stopWorkers(): void {
    for (const worker of workers) worker.stop();
  }

  signal.addEventListener("abort", stopWorkers);
  const reports = await runInPool(modules, { size: workers.length, signal }, checkFile);
  signal.removeEventListener("abort", stopWorkers);
  stopWorkers();
  showProgress(terminal, "");
  signal.throwIfAborted();
  return reports;
}
