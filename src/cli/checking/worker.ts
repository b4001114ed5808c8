// The command's end of a worker. A worker is a process and not a thread, because V8 aborts the
// whole process when a thread's heap fills up in one allocation.
import { type ChildProcess, fork } from "node:child_process";
import type { ExplainedFinding } from "../../check/explain/reproducer.ts";
import { lightEnvironment } from "../../host/installation.ts";
import { installed } from "../../loader/installation.ts";
import {
  MAX_HEAP_MIB,
  type Message,
  type Outcome,
  type Results,
  STUCK_SECONDS,
  type WorkerJob,
} from "./protocol.ts";

const OUT_OF_MEMORY = /heap|memory|invalid (size|array length|table size)/i;

const V8_FLAGS = [
  `--max-old-space-size=${2 * MAX_HEAP_MIB}`,
  // Each run leaves a whole kernel as garbage.
  "--min-semi-space-size=16",
  // A check is over in a second, so optimised code that comes sooner is worth more than the best.
  "--max-inlined-bytecode-size-cumulative=100",
];

export class Worker {
  private child: ChildProcess | undefined;
  private complaints = "";

  run<Kind extends WorkerJob>(
    job: Kind,
    progress?: (share: number) => void,
  ): Promise<Outcome<Results[Kind["type"]]>> {
    const child = this.child ?? this.start();
    return new Promise((resolve) => {
      const finish = (outcome: Message) => {
        for (const event of ["message", "close"]) child.removeAllListeners(event);
        // After anything but an orderly end, a kernel may have been left half-way through a step.
        if (outcome.type !== "done" && outcome.type !== "load-error") this.stop();
        resolve(outcome as Outcome<never>);
      };
      child.on("message", (message: Message) =>
        message.type === "progress" ? progress?.(message.share) : finish(message),
      );
      child.on("close", (status, signal) =>
        finish(this.causeOfDeath(signal ?? `status ${status}`)),
      );
      child.send(job);
    });
  }

  stop(): void {
    this.child?.kill();
    this.child = undefined;
  }

  private start(): ChildProcess {
    const child = fork(installed("dist/checker.cjs"), {
      env: lightEnvironment(),
      execArgv: V8_FLAGS,
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    this.complaints = "";
    child.on("error", (error) => {
      this.complaints += error.message;
    });
    child.stderr?.on("data", (chunk) => {
      this.complaints += chunk;
    });
    this.child = child;
    return child;
  }

  private causeOfDeath(how: string): Outcome<never> {
    if (OUT_OF_MEMORY.test(this.complaints)) return { type: "runaway", cause: "memory" };
    const detail = process.env.KMOD_DEBUG ? `\n${this.complaints}` : "";
    return { type: "refused", message: `its worker process ended with ${how}${detail}`, status: 1 };
  }
}

/** The finding for a module that no kernel could stop. */
export async function runawayFinding({
  cause,
  site,
}: Extract<Outcome<never>, { type: "runaway" }>): Promise<ExplainedFinding> {
  const { kind, severity, help, linux } = (await import("../../host/runaway.ts")).RUNAWAY;
  const message =
    cause === "time"
      ? `${site?.function}() was stuck for ${STUCK_SECONDS} seconds in JavaScript's own code`
      : `the module grew plain arrays, objects or strings past ${MAX_HEAP_MIB} MiB`;
  const sites = site
    ? [
        {
          label: cause === "time" ? "stuck here" : "running here",
          file: site.source.path,
          line: site.line,
          column: site.column,
        },
      ]
    : [];
  const sources = site ? { [site.source.path]: site.source.text } : {};
  return {
    kind,
    severity,
    message,
    sites,
    help,
    linux,
    stack: [],
    task: "kmod",
    sources,
    count: 1,
    steps: [],
  };
}
