// A trace as lines of text, and as a file in Chrome's trace format, which Perfetto opens.
import type { TraceRecord } from "../kernel/probes/trace.ts";
import { escapeJson } from "./json.ts";
import { oneLine } from "./text.ts";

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

/**
 * With an end for each beginning, and no end without one. A limit, an oops or a task that is still
 * asleep leaves calls and locks open, and a task may have been in one when the trace began.
 */
function balanced(records: readonly TraceRecord[]): TraceRecord[] {
  const all: TraceRecord[] = [];
  /** What has begun: the calls of each task, and its holds of each lock. */
  const stacks = new Map<string, TraceRecord[]>();
  function cutShort(open: TraceRecord[], depth: number, time: number): void {
    for (const begun of open.splice(depth).reverse()) {
      all.push({ ...begun, phase: "end", detail: "unfinished", at: undefined, time });
    }
  }
  for (const record of records) {
    const { kind, phase, name, pid, depth, time } = record;
    const key = kind === "locks" ? `${pid}:${name}` : `${pid}`;
    const open = stacks.get(key) ?? [];
    stacks.set(key, open);
    if (kind === "syscalls" || kind === "functions") {
      cutShort(open, phase === "end" ? depth + 1 : depth, time);
    }
    if (phase === "begin") open.push(record);
    if (phase !== "end" || open.pop()) all.push(record);
  }
  const end = records.reduce((latest, { time }) => Math.max(latest, time), 0);
  for (const open of stacks.values()) cutShort(open, 0, end);
  return all;
}

/** Each task is a thread. A lock's hold is an async span, as it need not nest with the calls. */
export function formatChromeTrace(records: readonly TraceRecord[]): string {
  const names = new Map(records.map(({ pid, comm }) => [pid, comm]));
  const threads = [...names].map(([tid, name]) => {
    return { ph: "M", name: "thread_name", pid: 0, tid, args: { name } };
  });
  const events = balanced(records).map(({ kind, phase, name, detail, at, time, pid, cpu }) => {
    const event = { name, cat: kind, ts: time / 1000, pid: 0, tid: pid };
    const args = phase === "end" ? { result: detail, end: at } : { detail, at, cpu };
    if (phase === "instant") return { ...event, ph: "i", s: "t", args };
    const begins = phase === "begin";
    if (kind === "locks") return { ...event, ph: begins ? "b" : "e", id: `${pid}:${name}`, args };
    return { ...event, ph: begins ? "B" : "E", args };
  });
  const machine = { ph: "M", name: "process_name", pid: 0, args: { name: "kernel" } };
  const lines = [machine, ...threads, ...events].map((event) => escapeJson(JSON.stringify(event)));
  return `{"displayTimeUnit":"ns","traceEvents":[\n${lines.join(",\n")}\n]}\n`;
}
