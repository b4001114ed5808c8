// The ioctls that the block layer answers for every disk. The driver's own method gets the rest.
import type { Blocking } from "../core/context.ts";
import { EBADF, EFAULT, EINVAL, ENOTTY, EOPNOTSUPP, EPERM } from "../core/errno.ts";
import { call } from "../core/symbol.ts";
import { cast } from "../data/cast.ts";
import { int, type Scalar, u32, u64, ulong, ushort } from "../data/scalar.ts";
import { array } from "../data/struct.ts";
import { staticVariable } from "../data/variable.ts";
import { integerResult } from "../fs/results.ts";
import { ALIGN_DOWN } from "../lib/math/alignment.ts";
import { copy_from_user, copy_to_user, put_user } from "../uaccess/uaccess.ts";
import { u64_to_user_ptr } from "../uaccess/user-memory.ts";
import {
  BLK_FEAT_ROTATIONAL,
  BLK_OPEN_WRITE,
  type blk_mode_t,
  REQ_OP_DISCARD,
  SECTOR_SIZE,
} from "./constants.ts";
import type { Partition } from "./disk.ts";
import { isBlockSize } from "./limits.ts";
import { scanPartitions } from "./partitions.ts";
import { ownFlight } from "./transfer.ts";
import { hd_geometry } from "./types.ts";
import { submitAndWait } from "./wait.ts";

/** Fills in a `hd_geometry`, by the driver's `getgeo`. */
export const HDIO_GETGEO: number = 0x301;
/** Makes a block device read-only, or writable, by the `int` that the argument points to. */
export const BLKROSET: number = 0x125d;
/** Gives an `int`: whether the device is read-only. */
export const BLKROGET: number = 0x125e;
/** Reads the partition table again. */
export const BLKRRPART: number = 0x125f;
/** Gives an `unsigned long`: the size in units of 512 bytes. */
export const BLKGETSIZE: number = 0x1260;
/** Writes out and drops cached blocks, of which there are none here. */
export const BLKFLSBUF: number = 0x1261;
/** Gives an `unsigned short`: the most sectors in one bio. */
export const BLKSECTGET: number = 0x1267;
/** Gives an `int`: the logical block size. */
export const BLKSSZGET: number = 0x1268;
/** Gives an `int`: the size of the blocks that I/O through /dev is made of. */
export const BLKBSZGET: number = 0x80081270;
/** Sets that size, from the `int` that the argument points to. */
export const BLKBSZSET: number = 0x40081271;
/** Gives a `u64`: the size in bytes. */
export const BLKGETSIZE64: number = 0x80081272;
/** Discards a range. The argument points to two `u64`s: its start and its length in bytes. */
export const BLKDISCARD: number = 0x1277;
/** Gives an `unsigned int`: the smallest size that is good for I/O. */
export const BLKIOMIN: number = 0x1278;
/** Gives an `unsigned int`: the best size for I/O, or 0. */
export const BLKIOOPT: number = 0x1279;
/** Gives an `unsigned int`: the physical block size. */
export const BLKPBSZGET: number = 0x127b;
/** Gives an `unsigned short`: whether the device is a spinning disk. */
export const BLKROTATIONAL: number = 0x127e;

interface IoctlCall {
  readonly partition: Partition;
  readonly mode: blk_mode_t;
  readonly arg: number;
  /** Whether the caller is a 32-bit program, whose `long` is half the size. */
  readonly compat: boolean;
}

type Handler = (ioctl: IoctlCall) => Blocking<number>;

function answer(type: Scalar<unknown>, value: (partition: Partition) => number | boolean): Handler {
  return function* ({ partition, arg, compat }) {
    const to = cast(compat && type === ulong ? u32 : type, u64_to_user_ptr(arg));
    return put_user(Number(value(partition)), to);
  };
}

function withInt(act: (partition: Partition, value: number) => Blocking<number>): Handler {
  return function* ({ partition, arg }) {
    const given = staticVariable(int);
    if (copy_from_user(given, u64_to_user_ptr(arg), int.size)) return -EFAULT;
    return yield* act(partition, given.value);
  };
}

function* getGeometry({ partition, arg, compat }: IoctlCall): Blocking<number> {
  const { getgeo } = partition.disk.operations;
  if (arg === 0) return -EINVAL;
  if (!getgeo) return -ENOTTY;
  const geometry = staticVariable(hd_geometry, { start: partition.start });
  const error = integerResult("getgeo", yield* call(getgeo, partition.bdev, geometry));
  if (error) return error;
  // A 32-bit program has a `start` of four bytes, with no padding before it.
  if (compat) geometry.$block.copyFrom(4, geometry.$block, 8, 4);
  return copy_to_user(u64_to_user_ptr(arg), geometry, compat ? 8 : hd_geometry.size) ? -EFAULT : 0;
}

