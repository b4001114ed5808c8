// Memory that a device and the CPU share. There is no IOMMU, so a bus address is a physical one.
import { EIO } from "../../core/errno.ts";
import { badArgument } from "../../core/exceptions.ts";
import type { Block } from "../../data/block.ts";
import { address_of, describeValue, requirePointer, requireStruct } from "../../data/cast.ts";
import { big, type Integer } from "../../data/integer.ts";
import type { Pointer, Ptr } from "../../data/pointer.ts";
import { type u8, ulong, type ValuePointer } from "../../data/scalar.ts";
import { PAGE_SIZE, type Size, sizeArgument } from "../../data/sizes.ts";
import { type gfp_t, zeroing } from "../../mm/gfp.ts";
import { blockToFree, disown, freeBlock, mismatchedFree } from "../../mm/heap.ts";
import { virt_to_phys } from "../../mm/page.ts";
import { alloc_pages_exact } from "../../mm/page-alloc.ts";
import { memory } from "../../mm/physical.ts";
import { warn } from "../../printk/bug.ts";
import { irqs_disabled } from "../../sched/preempt.ts";
import { manageUndo } from "./devres.ts";
import { device } from "./types.ts";

/** An address as a device sees it. It reads as a `number`. */
export const dma_addr_t = ulong;

type Request = [dev: device, size: Size, handle: ValuePointer<number>, flags: gfp_t];

const buffers = new WeakMap<Block, { size: number; handle: number }>();

/** The mask of a device that drives `bits` address lines. */
export function DMA_BIT_MASK(bits: number): bigint {
  return (1n << big(bits)) - 1n;
}

function isSupported(mask: Integer): boolean {
  const { firstPfn, totalPages } = memory().buddy;
  return big(mask) >= Math.min(2 ** 32, (firstPfn + totalPages) * PAGE_SIZE) - 1;
}

/**
 * Says which addresses a device can reach in streaming mappings. Gives 0, or -EIO if that is neither
 * 32 bits nor all RAM, or if the device has no `dma_mask`. A platform device has one.
 */
export function dma_set_mask(dev: device, mask: Integer): number {
  const { dma_mask } = requireStruct(device, dev);
  if (!dma_mask || !isSupported(mask)) return -EIO;
  dma_mask.value = big(mask);
  return 0;
}

/** As `dma_set_mask`, for `dma_alloc_coherent`. Any device will do. */
export function dma_set_coherent_mask(dev: device, mask: Integer): number {
  requireStruct(device, dev);
  if (!isSupported(mask)) return -EIO;
  dev.coherent_dma_mask = big(mask);
  return 0;
}

/** `dma_set_mask`, then `dma_set_coherent_mask`. */
export function dma_set_mask_and_coherent(dev: device, mask: Integer): number {
  return dma_set_mask(dev, mask) || dma_set_coherent_mask(dev, mask);
}

/** As `dma_set_mask_and_coherent`, but it first gives the device a `dma_mask`. */
export function dma_coerce_mask_and_coherent(dev: device, mask: Integer): number {
  requireStruct(device, dev).dma_mask = address_of(dev, "coherent_dma_mask");
  return dma_set_mask_and_coherent(dev, mask);
}

/**
 * Allocates zeroed, contiguous pages, and stores the address for the device in `handle`. Gives the
 * address for the CPU, or null. May sleep, depending on the flags.
 */
export function dma_alloc_coherent(...[dev, size, handle, flags]: Request): Ptr<typeof u8> | null {
  requireStruct(device, dev);
  if (requirePointer(handle).$type.size !== dma_addr_t.size) {
    badArgument(`the handle must point to a dma_addr_t, but is ${describeValue(handle)}`);
  }
  const bytes = alloc_pages_exact(size, zeroing(flags));
  if (!bytes) return null;
  handle.value = virt_to_phys(bytes);
  buffers.set(bytes.$block, { size: sizeArgument(size), handle: virt_to_phys(bytes) });
  return bytes;
}

/**
 * Frees what `dma_alloc_coherent` gave, with its size and handle. Never sleeps, but is not for
 * use with interrupts off.
 */
export function dma_free_coherent(
  dev: device,
  size: Size,
  address: Pointer | null,
  handle: Integer,
): void {
  requireStruct(device, dev);
  if (irqs_disabled()) warn("dma_free_coherent() was called with interrupts off");
  const block = address === null ? undefined : blockToFree(address);
  if (!block) return;
  const buffer = buffers.get(block);
  const help = "Pass the size, the pointer and the handle of one dma_alloc_coherent() call.";
  if (!buffer) mismatchedFree(block, "memory that is not from dma_alloc_coherent()", help);
  else if (buffer.size !== sizeArgument(size)) {
    mismatchedFree(block, `size ${size}, but the buffer was allocated with ${buffer.size}`, help);
  } else if (big(handle) !== big(buffer.handle)) {
    mismatchedFree(block, "a handle that is not the buffer's", help);
  }
  freeBlock(block);
}

/**
 * As `dma_alloc_coherent`, but the buffer is freed when the driver lets go of the device.
 * May sleep, depending on the flags.
 */
export function dmam_alloc_coherent(...request: Request): Ptr<typeof u8> | null {
  const bytes = dma_alloc_coherent(...request);
  if (!bytes) return null;
  disown(bytes);
  manageUndo(request[0], bytes, () => {
    const block = blockToFree(bytes);
    if (block) freeBlock(block);
  });
  return bytes;
}
