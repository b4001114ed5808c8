// Reaching a device's registers through a mapping of its addresses.

import { badArgument } from "../../core/exceptions.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import { LOGLEVEL_WARNING, logLine } from "../../core/log.ts";
import { here, oops } from "../../core/report.ts";
import { countBytes } from "../../data/bad-access.ts";
import { Block } from "../../data/block.ts";
import { describeValue, requirePointer } from "../../data/cast.ts";
import { type CString, readBytes, writeBytes } from "../../data/cstring.ts";
import { OUT_OF_BOUNDS, USE_AFTER_FREE } from "../../data/findings.ts";
import type { Integer } from "../../data/integer.ts";
import { type Pointer, pointerTo } from "../../data/pointer.ts";
import { u8, u64 } from "../../data/scalar.ts";
import { type Size, sizeArgument } from "../../data/sizes.ts";
import { NO_STORAGE } from "../../data/storage.ts";
import { offset_in_page } from "../../lib/math/alignment.ts";
import { swab16, swab32 } from "../../lib/math/byte-order.ts";
import { type Registration, register } from "../../objects/registration.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { virtualRange } from "../vmalloc.ts";
import { describeRange, memorySpace, pa, registerValue } from "./io-space.ts";

/** C's `void __iomem *`. Using it directly is a fault: see `readl` and `writel`. */
export interface IoPtr {
  /** C's `p + count`, in bytes. */
  add(count: number): IoPtr;
  readonly $iomem: true;
}

/** What the accessors take: an `IoPtr`, or a member of a struct that one was cast to. */
type Register = IoPtr | Pointer;

const MAX_MAPPING = 2 ** 40;
const mappings = new WeakMap<Block, { physical: number; registration: Registration }>();

/**
 * Maps a device's physical addresses, or gives null, as it does for RAM. Undo it with `iounmap`.
 * May sleep.
 */
export function ioremap(physical: Size, size: Size): IoPtr | null {
  const start = sizeArgument(physical);
  const bytes = sizeArgument(size);
  const end = start + bytes - 1;
  might_sleep();
  if (bytes === 0 || bytes > MAX_MAPPING || shouldFail("allocation")) return null;
  if (memorySpace().isRam(start, end)) {
    logLine(LOGLEVEL_WARNING, `ioremap on RAM at ${pa(start)} - ${pa(end)}`);
    return null;
  }
  const inPage = offset_in_page(start);
  const block = new Block("iomem", virtualRange(inPage + bytes) + inPage, bytes, NO_STORAGE, 0);
  const what = `the mapping of ${describeRange({ start, end })}`;
  const registration = register({ what, undo: "iounmap", revoke: () => block.free() });
  mappings.set(block, { physical: start, registration });
  return pointerTo(u8, block) as never;
}

/** The same as `ioremap`: writes are never combined here. May sleep. */
export const ioremap_wc = ioremap;

function mappingOf(address: Register) {
  const { $block: block } = requirePointer(address);
  const mapping = mappings.get(block);
  if (!mapping)
    badArgument(`expected an __iomem pointer from ioremap, but got ${describeValue(address)}`);
  if (!block.freed) return mapping;
  oops(USE_AFTER_FREE, {
    message: "an __iomem pointer was used after its mapping was undone",
    sites: [
      here("used here"),
      ["unmapped here", block.freedAt],
      ["mapped here", block.allocatedAt],
    ],
    help: "Stop everything that uses the registers, and call iounmap last.",
  });
}

/** Undoes an `ioremap`. Null is fine. May sleep. */
export function iounmap(address: IoPtr | null): void {
  might_sleep();
  if (address) mappingOf(address).registration.revoke();
}

function physicalAddress(address: Register, size: number, access: "read" | "write"): number {
  const { physical } = mappingOf(address);
  const { $block: block, $offset: offset } = address as Pointer;
  if (offset >= 0 && offset + size <= block.size) return physical + offset;
  oops(OUT_OF_BOUNDS, {
    message: `${access} of ${countBytes(size)} at offset ${offset} of a ${block.size}-byte mapping of registers`,
    sites: [here("accessed here"), ["mapped here", block.allocatedAt]],
    help: "Map all the registers that the driver uses. Offsets are in bytes.",
  });
}

