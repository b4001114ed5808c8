// A driver's `read_iter` or `write_iter` gets all the pieces of a readv or writev in one call. The
// kernel is shown them as one buffer, at an address where a program has nothing.
import type { Store } from "../user/programs/events.ts";

export type Piece = [address: number, count: number];

export const GATHERED = 2 ** 46 + 2 ** 40;

/** Where a store into the one buffer belongs among the pieces. Any other store is left as it is. */
export function scattered(store: Store, pieces: readonly Piece[]): Store[] {
  const stores: Store[] = [];
  let start = GATHERED - store.address;
  for (const [address, count] of pieces) {
    const bytes = store.bytes.subarray(Math.max(start, 0), Math.max(start + count, 0));
    if (bytes.length > 0) stores.push({ address: address - Math.min(start, 0), bytes });
    start += count;
  }
  return stores.length > 0 ? stores : [store];
}
