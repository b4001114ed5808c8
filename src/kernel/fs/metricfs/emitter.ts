// The snapshot of a metric's values, which its callback fills a row at a time.

import { here, report } from "../../core/report.ts";
import { cast } from "../../data/cast.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { s64 } from "../../data/scalar.ts";
import { requireInstance, requireInteger } from "../../objects/arguments.ts";
import { METRIC_MISMATCH } from "./findings.ts";

/** The most that a `values` file holds. Rows that do not fit are left out whole. */
const SNAPSHOT_SIZE = 64 * 1024;

export type MetricType = "int" | "counter" | "string";

export interface MetricShape {
  readonly description: string;
  readonly type: MetricType;
  /** The names of its keys: none, one or two. */
  readonly fields: readonly string[];
}

export interface MetricRow {
  readonly keys: readonly string[];
  /** An integer is in decimal, as it may not fit a `number`. */
  readonly value: string;
}

/** Words separated by spaces, so that a space, a newline or a backslash in one is escaped. */
export function metricLine(words: readonly string[]): string {
  return `${words.map((word) => word.replace(/[ \\]/g, "\\$&").replaceAll("\n", "\\n")).join(" ")}\n`;
}

/** Those of a metric's two optional fields, or of a row's keys, that are there. */
export function present(...names: (CString | null | undefined)[]): string[] {
  return names.filter((name) => name !== null && name !== undefined).map((name) => stringOf(name));
}

export class MetricEmitter {
  readonly rows: MetricRow[] = [];
  text = "";
  truncated = false;
  private size = 0;

  constructor(readonly shape: MetricShape) {}

  emit(isString: boolean, value: string, keys: string[]): void {
    const { type, fields } = this.shape;
    if (isString !== (type === "string") || keys.length !== fields.length) {
      const describe = (string: boolean, count: number): string =>
        `${string ? "a string" : "an integer"} with ${count} field${count === 1 ? "" : "s"}`;
      report(METRIC_MISMATCH, {
        message: `${describe(isString, keys.length)} was emitted, but the metric is ${describe(type === "string", fields.length)}`,
        sites: [here("emitted here")],
      });
      return;
    }
    const line = metricLine([...keys, value]);
    this.size += Buffer.byteLength(line);
    this.truncated = this.size > SNAPSHOT_SIZE;
    if (this.truncated) return;
    this.text += line;
    this.rows.push({ keys, value });
  }
}

/** What a metric's callback passes on to `METRIC_EMIT_INT` or `METRIC_EMIT_STR`. */
export type metric_emitter = MetricEmitter;

type Key = CString | null;

function requireEmitter(emitter: MetricEmitter): MetricEmitter {
  return requireInstance(MetricEmitter, emitter, "struct metric_emitter");
}

/** Adds a row to an int or counter metric. Pass null for each field that it does not have. */
export function METRIC_EMIT_INT(
  emitter: MetricEmitter,
  value: number | bigint,
  key0?: Key,
  key1?: Key,
): void {
  requireInteger(value, "the value");
  requireEmitter(emitter).emit(false, String(cast(s64, value)), present(key0, key1));
}

/** Adds a row to a string metric. Pass null for each field that it does not have. */
export function METRIC_EMIT_STR(
  emitter: MetricEmitter,
  value: CString,
  key0?: Key,
  key1?: Key,
): void {
  requireEmitter(emitter).emit(true, stringOf(value), present(key0, key1));
}
