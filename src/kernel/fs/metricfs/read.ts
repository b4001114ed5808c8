// Every metric as plain data, read through its `values` file as a collector would.
import type { Blocking } from "../../core/context.ts";
import { builtinNode } from "../builtin.ts";
import { fileOf } from "../descriptors.ts";
import { O_RDONLY } from "../flags.ts";
import { type Inode, nodesBelow } from "../inode.ts";
import { sys_close, sys_open } from "../open.ts";
import { MetricEmitter, type MetricRow, type MetricShape } from "./emitter.ts";
import { METRICFS_PATH, Metric } from "./metric.ts";

export interface MetricReading extends MetricShape {
  /** Its path below metricfs: `net/packets`. */
  readonly name: string;
  readonly rows: readonly MetricRow[];
  /** Whether rows were left out of the 64 KiB snapshot. */
  readonly truncated: boolean;
}

function metricsBelow(top: Inode): Inode[] {
  const below = nodesBelow(top, (node) => (node instanceof Metric ? [] : node.children.values()));
  return Array.from(below, ({ node }) => node).filter((node) => node instanceof Metric);
}

/** Runs in a process. The metrics come in order of name, without any that went meanwhile. */
export function* readMetrics(): Blocking<MetricReading[]> {
  const paths = metricsBelow(builtinNode(METRICFS_PATH)).map(({ path }) => path);
  const readings: MetricReading[] = [];
  for (const path of paths.sort()) {
    const fd = yield* sys_open(`${path}/values`, O_RDONLY);
    if (fd < 0) continue;
    const snapshot: unknown = fileOf(fd)?.private_data;
    yield* sys_close(fd);
    if (!(snapshot instanceof MetricEmitter)) continue;
    const { shape, rows, truncated } = snapshot;
    readings.push({ name: path.slice(METRICFS_PATH.length + 1), ...shape, rows, truncated });
  }
  return readings;
}
