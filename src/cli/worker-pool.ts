// Shares items of work out among a fixed number of workers.

export interface PoolOptions<Result> {
  /** How many items may be in progress at once. */
  readonly size: number;
  /** Once it is aborted, no item starts and no result is passed on. */
  readonly signal: AbortSignal;
  /** Hears of each result as soon as all those before it are in. */
  readonly finished?: (result: Result) => void;
}

/**
 * Gives the results in the order of `items`. `slot` is below the pool's size and has one item at a
 * time, so a process that is kept for each slot can be used again.
 */
export async function runInPool<Item, Result extends object>(
  items: readonly Item[],
  { size, signal, finished }: PoolOptions<Result>,
  run: (item: Item, index: number, slot: number) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const waiting = items.entries();
  let passedOn = 0;

  async function work(slot: number): Promise<void> {
    for (const [index, item] of waiting) {
      if (signal.aborted) return;
      results[index] = await run(item, index, slot);
      if (signal.aborted) return;
      for (let next = results[passedOn]; next; next = results[++passedOn]) finished?.(next);
    }
  }

  await Promise.all(Array.from({ length: Math.min(size, items.length) }, (_, slot) => work(slot)));
  return results;
}
