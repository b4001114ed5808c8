// The walk over the parts of an object that a braced list makes, and the entries that it leaves.
import type { Initializer } from "../tree.ts";
import { type ArrayType, type BitField, type RecordType, sizeOf, type Type } from "../types.ts";
import { apiNameOf } from "./members.ts";

export type Entry = Initializer[number];

/** What one initial value is for. */
export interface Part {
  readonly type: Type;
  readonly offset: number;
  readonly bits?: BitField;
  /** How many aggregates are around it. With the offset, this tells it from every other part. */
  readonly level: number;
  /** "struct x.member", if that is the kernel's. */
  readonly api?: string;
}

export function isAggregate(type: Type): type is ArrayType | RecordType {
  return type.kind === "array" || type.kind === "record";
}

/** An array or a record that is being filled, and the element or member that is next. */
export class Aggregate {
  index = 0;

  constructor(
    readonly type: ArrayType | RecordType,
    readonly whole: Part,
  ) {}

  get isUnion(): boolean {
    return this.type.kind === "record" && this.type.record.keyword === "union";
  }

  /** Nothing once it is full. */
  current(): Part | undefined {
    const { type, index } = this;
    const { offset } = this.whole;
    const level = this.whole.level + 1;
    if (type.kind === "array") {
      if (type.length !== undefined && index >= type.length) return undefined;
      return { type: type.element, offset: offset + index * sizeOf(type.element), level };
    }
    const member = type.record.members?.[index];
    if (!member) return undefined;
    const api = apiNameOf(type.record, member.name);
    return { type: member.type, offset: offset + member.offset, bits: member.bits, level, api };
  }

  advance(): void {
    this.index = this.isUnion ? Number.POSITIVE_INFINITY : this.index + 1;
  }
}

export class Entries {
  readonly list: Entry[] = [];
  /** The furthest that any part reaches, which gives an open-ended array its length. */
  extent = 0;
  /** For each aggregate that has been entered, the index of the last part that was set in it. */
  private readonly entered = new Map<string, number>();
  /** Ranges of `list` that have been overridden are blanked, so that indexes stay true. */
  private readonly erased = new Set<number>();

  /** Notes that the current part of `aggregate` is being set. A union forgets its other members. */
  enter(aggregate: Aggregate): void {
    const key = `${aggregate.whole.level} ${aggregate.whole.offset}`;
    const last = this.entered.get(key);
    if (aggregate.isUnion && last !== undefined && last !== aggregate.index)
      this.erase(aggregate.whole);
    this.entered.set(key, aggregate.index);
  }

  /** Notes that all of `part` is being set anew, so that what it is not given is zero. */
  restart(part: Part): void {
    if (this.entered.delete(`${part.level} ${part.offset}`)) this.erase(part);
  }

  /** Repeats the entries from `start` on at each of the `count` elements before theirs. */
  repeat(start: number, count: number, stride: number): void {
    const once = this.list.slice(start);
    for (let back = 1; back <= count && once.length > 0; back++) {
      for (const entry of once) this.list.push({ ...entry, offset: entry.offset - back * stride });
    }
  }

  finish(): Initializer {
    return this.list.filter((_, index) => !this.erased.has(index));
  }

  private erase({ offset, type }: Part): void {
    const end = offset + sizeOf(type);
    for (const [index, entry] of this.list.entries()) {
      const inside = entry.offset >= offset && entry.offset < end;
      if (inside && sizeOf(entry.type) <= end - offset) this.erased.add(index);
    }
  }
}
