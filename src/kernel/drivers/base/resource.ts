// What a device occupies: ranges of addresses, and interrupt lines.

import type { CString } from "../../data/cstring.ts";
import { addLongs } from "../../data/integer.ts";
import { kernelStruct, pointerMembers } from "../../data/kernel-struct.ts";
import { ptr } from "../../data/reference.ts";
import { ulong } from "../../data/scalar.ts";

/** The type of a range of I/O ports. */
export const IORESOURCE_IO: number = 0x100;
/** The type of a range of physical addresses. */
export const IORESOURCE_MEM: number = 0x200;
/** The type of an interrupt line. */
export const IORESOURCE_IRQ: number = 0x400;
/** The type of a DMA channel. */
export const IORESOURCE_DMA: number = 0x800;
const TYPE_BITS = 0x1f00;

/** A range that a device occupies. `end` is its last member. An object literal serves as well. */
export const resource = kernelStruct("struct resource", 64, {
  start: ulong,
  end: ulong,
  name: ptr<CString | null>(),
  flags: ulong,
  desc: ulong,
  ...pointerMembers("parent", "sibling", "child"),
});
export interface resource {
  start: number;
  end: number;
  name?: CString | null;
  flags?: number;
}

/** Which of the IORESOURCE_ types a resource has. */
export function resource_type(range: resource): number {
  return (range.flags ?? 0) & TYPE_BITS;
}

/** Describes `size` units of any type from `start` on. */
export function DEFINE_RES_NAMED(
  start: number,
  size: number,
  name: CString | null,
  flags: number,
): resource {
  return { start, end: ulong.wrap(addLongs(addLongs(start, size), -1)), name, flags };
}

/** Describes a block of registers, under a name of its own. */
export function DEFINE_RES_MEM_NAMED(start: number, size: number, name: CString | null): resource {
  return DEFINE_RES_NAMED(start, size, name, IORESOURCE_MEM);
}

/** Describes a block of registers. */
export function DEFINE_RES_MEM(start: number, size: number): resource {
  return DEFINE_RES_MEM_NAMED(start, size, null);
}

/** Describes a range of I/O ports. */
export function DEFINE_RES_IO(start: number, size: number): resource {
  return DEFINE_RES_NAMED(start, size, null, IORESOURCE_IO);
}

/** Describes an interrupt line, under a name of its own. */
export function DEFINE_RES_IRQ_NAMED(irq: number, name: CString | null): resource {
  return DEFINE_RES_NAMED(irq, 1, name, IORESOURCE_IRQ);
}

/** Describes an interrupt line. */
export function DEFINE_RES_IRQ(irq: number): resource {
  return DEFINE_RES_IRQ_NAMED(irq, null);
}
