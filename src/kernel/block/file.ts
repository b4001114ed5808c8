// A block device as a file: the operations behind each block node in /dev.

import type { Blocking } from "../core/context.ts";
import { ENOTBLK, ENXIO } from "../core/errno.ts";
import { badArgument } from "../core/exceptions.ts";
import { exportSymbol } from "../core/symbol.ts";
import type { UserPtr } from "../data/cast.ts";
import { type CString, stringOf } from "../data/cstring.ts";
import { ERR_PTR, type ErrPtr } from "../data/error-pointer.ts";
import type { ValuePointer } from "../data/scalar.ts";
import { File, type file_operations, fput } from "../fs/file.ts";
import {
  FMODE_READ,
  FMODE_WRITE,
  O_EXCL,
  O_NONBLOCK,
  O_RDONLY,
  O_RDWR,
  S_IFBLK,
} from "../fs/flags.ts";
import type { Inode } from "../fs/inode.ts";
import { fixed_size_llseek } from "../fs/libfs.ts";
import { lookup } from "../fs/namei.ts";
import { deviceOperations, openInode } from "../fs/open.ts";
import { requireInstance } from "../objects/arguments.ts";
import { register } from "../objects/registration.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { BLK_OPEN_EXCL, BLK_OPEN_NDELAY, BLK_OPEN_WRITE, type blk_mode_t } from "./constants.ts";
import { Partition, partitionsByNumber } from "./disk.ts";
import { blockIoctl } from "./ioctl.ts";
import { closePartition, openPartition } from "./open.ts";
import { readDisk, writeDisk } from "./transfer.ts";
import type { block_device } from "./types.ts";

function modeOf({ f_mode, f_flags }: File): blk_mode_t {
  // BLK_OPEN_READ and BLK_OPEN_WRITE are the same bits as these two.
  const access = f_mode & (FMODE_READ | FMODE_WRITE);
  return access | (f_flags & O_EXCL && BLK_OPEN_EXCL) | (f_flags & O_NONBLOCK && BLK_OPEN_NDELAY);
}

function transferring(move: typeof readDisk) {
  return exportSymbol(function* (
    file: File,
    buf: UserPtr,
    count: number,
    ppos: ValuePointer<number>,
  ): Blocking<number> {
    const moved = yield* move(file.private_data, buf, count, Number(ppos.value));
    if (moved > 0) ppos.value += moved;
    return moved;
  });
}

function controlling(compat: boolean) {
  return exportSymbol((file: File, cmd: number, arg: number) =>
    blockIoctl(cmd, { partition: file.private_data, mode: modeOf(file), arg, compat }),
  );
}

/** The file's `private_data` is its `Partition`. */
const operations: file_operations = {
  read: transferring(readDisk),
  write: transferring(writeDisk),
  llseek: (file, offset, whence) =>
    fixed_size_llseek(file, offset, whence, file.private_data.bytes),
  unlocked_ioctl: controlling(false),
  compat_ioctl: controlling(true),
  release: exportSymbol(function* (_inode: Inode, file: File): Blocking<number> {
    yield* closePartition(file.private_data);
    return 0;
  }),
};

/**
 * Opens another driver's block device, to send bios to it. Gives the file or an error pointer:
 * -ENOENT, -ENOTBLK or what its `open` says. A holder does not keep others out. May sleep.
 */
export const bdev_file_open_by_path = exportSymbol(function* (
  path: CString,
  mode: blk_mode_t,
  _holder?: unknown,
  _holderOperations?: unknown,
): Blocking<File | ErrPtr> {
  might_sleep();
  const inode = lookup(stringOf(path));
  if (typeof inode === "number") return ERR_PTR(inode);
  if (inode.type !== S_IFBLK) return ERR_PTR(-ENOTBLK);
  const file = yield* openInode(inode, mode & BLK_OPEN_WRITE ? O_RDWR : O_RDONLY);
  if (typeof file === "number") return ERR_PTR(file);
  const partition: Partition = file.private_data;
  const registration = register({
    what: `the open block device "${partition.name}"`,
    undo: "bdev_fput",
    revoke() {
      partition.openers--;
      partition.disk.put();
      for (const module of file.pinned.splice(0)) module.refcount--;
    },
  });
  file.afterRelease = () => registration.end();
  return file;
});

/** The block device that a file from `bdev_file_open_by_path` is open on. */
export function file_bdev(file: File): block_device {
  const { private_data, references } = requireInstance(File, file, "struct file");
  if (private_data instanceof Partition && references > 0) return private_data.bdev;
  badArgument("this file is not open on a block device");
}

/** Closes a file from `bdev_file_open_by_path`. May sleep. */
export const bdev_fput = exportSymbol((file: File) => {
  might_sleep();
  file_bdev(file);
  return fput(file);
});

/** Sends the open of a block device to its disk. */
export function initBlockDevices(): void {
  deviceOperations.set(S_IFBLK, {
    open: exportSymbol(function* (inode: Inode, file: File): Blocking<number> {
      const partition = partitionsByNumber().get(inode.i_rdev);
      if (!partition || !file.pin(partition.disk.operations.owner)) return -ENXIO;
      file.f_op = operations;
      file.private_data = partition;
      return yield* openPartition(partition, modeOf(file));
    }),
  });
}
