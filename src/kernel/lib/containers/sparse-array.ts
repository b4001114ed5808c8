// What an xarray, an IDR and an IDA have in common: values at scattered indices, kept in order.
// Linux keeps them in a tree of nodes that it allocates, so one that is not emptied is a leak.
import { running } from "../../core/context.ts";
import type { Site } from "../../core/site.ts";
import type { Pointer } from "../../data/pointer.ts";
import { MEMORY_LEAK } from "../../mm/findings.ts";
import { type Registration, register } from "../../objects/registration.ts";

/** The slots that one line has filled, which are reported together if they are left. */
interface Batch {
  readonly site: Site | undefined;
  readonly indices: Set<number>;
  readonly registration: Registration;
}

export interface Slot {
  value: unknown;
  /** An xarray's marks, one bit each. */
  marks: number;
  readonly batch: Batch;
}

const MAX_LISTED = 5;

export class SparseArray {
  /** The indices in use, in order. Each is an `unsigned long`. */
  private readonly indices: number[] = [];
  private readonly slots = new Map<number, Slot>();
  private readonly batches = new Map<Site | undefined, Batch>();

  /** `kind` and `destroy` are for reports: "xarray", "xa_destroy". */
  constructor(
    private readonly home: Pointer,
    private readonly kind: string,
    private readonly destroy: string,
  ) {}

  get empty(): boolean {
    return this.indices.length === 0;
  }

  slot(index: number): Slot | undefined {
    return this.slots.get(index);
  }

  /** The first position in `indices`, from `start` on, at which a test that only turns true is. */
  private search(start: number, test: (index: number, position: number) => boolean): number {
    let low = start;
    let high = this.indices.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (test(this.indices[middle] as number, middle)) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  private positionOf(wanted: number): number {
    return this.search(0, (index) => index >= wanted);
  }

  /** The lowest index in use from `from` on. */
  nextUsed(from: number): number | undefined {
    return this.indices[this.positionOf(from)];
  }

  /** The lowest free index from `from` on: where the indices first run ahead of their positions. */
  nextFree(from: number): number {
    const start = this.positionOf(from);
    return from + this.search(start, (index, position) => index > from + position - start) - start;
  }

  set(index: number, value: unknown): void {
    const slot = this.slots.get(index);
    if (slot) {
      slot.value = value;
      return;
    }
    const batch = this.batches.get(running.site) ?? this.beginBatch();
    batch.indices.add(index);
    this.slots.set(index, { value, marks: 0, batch });
    this.indices.splice(this.positionOf(index), 0, index);
  }

  delete(index: number): Slot | undefined {
    const slot = this.slots.get(index);
    if (!slot) return undefined;
    this.slots.delete(index);
    this.indices.splice(this.positionOf(index), 1);
    const { batch } = slot;
    batch.indices.delete(index);
    if (batch.indices.size === 0) {
      batch.registration.end();
      this.batches.delete(batch.site);
    }
    return slot;
  }

  clear(): void {
    for (const index of this.indices.toReversed()) this.delete(index);
  }

  private describe(indices: Set<number>): string {
    const { name } = this.home.$block;
    const listed =
      [...indices].slice(0, MAX_LISTED).join(", ") + (indices.size > MAX_LISTED ? ", ..." : "");
    const count = indices.size === 1 ? "1 entry" : `${indices.size} entries`;
    return `${count} (${listed}) of ${name ? `${this.kind} "${name}"` : `an ${this.kind}`}`;
  }

  private beginBatch(): Batch {
    const indices = new Set<number>();
    const describe = () => this.describe(indices);
    const registration = register({
      get what() {
        return describe();
      },
      undo: this.destroy,
      kind: MEMORY_LEAK,
      uses: [this.home],
      revoke: () => {
        for (const index of [...indices].reverse()) this.delete(index);
      },
    });
    const batch = { site: running.site, indices, registration };
    this.batches.set(batch.site, batch);
    return batch;
  }
}
