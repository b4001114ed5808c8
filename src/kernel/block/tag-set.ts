// A tag set: the requests of a blk-mq driver, made in advance. A tag is a request's number.

import { type Blocking, running } from "../core/context.ts";
import { EINVAL, ENOMEM } from "../core/errno.ts";
import { shouldFail } from "../core/fault-injection.ts";
import { LOGLEVEL_INFO, logLine } from "../core/log.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import type { VoidPointer } from "../core/void-pointer.ts";
import { requireStruct } from "../data/cast.ts";
import { kernelStruct, pointerMembers } from "../data/kernel-struct.ts";
import { type Ptr, pointerTo } from "../data/pointer.ts";
import { hidden, ptr } from "../data/reference.ts";
import { bool, int, uint } from "../data/scalar.ts";
import { requireTable } from "../data/table.ts";
import { integerResult } from "../fs/results.ts";
import { kernelBlock } from "../mm/heap.ts";
import { KMALLOC_MAX_SIZE } from "../mm/slab.ts";
import { type Registration, register } from "../objects/registration.ts";
import { stateIfInitialized } from "../objects/state.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { WaitQueue } from "../sched/wait-queue.ts";
import { type blk_status_t, NUMA_NO_NODE } from "./constants.ts";
import { type blk_mq_hw_ctx, request } from "./types.ts";

/** In a tag set's `flags`: neighbouring bios may be joined. Here each request has one bio. */
export const BLK_MQ_F_SHOULD_MERGE: number = 1;
/** In a tag set's `flags`: `queue_rq` may sleep. Without it, it runs in an RCU read section. */
export const BLK_MQ_F_BLOCKING: number = 16;
/** The most tags that a set can have. */
export const BLK_MQ_MAX_DEPTH: number = 10_240;
/** From `timeout`: the driver has dealt with the request. */
export const BLK_EH_DONE: number = 0;
/** From `timeout`: give the request more time. */
export const BLK_EH_RESET_TIMER: number = 1;

/** What `queue_rq` is given. */
export interface blk_mq_queue_data {
  readonly rq: request;
  /** Whether no more requests follow for now, which here is always so. */
  readonly last: boolean;
}
export const blk_mq_queue_data = kernelStruct<blk_mq_queue_data>(
  "struct blk_mq_queue_data",
  16,
  {
    rq: ptr(request),
    last: bool,
  },
  { values: "objects" },
);

/** What a blk-mq driver does. */
export interface blk_mq_ops {
  /**
   * Starts a request, and gives `BLK_STS_OK`: the driver must then end it, now or later. Any other
   * status hands it back. It may sleep only with `BLK_MQ_F_BLOCKING`.
   */
  queue_rq(hctx: blk_mq_hw_ctx, bd: blk_mq_queue_data): blk_status_t;
  /** What `blk_mq_complete_request` calls. It ends the request. */
  complete?(rq: request): void;
  /** Runs when a request has taken the set's `timeout`, or 30 seconds. Gives a `BLK_EH_` value. */
  timeout?(rq: request): number;
  /** Sets up a hardware queue of a new disk. `data` is the set's `driver_data`. */
  init_hctx?(hctx: blk_mq_hw_ctx, data: VoidPointer, index: number): number;
  /** Sets up the driver's part of each request, once: see `blk_mq_rq_to_pdu`. */
  init_request?(set: blk_mq_tag_set, rq: request, hctx: number, node: number): number;
  /** Undoes `init_request`. */
  exit_request?(set: blk_mq_tag_set, rq: request, hctx: number): void;
}
export const blk_mq_ops = kernelStruct<blk_mq_ops>(
  "struct blk_mq_ops",
  144,
  {
    ...pointerMembers("queue_rq", "commit_rqs", "queue_rqs", "get_budget", "put_budget"),
    ...pointerMembers("set_rq_budget_token", "get_rq_budget_token", "timeout", "poll", "complete"),
    ...pointerMembers(
      "init_hctx",
      "exit_hctx",
      "init_request",
      "exit_request",
      "cleanup_rq",
      "busy",
    ),
    ...pointerMembers("map_queues", "show_rq"),
  },
  { values: "literals" },
);

export class Tags {
  // These are private to the language, so that no request counts as reachable through the set.
  readonly #all: request[] = [];
  readonly #free: request[] = [];
  readonly freed = new WaitQueue();
  readonly allocatedAt = running.site;
  registration: Registration | undefined;

  constructor(
    readonly operations: blk_mq_ops,
    readonly blocking: boolean,
    /** In jiffies, or 0. */
    readonly timeout: number,
    private readonly depth: number,
    private readonly requestSize: number,
  ) {}

  get available(): boolean {
    return this.#free.length > 0 || this.#all.length < this.depth;
  }