function reader(width: number): (address: Register) => number {
  return (address) => memorySpace().read(physicalAddress(address, width, "read"), width);
}

function writer(width: number): (value: Integer, address: Register) => void {
  return (value, address) => {
    const number = registerValue(value);
    memorySpace().write(physicalAddress(address, width, "write"), number, width);
  };
}

/** Reads an 8-bit register. */
export const readb = reader(1);
/** Writes an 8-bit register. The value comes first. */
export const writeb = writer(1);
/** The same as `readb`. */
export const ioread8 = readb;
/** The same as `writeb`. */
export const iowrite8 = writeb;
/** The same as `readb`. */
export const readb_relaxed = readb;
/** The same as `writeb`. */
export const writeb_relaxed = writeb;

/** Reads a 16-bit register. */
export const readw = reader(2);
/** Writes a 16-bit register. The value comes first. */
export const writew = writer(2);
/** The same as `readw`. */
export const ioread16 = readw;
/** The same as `writew`. */
export const iowrite16 = writew;
/** The same as `readw`. */
export const readw_relaxed = readw;
/** The same as `writew`. */
export const writew_relaxed = writew;

/** Reads a 32-bit register. */
export const readl = reader(4);
/** Writes a 32-bit register. The value comes first. */
export const writel = writer(4);
/** The same as `readl`. */
export const ioread32 = readl;
/** The same as `writel`. */
export const iowrite32 = writel;
/** The same as `readl`. */
export const readl_relaxed = readl;
/** The same as `writel`. */
export const writel_relaxed = writel;

/** Reads a 64-bit register, as its low half and then its high half. */
export function readq(address: Register): bigint {
  const physical = physicalAddress(address, 8, "read");
  const low = BigInt(memorySpace().read(physical, 4));
  return low | (BigInt(memorySpace().read(physical + 4, 4)) << 32n);
}

/** Writes a 64-bit register, as its low half and then its high half. The value comes first. */
export function writeq(value: Integer, address: Register): void {
  const low = registerValue(value);
  const physical = physicalAddress(address, 8, "write");
  memorySpace().write(physical, low, 4);
  memorySpace().write(physical + 4, Number(u64.wrap(value) >> 32n), 4);
}

/** Reads a big-endian 16-bit register. */
export function ioread16be(address: Register): number {
  return swab16(readw(address));
}

/** Reads a big-endian 32-bit register. */
export function ioread32be(address: Register): number {
  return swab32(readl(address));
}

/** Writes a big-endian 16-bit register. The value comes first. */
export function iowrite16be(value: Integer, address: Register): void {
  writew(swab16(registerValue(value)), address);
}

/** Writes a big-endian 32-bit register. The value comes first. */
export function iowrite32be(value: Integer, address: Register): void {
  writel(swab32(registerValue(value)), address);
}

/** Copies from a device's memory, a byte at a time. */
export function memcpy_fromio(to: Pointer, from: Register, count: Size): void {
  const length = sizeArgument(count);
  const physical = physicalAddress(from, length, "read");
  if (length > 0) requirePointer(to).$check(to.$offset, length, true);
  const bytes = Uint8Array.from({ length }, (_, i) => memorySpace().read(physical + i, 1));
  writeBytes(to, bytes);
}

/** Copies to a device's memory, a byte at a time. */
export function memcpy_toio(to: Register, from: CString, count: Size): void {
  const length = sizeArgument(count);
  const physical = physicalAddress(to, length, "write");
  for (const [i, byte] of readBytes(from, length).entries())
    memorySpace().write(physical + i, byte, 1);
}

/** Fills a device's memory with a byte. */
export function memset_io(to: Register, value: number, count: Size): void {
  const length = sizeArgument(count);
  const physical = physicalAddress(to, length, "write");
  for (let i = 0; i < length; i++) memorySpace().write(physical + i, value, 1);
}
