// The four primary partitions of an MS-DOS partition table, which is in a disk's first sector.
import type { Blocking } from "../core/context.ts";
import { EBUSY, EINVAL } from "../core/errno.ts";
import { LOGLEVEL_INFO, LOGLEVEL_WARNING, logLine } from "../core/log.ts";
import { GENHD_FL_NO_PART, REQ_OP_READ, SECTOR_SIZE } from "./constants.ts";
import { type Disk, Partition } from "./disk.ts";
import { extendedNumber, publish, unpublish } from "./sysfs.ts";
import { type Window, withWindow } from "./transfer.ts";

const TABLE_OFFSET = 446;
const ENTRY_SIZE = 16;
const SIGNATURE = 0xaa55;
/** The first byte of each entry is one of these, or the sector is no table. */
const BOOT_FLAGS = [0, 0x80];

export function mayHavePartitions({ handle }: Disk): boolean {
  return (handle.flags & GENHD_FL_NO_PART) === 0;
}

function parseTable(disk: Disk, sector: Buffer): Partition[] {
  const entries = [0, 1, 2, 3].map((i) => sector.subarray(TABLE_OFFSET + i * ENTRY_SIZE));
  if (sector.readUInt16LE(SECTOR_SIZE - 2) !== SIGNATURE) return [];
  if (!entries.every((entry) => BOOT_FLAGS.includes(entry.readUInt8(0)))) return [];
  const unit = disk.limits.logical_block_size / SECTOR_SIZE;
  const { name, devt } = disk.whole;
  return entries.flatMap((entry, i) => {
    const [start, sectors] = [entry.readUInt32LE(8) * unit, entry.readUInt32LE(12) * unit];
    if (sectors === 0) return [];
    const partition = new Partition(disk, i + 1, start, sectors);
    partition.name = `${name}${/\d$/.test(name) ? "p" : ""}${partition.number}`;
    if (partition.number < disk.handle.minors) partition.devt = devt + partition.number;
    return partition;
  });
}

function* addPartition(partition: Partition): Blocking<void> {
  const { disk, number, start, sectors } = partition;
  const room = disk.whole.sectors - start;
  if (sectors > room) {
    const problem = room > 0 ? `size ${sectors} extends` : `start ${start} is`;
    logLine(LOGLEVEL_WARNING, `${disk.whole.name}: p${number} ${problem} beyond EOD, truncated`);
    if (room <= 0) return;
    partition.resize(room);
  }
  partition.devt ||= extendedNumber();
  if ((yield* publish(partition, disk.whole.dev ?? null)) === 0) disk.partitions.push(partition);
}

export function* dropPartitions(disk: Disk): Blocking<void> {
  for (const partition of disk.partitions.splice(0)) yield* unpublish(partition);
}

function* rescan(disk: Disk, sector: Buffer): Blocking<number> {
  if (disk.partitions.some(({ openers }) => openers > 0)) return -EBUSY;
  yield* dropPartitions(disk);
  const found = disk.state === "live" ? parseTable(disk, sector) : [];
  // The log shortens "ramdisk0p1" to "p1", and leaves "sda1" whole.
  const names = found.map(({ name }) => name.replace(/^.*\d(?=p\d$)/, ""));
  if (found.length > 0) logLine(LOGLEVEL_INFO, ` ${disk.whole.name}: ${names.join(" ")}`);
  for (const partition of found) yield* addPartition(partition);
  return 0;
}

function* readSector(window: Window, into: Buffer): Blocking<number> {
  const error = yield* window.move(REQ_OP_READ);
  into.set(window.at(0).$block.bytes(0, SECTOR_SIZE));
  return error;
}

/** Reads the table of a disk that is open, and replaces its partitions. Gives 0 or an errno. */
export function* scanPartitions(disk: Disk): Blocking<number> {
  if (!mayHavePartitions(disk)) return -EINVAL;
  const { whole, openLock } = disk;
  const sector = Buffer.alloc(SECTOR_SIZE);
  if (whole.sectors > 0) {
    const error = yield* withWindow(whole, 0, SECTOR_SIZE, (window) => readSector(window, sector));
    if (error) {
      logLine(LOGLEVEL_INFO, ` ${whole.name}: unable to read partition table`);
      return error;
    }
  }
  return yield* openLock.holding(rescan(disk, sector));
}
