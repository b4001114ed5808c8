// What the block layer keeps of each disk, and of the block devices on it.
import { type Blocking, perKernel } from "../core/context.ts";
import type { Module } from "../core/module.ts";
import type { Site } from "../core/site.ts";
import { acquire, release } from "../data/accesses.ts";
import { requireStruct } from "../data/cast.ts";
import { PAGE_SIZE } from "../data/sizes.ts";
import { staticVariable } from "../data/variable.ts";
import type { device } from "../drivers/base/types.ts";
import { kfree } from "../mm/slab.ts";
import type { Registration } from "../objects/registration.ts";
import { requireState } from "../objects/state.ts";
import { SleepLock } from "../sched/sleep-lock.ts";
import { WaitQueue } from "../sched/wait-queue.ts";
import { SECTOR_SIZE } from "./constants.ts";
import type { Flight } from "./flight.ts";
import {
  block_device,
  type block_device_operations,
  gendisk,
  type Limits,
  type request,
  request_queue,
} from "./types.ts";

/** The block devices that can be opened, by number, oldest first. */
export const partitionsByNumber = perKernel(() => new Map<number, Partition>());

/** A block device. Number 0 is the whole disk. */
export class Partition {
  readonly bdev: block_device;
  name = "";
  devt = 0;
  dev: device | undefined;
  openers = 0;
  /** Set by BLKROSET. The driver has a flag of its own. */
  locked = false;
  /** The unit of I/O through /dev, which is chosen at the first open. */
  blockSize = SECTOR_SIZE;

  constructor(
    readonly disk: Disk,
    readonly number: number,
    readonly start: number,
    public sectors: number,
  ) {
    this.bdev = staticVariable(block_device, {
      bd_start_sect: start,
      bd_nr_sectors: sectors,
      bd_disk: disk.handle,
      bd_queue: disk.queue,
    });
    this.bdev.$block.owner = undefined;
    this.bdev.$block.accessHistory = null;
    this.bdev.$state = this;
  }

  get bytes(): number {
    return this.sectors * SECTOR_SIZE;
  }

  get readOnly(): boolean {
    return this.locked || this.disk.readOnly;
  }

  resize(sectors: number): void {
    this.sectors = sectors;
    this.bdev.bd_nr_sectors = sectors;
  }

  /** The largest power of two, up to a page, that divides the size. */
  chooseBlockSize(): void {
    this.blockSize = this.disk.limits.logical_block_size;
    while (this.blockSize < PAGE_SIZE && this.bytes % (2 * this.blockSize) === 0) {
      this.blockSize *= 2;
    }
  }
}

export class Disk {
  readonly queue: request_queue;
  readonly whole: Partition;
  partitions: Partition[] = [];
  /** "live" lasts from `add_disk` to `del_gendisk`. */
  state: "new" | "live" | "dead" = "new";
  readOnly = false;
  /** These are fixed by `add_disk`. */
  operations: block_device_operations = {};
  owner: Module | undefined;
  addedAt: Site | undefined;
  registration: Registration | undefined;
  /** Hands a bio to the driver: to its `submit_bio`, or in a request to its `queue_rq`. */
  dispatch: ((flight: Flight) => Blocking<void>) | undefined;
  /** Whether the driver has asked for no more requests for now. */
  stopped = false;
  /** The requests of `submit_bio` that wait for the queue to start or to have room, oldest first. */
  readonly held = new Map<Flight, request>();
  /** The bios that the driver has been given, and has not ended. */
  readonly flights = new Set<Flight>();
  /** Woken when a bio ends, a range is unlocked or the queue is started. */
  readonly changed = new WaitQueue();
  /** Held around the driver's `open` and `release`. */
  readonly openLock = new SleepLock("an open or a close of the disk");
  /** The driver's own, and one for each open file. */
  references = 1;
  private readonly lockedRanges = new Set<readonly [from: number, to: number]>();

  constructor(
    readonly handle: gendisk,
    readonly limits: Limits,
    queuedata: unknown,
  ) {
    this.queue = staticVariable(request_queue, { queuedata, disk: handle, limits });
    this.queue.$block.owner = undefined;
    this.whole = new Partition(this, 0, 0, 0);
    handle.queue = this.queue;
    handle.part0 = this.whole.bdev;
    handle.$state = this;
  }

  put(): void {
    release(this);
    if (--this.references > 0 || this.handle.$block.freed) return;
    acquire(this);
    kfree(this.handle);
  }

  /** Runs `work` while no other I/O through /dev touches these bytes, as Linux's page locks do. */
  *lockingRange(from: number, to: number, work: Blocking<number>): Blocking<number> {
    const { lockedRanges, changed } = this;
    const free = () => ![...lockedRanges].some(([start, end]) => start < to && from < end);
    yield* changed.waitUntil(free, { what: "other I/O on the same blocks" });
    const range = [from, to] as const;
    lockedRanges.add(range);
    acquire(lockedRanges);
    try {
      return yield* work;
    } finally {
      release(lockedRanges);
      lockedRanges.delete(range);
      changed.wakeAll();
    }
  }
}

export function diskOf(disk: gendisk): Disk {
  const pointer = requireStruct(gendisk, disk);
  if (!pointer.$block.accessible) pointer.$check(pointer.$offset, 8, false);
  return requireState(
    pointer,
    "this gendisk did not come from blk_alloc_disk() or blk_mq_alloc_disk()",
  );
}

export function partitionOf(bdev: block_device): Partition {
  const pointer = requireStruct(block_device, bdev);
  return requireState(pointer, "this block_device is not one of the kernel's: use a disk's part0");
}
