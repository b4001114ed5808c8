// A bio's flight: from its submission, through the driver, to its end. It must end exactly once.
import { type Blocking, running } from "../core/context.ts";
import { badArgument } from "../core/exceptions.ts";
import { LOGLEVEL_INFO, logLine } from "../core/log.ts";
import { report } from "../core/report.ts";
import type { Site } from "../core/site.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import { acquire, release } from "../data/accesses.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { bio_op, bio_sectors, requireBio } from "./bio.ts";
import { BLK_STS_IOERR, blk_op_str, type blk_status_t } from "./constants.ts";
import { type Partition, partitionOf } from "./disk.ts";
import { IO_ENDED_TWICE } from "./findings.ts";
import type { bio } from "./types.ts";

export class Flight {
  /** What the driver was given, for reports. */
  noun: "bio" | "request" = "bio";
  /** Set when it ends. */
  status: blk_status_t | undefined;
  endedAt: Site | undefined;
  /** Where the driver returned without having ended it. */
  leftAt: Site | undefined;
  /** What blk-mq does when it ends. */
  onEnd: (() => void) | undefined;
  /** Set if the driver wants to hear of a delay. `expired` gives a `BLK_EH_` value. */
  timer: { readonly period: number; expired(): Blocking<number> } | undefined;
  private abandoned = false;
  private readonly op: number;
  private readonly sector: number;
  private readonly sectors: number;

  /** `finish` takes the place of the bio's `bi_end_io`. */
  constructor(
    readonly bio: bio,
    readonly partition: Partition,
    private readonly finish?: () => void,
  ) {
    this.op = bio_op(bio);
    this.sector = bio.bi_iter.bi_sector;
    this.sectors = bio_sectors(bio);
    requireBio(bio).$state = this;
  }

  get ended(): boolean {
    return this.status !== undefined;
  }

  /** Whether its submitter is going to wait for its end. */
  get awaited(): boolean {
    return this.finish !== undefined;
  }

  describe(): string {
    const { noun, op, sector, sectors, partition } = this;
    const range = sectors > 1 ? `sectors ${sector} to ${sector + sectors - 1}` : `sector ${sector}`;
    return `the ${noun} to ${blk_op_str(op).toLowerCase()} ${range} of ${partition.name}`;
  }

  /** Gives it to the driver, unless it does not fit the disk. An oops there fails it. */
  *start(): Blocking<void> {
    const { bio, partition, sector, sectors } = this;
    const { disk } = partition;
    if (disk.state !== "live" || !disk.dispatch) return yield* this.end(BLK_STS_IOERR);
    if (sectors > 0 && sector + sectors > partition.sectors) {
      const details = `rw=${bio.bi_opf}, sector=${sector}, nr_sectors = ${sectors}`;
      logLine(
        LOGLEVEL_INFO,
        `${running.task.comm}: attempt to access beyond end of device\n` +
          `${partition.name}: ${details} limit=${partition.sectors}`,
      );
      return yield* this.end(BLK_STS_IOERR);
    }
    bio.bi_iter.bi_sector = sector + partition.start;
    disk.flights.add(this);
    try {
      yield* disk.dispatch(this);
    } catch (error) {
      this.abandon();
      throw error;
    }
  }

  *end(status: blk_status_t, site = running.site): Blocking<void> {
    if (this.abandoned) return;
    if (this.ended) {
      report(IO_ENDED_TWICE, {
        message: `${this.describe()} was ended twice`,
        sites: [
          ["ended again here", site],
          ["first ended here", this.endedAt],
        ],
      });
      return;
    }
    const { bio } = this;
    bio.bi_status = status;
    const callback = this.finish ? null : bio.bi_end_io;
    this.settle(status, site);
    if (callback) yield* call(callback, bio);
  }

  /** Fails it without the driver, after a finding. Whatever the driver does with it later is ignored. */
  abandon(): void {
    if (this.ended) return;
    this.abandoned = true;
    this.settle(BLK_STS_IOERR, undefined);
  }

  private settle(status: blk_status_t, site: Site | undefined): void {
    const { disk } = this.partition;
    this.status = status;
    this.endedAt = site;
    this.onEnd?.();
    this.finish?.();
    release(disk.flights);
    disk.flights.delete(this);
    disk.changed.wakeAll();
  }

  /** Its status, for a task that has seen it end. */
  outcome(): blk_status_t {
    acquire(this.partition.disk.flights);
    return this.status as blk_status_t;
  }
}

/** Begins the flight of a bio that a module has made. */
export function flightFor(submitted: bio, finish?: () => void): Flight {
  might_sleep();
  const { bi_bdev, $state } = requireBio(submitted);
  if ($state?.ended === false) {
    badArgument("this bio is in flight: to pass it on, submit a new bio with the same pages");
  }
  return new Flight(submitted, partitionOf(bi_bdev), finish);
}

/** Starts a bio from `bio_alloc`. Its `bi_end_io` runs when it ends, perhaps at once. May sleep. */
export const submit_bio = exportSymbol((submitted: bio) => flightFor(submitted).start());

function* endBio(ended: bio, status?: blk_status_t): Blocking<void> {
  const flight = requireBio(ended).$state;
  if (flight) return yield* flight.end(status ?? (flight.ended ? 0 : ended.bi_status));
  // A module may fail a bio of its own instead of submitting it.
  if (status !== undefined) ended.bi_status = status;
  if (ended.bi_end_io) yield* call(ended.bi_end_io, ended);
}

/** Ends a bio with its `bi_status`. It may be freed at once: do not touch it again. Never sleeps. */
export const bio_endio = exportSymbol((ended: bio) => endBio(ended));

/** Ends a bio with `BLK_STS_IOERR`. Never sleeps. */
export const bio_io_error = exportSymbol((ended: bio) => endBio(ended, BLK_STS_IOERR));
