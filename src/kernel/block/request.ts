// A request as its driver sees it: what it asks for, its memory, and the ways to end it.

import { type Blocking, running } from "../core/context.ts";
import { badArgument } from "../core/exceptions.ts";
import { LOGLEVEL_ERR, logLine } from "../core/log.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import { describeValue, requirePointer, requireStruct } from "../data/cast.ts";
import { type Pointer, type Ptr, pointerTo } from "../data/pointer.ts";
import { u8 } from "../data/scalar.ts";
import { staticVariable } from "../data/variable.ts";
import { requireFunction } from "../objects/arguments.ts";
import { requireState } from "../objects/state.ts";
import {
  BLK_STS_OK,
  blk_op_str,
  type blk_status_t,
  blk_status_to_str,
  op_is_write,
  READ,
  REQ_OP_DRV_IN,
  REQ_OP_DRV_OUT,
  REQ_OP_MASK,
  SECTOR_SIZE,
  WRITE,
} from "./constants.ts";
import type { Flight } from "./flight.ts";
import { bio_advance, bio_segments, currentBytes, forEachVector, walk } from "./segments.ts";
import type { blk_mq_ops } from "./tag-set.ts";
import { req_iterator, request } from "./types.ts";

/** One use of a request, from when it is given a bio. */
export interface Assignment {
  readonly flight: Flight;
  readonly operations: blk_mq_ops;
  started: boolean;
  /** The first error that `blk_update_request` was told of. */
  status: blk_status_t;
}

function requireRequest(rq: request): request {
  return requireStruct(request, rq);
}

function assignmentOf(rq: request): Assignment {
  return requireState(requireRequest(rq), "this request has not been given to queue_rq");
}

/** What the request asks for: one of the `REQ_OP_` values. */
export function req_op(rq: request): number {
  return requireRequest(rq).cmd_flags & REQ_OP_MASK;
}

/** `WRITE` if the request changes the device, and otherwise `READ`. */
export function rq_data_dir(rq: request): number {
  return op_is_write(req_op(rq)) ? WRITE : READ;
}

/** Whether the request is a command of the driver's own, and no read or write of sectors. */
export function blk_rq_is_passthrough(rq: request): boolean {
  return req_op(rq) === REQ_OP_DRV_IN || req_op(rq) === REQ_OP_DRV_OUT;
}

/** The first sector that is not yet done. */
export function blk_rq_pos(rq: request): number {
  return requireRequest(rq).__sector;
}

/** How many bytes are left. */
export function blk_rq_bytes(rq: request): number {
  return requireRequest(rq).__data_len;
}

/** How many sectors are left. */
export function blk_rq_sectors(rq: request): number {
  return Math.floor(blk_rq_bytes(rq) / SECTOR_SIZE);
}

/** The bytes in the first segment that is not yet done. */
export function blk_rq_cur_bytes(rq: request): number {
  const { bio } = requireRequest(rq);
  return bio ? currentBytes(bio) : 0;
}

/** The sectors in the first segment that is not yet done. */
export function blk_rq_cur_sectors(rq: request): number {
  return Math.floor(blk_rq_cur_bytes(rq) / SECTOR_SIZE);
}

function overRequest(onePage: boolean) {
  return forEachVector<request, req_iterator>((rq, given = staticVariable(req_iterator), into) => {
    const { bio } = requireRequest(rq);
    const position = requireStruct(req_iterator, given);
    position.bio = bio;
    return bio ? walk(bio, position.iter, onePage, into) : [];
  });
}

/**
 * A request's memory, at most a page at a time: `for (const bvec of rq_for_each_segment(rq))`. It
 * also takes an `iter = variable(req_iterator)`, whose `iter.bi_sector` follows along.
 */
export const rq_for_each_segment = overRequest(true);
/** As `rq_for_each_segment`, but a vector that spans pages comes whole. */
export const rq_for_each_bvec = overRequest(false);

/** The bios of a request. Here there is one, until it has ended. */
export function __rq_for_each_bio(rq: request): NonNullable<request["bio"]>[] {
  const { bio } = requireRequest(rq);
  return bio ? [bio] : [];
}

/** The driver's own part of a request: the `cmd_size` bytes that follow it. */
export function blk_mq_rq_to_pdu(rq: request): Ptr<typeof u8> {
  const { $block } = requireRequest(rq);
  return pointerTo(u8, $block, request.size, request.size, $block.size);
}

/** The request that the driver's own part belongs to. */
export function blk_mq_rq_from_pdu(pdu: Pointer): request {
  const { $block, $offset } = requirePointer(pdu);
  return pointerTo(request, $block, $offset - request.size);
}

/** Says that the driver has taken the request on. Call it first in `queue_rq`. */
export function blk_mq_start_request(rq: request): void {
  assignmentOf(rq).started = true;
}

/** Whether the request has been started, and has not ended. */
export function blk_mq_request_started(rq: request): boolean {
  const { started, flight } = assignmentOf(rq);
  return started && !flight.ended;
}

function requireStatus(status: unknown): blk_status_t {
  if (typeof status === "number" && Number.isInteger(status) && status >= 0) return status;
  badArgument(`${describeValue(status)} is no BLK_STS_ value: errno_to_blk_status() converts one`);
}

/** Marks `bytes` as done, with a status. Gives true if some are left, so that it must not end yet. */
export function blk_update_request(rq: request, status: blk_status_t, bytes: number): boolean {
  const assignment = assignmentOf(rq);
  const { bio } = rq;
  if (!bio) return false;
  if (requireStatus(status) !== BLK_STS_OK) {
    const op = req_op(rq);
    logLine(
      LOGLEVEL_ERR,
      `${blk_status_to_str(status)} error, dev ${assignment.flight.partition.disk.whole.name}, ` +
        `sector ${rq.__sector} op 0x${op.toString(16)}:(${blk_op_str(op)}) ` +
        `flags 0x${(rq.cmd_flags & ~REQ_OP_MASK).toString(16)} ` +
        `phys_seg ${bio_segments(bio)} prio class 0`,
    );
    assignment.status ||= status;
  }
  bio_advance(bio, bytes);
  rq.__sector = bio.bi_iter.bi_sector;
  rq.__data_len = bio.bi_iter.bi_size;
  if (rq.__data_len === 0) rq.bio = null;
  return rq.bio !== null;
}

export function endRequest(rq: request, status: blk_status_t, site = running.site): Blocking<void> {
  const assignment = assignmentOf(rq);
  if (!assignment.flight.ended) blk_update_request(rq, status, rq.__data_len);
  return assignment.flight.end(assignment.status || requireStatus(status), site);
}

/** Ends all of a request. It may be reused at once: do not touch it again. Never sleeps. */
export const blk_mq_end_request = exportSymbol((rq: request, status: blk_status_t) =>
  endRequest(rq, status),
);

/** Ends a request once `blk_update_request` has given false. Never sleeps. */
export const __blk_mq_end_request = blk_mq_end_request;

/** Calls the driver's `complete`, which ends the request. Never sleeps. */
export const blk_mq_complete_request = exportSymbol((rq: request) => {
  const { complete } = assignmentOf(rq).operations;
  return call(requireFunction(complete, "the `complete` of the blk_mq_ops"), rq);
});
