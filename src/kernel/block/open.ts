// Opening and closing a block device, for a file in /dev or for the kernel itself.
import type { Blocking } from "../core/context.ts";
import { ENXIO } from "../core/errno.ts";
import { call } from "../core/symbol.ts";
import { acquire } from "../data/accesses.ts";
import { openResult } from "../fs/results.ts";
import type { blk_mode_t } from "./constants.ts";
import type { Partition } from "./disk.ts";

function* callOpen(partition: Partition, mode: blk_mode_t): Blocking<number> {
  const { disk } = partition;
  if (disk.state !== "live") return -ENXIO;
  const { open } = disk.operations;
  const error = open ? openResult(yield* call(open, disk.handle, mode)) : 0;
  if (error) return error;
  if (partition.openers++ === 0) partition.chooseBlockSize();
  disk.references++;
  return 0;
}

function* callRelease(partition: Partition): Blocking<void> {
  const { disk } = partition;
  try {
    if (disk.operations.release) yield* call(disk.operations.release, disk.handle);
  } finally {
    partition.openers--;
    disk.put();
  }
}

export function openPartition(partition: Partition, mode: blk_mode_t): Blocking<number> {
  acquire(partition.disk);
  return partition.disk.openLock.holding(callOpen(partition, mode));
}

export function closePartition(partition: Partition): Blocking<void> {
  return partition.disk.openLock.holding(callRelease(partition));
}
