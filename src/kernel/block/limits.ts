// What a queue can take: the defaults, the checks, and the functions that read the result.
import { badArgument } from "../core/exceptions.ts";
import { LOGLEVEL_WARNING, logLine } from "../core/log.ts";
import { describeValue, requireStruct } from "../data/cast.ts";
import { PAGE_SIZE } from "../data/sizes.ts";
import { staticVariable } from "../data/variable.ts";
import { ALIGN_DOWN } from "../lib/math/alignment.ts";
import { warn } from "../printk/bug.ts";
import { PAGE_SECTORS, SECTOR_SIZE } from "./constants.ts";
import { block_device, type Limits, queue_limits, request_queue } from "./types.ts";

const DEFAULT_HW_SECTORS = 255;
const MOST_SECTORS = 2560;
const DEFAULT_SEGMENTS = 128;
const DEFAULT_SEGMENT_SIZE = 65_536;

/** Whether a disk's blocks can have this size: a power of two from a sector to a page. */
export function isBlockSize(size: number): boolean {
  return size >= SECTOR_SIZE && size <= PAGE_SIZE && (size & (size - 1)) === 0;
}

/** A copy of a driver's limits with the gaps filled in, unless they make no sense. */
export function completeLimits(given: queue_limits | null): Limits | undefined {
  if (typeof given !== "object") {
    badArgument(`the limits must be a queue_limits or null, but are ${describeValue(given)}`);
  }
  const limits = staticVariable(queue_limits, given ?? {});
  const blockSize = limits.logical_block_size || SECTOR_SIZE;
  if (!isBlockSize(blockSize)) {
    logLine(LOGLEVEL_WARNING, `Invalid logical block size (${blockSize | 0})`);
    return undefined;
  }
  limits.logical_block_size = blockSize;
  limits.physical_block_size = Math.max(limits.physical_block_size, blockSize);
  limits.io_min = Math.max(limits.io_min, limits.physical_block_size);
  limits.io_opt -= limits.io_opt % limits.physical_block_size;
  limits.max_hw_sectors ||= DEFAULT_HW_SECTORS;
  limits.max_segments ||= DEFAULT_SEGMENTS;
  limits.max_segment_size ||= DEFAULT_SEGMENT_SIZE;
  if (limits.max_hw_sectors < PAGE_SECTORS || limits.max_segment_size < PAGE_SIZE) {
    warn("max_hw_sectors and max_segment_size must each allow a whole page");
    return undefined;
  }
  const blockSectors = blockSize / SECTOR_SIZE;
  limits.max_hw_sectors = ALIGN_DOWN(limits.max_hw_sectors, blockSectors);
  // A device that works best with still larger transfers gets them.
  const preferred = [limits.io_opt, limits.io_min].find(
    (size) => size > MOST_SECTORS * SECTOR_SIZE,
  );
  const most = preferred ? Math.floor(preferred / SECTOR_SIZE) : MOST_SECTORS;
  limits.max_sectors = ALIGN_DOWN(Math.min(limits.max_hw_sectors, most), blockSectors);
  const granularity = Math.max(limits.discard_granularity, limits.physical_block_size);
  limits.discard_granularity = limits.max_hw_discard_sectors > 0 ? granularity : 0;
  limits.dma_alignment ||= SECTOR_SIZE - 1;
  return limits;
}

function ofQueue(limit: keyof Limits): (queue: request_queue) => number {
  return (queue) => requireStruct(request_queue, queue).limits[limit];
}

/** The queue of a disk or a partition. */
export function bdev_get_queue(bdev: block_device): request_queue {
  return requireStruct(block_device, bdev).bd_queue;
}

function ofDevice(limit: keyof Limits): (bdev: block_device) => number {
  return (bdev) => bdev_get_queue(bdev).limits[limit];
}

/** The smallest unit that the device can address, in bytes. */
export const queue_logical_block_size = ofQueue("logical_block_size");
/** The smallest unit that the device can write without reading first, in bytes. */
export const queue_physical_block_size = ofQueue("physical_block_size");
/** The most sectors that the block layer puts in one bio. */
export const queue_max_sectors = ofQueue("max_sectors");
/** The most sectors that the device can take at once. */
export const queue_max_hw_sectors = ofQueue("max_hw_sectors");
/** The most segments that the device can take at once. */
export const queue_max_segments = ofQueue("max_segments");
/** `queue_logical_block_size` of a block device's queue. */
export const bdev_logical_block_size = ofDevice("logical_block_size");
/** `queue_physical_block_size` of a block device's queue. */
export const bdev_physical_block_size = ofDevice("physical_block_size");
