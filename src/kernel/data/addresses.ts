// Pointers as numbers. x86-64 uses 48 bits of an address and repeats the top one, so here an
// address is those 48 bits, which a `number` holds exactly; as a u64 it is sign-extended.
import { perKernel } from "../core/context.ts";
import { Block, ZERO_SIZE_ADDRESS } from "./block.ts";
import type { Pointer } from "./pointer.ts";

/** Where each kind of memory starts, as in Linux's own map. */
export const DIRECT_MAP_START = 0x8880_0000_0000;
export const VMALLOC_START = 0xc900_0000_0000;
export const VMALLOC_END = 0xe900_0000_0000;
const VARIABLES_START = VMALLOC_END;
/** The array of every `struct page`. */
export const VMEMMAP_START = 0xea00_0000_0000;
/** The address that stands for a stored function, string or plain object. */
export const OBJECT_ADDRESS = 0xffff_c000_0000;
export const ADDRESS_LIMIT = 2 ** 48;

const GRANULE = 4096;

const addresses = perKernel(() => ({
  nextVariable: VARIABLES_START,
  /** The blocks whose address has been seen as a number, by granule, the newest last. */
  exposed: new Map<number, Block[]>(),
  /** The size that each had then. */
  exposedSizes: new WeakMap<Block, number>(),
}));

/** A fresh address for something that no allocator manages. A gap follows each. */
export function variableAddress(size: number, align = 16): number {
  const state = addresses();
  const address = Math.ceil(state.nextVariable / align) * align;
  state.nextVariable = address + size + 16;
  return address;
}

/** Lets a number that falls in this block be turned back into a pointer with its provenance. */
export function expose(block: Block): void {
  const { exposed, exposedSizes } = addresses();
  if (block.size === 0 && !block.mirror) return;
  if (!block.accessible && block.region !== "iomem" && !block.mirror) return;
  if (exposedSizes.get(block) === block.size) return;
  exposedSizes.set(block, block.size);
  const end = block.address + block.size;
  for (let granule = Math.floor(block.address / GRANULE); granule * GRANULE <= end; granule++) {
    // A freed block is remembered until its addresses are used again.
    const kept = (exposed.get(granule) ?? []).filter(
      (old) => !old.freed || old.address >= end || old.address + old.size <= block.address,
    );
    exposed.set(granule, [...kept, block]);
  }
}

/** The pointer's address. */
export function addressOf(pointer: Pointer): number {
  expose(pointer.$block);
  return pointer.$block.address + pointer.$offset;
}

/** The 48 bits that count of an address in any form: signed, unsigned or already short. */
export function shortAddress(address: number | bigint): number {
  if (typeof address === "number" && address >= 0 && address < ADDRESS_LIMIT) return address;
  return Number(BigInt.asUintN(48, BigInt(address)));
}

/** The address as a u64. */
export function longAddress(address: number): bigint {
  return BigInt.asUintN(64, BigInt.asIntN(48, BigInt(address)));
}

/** The exposed block that holds the address or ends at it, or else a wild one there. */
export function blockAt(address: number): Block {
  if (address === ZERO_SIZE_ADDRESS) return new Block("heap", address, 0);
  const near = addresses().exposed.get(Math.floor(address / GRANULE)) ?? [];
  return (
    near.findLast((block) => address >= block.address && address < block.address + block.size) ??
    near.findLast((block) => address === block.address + block.size) ??
    new Block("wild", address, 0)
  );
}
