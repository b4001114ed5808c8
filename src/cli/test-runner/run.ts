// Runs many test files at once.
import { fork } from "node:child_process";
import { installed } from "../../loader/installation.ts";
import { type FileResult, strictly } from "../../report/results.ts";
import { runTranscriptFile } from "../../testing/transcript-file.ts";
import { runInPool } from "../worker-pool.ts";
import { notRun, requireFile, stopped, type TestJob } from "./job.ts";

const MAX_HEAP_MIB = 2048;
/** A worker keeps its own time. This is for one that cannot even do that. */
const GRACE_MS = 20_000;

export interface Reporter {
  readonly signal: AbortSignal;
  /** What a scenario prints itself. */
  aside(text: string): void;
  /** Hears of the files in the order in which they were given. */
  finished(result: FileResult): void;
}

function inWorker(job: TestJob, { signal, aside }: Reporter): Promise<FileResult> {
  const child = fork(installed("dist/test.worker.js"), {
    cwd: job.cwd,
    execArgv: [`--max-old-space-size=${MAX_HEAP_MIB}`],
    stdio: ["ignore", "pipe", "pipe", "ipc"],
    timeout: job.timeout + GRACE_MS,
    killSignal: "SIGKILL",
    signal,
  });
  let result: FileResult | undefined;
  let complaints = "";
  child.stdout?.setEncoding("utf8").on("data", aside);
  child.stderr?.setEncoding("utf8").on("data", (text) => {
    complaints = (complaints + text).slice(-65_536);
  });
  child.on("message", (message: FileResult) => {
    result = message;
  });
  child.send(job, () => {});
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status, killer) => {
      const outOfMemory = !result && /heap|memory|invalid (size|array length)/i.test(complaints);
      if (!outOfMemory) aside(complaints);
      const why = outOfMemory
        ? `it used more than ${MAX_HEAP_MIB} MiB of JavaScript's own memory`
        : `its process ended early, with ${killer ?? `status ${status}`}`;
      resolve(result ?? stopped(job.file, why));
    });
  });
}

async function runFile(job: TestJob, reporter: Reporter): Promise<FileResult> {
  const { file, kind, cwd, seed, update, timeout } = job;
  try {
    requireFile(file, cwd);
    if (kind !== "transcript") return await inWorker(job, reporter);
    const env = seed === undefined ? undefined : { KMOD_SEED: String(seed) };
    const options = { cwd, update, env, bin: installed("bin"), timeoutMs: timeout };
    return { file, ...(await runTranscriptFile(file, { ...options, signal: reporter.signal })) };
  } catch (error) {
    return notRun(file, error);
  }
}

export function runTests(
  jobs: readonly TestJob[],
  atOnce: number,
  reporter: Reporter,
): Promise<FileResult[]> {
  const { signal, finished } = reporter;
  return runInPool(jobs, { size: atOnce, signal, finished }, async (job) => {
    const result = await runFile(job, reporter);
    return job.strict ? { ...result, cases: result.cases.map(strictly) } : result;
  });
}
