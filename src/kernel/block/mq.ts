// blk-mq: each bio gets a request from the tag set, and goes to the driver's `queue_rq`.
import { type Blocking, running } from "../core/context.ts";
import { ENOMEM } from "../core/errno.ts";
import { report } from "../core/report.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import { acquire, release } from "../data/accesses.ts";
import { requireStruct } from "../data/cast.ts";
import { ERR_PTR, type ErrPtr } from "../data/error-pointer.ts";
import { staticVariable } from "../data/variable.ts";
import { BAD_RESULT } from "../fs/findings.ts";
import { integerResult } from "../fs/results.ts";
import { stateOf } from "../objects/state.ts";
import { rcu_read_lock, rcu_read_unlock } from "../rcu/rcu.ts";
import { TASK_IDLE, TASK_UNINTERRUPTIBLE } from "../sched/task.ts";
import { HZ } from "../time/jiffies.ts";
import {
  BLK_STS_DEV_RESOURCE,
  BLK_STS_IOERR,
  BLK_STS_OK,
  BLK_STS_RESOURCE,
  type blk_status_t,
} from "./constants.ts";
import { type Disk, diskOf } from "./disk.ts";
import type { Flight } from "./flight.ts";
import { allocateDisk } from "./gendisk.ts";
import { endRequest } from "./request.ts";
import { blk_mq_tag_set, type Tags } from "./tag-set.ts";
import {
  blk_mq_hw_ctx,
  type gendisk,
  type queue_limits,
  type request,
  request_queue,
} from "./types.ts";
import { giveUp, IO_TIMEOUT } from "./wait.ts";

/** How long blk-mq waits before it offers a request again. */
const RETRY_DELAY = 3e6;

function* assignRequest(flight: Flight, tags: Tags, hctx: blk_mq_hw_ctx): Blocking<request> {
  yield* tags.freed.waitUntil(() => tags.available, { what: "a free request" });
  const rq = tags.take();
  acquire(rq.$block);
  const { bio, partition } = flight;
  rq.q = hctx.queue;
  rq.mq_hctx = hctx;
  rq.part = partition.bdev;
  rq.bio = bio;
  rq.cmd_flags = bio.bi_opf;
  rq.__sector = bio.bi_iter.bi_sector;
  rq.__data_len = bio.bi_iter.bi_size;
  const { operations } = tags;
  rq.$state = { flight, operations, started: false, status: BLK_STS_OK };
  flight.noun = "request";
  flight.onEnd = () => {
    release(rq.$block);
    if (!rq.$block.freed) tags.giveBack(rq);
  };
  const { timeout } = operations;
  flight.timer = timeout && {
    period: (tags.timeout * 1e9) / HZ || IO_TIMEOUT,
    expired: () => call(timeout, rq),
  };
  return rq;
}

function* offer(rq: request, tags: Tags): Blocking<blk_status_t> {
  const { site, task } = running;
  // A report of a sleep in queue_rq then points to the set, which is where the flag is missing.
  running.site = tags.allocatedAt;
  if (!tags.blocking) rcu_read_lock();
  running.site = site;
  const result = yield* call(tags.operations.queue_rq, rq.mq_hctx, { rq, last: true });
  if (!tags.blocking) rcu_read_unlock();
  const status = integerResult("queue_rq", result);
  if (status >= 0) return status;
  report(BAD_RESULT, {
    message: `queue_rq returned ${status}, which is no BLK_STS_ value`,
    sites: [["returned here", task.returnedAt]],
    help: "Return BLK_STS_OK or BLK_STS_IOERR, or convert an errno with errno_to_blk_status().",
  });
  return BLK_STS_IOERR;
}

/** Offers a request once. Gives false if the driver has no room for it yet. */
function* tryIssue(flight: Flight, rq: request, tags: Tags): Blocking<boolean> {
  const { task } = running;
  const status = yield* offer(rq, tags);
  flight.leftAt = task.returnedAt;
  if (status === BLK_STS_OK) return true;
  const busy = status === BLK_STS_RESOURCE || status === BLK_STS_DEV_RESOURCE;
  if (busy && !flight.ended) return false;
  yield* endRequest(rq, status, task.returnedAt);
  return true;
}