  /** A request that is not in use. It is made at its first use. */
  take(): request {
    const used = this.#free.pop();
    if (used) return used;
    const block = kernelBlock(this.requestSize);
    block.allocatedAt = this.allocatedAt;
    const made: request = pointerTo(request, block);
    made.tag = this.#all.push(made) - 1;
    return made;
  }

  giveBack(...requests: request[]): void {
    this.#free.push(...requests);
    this.freed.wakeAll();
  }

  /** Hands over every request, to be freed. */
  drain(): request[] {
    this.#free.length = 0;
    return this.#all.splice(0);
  }
}

/** Describes a blk-mq driver. Zero it, fill it in, and call `blk_mq_alloc_tag_set`. */
export const blk_mq_tag_set = kernelStruct("struct blk_mq_tag_set", 176, {
  ops: ptr<blk_mq_ops>(),
  nr_maps: uint,
  nr_hw_queues: uint,
  queue_depth: uint,
  reserved_tags: uint,
  cmd_size: uint,
  numa_node: int,
  timeout: uint,
  flags: uint,
  driver_data: ptr(),
  $state: hidden<Tags>(),
});
export interface blk_mq_tag_set extends Ptr<typeof blk_mq_tag_set> {}

function* freeRequests(set: blk_mq_tag_set, requests: request[]): Blocking<void> {
  const { exit_request } = set.ops;
  for (const each of requests) {
    if (exit_request) yield* call(exit_request, set, each, 0);
    each.$block.free();
  }
}

function* initRequests(set: blk_mq_tag_set, tags: Tags): Blocking<number> {
  const { init_request } = tags.operations;
  const ready: request[] = [];
  while (init_request && tags.available) {
    const next = tags.take();
    if (integerResult("init_request", yield* call(init_request, set, next, 0, NUMA_NO_NODE))) {
      yield* freeRequests(set, ready);
      return -ENOMEM;
    }
    ready.push(next);
  }
  tags.giveBack(...ready.reverse());
  return 0;
}

/**
 * Makes the set's requests. Gives 0, -ENOMEM, or -EINVAL with no queues, depth or `queue_rq`.
 * May sleep.
 */
export const blk_mq_alloc_tag_set = exportSymbol(function* (
  given: blk_mq_tag_set,
): Blocking<number> {
  might_sleep();
  const set = requireStruct(blk_mq_tag_set, given);
  const { nr_hw_queues, queue_depth, reserved_tags, ops, flags, cmd_size } = set;
  if (ops) requireTable(blk_mq_ops, ops);
  if (nr_hw_queues === 0 || queue_depth <= reserved_tags || !ops.queue_rq) return -EINVAL;
  if (queue_depth > BLK_MQ_MAX_DEPTH) {
    logLine(LOGLEVEL_INFO, `blk-mq: reduced tag depth to ${BLK_MQ_MAX_DEPTH}`);
    set.queue_depth = BLK_MQ_MAX_DEPTH;
  }
  set.nr_maps ||= 1;
  set.nr_hw_queues = Math.min(nr_hw_queues, running.kernel.options.cpus);
  if (shouldFail("allocation") || cmd_size > KMALLOC_MAX_SIZE) return -ENOMEM;
  const depth = set.queue_depth - reserved_tags;
  const blocking = (flags & BLK_MQ_F_BLOCKING) !== 0;
  const tags = new Tags(ops, blocking, set.timeout, depth, request.size + cmd_size);
  const error = yield* initRequests(set, tags);
  if (error) return error;
  set.$state = tags;
  tags.registration = register({
    what: "a blk-mq tag set",
    undo: "blk_mq_free_tag_set",
    uses: [set],
    revoke() {},
  });
  return 0;
});

/** Zeroes a set, and allocates it with one hardware queue. Gives 0 or an errno. May sleep. */
export const blk_mq_alloc_sq_tag_set = exportSymbol(
  (given: blk_mq_tag_set, ops: blk_mq_ops, queue_depth: number, flags: number) => {
    const set = requireStruct(blk_mq_tag_set, given);
    const fields = { ops, queue_depth, flags, nr_hw_queues: 1, numa_node: NUMA_NO_NODE };
    blk_mq_tag_set.store(set, set.$offset, fields);
    return call(blk_mq_alloc_tag_set, set);
  },
);

/** Frees the set's requests, after `del_gendisk` of each disk that uses it. May sleep. */
export const blk_mq_free_tag_set = exportSymbol(function* (set: blk_mq_tag_set): Blocking<void> {
  might_sleep();
  const tags = stateIfInitialized<Tags>(blk_mq_tag_set, set, "blk_mq_alloc_tag_set");
  if (!tags) return;
  tags.registration?.end();
  set.$state = null;
  yield* freeRequests(set, tags.drain());
});
