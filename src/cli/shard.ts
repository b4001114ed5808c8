// `--shard i/n`: one machine's share of the files.
import { InvalidArgumentError, Option } from "commander";

export type Shard = readonly [index: number, count: number];

function parseShard(text: string): Shard {
  const [index = 0, count = 0] = /^\d+\/\d+$/.test(text) ? text.split("/").map(Number) : [];
  if (index >= 1 && index <= count) return [index, count];
  throw new InvalidArgumentError("It must be i/n, with i from 1 to n: 2/4.");
}

export const shardOption = () =>
  new Option("--shard <i/n>", "take only the i-th of n shares of the files").argParser(parseShard);

/** Dealt out in sorted order, so that machines whose shells list files differently still agree. */
export function shardOf<Item extends { file: string }>(
  items: readonly Item[],
  [index, count]: Shard = [1, 1],
): Item[] {
  const files = items.map(({ file }) => file).sort();
  const own = new Set(files.filter((_, place) => place % count === index - 1));
  return items.filter(({ file }) => own.has(file));
}
