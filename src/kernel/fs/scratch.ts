// Buffers that the kernel lends to a module's callback.
import type { Blocking } from "../core/context.ts";
import { variableAddress } from "../data/addresses.ts";
import { Block } from "../data/block.ts";
import { type Ptr, pointerTo } from "../data/pointer.ts";
import { u8 } from "../data/scalar.ts";
import { PAGE_SIZE } from "../data/sizes.ts";

/** Page-aligned bytes that nothing has set. They are no module's, and need no freeing. */
export function scratchBuffer(size: number): Ptr<typeof u8> {
  const block = new Block("heap", variableAddress(size, PAGE_SIZE), size);
  block.owner = undefined;
  block.allocatedAt = undefined;
  return pointerTo(u8, block);
}

/** Lends zeroed bytes for one call. A pointer to them that is kept is stale afterwards. */
export function* withScratch<Result>(
  size: number,
  work: (buffer: Ptr<typeof u8>) => Blocking<Result>,
): Blocking<Result> {
  const buffer = scratchBuffer(size);
  buffer.$block.fill(0, size, 0);
  try {
    return yield* work(buffer);
  } finally {
    buffer.$block.free();
  }
}
