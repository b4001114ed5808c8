// The ring behind a kfifo. One reader and one writer need no lock: each owns one counter, and
// publishes it only after its copy. A side reads its own counter plainly, so that two readers or
// two writers with no lock are a data race.

import { here, oops } from "../../core/report.ts";
import { marked } from "../../data/accesses.ts";
import { origin } from "../../data/bad-access.ts";
import type { BytePointer } from "../string/memory.ts";
import { UNINITIALIZED_KFIFO } from "./findings.ts";
import { type kfifo, shapeOf } from "./kfifo-types.ts";

/** Copies `size` bytes to or from the ring, `done` bytes into the transfer. Gives how many it missed. */
export type Copy = (ring: BytePointer, done: number, size: number) => number;

export interface Transfer {
  /** In elements. */
  readonly count: number;
  readonly faulted: boolean;
}

const NOTHING: Transfer = { count: 0, faulted: false };

function bufferOf(fifo: kfifo): BytePointer {
  const { data } = fifo;
  if (data) return data;
  const setUp = shapeOf(fifo).inPlace ? "INIT_KFIFO()" : "kfifo_alloc()";
  oops(UNINITIALIZED_KFIFO, {
    message: `the kfifo has no buffer: ${setUp} has not succeeded, or it has been freed`,
    sites: [here("used here"), origin(fifo.$block)],
    headline: "BUG: kernel NULL pointer dereference, address: 0000000000000000",
  });
}

/** Copies `count` elements from `position` on, in two parts if they wrap around. */
function transfer(fifo: kfifo, position: number, count: number, copy: Copy): Transfer {
  const data = bufferOf(fifo);
  if (count === 0) return NOTHING;
  const { mask, esize } = fifo;
  const start = (position & mask) >>> 0;
  const total = count * esize;
  const first = Math.min(total, (mask + 1 - start) * esize);
  let missed = copy(data.add(start * esize), 0, first);
  if (total > first) missed += missed > 0 ? total - first : copy(data, first, total - first);
  return { count: Math.floor((total - missed) / esize), faulted: missed > 0 };
}

export function longestRecord(header: number): number {
  return 2 ** (8 * header) - 1;
}

/** The length of the record at the front. */
export function recordLength(fifo: kfifo): number {
  const data = bufferOf(fifo);
  const { out, mask } = fifo;
  const low = data.$get(out & mask) as number;
  return shapeOf(fifo).header === 1 ? low : low | ((data.$get((out + 1) & mask) as number) << 8);
}

/** What the bytes at the front of an empty fifo say, as a length. Those that were never set say 0. */
export function staleLength(fifo: kfifo): number {
  const { data, out, mask } = fifo;
  if (!data) return 0;
  const byteAt = (position: number) =>
    data.$block.bytes(data.$offset + (position & mask), 1)[0] ?? 0;
  return shapeOf(fifo).header === 1 ? byteAt(out) : byteAt(out) | (byteAt(out + 1) << 8);
}

/** Adds as many of `wanted` elements as fit, or a whole record or nothing. */
export function produce(fifo: kfifo, wanted: number, copy: Copy): Transfer {
  const { header } = shapeOf(fifo);
  const { in: position, mask } = fifo;
  const room = mask + 1 - ((position - marked(() => fifo.out)) >>> 0);
  if (header && wanted + header > room) return NOTHING;
  for (let i = 0; i < header; i++) bufferOf(fifo).$set((position + i) & mask, wanted >> (8 * i));
  const done = transfer(fifo, position + header, Math.min(wanted, room), copy);
  if (header && done.faulted) return { ...NOTHING, faulted: true };
  marked(() => {
    fifo.in = position + header + done.count;
  });
  return done;
}

/** Copies out at most `wanted` elements. Removing a record drops what was not wanted of it. */
export function consume(fifo: kfifo, wanted: number, copy: Copy, remove: boolean): Transfer {
  const { header } = shapeOf(fifo);
  const position = fifo.out;
  const held = (marked(() => fifo.in) - position) >>> 0;
  if (held === 0) return NOTHING;
  const ready = header ? recordLength(fifo) : held;
  const done = transfer(fifo, position + header, Math.min(wanted, ready), copy);
  if (header && done.faulted) return { ...NOTHING, faulted: true };
  if (remove) {
    marked(() => {
      fifo.out = position + (header ? header + ready : done.count);
    });
  }
  return done;
}