function* setReadOnly(partition: Partition, value: number): Blocking<number> {
  const { set_read_only } = partition.disk.operations;
  const result = set_read_only ? yield* call(set_read_only, partition.bdev, value !== 0) : 0;
  const error = integerResult("set_read_only", result);
  if (!error) partition.locked = value !== 0;
  return error;
}

function* setBlockSize(partition: Partition, size: number): Blocking<number> {
  if (!isBlockSize(size) || size < partition.disk.limits.logical_block_size) return -EINVAL;
  partition.blockSize = size;
  return 0;
}

function* discardRange(partition: Partition, start: number, end: number): Blocking<number> {
  const { max_hw_discard_sectors, logical_block_size } = partition.disk.limits;
  const limit = Math.min(max_hw_discard_sectors * SECTOR_SIZE, 2 ** 31);
  const most = Math.max(ALIGN_DOWN(limit, logical_block_size), logical_block_size);
  for (let at = start; at < end; at += most) {
    const flight = ownFlight(partition, REQ_OP_DISCARD, at, Math.min(most, end - at));
    const error = yield* submitAndWait(flight);
    if (error) return error;
  }
  return 0;
}

function* discard({ partition, mode, arg }: IoctlCall): Blocking<number> {
  const { disk } = partition;
  const { max_hw_discard_sectors, logical_block_size } = disk.limits;
  const range = staticVariable(array(ulong, 2));
  if (copy_from_user(range, u64_to_user_ptr(arg), range.$type.size)) return -EFAULT;
  if (max_hw_discard_sectors === 0) return -EOPNOTSUPP;
  if (!(mode & BLK_OPEN_WRITE)) return -EBADF;
  if (partition.readOnly) return -EPERM;
  const [start = 0, length = 0] = Array.from(range, Number);
  const end = start + length;
  const aligned = start % logical_block_size === 0 && length % logical_block_size === 0;
  if (length === 0 || !aligned || end > partition.bytes) return -EINVAL;
  const base = partition.start * SECTOR_SIZE;
  return yield* disk.lockingRange(base + start, base + end, discardRange(partition, start, end));
}

function* rereadPartitions({ partition }: IoctlCall): Blocking<number> {
  return partition.number > 0 ? -EINVAL : yield* scanPartitions(partition.disk);
}

function* flushBuffers(): Blocking<number> {
  return 0;
}

const HANDLERS = new Map<number, Handler>([
  [HDIO_GETGEO, getGeometry],
  [BLKROSET, withInt(setReadOnly)],
  [BLKROGET, answer(int, ({ readOnly }) => readOnly)],
  [BLKRRPART, rereadPartitions],
  [BLKGETSIZE, answer(ulong, ({ sectors }) => sectors)],
  [BLKFLSBUF, flushBuffers],
  [BLKSECTGET, answer(ushort, ({ disk }) => disk.limits.max_sectors)],
  [BLKSSZGET, answer(int, ({ disk }) => disk.limits.logical_block_size)],
  [BLKBSZGET, answer(int, ({ blockSize }) => blockSize)],
  [BLKBSZSET, withInt(setBlockSize)],
  [BLKGETSIZE64, answer(u64, ({ bytes }) => bytes)],
  [BLKDISCARD, discard],
  [BLKIOMIN, answer(u32, ({ disk }) => disk.limits.io_min)],
  [BLKIOOPT, answer(u32, ({ disk }) => disk.limits.io_opt)],
  [BLKPBSZGET, answer(u32, ({ disk }) => disk.limits.physical_block_size)],
  [BLKROTATIONAL, answer(ushort, ({ disk }) => (disk.limits.features & BLK_FEAT_ROTATIONAL) > 0)],
]);

/** The numbers that were built with the size of a `size_t`, as a 32-bit program has them. */
const COMPAT_NUMBERS = new Map([
  [0x80041270, BLKBSZGET],
  [0x40041271, BLKBSZSET],
  [0x80041272, BLKGETSIZE64],
]);

export function* blockIoctl(cmd: number, ioctl: IoctlCall): Blocking<number> {
  const { partition, mode, arg, compat } = ioctl;
  const handler = HANDLERS.get((compat && COMPAT_NUMBERS.get(cmd)) || cmd);
  if (handler) return yield* handler(ioctl);
  const own = partition.disk.operations[compat ? "compat_ioctl" : "ioctl"];
  return own ? yield* call(own, partition.bdev, mode, cmd, arg) : -ENOTTY;
}
