// How a block device shows: its node in /dev, its directory in /sys, and /proc/partitions.
import type { Blocking } from "../core/context.ts";
import { EEXIST } from "../core/errno.ts";
import { call } from "../core/symbol.ts";
import { IS_ERR, PTR_ERR } from "../data/error-pointer.ts";
import { builtinClass, createDevice } from "../drivers/base/class.ts";
import { device_unregister, revokeDevice } from "../drivers/base/device.ts";
import type { device, Groups } from "../drivers/base/types.ts";
import { builtin, builtinNode } from "../fs/builtin.ts";
import { MAJOR, MINOR, MKDEV } from "../fs/device-numbers.ts";
import { directory, type Inode, symlink } from "../fs/inode.ts";
import { directoryOf } from "../fs/sysfs/files.ts";
import { valueFile } from "../fs/sysfs/value-file.ts";
import { textFile } from "../fs/text-file.ts";
import {
  BLK_FEAT_ROTATIONAL,
  BLOCK_EXT_MAJOR,
  GENHD_FL_REMOVABLE,
  SECTOR_SIZE,
} from "./constants.ts";
import { type Disk, type Partition, partitionsByNumber } from "./disk.ts";

const blockClass = builtinClass({ name: "block" });

/** The lowest free number of those that the block layer hands out itself. */
export function extendedNumber(): number {
  let devt = MKDEV(BLOCK_EXT_MAJOR, 0);
  while (partitionsByNumber().has(devt)) devt++;
  return devt;
}

function addValues(home: Inode, values: Record<string, () => number>): void {
  for (const [name, value] of Object.entries(values)) home.add(name, valueFile(value));
}

function queueDirectory({ limits }: Disk): Inode {
  const queue = directory();
  queue.populate = () =>
    addValues(queue, {
      logical_block_size: () => limits.logical_block_size,
      hw_sector_size: () => limits.logical_block_size,
      physical_block_size: () => limits.physical_block_size,
      minimum_io_size: () => limits.io_min,
      optimal_io_size: () => limits.io_opt,
      max_sectors_kb: () => limits.max_sectors >>> 1,
      max_hw_sectors_kb: () => limits.max_hw_sectors >>> 1,
      max_segments: () => limits.max_segments,
      max_segment_size: () => limits.max_segment_size,
      discard_max_hw_bytes: () => limits.max_hw_discard_sectors * SECTOR_SIZE,
      rotational: () => Number((limits.features & BLK_FEAT_ROTATIONAL) !== 0),
    });
  return queue;
}

function addAttributes(partition: Partition, home: Inode): void {
  const { disk, number, start } = partition;
  addValues(home, { size: () => partition.sectors, ro: () => Number(partition.readOnly) });
  if (number > 0) {
    addValues(home, { partition: () => number, start: () => start });
    return;
  }
  const { minors, flags } = disk.handle;
  addValues(home, { range: () => minors, removable: () => flags & GENHD_FL_REMOVABLE });
  home.add("queue", queueDirectory(disk));
  const list = builtinNode("/sys/block");
  list.add(home.name, symlink(home));
}

/** Makes a named and numbered block device visible. It can be opened before this returns. */
export function* publish(
  partition: Partition,
  parent: device | null,
  groups: Groups = null,
): Blocking<number> {
  const { name, devt, disk, number } = partition;
  // If the number is taken, sysfs is about to say so.
  const taken = partitionsByNumber().has(devt);
  if (!taken) partitionsByNumber().set(devt, partition);
  partition.bdev.bd_dev = devt;
  const description = { class: blockClass(), name, parent, devt, groups, drvdata: disk.handle };
  const dev = yield* createDevice(description);
  if (!IS_ERR(dev)) partition.dev = dev;
  if (IS_ERR(dev) || taken) {
    revoke(partition);
    return IS_ERR(dev) ? PTR_ERR(dev) : -EEXIST;
  }
  dev.type = { name: number > 0 ? "partition" : "disk" };
  addAttributes(partition, directoryOf(dev.kobj) as Inode);
  return 0;
}

function forget(partition: Partition): device | undefined {
  const { dev, devt, number } = partition;
  if (partitionsByNumber().get(devt) === partition) partitionsByNumber().delete(devt);
  const home = dev && directoryOf(dev.kobj);
  if (home && number === 0) builtinNode("/sys/block").children.get(home.name)?.unlink();
  partition.dev = undefined;
  partition.resize(0);
  return dev;
}

export function* unpublish(partition: Partition): Blocking<void> {
  const dev = forget(partition);
  if (dev) yield* call(device_unregister, dev);
}

/** As `unpublish`, by force and without sleeping. */
export function revoke(partition: Partition): void {
  const dev = forget(partition);
  if (dev) revokeDevice(dev);
}

function describe({ devt, sectors, name }: Partition): string {
  const column = (value: number, width: number) => String(value).padStart(width);
  const blocks = Math.floor(sectors / 2);
  return `${column(MAJOR(devt), 4)}  ${column(MINOR(devt), 7)} ${column(blocks, 10)} ${name}\n`;
}

/** Makes the files and directories that list disks. */
export function initBlockClass(): void {
  builtin("/sys/block");
  builtin("/proc/partitions", () =>
    textFile(() => {
      const disks = [...partitionsByNumber().values()].filter(({ number }) => number === 0);
      const all = disks.flatMap((whole) => [whole, ...whole.disk.partitions]);
      const lines = all.filter(({ sectors }) => sectors > 0).map(describe);
      return `major minor  #blocks  name\n\n${lines.join("")}`;
    }),
  );
  builtin("/sys/class/block");
}
