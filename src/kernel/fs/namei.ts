// From a path to a node.
import { ELOOP, ENAMETOOLONG, ENOENT, ENOTDIR } from "../core/errno.ts";
import { root } from "./builtin.ts";
import { S_IFDIR, S_IFLNK } from "./flags.ts";
import type { Inode } from "./inode.ts";

const MAX_LINKS = 40;
export const NAME_MAX = 255;

function walk(start: Inode, path: string, followLast: boolean, links: number): Inode | number {
  if (path === "") return -ENOENT;
  let node = path.startsWith("/") ? root() : start;
  const names = path.split("/");
  for (const [index, name] of names.entries()) {
    if (node.type !== S_IFDIR) return -ENOTDIR;
    if (name === "" || name === ".") continue;
    if (name.length > NAME_MAX) return -ENAMETOOLONG;
    const entry: Inode | undefined = name === ".." ? node.d_parent : node.children.get(name);
    if (!entry) return -ENOENT;
    const follow: boolean = entry.type === S_IFLNK && (followLast || index < names.length - 1);
    if (follow && links >= MAX_LINKS) return -ELOOP;
    const next: Inode | number = follow ? walk(node, entry.target, true, links + 1) : entry;
    if (typeof next === "number") return next;
    node = next;
  }
  return node;
}

/** The node at a path, or a negative errno. Every process's working directory is the root. */
export function lookup(path: string, { follow = true } = {}): Inode | number {
  return walk(root(), path, follow, 0);
}

/** The directory that holds, or would hold, the last name of a path. */
export function lookupParent(path: string): { parent: Inode; name: string } | number {
  const cut = path.lastIndexOf("/") + 1;
  const parent = lookup(path.slice(0, cut) || "/");
  if (typeof parent === "number") return parent;
  return path.length - cut > NAME_MAX ? -ENAMETOOLONG : { parent, name: path.slice(cut) };
}
