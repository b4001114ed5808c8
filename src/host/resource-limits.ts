// Interrupts a module's code when it takes too long, or too much memory.
import { createRequire } from "node:module";
import { withDeadline } from "../loader/deadline.ts";

export interface ResourceLimits {
  readonly milliseconds: number;
  /** How far the process may grow meanwhile. It holds only once `watchGrowth` has been called. */
  readonly mebibytes?: number;
}

/** Shared with the watching thread: the number of the call in progress or 0, and its mebibytes. */
let shared: Int32Array | undefined;
let calls = 0;

const WATCHER = `
  const shared = require("node:worker_threads").workerData;
  for (;;) {
    Atomics.wait(shared, 0, 0);
    const call = Atomics.load(shared, 0);
    let start;
    while (call !== 0 && Atomics.wait(shared, 0, call, 20) === "timed-out") {
      const size = process.memoryUsage.rss() / 2 ** 20;
      start ??= size;
      if (size - start < shared[1] || Atomics.load(shared, 0) !== call) continue;
      process.kill(process.pid, "SIGINT");
      start = Infinity;
    }
  }`;

/** Starts a thread that watches memory. It uses SIGINT, so it is for a process with no terminal. */
export function watchGrowth(): void {
  const { Worker } = createRequire(import.meta.url)("node:worker_threads");
  shared = new Int32Array(new SharedArrayBuffer(8));
  // Without the thread, V8's own limit still ends the host, which is then recovered.
  new Worker(WATCHER, { eval: true, workerData: shared }).on("error", () => {}).unref();
}

/** Runs `work`, and says what it ran out of, if it did. If so, none of its `finally` blocks ran. */
export function runWithin(limits: ResourceLimits, work: () => void): "time" | "memory" | undefined {
  const watcher = limits.mebibytes === undefined ? undefined : shared;
  if (watcher) {
    watcher[1] = limits.mebibytes as number;
    Atomics.store(watcher, 0, (calls++ % 2 ** 30) + 1);
    Atomics.notify(watcher, 0);
  }
  try {
    const cause = withDeadline(limits.milliseconds, work, watcher !== undefined);
    return cause === "signal" ? "memory" : cause;
  } finally {
    if (watcher) Atomics.store(watcher, 0, 0);
  }
}
