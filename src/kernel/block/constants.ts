// The block layer's numbers, with their values in Linux 6.12.
import {
  EAGAIN,
  EBADE,
  EBUSY,
  EILSEQ,
  EINVAL,
  EIO,
  ENODATA,
  ENODEV,
  ENOLINK,
  ENOMEM,
  ENOSPC,
  EOPNOTSUPP,
  EREMOTEIO,
  ETIME,
  ETIMEDOUT,
} from "../core/errno.ts";

/** Shifts sectors to bytes. A plain variable shifts as an int: past 2 GiB, use `* SECTOR_SIZE`. */
export const SECTOR_SHIFT: number = 9;
/** The unit of every position and capacity, whatever the disk's own block size is. */
export const SECTOR_SIZE: number = 512;
/** Shifts pages to sectors. */
export const PAGE_SECTORS_SHIFT: number = 3;
/** The sectors in a page. */
export const PAGE_SECTORS: number = 8;
/** The room in `disk_name`, with its NUL. */
export const DISK_NAME_LEN: number = 32;
/** The most minors that one disk can have. */
export const DISK_MAX_PARTS: number = 256;
/** The major of a disk that chose none, and of partitions beyond a disk's own minors. */
export const BLOCK_EXT_MAJOR: number = 259;
/** Any NUMA node will do. This machine has only one. */
export const NUMA_NO_NODE: number = -1;

/** In a disk's `flags`: its medium can be taken out. */
export const GENHD_FL_REMOVABLE: number = 1;
/** In a disk's `flags`: it has no partitions, so `add_disk` does not read it to look for any. */
export const GENHD_FL_NO_PART: number = 4;

/** In a `blk_mode_t`: open for reading. */
export const BLK_OPEN_READ: number = 1;
/** In a `blk_mode_t`: open for writing. */
export const BLK_OPEN_WRITE: number = 2;
/** In a `blk_mode_t`: opened with O_EXCL. */
export const BLK_OPEN_EXCL: number = 4;
/** In a `blk_mode_t`: opened with O_NONBLOCK. */
export const BLK_OPEN_NDELAY: number = 8;
/** How a disk was opened: a set of the `BLK_OPEN_` bits. */
export type blk_mode_t = number;

/** In a queue's `features`: the device has a volatile cache. */
export const BLK_FEAT_WRITE_CACHE: number = 1;
/** In a queue's `features`: the device is a spinning disk. */
export const BLK_FEAT_ROTATIONAL: number = 4;
/** In a queue's `features`: the driver ends each bio before `submit_bio` returns. */
export const BLK_FEAT_SYNCHRONOUS: number = 64;

/** The direction from the device to memory: see `bio_data_dir`. */
export const READ: number = 0;
/** The direction from memory to the device. */
export const WRITE: number = 1;

/** Reads sectors. */
export const REQ_OP_READ: number = 0;
/** Writes sectors. */
export const REQ_OP_WRITE: number = 1;
/** Empties the device's cache. It carries no data. */
export const REQ_OP_FLUSH: number = 2;
/** Says that sectors are no longer needed. It carries no data. */
export const REQ_OP_DISCARD: number = 3;
/** Erases sectors for good. It carries no data. */
export const REQ_OP_SECURE_ERASE: number = 5;
/** Fills sectors with zeros. It carries no data. */
export const REQ_OP_WRITE_ZEROES: number = 9;
/** A command of the driver's own that reads. */
export const REQ_OP_DRV_IN: number = 34;
/** A command of the driver's own that writes. */
export const REQ_OP_DRV_OUT: number = 35;
/** The bits of `bi_opf` that hold the operation. The rest are flags. */
export const REQ_OP_MASK: number = 0xff;
/** In `bi_opf`: someone waits for it. */
export const REQ_SYNC: number = 1 << 11;
/** In `bi_opf`: the data must be on the medium before the bio ends. */
export const REQ_FUA: number = 1 << 17;
/** In `bi_opf`: the device's cache must be emptied first. */
export const REQ_PREFLUSH: number = 1 << 18;

