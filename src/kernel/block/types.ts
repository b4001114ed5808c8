// The structs that a block driver sees, which all refer to one another. What the block layer keeps
// of them for itself is `attached`, since a driver that can reach a disk cannot reach its bios.

import type { Module } from "../core/module.ts";
import { kernelStruct, pointerMembers } from "../data/kernel-struct.ts";
import type { Pointer, Ptr } from "../data/pointer.ts";
import { ptr } from "../data/reference.ts";
import { char, dev_t, int, Scalar, u8, uint, ulong, ushort } from "../data/scalar.ts";
import { array } from "../data/struct.ts";
import type { page } from "../mm/page.ts";
import { attached } from "../objects/state.ts";
import { type blk_mode_t, DISK_NAME_LEN } from "./constants.ts";
import type { Disk, Partition } from "./disk.ts";
import type { Flight } from "./flight.ts";
import type { Assignment } from "./request.ts";

/** A position or a length in units of 512 bytes. It reads as a `number`. */
export const sector_t = new Scalar<number>("sector_t", 8, false);
export type sector_t = number;

/** What a device can take. Fields that are left out, or 0, get Linux's defaults. */
export const queue_limits = kernelStruct("struct queue_limits", 168, {
  features: uint,
  max_hw_sectors: uint,
  max_sectors: uint,
  max_segment_size: uint,
  physical_block_size: uint,
  logical_block_size: uint,
  io_min: uint,
  io_opt: uint,
  max_hw_discard_sectors: uint,
  max_write_zeroes_sectors: uint,
  discard_granularity: uint,
  max_segments: ushort,
  dma_alignment: uint,
});
export type Limits = {
  [Name in keyof Ptr<typeof queue_limits> as Exclude<Name, keyof Pointer | number>]: number;
};
export type queue_limits = Partial<Limits>;

/** The way to a disk's driver. `queuedata` is the driver's own. */
export const request_queue = kernelStruct("struct request_queue", 968, {
  queuedata: ptr(),
  disk: ptr<gendisk>(),
  limits: queue_limits,
});
export interface request_queue extends Ptr<typeof request_queue> {}

/** A disk. `blk_alloc_disk` makes one, the driver fills it in, and `add_disk` makes it visible. */
export const gendisk = kernelStruct("struct gendisk", 776, {
  major: int,
  first_minor: int,
  minors: int,
  disk_name: array(char, DISK_NAME_LEN),
  part0: ptr<block_device>(),
  fops: ptr<block_device_operations | null>(),
  queue: ptr<request_queue>(),
  private_data: ptr(),
  flags: int,
  $state: attached<Disk>(),
});
export interface gendisk extends Ptr<typeof gendisk> {}

/** A whole disk or one partition of it: what a node in /dev leads to. */
export const block_device = kernelStruct("struct block_device", 976, {
  bd_start_sect: sector_t,
  bd_nr_sectors: sector_t,
  bd_disk: ptr<gendisk>(),
  bd_queue: ptr<request_queue>(),
  bd_dev: dev_t,
  $state: attached<Partition>(),
});
export interface block_device extends Ptr<typeof block_device> {}

/** The shape that a disk pretends to have, for programs that make partitions. */
export const hd_geometry = kernelStruct("struct hd_geometry", 16, {
  heads: u8,
  sectors: u8,
  cylinders: ushort,
  start: ulong,
});
export type hd_geometry = Ptr<typeof hd_geometry>;

/** What a block driver does. Each method may sleep. */
export interface block_device_operations {
  /** `THIS_MODULE`, which then cannot be unloaded while the disk is open. */
  owner?: Module | null;
  /** Moves a bio's data, and ends it now or later. A blk-mq driver has `queue_rq` instead. */
  submit_bio?(bio: bio): void;
  /** Runs at every open of the disk or a partition. */
  open?(disk: gendisk, mode: blk_mode_t): number;
  /** Runs at every close. */
  release?(disk: gendisk): void;
  /** Gets the numbers that the block layer does not answer by itself. Without it: ENOTTY. */
  ioctl?(bdev: block_device, mode: blk_mode_t, cmd: number, arg: number): number;
  /** The same, for 32-bit callers. */
  compat_ioctl?(bdev: block_device, mode: blk_mode_t, cmd: number, arg: number): number;
  /** Answers HDIO_GETGEO. Without it: ENOTTY. */
  getgeo?(bdev: block_device, geo: hd_geometry): number;
  /** May refuse a BLKROSET. */
  set_read_only?(bdev: block_device, ro: boolean): number;
}
export const block_device_operations = kernelStruct<block_device_operations>(
  "struct block_device_operations",
  144,
  {
    ...pointerMembers(
      "submit_bio",
      "poll_bio",
      "open",
      "release",
      "ioctl",
      "compat_ioctl",
      "check_events",
    ),
    ...pointerMembers("unlock_native_capacity", "getgeo", "set_read_only", "free_disk"),
    ...pointerMembers("swap_slot_free_notify", "report_zones", "devnode", "get_unique_id", "owner"),
    ...pointerMembers("pr_ops", "alternative_gpt_sector"),
  },
  { values: "literals" },
);

/** A stretch of memory that a bio reads or fills: `bv_len` bytes, `bv_offset` into a page. */
export const bio_vec = kernelStruct("struct bio_vec", 16, {
  bv_page: ptr<page>(),
  bv_len: uint,
  bv_offset: uint,
});
export type bio_vec = Ptr<typeof bio_vec>;

/** A place in a bio: the sector that it has reached, and the bytes that are left. */
export const bvec_iter = kernelStruct("struct bvec_iter", 24, {
  bi_sector: sector_t,
  bi_size: uint,
  bi_idx: uint,
  bi_bvec_done: uint,
});
export type bvec_iter = Ptr<typeof bvec_iter>;

/** One I/O: a run of sectors, and the memory that they go to or come from. */
export const bio = kernelStruct("struct bio", 128, {
  bi_next: ptr<bio | null>(),
  bi_bdev: ptr<block_device>(),
  bi_opf: uint,
  bi_status: u8,
  bi_iter: bvec_iter,
  bi_end_io: ptr<((bio: bio) => void) | null>(),
  bi_private: ptr(),
  bi_vcnt: ushort,
  bi_max_vecs: ushort,
  /** Its latest flight, which outlasts its memory, to tell of a second end. */
  $state: attached<Flight>(),
  bi_io_vec: array(bio_vec),
});
export interface bio extends Ptr<typeof bio> {}

/** What a blk-mq driver is given: a bio, with a tag. The driver's own data follows it. */
export const request = kernelStruct("struct request", 248, {
  q: ptr<request_queue>(),
  mq_hctx: ptr<blk_mq_hw_ctx>(),
  cmd_flags: uint,
  tag: int,
  __data_len: uint,
  __sector: sector_t,
  bio: ptr<bio | null>(),
  part: ptr<block_device>(),
  $state: attached<Assignment>(),
});
export interface request extends Ptr<typeof request> {}

/** One of a device's hardware queues. */
export const blk_mq_hw_ctx = kernelStruct("struct blk_mq_hw_ctx", 512, {
  queue: ptr<request_queue>(),
  driver_data: ptr(),
  queue_num: uint,
});
export interface blk_mq_hw_ctx extends Ptr<typeof blk_mq_hw_ctx> {}

/** Where `rq_for_each_segment` is: `iter.bi_sector` is the sector of the present segment. */
export const req_iterator = kernelStruct("struct req_iterator", 32, {
  iter: bvec_iter,
  bio: ptr<bio | null>(),
});
export type req_iterator = Ptr<typeof req_iterator>;
