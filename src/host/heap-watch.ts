// Notices a heap that fills over many turns, and names the line that fills it.
import type { Kernel } from "../kernel/kernel.ts";
import type { Task } from "../kernel/sched/task.ts";
import { collectGarbage, GARBAGE_MIB, MAX_HEAP_MIB, MIB, plainMebibytes } from "./heap.ts";
import { HeapProfile } from "./heap-profile.ts";
import { blame, Runaway } from "./runaway.ts";

/** A profile is kept while more than this is alive. */
const SUSPICIOUS_MIB = MAX_HEAP_MIB - GARBAGE_MIB;
/** Nobody is blamed for a heap that was nearly full before the profile was opened. */
const GUILTY_GROWTH_MIB = 64;
/** Nor for a small part of its growth. */
const GUILTY_BYTES = 16 * MIB;

/** Watches the heap for the life of one kernel. */
export class HeapWatch {
  /** The mebibytes that were alive at the last look. */
  private alive = 0;
  private suspicion: { profile: HeapProfile; aliveAtFirst: number } | undefined;

  constructor(private readonly kernel: Kernel) {}

  /** Throws a Runaway if a module has filled the heap. It costs little until one nearly has. */
  check(): void {
    const { kernel } = this;
    if (plainMebibytes(kernel) < Math.max(this.alive, SUSPICIOUS_MIB) + GARBAGE_MIB) return;
    this.suspicion?.profile.chargeTask();
    collectGarbage();
    this.alive = plainMebibytes(kernel);
    if (this.alive < SUSPICIOUS_MIB) {
      this.suspicion?.profile.close();
      this.suspicion = undefined;
      return;
    }
    this.suspicion ??= { profile: new HeapProfile(kernel), aliveAtFirst: this.alive };
    const { profile, aliveAtFirst } = this.suspicion;
    if (this.alive < Math.max(MAX_HEAP_MIB, aliveAtFirst + GUILTY_GROWTH_MIB)) return;
    const runaway = this.blameStore(profile) ?? this.blameTask(profile);
    if (runaway) throw runaway;
  }

  private blameStore({ stores }: HeapProfile): Runaway | undefined {
    const [largest] = [...stores.values()].sort((a, b) => b.bytes - a.bytes);
    if (!largest || largest.bytes < GUILTY_BYTES) return undefined;
    const { pid, site, entry } = largest;
    const through = { path: entry.source.path, function: entry.function };
    return new Runaway({ type: "runaway", cause: "memory", pid, site, through });
  }

  private blameTask({ unstored }: HeapProfile): Runaway | undefined {
    const bytesOf = (task: Task) => unstored.get(task) ?? 0;
    const inModules = [...this.kernel.scheduler.tasks].filter(({ callers }) => callers.length > 0);
    const [task] = inModules.sort((a, b) => bytesOf(b) - bytesOf(a));
    return task && bytesOf(task) >= GUILTY_BYTES ? blame("memory", task, task.site) : undefined;
  }
}
