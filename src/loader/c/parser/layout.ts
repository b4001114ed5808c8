// Where the members of a struct or union go: by the x86-64 ABI, or where the kernel has them.
import type { KernelLayout } from "../kernel-layout.ts";
import type { Token } from "../token.ts";
import { alignOf, type Member, type RecordDefinition, sizeOf, type Type } from "../types.ts";
import { membersByName } from "./members.ts";
import type { Attributes } from "./parser.ts";

/** A member as it is declared. One with a width and no name is only padding. */
export interface Field {
  readonly name: string | undefined;
  readonly token: Token;
  readonly type: Type;
  readonly width: number | undefined;
  readonly attributes: Attributes;
}

function roundUp(value: number, step: number): number {
  return Math.ceil(value / step) * step;
}

/** `pack` is the limit that `#pragma pack` puts on alignment, or 0. */
export function layOut(
  record: RecordDefinition,
  fields: readonly Field[],
  whole: Attributes,
  pack: number,
): void {
  const members: Member[] = [];
  let align = whole.aligned || 1;
  // Both are in bits.
  let next = 0;
  let end = 0;
  for (const { name, token, type, width, attributes } of fields) {
    const packed = whole.packed || attributes.packed;
    const natural = alignOf(type);
    const limited = (alignment: number) => Math.min(alignment, pack || alignment);
    const wanted = limited(Math.max(packed ? 1 : natural, attributes.aligned ?? 1));
    let start = record.keyword === "union" ? 0 : next;
    if (width === undefined) {
      start = roundUp(start, wanted * 8);
      members.push({ name, type, offset: start / 8, token });
    } else {
      if (attributes.aligned) start = roundUp(start, limited(attributes.aligned) * 8);
      const straddles = (start % (natural * 8)) + width > sizeOf(type) * 8;
      if (width === 0 || (straddles && !packed && !pack)) start = roundUp(start, natural * 8);
      const bits = { shift: start % 8, width };
      if (name) members.push({ name, type, offset: Math.floor(start / 8), bits, token });
    }
    // Under the pragma, gcc aligns the whole for a bit-field even if that is packed.
    if (name && width && pack) align = Math.max(align, limited(natural));
    if (name || width === undefined) align = Math.max(align, wanted);
    next = start + (width ?? sizeOf(type) * 8);
    end = Math.max(end, next);
  }
  record.members = members;
  record.align = align;
  record.size = roundUp(Math.ceil(end / 8), align);
}

/** Moves a header's members to where the kernel keeps them, and the rest to the room after those. */
export function adoptLayout(record: RecordDefinition, kernel: KernelLayout): void {
  let spare = kernel.spareFrom;

  /** Its members, with offsets from the start of the outermost record. */
  function placed({ keyword, members = [] }: RecordDefinition): Member[] {
    const known = members.map(knownPlace);
    const shared = keyword === "union" ? known.find((member) => member)?.offset : undefined;
    return members.map(
      (member, index) => known[index] ?? movedTo(member, shared ?? spareRoom(member.type)),
    );
  }

  function knownPlace(member: Member): Member | undefined {
    const { name, type } = member;
    if (name || type.kind !== "record") {
      const offset = kernel.offsets.get(name ?? "");
      return offset === undefined ? undefined : movedTo(member, offset);
    }
    if (![...membersByName(type.record).keys()].some((inner) => kernel.offsets.has(inner)))
      return undefined;
    const inner = placed(type.record);
    const offset = Math.min(...inner.map((part) => part.offset));
    const size = Math.max(...inner.map((part) => part.offset + sizeOf(part.type))) - offset;
    const members = inner.map((part) => ({ ...part, offset: part.offset - offset }));
    return { ...member, offset, type: { ...type, record: { ...type.record, members, size } } };
  }

  function spareRoom(type: Type): number {
    const offset = roundUp(spare, alignOf(type));
    spare = offset + sizeOf(type);
    return offset;
  }

  record.members = placed(record);
  if (spare > kernel.spareFrom) record.align = Math.max(kernel.align, record.align);
  else record.align = kernel.align;
  record.size = spare > kernel.size ? roundUp(spare, record.align) : kernel.size;
}

function movedTo(member: Member, offset: number): Member {
  return { ...member, offset, bits: member.bits && { shift: 0, width: member.bits.width } };
}
