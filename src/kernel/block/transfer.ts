// Bytes to bios. A disk moves only whole blocks, so a write to part of one reads it first.
// There is no page cache: each call goes to the driver, and returns once its bios have ended.
import { type Blocking, running } from "../core/context.ts";
import { EFAULT, EIO, ENOMEM, ENOSPC, EPERM } from "../core/errno.ts";
import { LOGLEVEL_ERR, logLine } from "../core/log.ts";
import { report } from "../core/report.ts";
import type { UserPtr } from "../data/cast.ts";
import { pointerTo } from "../data/pointer.ts";
import { u8 } from "../data/scalar.ts";
import { get_order, PAGE_SIZE } from "../data/sizes.ts";
import { PAGE_ALIGN } from "../lib/math/alignment.ts";
import { __GFP_NOWARN, GFP_KERNEL } from "../mm/gfp.ts";
import { kernelBlock, setOwner } from "../mm/heap.ts";
import { type page, pfn_to_page } from "../mm/page.ts";
import { putRun } from "../mm/page-alloc.ts";
import { allocateWholePages, type WholePages } from "../mm/whole-pages.ts";
import { INFO_LEAK } from "../uaccess/findings.ts";
import { copy_from_user, copy_to_user } from "../uaccess/uaccess.ts";
import { appendVector } from "./bio.ts";
import { PAGE_SECTORS, REQ_OP_READ, REQ_OP_WRITE, SECTOR_SIZE } from "./constants.ts";
import type { Partition } from "./disk.ts";
import { Flight } from "./flight.ts";
import { bio, bio_vec } from "./types.ts";
import { submitAndWait } from "./wait.ts";

/** As much as Linux reads ahead. */
const MOST_PAGES = 32;

/** The flight of a bio of the kernel's own, which is freed the moment that it ends. */
export function ownFlight(
  partition: Partition,
  op: number,
  position: number,
  length: number,
  firstPage?: page,
): Flight {
  const vectors = firstPage ? Math.ceil(length / PAGE_SIZE) : 0;
  const block = kernelBlock(bio.size + vectors * bio_vec.size, "bio");
  block.accessHistory = null;
  const made: bio = pointerTo(bio, block);
  made.bi_bdev = partition.bdev;
  made.bi_opf = op;
  made.bi_max_vecs = vectors;
  for (let i = 0; firstPage && i < vectors; i++) {
    appendVector(made, firstPage.add(i), Math.min(PAGE_SIZE, length - i * PAGE_SIZE), 0);
  }
  made.bi_iter.bi_sector = position / SECTOR_SIZE;
  made.bi_iter.bi_size = length;
  return new Flight(made, partition, () => block.free());
}

/** Pages that stand for the bytes of a block device from `position` on. */
export class Window {
  /** The latest flight that read into it. */
  private filledBy: Flight | undefined;

  constructor(
    private readonly partition: Partition,
    private readonly pages: WholePages,
    readonly position: number,
    readonly length: number,
  ) {}

  /** A pointer to the byte that stands for this position on the device. */
  at(position: number) {
    return pointerTo(u8, this.pages.block, position - this.position);
  }

  /** Reads or writes all of it. Gives 0 or -EIO. */
  *move(op: number): Blocking<number> {
    const { partition, position, length, pages } = this;
    const flight = ownFlight(partition, op, position, length, pfn_to_page(pages.run.pfn));
    if (op === REQ_OP_READ) this.filledBy = flight;
    if ((yield* submitAndWait(flight)) === 0) return 0;
    const block = Math.floor(position / partition.blockSize);
    const what = op === REQ_OP_READ ? "async page read" : "lost async page write";
    logLine(
      LOGLEVEL_ERR,
      `Buffer I/O error on dev ${partition.name}, logical block ${block}, ${what}`,
    );
    return -EIO;
  }

  /** Reports bytes that a read claims to have filled, and that are about to reach user space. */
  requireFilled(position: number, length: number): void {
    const { block } = this.pages;
    const start = position - this.position;
    const unset = block.firstUnset(start, length);
    if (unset < 0) return;
    report(INFO_LEAK, {
      message: `byte ${this.position + unset} of ${this.partition.name} reached user space, but nothing had set it`,
      sites: [["the read was ended here", this.filledBy?.endedAt]],
      headline: "BUG: KMSAN: kernel-infoleak in filemap_read",
      help: "Fill every segment of a read, and allocate the store with vzalloc() or kzalloc().",
    });
    block.write(start, block.bytes(start, length));
  }
}

/**
 * Runs `work` on a window over the whole blocks around the bytes from `from` to `to`. The window
 * may end before `to`, as one bio can only be so large.
 */
export function* withWindow(
  partition: Partition,
  from: number,
  to: number,
  work: (window: Window) => Blocking<number>,
): Blocking<number> {
  const { blockSize, disk } = partition;
  const { max_sectors, max_segments } = disk.limits;
  const position = from - (from % blockSize);
  const wanted = Math.min(Math.ceil(to / blockSize) * blockSize, partition.bytes) - position;
  const most = Math.min(MOST_PAGES, max_segments, Math.floor(max_sectors / PAGE_SECTORS));
  let length = Math.min(wanted, most * PAGE_SIZE);
  let pages = allocate(length);
  if (!pages) {
    length = Math.min(length, PAGE_SIZE);
    pages = allocate(length);
  }
  if (!pages) return -ENOMEM;
  try {
    const window = new Window(partition, pages, position, length);
    const start = partition.start * SECTOR_SIZE + position;
    return yield* disk.lockingRange(start, start + length, work(window));
  } finally {
    putRun(pages.run);
  }
}

function allocate(length: number): WholePages | null {
  const size = PAGE_ALIGN(length);
  const pages = allocateWholePages("pages", get_order(size), size, GFP_KERNEL | __GFP_NOWARN);
  if (!pages) return null;
  pages.block.name = `${size}-byte buffer of a bio`;
  setOwner(pages.block, undefined);
  return pages;
}

type Step = (window: Window, user: UserPtr, position: number, length: number) => Blocking<number>;

function* readStep(window: Window, to: UserPtr, position: number, length: number) {
  const error = yield* window.move(REQ_OP_READ);
  if (error) return error;
  window.requireFilled(position, length);
  return length - copy_to_user(to, window.at(position), length) || -EFAULT;
}

function* writeStep(window: Window, from: UserPtr, position: number, length: number) {
  // Reading all of it takes one bio, where reading only its two ends would take two.
  const error = length < window.length ? yield* window.move(REQ_OP_READ) : 0;
  if (error) return error;
  if (copy_from_user(window.at(position), from, length)) return -EFAULT;
  return (yield* window.move(REQ_OP_WRITE)) || length;
}

/** Gives the bytes moved, or an errno if there were none. */
function* transfer(partition: Partition, step: Step, user: UserPtr, count: number, from: number) {
  let done = 0;
  while (done < count && from + done < partition.bytes) {
    const position = from + done;
    const result = yield* withWindow(partition, position, from + count, (window) => {
      const length = Math.min(count - done, window.position + window.length - position);
      return step(window, user.add(done), position, length);
    });
    if (result < 0) return done || result;
    done += result;
    if (running.task.fatalSignalPending) break;
  }
  return done;
}

export function readDisk(partition: Partition, to: UserPtr, count: number, position: number) {
  return transfer(partition, readStep, to, count, position);
}

export function* writeDisk(partition: Partition, from: UserPtr, count: number, position: number) {
  if (partition.readOnly) return -EPERM;
  if (count > 0 && position >= partition.bytes) return -ENOSPC;
  return yield* transfer(partition, writeStep, from, count, position);
}
