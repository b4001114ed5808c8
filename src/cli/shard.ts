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
export function shardOf(files: readonly string[], [index, count]: Shard = [1, 1]): string[] {
  const own = new Set(files.toSorted().filter((_, place) => place % count === index - 1));
  return files.filter((file) => own.has(file));
}
