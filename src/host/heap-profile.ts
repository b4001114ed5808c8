// Who is filling JavaScript's heap.
//
// V8 does not say who keeps an object alive. But an object outlives a call only if it is stored in
// shared data, so each such store is charged with what was allocated just before it.
import { running } from "../kernel/core/context.ts";
import { callStack } from "../kernel/core/report.ts";
import type { Site } from "../kernel/core/site.ts";
import type { Tracer } from "../kernel/core/tracepoints.ts";
import { memberAccessed, variableAccessed, WHOLE_OBJECT } from "../kernel/data/accesses.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Task } from "../kernel/sched/task.ts";
import { v8 } from "./heap.ts";

export interface Store {
  readonly site: Site;
  /** Where it was in the function by which the kernel entered the module. */
  readonly entry: Site;
  /** The last task to make it. */
  pid: number;
  bytes: number;
}

const profiles = new WeakMap<Kernel, HeapProfile>();

/** While it is open it slows the kernel's modules, and changes nothing that they could see. */
export class HeapProfile {
  readonly stores = new Map<Site, Store>();
  /** The bytes that each task allocated and did not store: garbage, or its local variables. */
  readonly unstored = new WeakMap<Task, number>();
  private readonly statistics = v8().getHeapStatistics;
  private heapSize = 0;
  private task: Task | undefined;

  constructor(private readonly kernel: Kernel) {
    // A task that has the kernel to itself is never switched to.
    this.task = kernel.scheduler.previous;
    this.measureGrowth();
    profiles.set(kernel, this);
    kernel.traced.subscribe(this.onSwitch);
    kernel.watching = true;
  }

  close(): void {
    const { kernel } = this;
    profiles.delete(kernel);
    kernel.traced.unsubscribe(this.onSwitch);
    kernel.watching = kernel.options.races;
  }

  chargeStore(): void {
    const { site, task } = running;
    if (!site) return;
    let store = this.stores.get(site);
    if (!store) {
      store = { site, entry: callStack(task).at(-1) ?? site, pid: task.pid, bytes: 0 };
      this.stores.set(site, store);
    }
    store.pid = task.pid;
    store.bytes += this.measureGrowth();
  }

  /** Charges the task that ran last with whatever it has not stored. */
  chargeTask(): void {
    const { task, unstored } = this;
    const bytes = this.measureGrowth();
    if (task) unstored.set(task, (unstored.get(task) ?? 0) + bytes);
  }

  private readonly onSwitch: Tracer = (event) => {
    if (event.type !== "switch") return;
    this.chargeTask();
    this.task = event.to;
  };

  /** Bytes since the last time, or none if the collector has freed more. */
  private measureGrowth(): number {
    const before = this.heapSize;
    const { used_heap_size, external_memory } = this.statistics();
    this.heapSize = used_heap_size + external_memory;
    return Math.max(0, this.heapSize - before);
  }
}

function takesRoom(value: unknown): boolean {
  return typeof value === "string" || Object(value) === value;
}

variableAccessed.subscribe((_cell, write, value) => {
  if (write && takesRoom(value)) profiles.get(running.kernel)?.chargeStore();
});

memberAccessed.subscribe((holder, key, write, value) => {
  if (write && (key === WHOLE_OBJECT || Array.isArray(holder) || takesRoom(value))) {
    profiles.get(running.kernel)?.chargeStore();
  }
});
