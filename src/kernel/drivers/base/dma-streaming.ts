// Lending a buffer to a device for one transfer. Caches are coherent and there is no IOMMU, so a
// mapping moves nothing: what is kept of it serves to check its use. Linux: kernel/dma/mapping.c.
import { perKernel } from "../../core/context.ts";
import { ENOMEM } from "../../core/errno.ts";
import { badArgument } from "../../core/exceptions.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import { VMALLOC_START } from "../../data/addresses.ts";
import { requirePointer, requireStruct } from "../../data/cast.ts";
import { big, type Integer } from "../../data/integer.ts";
import type { Pointer } from "../../data/pointer.ts";
import { type Size, sizeArgument } from "../../data/sizes.ts";
import { ULONG_MAX } from "../../lib/string/limits.ts";
import { virt_to_phys } from "../../mm/page.ts";
import { type Registration, register } from "../../objects/registration.ts";
import { warn } from "../../printk/bug.ts";
import { device } from "./types.ts";

/** The device may both read and write the buffer. */
export const DMA_BIDIRECTIONAL: number = 0;
/** The device reads the buffer. */
export const DMA_TO_DEVICE: number = 1;
/** The device writes the buffer. */
export const DMA_FROM_DEVICE: number = 2;
/** No direction yet. Nothing can be mapped with it. */
export const DMA_NONE: number = 3;
/** What `dma_map_single` gives when it fails. Test for it with `dma_mapping_error`. */
export const DMA_MAPPING_ERROR: number = ULONG_MAX;

interface Mapping {
  readonly handle: number;
  readonly size: number;
  readonly direction: number;
  readonly registration: Registration;
}

type Transfer = [dev: device, handle: Integer, size: Size, direction: number];

const mappings = perKernel(() => new Set<Mapping>());

/**
 * Lends memory from `kmalloc` or pages to a device, until `dma_unmap_single`. Gives the address for
 * the device: test it with `dma_mapping_error`.
 */
export function dma_map_single(
  dev: device,
  buffer: Pointer,
  size: Size,
  direction: number,
): number {
  const { dma_mask } = requireStruct(device, dev);
  if (![DMA_BIDIRECTIONAL, DMA_TO_DEVICE, DMA_FROM_DEVICE].includes(direction)) {
    badArgument("the direction must be DMA_TO_DEVICE, DMA_FROM_DEVICE or DMA_BIDIRECTIONAL");
  }
  const length = sizeArgument(size);
  requirePointer(buffer).$check(buffer.$offset, length, direction !== DMA_TO_DEVICE);
  // Stacks and a module's variables are vmalloc memory too.
  if (buffer.$block.address >= VMALLOC_START) {
    warn("rejecting DMA map of vmalloc memory");
    return DMA_MAPPING_ERROR;
  }
  if (!dma_mask) warn("dma_map_single() was called for a device that has no dma_mask");
  if (!dma_mask || shouldFail("allocation")) return DMA_MAPPING_ERROR;

  const registration = register({
    what: "a DMA mapping",
    undo: "dma_unmap_single",
    uses: [buffer],
    revoke: () => mappings().delete(mapping),
  });
  const mapping: Mapping = { handle: virt_to_phys(buffer), size: length, direction, registration };
  mappings().add(mapping);
  return mapping.handle;
}

/** Gives -ENOMEM if `dma_map_single` failed to make this address, and otherwise 0. */
export function dma_mapping_error(_dev: device, handle: Integer): number {
  return big(handle) === big(DMA_MAPPING_ERROR) ? -ENOMEM : 0;
}

/** Takes a buffer back from a device. Pass the size and the direction that it was mapped with. */
export function dma_unmap_single(...[dev, handle, size, direction]: Transfer): void {
  requireStruct(device, dev);
  const candidates = [...mappings()].filter((each) => each.handle === Number(handle));
  const exact = candidates.find(
    (each) => each.size === sizeArgument(size) && each.direction === direction,
  );
  const mapping = exact ?? candidates[0];
  if (!mapping) warn(`DMA address 0x${big(handle).toString(16)} was unmapped, but is not mapped`);
  else if (!exact) warn("a buffer was unmapped with another size or direction than its mapping's");
  mapping?.registration.revoke();
}

/** Lets the CPU use part of a mapped buffer, between two transfers. */
export function dma_sync_single_for_cpu(...[dev, handle, size, direction]: Transfer): void {
  requireStruct(device, dev);
  const start = Number(handle);
  const covers = (each: Mapping) =>
    start >= each.handle &&
    start + sizeArgument(size) <= each.handle + each.size &&
    [DMA_BIDIRECTIONAL, direction].includes(each.direction);
  if (![...mappings()].some(covers)) warn("DMA memory was synced that is not mapped that way");
}

/** Gives the buffer to the device again, after `dma_sync_single_for_cpu`. */
export const dma_sync_single_for_device = dma_sync_single_for_cpu;
