// A disk's life: allocated, filled in by its driver, added, deleted and at last put.

import { type Blocking, onBehalfOf, running } from "../core/context.ts";
import { EINVAL, ENOMEM } from "../core/errno.ts";
import { badArgument } from "../core/exceptions.ts";
import { LOGLEVEL_ERR, LOGLEVEL_INFO, logLine } from "../core/log.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import { acquire, release } from "../data/accesses.ts";
import { cast, describeValue } from "../data/cast.ts";
import { stringOf } from "../data/cstring.ts";
import { ERR_PTR, type ErrPtr } from "../data/error-pointer.ts";
import { requireTable } from "../data/table.ts";
import { dev_get_drvdata } from "../drivers/base/accessors.ts";
import type { device, Groups } from "../drivers/base/types.ts";
import { MINOR, MINORMASK, MKDEV } from "../fs/device-numbers.ts";
import { GFP_KERNEL } from "../mm/gfp.ts";
import { disown, ignoreLeak } from "../mm/heap.ts";
import { kzalloc } from "../mm/slab.ts";
import { requireFunction, requireInteger } from "../objects/arguments.ts";
import { register } from "../objects/registration.ts";
import { warn } from "../printk/bug.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { BLK_OPEN_READ, BLOCK_EXT_MAJOR, DISK_MAX_PARTS, NUMA_NO_NODE } from "./constants.ts";
import { Disk, diskOf, partitionOf } from "./disk.ts";
import { completeLimits } from "./limits.ts";
import { closePartition, openPartition } from "./open.ts";
import { dropPartitions, mayHavePartitions, scanPartitions } from "./partitions.ts";
import { extendedNumber, publish, revoke, unpublish } from "./sysfs.ts";
import { type block_device, block_device_operations, gendisk, type queue_limits } from "./types.ts";
import { waitForEnd } from "./wait.ts";

export function allocateDisk(given: queue_limits | null, queuedata: unknown): Disk | number {
  const limits = completeLimits(given);
  if (!limits) return -EINVAL;
  const handle = cast(gendisk, kzalloc(gendisk.size, GFP_KERNEL));
  if (!handle) return -ENOMEM;
  handle.$block.name = "gendisk";
  return new Disk(handle, limits, queuedata);
}

/**
 * Allocates a disk for a driver that has `submit_bio`. It gives an error pointer, never null:
 * -EINVAL for limits that make no sense, or -ENOMEM. `put_disk` frees it. May sleep.
 */
export function blk_alloc_disk(
  limits: queue_limits | null,
  _node: number = NUMA_NO_NODE,
): gendisk | ErrPtr {
  const disk = allocateDisk(limits, null);
  return typeof disk === "number" ? ERR_PTR(disk) : disk.handle;
}

/** Gives the disk's number, or 0 if its major and minors make no sense. */
function chooseNumber(handle: gendisk): number {
  if ((handle.major === 0) !== (handle.minors === 0)) {
    warn("set both `major` and `minors` of a disk, or neither");
    return 0;
  }
  if (handle.major === 0) {
    handle.major = BLOCK_EXT_MAJOR;
    handle.first_minor = MINOR(extendedNumber());
  }
  if (handle.minors > DISK_MAX_PARTS) {
    logLine(LOGLEVEL_ERR, `block: can't allocate more than ${DISK_MAX_PARTS} partitions`);
    handle.minors = DISK_MAX_PARTS;
  }
  const { major, first_minor, minors } = handle;
  return first_minor < 0 || first_minor + minors > MINORMASK + 1 ? 0 : MKDEV(major, first_minor);
}

function adoptOperations(disk: Disk): void {
  const { fops } = disk.handle;
  if (typeof fops !== "object" || fops === null) {
    badArgument(`the disk's fops must be a block_device_operations, not ${describeValue(fops)}`);
  }
  disk.operations = requireTable(block_device_operations, fops);
  if (disk.dispatch && !fops.submit_bio) return;
  const submit = requireFunction(fops.submit_bio, "the submit_bio of a disk from blk_alloc_disk");
  disk.dispatch = function* (flight) {
    yield* call(submit, flight.bio);
    flight.leftAt = running.task.returnedAt;
  };
}

function revokeDisk(disk: Disk): void {
  disk.state = "dead";
  for (const flight of disk.flights) flight.abandon();
  for (const partition of [...disk.partitions.splice(0), disk.whole]) revoke(partition);
  // The one mistake is not to be reported a second time, as a leak.
  ignoreLeak(disk.handle.$block);
}

function* lookForPartitions(disk: Disk): Blocking<void> {
  if (!mayHavePartitions(disk) || disk.whole.sectors === 0) return;
  if (yield* openPartition(disk.whole, BLK_OPEN_READ)) return;
  yield* scanPartitions(disk);
  yield* closePartition(disk.whole);
}

