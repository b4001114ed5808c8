// Block devices as plain data, for `kmod check`. Call this inside `Kernel.enter`.
import { S_IFBLK } from "../fs/flags.ts";
import type { Inode } from "../fs/inode.ts";
import { partitionsByNumber } from "./disk.ts";

/** The size in bytes of the block device that a node leads to, if it leads to one. */
export function blockDeviceSize({ type, i_rdev }: Inode): number | undefined {
  return type === S_IFBLK ? partitionsByNumber().get(i_rdev)?.bytes : undefined;
}
