// metricfs: each metric is a directory of four files below /sys/kernel/debug/metricfs.

import type { Blocking } from "../../core/context.ts";
import { badArgument } from "../../core/exceptions.ts";
import type { Module } from "../../core/module.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { release } from "../../data/accesses.ts";
import { type CString, readable, stringOf } from "../../data/cstring.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import type { Pointer } from "../../data/pointer.ts";
import { requireFunction, requireInstance } from "../../objects/arguments.ts";
import { builtin, builtinNode } from "../builtin.ts";
import { DebugFile } from "../debugfs/file.ts";
import { addToDebugfs, DEBUGFS_PATH, debugfs_remove } from "../debugfs/tree.ts";
import type { File } from "../file.ts";
import { S_IFDIR } from "../flags.ts";
import { Inode } from "../inode.ts";
import { default_llseek, simple_read_from_buffer } from "../libfs.ts";
import {
  METRIC_EMIT_INT,
  MetricEmitter,
  type MetricShape,
  type MetricType,
  metricLine,
  present,
} from "./emitter.ts";

export const METRICFS_PATH = `${DEBUGFS_PATH}/metricfs`;

/** Emits the metric's rows. It runs at each open of `values`, and may sleep. */
export type MetricCallback = (emitter: MetricEmitter) => void;

/** A file whose text is fixed as it is opened. */
function snapshotFile(take: () => Blocking<{ text: string }>): Inode {
  return new DebugFile(0o444, null, {
    open: exportSymbol(function* (_inode: Inode, file: File): Blocking<number> {
      const snapshot = yield* take();
      file.private_data = Object.assign(snapshot, { bytes: readable(Buffer.from(snapshot.text)) });
      return 0;
    }),
    read(file, buf, count, ppos) {
      const { bytes } = file.private_data as { bytes: Pointer };
      return simple_read_from_buffer(buf, count, ppos, bytes, bytes.$end);
    },
    llseek: default_llseek,
  });
}

function constantFile(...lines: string[][]): Inode {
  return snapshotFile(function* () {
    return { text: lines.map(metricLine).join("") };
  });
}

export class Metric extends Inode {
  constructor(shape: MetricShape, callback: MetricCallback) {
    super(S_IFDIR | 0o755);
    const { description, type, fields } = shape;
    const cumulative = type === "counter" ? [["CUMULATIVE"]] : [];
    const types = [...fields.map(() => "str"), type === "string" ? "str" : "int"];
    const values = snapshotFile(function* () {
      const emitter = new MetricEmitter(shape);
      yield* call(callback, emitter);
      return emitter;
    });
    this.add("annotations", constantFile(["DESCRIPTION", description], ...cumulative));
    this.add("fields", constantFile([...fields, "value"], types));
    this.add("values", values);
    this.add("version", constantFile(["1"]));
    release(values);
  }
}

class Subsystem extends Inode {}

/** A registered metric. */
export const metric = kernelStruct<Metric>("struct metric", 96, {}, { values: "objects" });
export type metric = Metric;
/** A directory of metrics. */
export const metricfs_subsys = kernelStruct<Inode>(
  "struct metricfs_subsys",
  192,
  {},
  { values: "objects" },
);
export type metricfs_subsys = Inode;

type Subsys = metricfs_subsys | null | undefined;
type Field = CString | null;

function place<Node extends Inode>(
  name: CString,
  parent: Subsys,
  node: Node,
  undo: string,
): Node | null {
  const home = parent
    ? requireInstance(Subsystem, parent, "struct metricfs_subsys")
    : builtinNode(METRICFS_PATH);
  return addToDebugfs(name, home, node, undo) === node ? node : null;
}

/** Makes a directory for metrics, at the top if `parent` is null, or gives null. May sleep. */
export function metricfs_create_subsys(name: CString, parent: Subsys): metricfs_subsys | null {
  return place(name, parent, new Subsystem(S_IFDIR | 0o755), "metricfs_destroy_subsys");
}

/** Removes a directory of metrics, with any that are still in it. Null is fine. May sleep. */
export const metricfs_destroy_subsys = exportSymbol((subsys: Subsys) =>
  call(debugfs_remove, subsys),
);

/** Adds a metric, or gives null. `METRIC_EXPORT_INT` and its kin are shorter. May sleep. */
export function metric_register(
  name: CString,
  parent: Subsys,
  description: CString,
  field0: Field,
  field1: Field,
  callback: MetricCallback,
  is_string: boolean,
  is_cumulative: boolean,
  _owner?: Module | null,
): Metric | null {
  if (field1 && !field0) badArgument("a metric with one field has it first, and null second");
  const type: MetricType = is_string ? "string" : is_cumulative ? "counter" : "int";
  const shape = { description: stringOf(description), type, fields: present(field0, field1) };
  const entry = new Metric(shape, requireFunction(callback, "the callback"));
  return place(name, parent, entry, "metric_unregister");
}

/** Removes a metric, waiting for its callback if that is running. Null is fine. May sleep. */
export const metric_unregister = exportSymbol((entry: Metric | null | undefined) =>
  call(debugfs_remove, entry),
);

/** What C's macros paste together as `metric_init_NAME` and `metric_exit_NAME`. */
export interface ExportedMetric {
  /** Registers the metric, at the top if `parent` is null. May sleep. */
  init(parent?: Subsys): void;
  /** Removes it, if it is registered. May sleep. */
  exit(): void;
}

function exporter(type: MetricType) {
  return (
    name: CString,
    description: CString,
    field0: Field,
    field1: Field,
    callback: MetricCallback,
  ): ExportedMetric => {
    requireFunction(callback, "the callback");
    let entry: Metric | null = null;
    return {
      init(parent) {
        const kind = [type === "string", type === "counter"] as const;
        const added = metric_register(name, parent, description, field0, field1, callback, ...kind);
        entry = added ?? entry;
      },
      exit: exportSymbol(function* (): Blocking<void> {
        if (!entry?.removed) yield* call(metric_unregister, entry);
      }),
    };
  };
}

/** Declares a metric of integers that go up and down. Call its `init(parent)`, and later `exit()`. */
export const METRIC_EXPORT_INT = exporter("int");
/** Declares a metric of integers that only grow. Call its `init(parent)`, and later `exit()`. */
export const METRIC_EXPORT_COUNTER = exporter("counter");
/** Declares a metric of strings. Call its `init(parent)`, and later `exit()`. */
export const METRIC_EXPORT_STR = exporter("string");

/** Makes the metric that shows that metricfs is there. */
export function initMetricfs(): void {
  builtin(`${METRICFS_PATH}/metricfs_presence`, () => {
    const shape: MetricShape = { description: "A basic presence metric.", type: "int", fields: [] };
    return new Metric(shape, (emitter) => METRIC_EMIT_INT(emitter, 1));
  });
}