/** Offers a request until the driver takes it, waiting for as long as the queue is stopped. */
function* issue(flight: Flight, rq: request, tags: Tags): Blocking<void> {
  const { disk } = flight.partition;
  const { clock } = running.kernel;
  const deadline = clock.now + IO_TIMEOUT;
  const open = () => !disk.stopped || disk.state !== "live" || flight.ended;
  for (;;) {
    const state = flight.awaited ? TASK_UNINTERRUPTIBLE : TASK_IDLE;
    yield* disk.changed.waitUntil(open, { what: "the driver to start its queue" }, { state });
    if (flight.ended || (yield* tryIssue(flight, rq, tags))) return;
    if (clock.now > deadline) return giveUp(flight, "was handed back for ever");
    const again = { deadline: clock.now + RETRY_DELAY };
    yield* disk.changed.waitUntil(() => false, { what: "the driver to have room" }, again);
  }
}

/** Linux's kblockd: issues the requests that were held back, oldest first. */
function* issueHeld({ held }: Disk, tags: Tags): Blocking<void> {
  try {
    for (const [flight, rq] of held) {
      acquire(held);
      yield* issue(flight, rq, tags);
      held.delete(flight);
    }
  } finally {
    // Only an oops leaves any.
    for (const flight of held.keys()) flight.abandon();
    held.clear();
  }
}

function* dispatch(flight: Flight, tags: Tags, hctx: blk_mq_hw_ctx): Blocking<void> {
  const { disk } = flight.partition;
  const rq = yield* assignRequest(flight, tags, hctx);
  if (flight.awaited) return yield* issue(flight, rq, tags);
  if (!disk.stopped && (yield* tryIssue(flight, rq, tags))) return;
  // `submit_bio` returns, since its caller may be the one that is to start the queue.
  disk.held.set(flight, rq);
  release(disk.held);
  if (disk.held.size > 1) return;
  running.kernel.scheduler.spawn({ comm: "kblockd", kind: "kthread" }, issueHeld(disk, tags));
}

function* makeHardwareQueues(disk: Disk, set: blk_mq_tag_set): Blocking<blk_mq_hw_ctx[] | null> {
  const { init_hctx } = set.ops;
  const queues: blk_mq_hw_ctx[] = [];
  for (let index = 0; index < set.nr_hw_queues; index++) {
    const hctx = staticVariable(blk_mq_hw_ctx, { queue: disk.queue, queue_num: index });
    if (init_hctx && (yield* call(init_hctx, hctx, set.driver_data, index))) return null;
    queues.push(hctx);
  }
  return queues;
}

/**
 * Allocates a disk whose I/O goes to the set's `queue_rq`. `queuedata` becomes that of its queue.
 * It gives an error pointer, never null: -EINVAL or -ENOMEM. `put_disk` frees it. May sleep.
 */
export const blk_mq_alloc_disk = exportSymbol(function* (
  set: blk_mq_tag_set,
  limits: queue_limits | null,
  queuedata: unknown,
): Blocking<gendisk | ErrPtr> {
  const tags = stateOf<Tags>(blk_mq_tag_set, set, "blk_mq_alloc_tag_set");
  const disk = allocateDisk(limits, queuedata ?? null);
  if (typeof disk === "number") return ERR_PTR(disk);
  const queues = yield* makeHardwareQueues(disk, set);
  if (!queues) {
    disk.put();
    return ERR_PTR(-ENOMEM);
  }
  disk.dispatch = (flight) => {
    // A set that has been freed under a live disk ends the task here.
    stateOf<Tags>(blk_mq_tag_set, set, "blk_mq_alloc_tag_set");
    return dispatch(flight, tags, queues[running.task.cpu % queues.length] as blk_mq_hw_ctx);
  };
  return disk.handle;
});

function setStopped(queue: request_queue, stopped: boolean): void {
  const disk = diskOf(requireStruct(request_queue, queue).disk);
  disk.stopped = stopped;
  disk.changed.wakeAll();
}

/** Holds new requests back, until `blk_mq_start_stopped_hw_queues`. Never sleeps. */
export function blk_mq_stop_hw_queues(queue: request_queue): void {
  setStopped(queue, true);
}

/** Lets requests through again. Never sleeps. */
export function blk_mq_start_stopped_hw_queues(queue: request_queue, _async?: boolean): void {
  setStopped(queue, false);
}

/** The same as `blk_mq_start_stopped_hw_queues`. */
export const blk_mq_start_hw_queues = blk_mq_start_stopped_hw_queues;