/** How a bio or a request ended: one of the `BLK_STS_` values, which are no errnos. */
export type blk_status_t = number;
/** It worked. */
export const BLK_STS_OK: number = 0;
/** The driver does not know the operation. */
export const BLK_STS_NOTSUPP: number = 1;
/** The device did not answer in time. */
export const BLK_STS_TIMEOUT: number = 2;
/** The device has no room for the data. */
export const BLK_STS_NOSPC: number = 3;
/** The link to the device failed. */
export const BLK_STS_TRANSPORT: number = 4;
/** The device itself refused, and trying again will not help. */
export const BLK_STS_TARGET: number = 5;
/** Another host has reserved the device. */
export const BLK_STS_RESV_CONFLICT: number = 6;
/** The medium is damaged there. */
export const BLK_STS_MEDIUM: number = 7;
/** The data failed its integrity check. */
export const BLK_STS_PROTECTION: number = 8;
/** From `queue_rq`: the driver is short of memory, so try again shortly. */
export const BLK_STS_RESOURCE: number = 9;
/** Any other failure. */
export const BLK_STS_IOERR: number = 10;
/** It would have had to wait. */
export const BLK_STS_AGAIN: number = 12;
/** From `queue_rq`: the device is busy, so try again when a request has ended. */
export const BLK_STS_DEV_RESOURCE: number = 13;
/** The device has gone, or is going. */
export const BLK_STS_OFFLINE: number = 16;
/** The device gave up, as the command took longer than it was allowed. */
export const BLK_STS_DURATION_LIMIT: number = 17;
/** The size or the alignment is wrong. */
export const BLK_STS_INVAL: number = 19;

const STATUSES = new Map<blk_status_t, [errno: number, text: string]>([
  [BLK_STS_OK, [0, ""]],
  [BLK_STS_NOTSUPP, [-EOPNOTSUPP, "operation not supported"]],
  [BLK_STS_TIMEOUT, [-ETIMEDOUT, "timeout"]],
  [BLK_STS_NOSPC, [-ENOSPC, "critical space allocation"]],
  [BLK_STS_TRANSPORT, [-ENOLINK, "recoverable transport"]],
  [BLK_STS_TARGET, [-EREMOTEIO, "critical target"]],
  [BLK_STS_RESV_CONFLICT, [-EBADE, "reservation conflict"]],
  [BLK_STS_MEDIUM, [-ENODATA, "critical medium"]],
  [BLK_STS_PROTECTION, [-EILSEQ, "protection"]],
  [BLK_STS_RESOURCE, [-ENOMEM, "kernel resource"]],
  [BLK_STS_IOERR, [-EIO, "I/O"]],
  [BLK_STS_AGAIN, [-EAGAIN, "nonblocking retry"]],
  [BLK_STS_DEV_RESOURCE, [-EBUSY, "device resource"]],
  [BLK_STS_OFFLINE, [-ENODEV, "device offline"]],
  [BLK_STS_DURATION_LIMIT, [-ETIME, "duration limit exceeded"]],
  [BLK_STS_INVAL, [-EINVAL, "invalid"]],
]);

/** The negative errno for a status, or 0 for `BLK_STS_OK`. */
export function blk_status_to_errno(status: blk_status_t): number {
  return STATUSES.get(status)?.[0] ?? -EIO;
}

/** The status for 0 or a negative errno. One with no status of its own is `BLK_STS_IOERR`. */
export function errno_to_blk_status(errno: number): blk_status_t {
  return [...STATUSES].find(([, [known]]) => known === errno)?.[0] ?? BLK_STS_IOERR;
}

/** What the log calls a status. */
export function blk_status_to_str(status: blk_status_t): string {
  return STATUSES.get(status)?.[1] ?? "<null>";
}

const OPERATIONS = new Map([
  [REQ_OP_READ, "READ"],
  [REQ_OP_WRITE, "WRITE"],
  [REQ_OP_FLUSH, "FLUSH"],
  [REQ_OP_DISCARD, "DISCARD"],
  [REQ_OP_SECURE_ERASE, "SECURE_ERASE"],
  [REQ_OP_WRITE_ZEROES, "WRITE_ZEROES"],
  [REQ_OP_DRV_IN, "DRV_IN"],
  [REQ_OP_DRV_OUT, "DRV_OUT"],
]);

/** An operation's name: "READ" for `REQ_OP_READ`. */
export function blk_op_str(op: number): string {
  return OPERATIONS.get(op) ?? "UNKNOWN";
}

/** Whether an operation changes the device. */
export function op_is_write(opf: number): boolean {
  return (opf & 1) !== 0;
}
