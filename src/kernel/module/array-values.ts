// The values of an array parameter, and the plain array that a module sees them as.

import { badArgument } from "../core/exceptions.ts";
import { here, oops } from "../core/report.ts";
import { marked } from "../data/accesses.ts";
import { OUT_OF_BOUNDS } from "../data/findings.ts";
import type { CType } from "../data/pointer.ts";
import { Scalar, s64, u64, type ValuePointer } from "../data/scalar.ts";

function indexIn(key: string | symbol): number | undefined {
  const index = typeof key === "string" ? Number(key) : Number.NaN;
  return Number.isNaN(index) ? undefined : index;
}

export class ArrayValues {
  /** A 64-bit value is kept as a `bigint`, so that its file shows it exactly. */
  private readonly values: unknown[] = [];
  /** How many values were given, once any have been. */
  private given: number | undefined;

  /** `nump` is where the module wants the count. With null, the array always has all its values. */
  constructor(
    private readonly type: CType,
    readonly size: number,
    private readonly defaults: readonly unknown[],
    private readonly nump: ValuePointer<number> | null | undefined,
  ) {
    for (let index = 0; index < size; index++) this.store(index, defaults[index]);
  }

  get count(): number {
    const { nump } = this;
    return nump ? marked(() => nump.value) : (this.given ?? 0);
  }

  set count(count: number) {
    const { nump } = this;
    this.given = count;
    if (nump) marked(() => (nump.value = count));
  }

  /** How many values are in use. */
  get length(): number {
    if (this.nump) return Math.max(0, Math.min(this.count, this.size));
    return this.nump === null ? this.size : (this.given ?? this.defaults.length);
  }

  get inUse(): unknown[] {
    return this.values.slice(0, this.length);
  }

  store(index: number, value: unknown): void {
    const { type, size } = this;
    if (!Number.isInteger(index) || index < 0 || index >= size) {
      oops(OUT_OF_BOUNDS, {
        message: `write to element ${index} of an array parameter of ${size}`,
        sites: [here("written here")],
        help: "Check the index against the size that the parameter was declared with.",
      });
    }
    if (!(type instanceof Scalar)) this.values[index] = value ?? null;
    else if (type.size === 8) this.values[index] = (type.signed ? s64 : u64).wrap(value ?? 0);
    else this.values[index] = type.wrap(value ?? 0);
  }

  /**
   * A live array of the values in use, or of them all. Each is a new object, which the race
   * detector has not met: like other parameters, these may change at any time.
   */
  view(whole: boolean): unknown[] {
    return new Proxy(this.values, {
      get: (values, key, view) => {
        if (key === "length") return whole ? this.size : this.length;
        const value: unknown = Reflect.get(values, key, view);
        return typeof value === "bigint" ? (this.type as Scalar<unknown>).wrap(value) : value;
      },
      set: (_values, key, value) => {
        const index = indexIn(key);
        if (index !== undefined) this.store(index, value);
        else if (key === "length") this.resize(whole, value);
        else badArgument(`an array parameter has no member "${String(key)}"`);
        return true;
      },
      // `pop` and `shift` delete the last place, which in C keeps what it held.
      deleteProperty: () => true,
      ownKeys: () => Reflect.ownKeys(whole ? this.values : this.inUse),
    });
  }

  private resize(whole: boolean, length: number): void {
    const fixed = whole || this.nump === null;
    const fits = fixed ? length === this.size : length >= 0 && length <= this.size;
    if (!fits) badArgument(`an array parameter of ${this.size} cannot take the length ${length}`);
    if (!fixed) this.count = length;
  }
}
