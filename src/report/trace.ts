// A trace as lines of text, and as a file in Chrome's trace format, which Perfetto opens.
import type { TraceRecord } from "../kernel/probes/trace.ts";
import { oneLine } from "./results.ts";

const DEEPEST_INDENT = 20;

function describe({ kind, phase, name, detail }: TraceRecord): string {
  const begins = phase === "begin";
  switch (kind) {
    case "syscalls":
      return begins ? `${name}(${detail})` : `${name} = ${detail}`;
    case "functions":
      return begins ? `${name}() {` : "}";
    case "locks":
      return `${begins ? "lock" : "unlock"} ${name}`;
    case "switches":
      return detail === undefined ? "switched in" : `sleeps, waiting for ${detail}`;
  }
}

/** One line. Its time is in microseconds since `start`. */
export function formatTraceRecord(record: TraceRecord, start: number): string {
  const { time, comm, pid, cpu, depth, at } = record;
  const when = ((time - start) / 1000).toFixed(3).padStart(12);
  const what = "  ".repeat(Math.min(depth, DEEPEST_INDENT)) + describe(record);
  const line = `${when} [${cpu}] ${`${comm}-${pid}`.padEnd(16)} ${at ? `${what.padEnd(44)} ${at}` : what}`;
  return `${oneLine(line)}\n`;
}

/** Each task is a thread. A lock's hold is an async span, as it need not nest with the calls. */
export function formatChromeTrace(records: readonly TraceRecord[]): string {
  const names = new Map(records.map(({ pid, comm }) => [pid, comm]));
  const threads = [...names].map(([tid, name]) => {
    return { ph: "M", name: "thread_name", pid: 0, tid, args: { name } };
  });
  const events = records.map(({ kind, phase, name, detail, at, time, pid, cpu }) => {
    const event = { name, cat: kind, ts: time / 1000, pid: 0, tid: pid };
    const args = phase === "end" ? { result: detail, end: at } : { detail, at, cpu };
    if (phase === "instant") return { ...event, ph: "i", s: "t", args };
    const begins = phase === "begin";
    if (kind === "locks") return { ...event, ph: begins ? "b" : "e", id: `${pid}:${name}`, args };
    return { ...event, ph: begins ? "B" : "E", args };
  });
  const machine = { ph: "M", name: "process_name", pid: 0, args: { name: "kernel" } };
  const lines = [machine, ...threads, ...events].map((event) => JSON.stringify(event));
  return `{"displayTimeUnit":"ns","traceEvents":[\n${lines.join(",\n")}\n]}\n`;
}
