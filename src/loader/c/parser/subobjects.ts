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
  /** One that has been overridden leaves a hole, so that indexes stay true. */
  private readonly list: (Entry | undefined)[] = [];
  private readonly indexesAt = new Map<number, number[]>();
  /** For each union that has been entered, the member that was last set. */
  private readonly chosen = new Map<string, number>();
  /** The furthest that any part reaches, which gives an open-ended array its length. */
  extent = 0;

  get count(): number {
    return this.list.length;
  }

  add(entry: Entry): void {
    const indexes = this.indexesAt.get(entry.offset) ?? [];
    indexes.push(this.list.push(entry) - 1);
    this.indexesAt.set(entry.offset, indexes);
    if (!entry.bits) this.reach(entry.offset + sizeOf(entry.type));
  }

  reach(end: number): void {
    this.extent = Math.max(this.extent, end);
  }

  /** Notes that the current part of `aggregate` is being set. A union forgets its other members. */
  enter({ isUnion, whole, index }: Aggregate): void {
    if (!isUnion) return;
    const key = `${whole.level} ${whole.offset}`;
    if (this.chosen.get(key) !== index) this.erase(whole);
    this.chosen.set(key, index);
  }

  /** Forgets what `part` has been given, as all of it is about to be set anew. */
  erase({ offset, type }: Part): void {
    const size = sizeOf(type);
    const offsets =
      size < this.indexesAt.size
        ? Array.from({ length: size }, (_, at) => offset + at)
        : this.indexesAt.keys();
    for (const at of offsets) {
      if (at < offset || at >= offset + size) continue;
      for (const index of this.indexesAt.get(at)?.splice(0) ?? []) {
        const { type: set } = this.list[index] as Entry;
        if (!isAggregate(set) || sizeOf(set) <= size) this.list[index] = undefined;
      }
    }
  }

  since(start: number): Entry[] {
    return this.list.slice(start).filter((entry) => entry !== undefined);
  }
}