/** As `add_disk`, under a parent device and with attributes of the driver's own. May sleep. */
export const device_add_disk = exportSymbol(function* (
  parent: device | null,
  handle: gendisk,
  groups: Groups,
): Blocking<number> {
  might_sleep();
  const disk = diskOf(handle);
  const { whole } = disk;
  if (disk.state !== "new") badArgument(`disk "${whole.name}" has been added before`);
  adoptOperations(disk);
  whole.name = stringOf(handle.disk_name).replaceAll("/", "!");
  whole.devt = chooseNumber(handle);
  if (whole.name === "" || whole.devt === 0) return -EINVAL;

  disk.owner = running.task.module;
  disk.addedAt = running.site;
  disk.state = "live";
  release(disk);
  const { sectors } = whole;
  const error = yield* publish(whole, parent, groups);
  if (error) {
    disk.state = "new";
    whole.resize(sectors);
    return error;
  }
  disk.registration = register({
    what: `disk "${whole.name}"`,
    undo: "del_gendisk",
    uses: [handle],
    revoke: () => revokeDisk(disk),
  });
  // What fails in the scan is not the driver's to handle, so no fault is injected into it.
  yield* onBehalfOf(undefined, lookForPartitions(disk));
  return 0;
});

/**
 * Makes /dev/NAME. The driver must be ready first: unless the disk has `GENHD_FL_NO_PART`, this
 * opens it and reads its first block. Gives 0, -EINVAL, -EEXIST or -ENOMEM. May sleep.
 */
export const add_disk = exportSymbol((disk: gendisk) => call(device_add_disk, null, disk, null));

/** Removes the disk, and waits for the I/O in flight. Files that are open find it empty. May sleep. */
export const del_gendisk = exportSymbol(function* (handle: gendisk): Blocking<void> {
  might_sleep();
  const disk = diskOf(handle);
  if (disk.state !== "live") return warn("del_gendisk() of a disk that add_disk() has not added");
  disk.registration?.end();
  yield* disk.openLock.lock();
  disk.state = "dead";
  disk.openLock.unlock();
  disk.changed.wakeAll();
  yield* dropPartitions(disk);
  yield* unpublish(disk.whole);
  for (const flight of disk.flights) yield* waitForEnd(flight);
  acquire(disk.flights);
});

/** Drops the driver's reference, after `del_gendisk`. The last one frees the disk. Null is fine. */
export function put_disk(handle: gendisk | null): void {
  if (!handle) return;
  const disk = diskOf(handle);
  if (disk.state === "live") disk.registration?.memoryFreed(handle.$block);
  disown(handle);
  disk.put();
}

/** Sets the disk's size, in units of 512 bytes whatever its block size is. */
export function set_capacity(disk: gendisk, sectors: number | bigint): void {
  const count = requireInteger(sectors, "the capacity");
  if (count < 0) badArgument(`${count} is no number of sectors`);
  diskOf(disk).whole.resize(count);
}

/** As `set_capacity`. If the disk is in use, it logs the change. Gives whether both sizes were not 0. */
export function set_capacity_and_notify(handle: gendisk, sectors: number | bigint): boolean {
  const { whole, state } = diskOf(handle);
  const before = whole.sectors;
  set_capacity(handle, sectors);
  if (state !== "live" || whole.sectors === before) return false;
  logLine(LOGLEVEL_INFO, `${whole.name}: detected capacity change from ${before} to ${sectors}`);
  return before > 0 && whole.sectors > 0;
}

/** The disk's size, in units of 512 bytes. */
export function get_capacity(disk: gendisk): number {
  return diskOf(disk).whole.sectors;
}

/** Makes writes through /dev fail with EPERM, or lets them through again. */
export function set_disk_ro(disk: gendisk, readOnly: boolean | number): void {
  diskOf(disk).readOnly = Boolean(readOnly);
}

/** Whether the disk is read-only, by `set_disk_ro` or by the BLKROSET ioctl. */
export function get_disk_ro(disk: gendisk): boolean {
  return diskOf(disk).whole.readOnly;
}

/** How many files are open on the whole disk. */
export function disk_openers(disk: gendisk): number {
  return diskOf(disk).whole.openers;
}

/** The disk's device, from `add_disk` until `del_gendisk`. */
export function disk_to_dev(disk: gendisk): device {
  return diskOf(disk).whole.dev ?? badArgument("the disk has a device only while it is added");
}

/** The disk that a device stands for: for an attribute that was given to `device_add_disk`. */
export function dev_to_disk(dev: device): gendisk {
  return diskOf(dev_get_drvdata(dev)).handle;
}

/** The size of a disk or a partition, in units of 512 bytes. */
export function bdev_nr_sectors(bdev: block_device): number {
  return partitionOf(bdev).sectors;
}

/** The size of a disk or a partition, in bytes. */
export function bdev_nr_bytes(bdev: block_device): number {
  return partitionOf(bdev).bytes;
}

/** The sector of its disk at which a partition starts. */
export function get_start_sect(bdev: block_device): number {
  return partitionOf(bdev).start;
}

/** Whether a disk or a partition refuses writes. */
export function bdev_read_only(bdev: block_device): boolean {
  return partitionOf(bdev).readOnly;
}
