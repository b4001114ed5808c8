// Taking turns, so that a budget which runs out has been spent on a little of everything.

/** Each strategy yields after every attempt. */
export type Strategy = Generator<void, void, void>;

/** Gives each strategy a turn, again and again, until all have finished. */
export function* roundRobin(strategies: readonly Strategy[]): Strategy {
  const waiting = [...strategies];
  for (let strategy = waiting.shift(); strategy; strategy = waiting.shift()) {
    if (strategy.next().done) continue;
    waiting.push(strategy);
    yield;
  }
}

/** Runs each search to its end before the next, as the first few runs of one tell little. */
export function* oneByOne(searches: Iterable<Strategy>): Strategy {
  for (const search of searches) yield* search;
}

/** The first of each list, then the second of each, and so on. */
export function interleave<Item>(lists: readonly (readonly Item[])[]): Item[] {
  const longest = Math.max(0, ...lists.map(({ length }) => length));
  return Array.from({ length: longest }, (_, i) =>
    lists.flatMap((list) => list.slice(i, i + 1)),
  ).flat();
}
