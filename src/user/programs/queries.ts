// What a supervisor asks about the tree of files. No answer changes the kernel, so none is journaled.
import * as z from "zod/mini";
import { S_IFDIR, S_IFLNK } from "../../kernel/fs/flags.ts";
import type { Inode } from "../../kernel/fs/inode.ts";
import { lookup } from "../../kernel/fs/namei.ts";
import type { Guest } from "./guest.ts";

export const querySchema = z.discriminatedUnion("about", [
  // Goes down from a directory for as long as the names are there and are directories.
  z.object({ about: z.literal("walk"), from: z.string(), names: z.array(z.string()) }),
  z.object({ about: z.literal("listing"), path: z.string() }),
  z.object({ about: z.literal("file"), file: z.int() }),
]);
export type Query = z.infer<typeof querySchema>;

/** What `stat` says of a node. */
export interface NodeStatus {
  readonly number: number;
  readonly mode: number;
  readonly size: number;
  readonly device: number;
  readonly user: number;
  readonly group: number;
  /** Where a link leads. */
  readonly target?: string;
}

export interface Answers {
  /** `node` is that of the last name that it `took`, or else the one that it started from. */
  walk: { took: number; node: NodeStatus | undefined };
  listing: [name: string, node: NodeStatus][] | undefined;
  file: { node: NodeStatus; flags: number } | undefined;
}

const numbers = new WeakMap<Inode, number>();
let lastNumber = 0;

function statusOf(node: Inode): NodeStatus {
  if (!numbers.has(node)) numbers.set(node, ++lastNumber);
  return {
    number: numbers.get(node) as number,
    mode: node.i_mode,
    size: Number(node.i_size),
    device: node.i_rdev,
    user: node.ownership?.user ?? 0,
    group: node.ownership?.group ?? 0,
    target: node.type === S_IFLNK ? node.target : undefined,
  };
}

function walk(from: string, names: readonly string[]): Answers["walk"] {
  let node = lookup(from);
  if (typeof node === "number") return { took: 0, node: undefined };
  let took = 0;
  for (const name of names) {
    const next: Inode | undefined = node.type === S_IFDIR ? node.children.get(name) : undefined;
    if (!next) break;
    node = next;
    took++;
  }
  return { took, node: statusOf(node) };
}

/** Call this inside the kernel. */
export function answer(query: Query, guest: Guest | undefined): Answers[Query["about"]] {
  if (query.about === "walk") return walk(query.from, query.names);
  if (query.about === "file") {
    const file = guest?.files.get(query.file);
    return file && { node: statusOf(file.f_inode), flags: file.f_flags };
  }
  const directory = lookup(query.path);
  if (typeof directory === "number") return undefined;
  return Array.from(directory.children, ([name, node]) => [name, statusOf(node)]);
}
