// ls, mknod and rm.

import * as z from "zod/mini";
import { ENOENT } from "../../kernel/core/errno.ts";
import { MAJOR, MINOR } from "../../kernel/fs/device-numbers.ts";
import { S_IFBLK, S_IFCHR, S_IFDIR, S_IFLNK } from "../../kernel/fs/flags.ts";
import type { Inode } from "../../kernel/fs/inode.ts";
import { lookup } from "../../kernel/fs/namei.ts";
import { sys_unlink } from "../../kernel/fs/names.ts";
import { commandLine, option } from "../command-line.ts";
import { adviseOnPath } from "../suggest.ts";
import * as sys from "../syscalls.ts";
import { defineVerb, field } from "../verb.ts";

export interface Entry {
  name: string;
  /** As in `crw-rw-rw-`. */
  mode: string;
  size: number;
  major?: number;
  minor?: number;
  target?: string;
}

export function describeNode(name: string, node: Inode): Entry {
  const { type, i_mode, i_rdev } = node;
  const bits = [..."rwxrwxrwx"].map((letter, i) => (i_mode & (0o400 >> i) ? letter : "-"));
  const mode = `${"?pc?d?b?-?l?s"[type >> 12]}${bits.join("")}`;
  if (type === S_IFCHR || type === S_IFBLK) {
    return { name, mode, size: 0, major: MAJOR(i_rdev), minor: MINOR(i_rdev) };
  }
  if (type === S_IFLNK) return { name, mode, size: 0, target: node.target };
  return { name, mode, size: type === S_IFDIR ? 0 : node.i_size };
}

export function sortedChildren(directory: Inode): [name: string, node: Inode][] {
  return [...directory.children].sort(([a], [b]) => (a < b ? -1 : 1));
}

export function longForm({ name, mode, size, major, minor, target }: Entry): string {
  const middle = major === undefined ? size : `${major},${minor}`;
  return `${mode} ${middle} ${name}${target === undefined ? "" : ` -> ${target}`}`;
}

export const ls = defineVerb({
  schema: z.object({ verb: z.literal("ls"), path: z.string(), long: field.flag, json: field.flag }),
  format: ({ path, long, json }) =>
    commandLine("ls", option("-l", long), option("--json", json), path),
  *run({ path, long, json }, process) {
    const node = lookup(path);
    if (node === -ENOENT) process.hint(() => adviseOnPath(path));
    if (typeof node === "number") return void process.check(node, path);
    const entries =
      node.type === S_IFDIR
        ? sortedChildren(node).map(([name, child]) => describeNode(name, child))
        : [describeNode(path, lookup(path, { follow: false }) as Inode)];
    const lines = json
      ? [JSON.stringify(entries, null, 2)]
      : entries.map((entry) => (long ? longForm(entry) : entry.name));
    yield* process.print(lines.map((line) => `${line}\n`).join(""));
  },
});

export const mknod = defineVerb({
  schema: z.object({
    verb: z.literal("mknod"),
    path: z.string(),
    type: z.enum(["c", "b"]),
    major: z.int().check(z.gte(0), z.lte(0xfff)),
    minor: z.int().check(z.gte(0), z.lte(0xfffff)),
  }),
  format: ({ path, type, major, minor }) => commandLine("mknod", path, type, major, minor),
  *run({ path, type, major, minor }, process) {
    process.check(yield* sys.mknod(path, type, major, minor), path);
  },
});

export const rm = defineVerb({
  schema: z.object({ verb: z.literal("rm"), path: z.string() }),
  format: ({ path }) => commandLine("rm", path),
  *run({ path }, process) {
    const result = yield* sys_unlink(path);
    if (result === -ENOENT) process.hint(() => adviseOnPath(path));
    process.check(result, path);
  },
});
