// Making, finding and removing the entries of debugfs. Nothing has to check a result: an error
// pointer is a valid parent, under which every creation fails quietly.

import { type Blocking, perKernel } from "../../core/context.ts";
import { EACCES, EEXIST, EINVAL, ENAMETOOLONG, ENOENT, ENOMEM, ENOTDIR } from "../../core/errno.ts";
import { badArgument } from "../../core/exceptions.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import { LOGLEVEL_ERR, logLine } from "../../core/log.ts";
import { exportSymbol } from "../../core/symbol.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { ERR_PTR, type ErrPtr, IS_ERR, IS_ERR_OR_NULL } from "../../data/error-pointer.ts";
import { kernelStruct, type ObjectStruct } from "../../data/kernel-struct.ts";
import { charp, ptr } from "../../data/reference.ts";
import { char, u32 } from "../../data/scalar.ts";
import { array } from "../../data/struct.ts";
import { requireInstance } from "../../objects/arguments.ts";
import { type Registration, register } from "../../objects/registration.ts";
import { warn } from "../../printk/bug.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { builtin, builtinNode } from "../builtin.ts";
import { S_IFDIR } from "../flags.ts";
import { directory, Inode, symlink } from "../inode.ts";
import { NAME_MAX } from "../namei.ts";
import { isStale, publishNode, removeNode } from "../removal.ts";

export const DEBUGFS_PATH = "/sys/kernel/debug";

const qstr = kernelStruct<Inode["d_name"]>(
  "struct qstr",
  16,
  {
    len: u32,
    name: charp,
  },
  { values: "objects" },
);

/** An entry of debugfs, or the error pointer that its creation gave. */
export const dentry: ObjectStruct<dentry> = kernelStruct<Inode>(
  "struct dentry",
  192,
  {
    d_parent: ptr<Inode>(),
    d_name: qstr,
    d_inode: ptr<Inode>(),
    d_iname: array(char, 40),
  },
  { values: "objects" },
);
export type dentry = Inode | ErrPtr;

/** A directory, or null for the root of debugfs. */
export type Parent = dentry | null | undefined;

const root = perKernel(() => builtinNode(DEBUGFS_PATH));
/** The references that modules hold to entries, which stay valid after a removal. */
const references = perKernel(() => new Map<Inode, Registration[]>());

function isWithin(node: Inode | undefined, top: Inode): boolean {
  let above = node;
  while (above && above !== top) above = above.parent;
  return above === top;
}

function requireDentry(given: unknown): Inode {
  const node = requireInstance(Inode, given, "struct dentry");
  return isWithin(node, root()) ? node : badArgument(`${node.path} is not in debugfs`);
}

/** Whether an entry has been removed. Using it then, without a reference, is a finding. */
function isGone(node: Inode): boolean {
  return references().has(node) ? node.removed : isStale(node);
}

function nameError(home: Inode, name: string): number {
  if (isGone(home)) return -ENOENT;
  if (home.type !== S_IFDIR) return -ENOTDIR;
  if (["", ".", ".."].includes(name) || name.includes("/")) return -EACCES;
  return Buffer.byteLength(name) > NAME_MAX ? -ENAMETOOLONG : 0;
}

function complainOfTwin(home: Inode, twin: Inode): void {
  const above = home === root() ? "/" : home.name;
  const what =
    twin.type === S_IFDIR
      ? `Directory '${twin.name}' with parent '${above}'`
      : `File '${twin.name}' in directory '${above}'`;
  logLine(LOGLEVEL_ERR, `debugfs: ${what} already present!`);
}

/** The body of every creator. The node's data must stay allocated until it is removed. */
export function addToDebugfs(
  given: CString,
  parent: Parent,
  node: Inode,
  undo = "debugfs_remove",
): dentry {
  might_sleep();
  const name = stringOf(given);
  if (IS_ERR(parent)) return parent;
  const home = parent ? requireDentry(parent) : root();
  const refused = nameError(home, name) || (shouldFail("registration") ? -ENOMEM : 0);
  if (refused) return ERR_PTR(refused);
  const error = publishNode(home, name, node, { undo, data: node.i_private });
  if (error === -EEXIST) complainOfTwin(home, home.children.get(name) as Inode);
  return error ? ERR_PTR(error) : node;
}

/** Makes a directory in /sys/kernel/debug, or gives an error pointer. May sleep. */
export function debugfs_create_dir(name: CString, parent: Parent): dentry {
  return addToDebugfs(name, parent, directory());
}

/** Makes a symbolic link, or gives an error pointer. Its target need not exist. May sleep. */
export function debugfs_create_symlink(name: CString, parent: Parent, target: CString): dentry {
  return addToDebugfs(name, parent, symlink(stringOf(target)));
}

/**
 * Removes an entry and all that is below it. It waits for calls in progress, and later ones get
 * EIO, so the files' data can be freed next. Null and error pointers are fine. May sleep.
 */
export const debugfs_remove = exportSymbol(function* (entry: Parent): Blocking<void> {
  if (IS_ERR_OR_NULL(entry) || isGone(requireDentry(entry))) return;
  if (entry === root()) badArgument("the root of debugfs cannot be removed");
  yield* removeNode(entry);
});

function find(name: CString, parent: Parent): Inode | null {
  might_sleep();
  if (IS_ERR(parent) || IS_ERR_OR_NULL(name)) return null;
  const home = parent ? requireDentry(parent) : root();
  return isGone(home) ? null : (home.children.get(stringOf(name)) ?? null);
}

function drop(node: Inode, reference: Registration): void {
  const held = references().get(node) as Registration[];
  held.splice(held.lastIndexOf(reference), 1);
  if (held.length === 0) references().delete(node);
  reference.end();
}

/** Takes a reference to an entry, for `dput` to drop, and gives the entry back. Null is fine. */
export function dget<Entry extends Parent>(entry: Entry): Entry {
  if (!entry) return entry;
  const node = requireInstance(Inode, entry, "struct dentry");
  const reference: Registration = register({
    what: `a reference to ${node.path}`,
    undo: "dput",
    revoke: () => drop(node, reference),
  });
  const held = references().get(node) ?? [];
  held.push(reference);
  references().set(node, held);
  return entry;
}

/** Drops the reference that `debugfs_lookup` or `dget` took. Null is fine. May sleep. */
export function dput(entry: Parent): void {
  if (!entry) return;
  might_sleep();
  const node = requireInstance(Inode, entry, "struct dentry");
  const reference = references().get(node)?.at(-1);
  if (reference) drop(node, reference);
  else warn(`dput() of ${node.path}, to which no reference is held`);
}

/** The inode behind an entry. */
export function d_inode(entry: dentry): Inode {
  return requireInstance(Inode, entry, "struct dentry");
}

/** Finds an entry by name, or gives null. Call `dput` on it afterwards. May sleep. */
export function debugfs_lookup(name: CString, parent: Parent): dentry | null {
  return dget(find(name, parent));
}

/** Removes the entry of this name, if there is one, as `debugfs_remove` does. May sleep. */
export const debugfs_lookup_and_remove = exportSymbol(function* (
  name: CString,
  parent: Parent,
): Blocking<void> {
  const node = find(name, parent);
  if (node) yield* removeNode(node);
});

/** Moves an entry and gives it back, or gives an error pointer. It replaces nothing. May sleep. */
export function debugfs_rename(
  old_dir: Parent,
  entry: Parent,
  new_dir: Parent,
  new_name: CString,
): dentry | null {
  might_sleep();
  if (IS_ERR(old_dir)) return old_dir;
  if (IS_ERR(new_dir)) return new_dir;
  if (IS_ERR_OR_NULL(entry)) return entry ?? null;
  const [from, node, home] = [old_dir, entry, new_dir].map(requireDentry) as [Inode, Inode, Inode];
  const name = stringOf(new_name);
  const error = nameError(home, name);
  if (error) return ERR_PTR(error);
  if (isGone(node) || node.parent !== from || isWithin(home, node) || home.children.has(name)) {
    return ERR_PTR(-EINVAL);
  }
  node.unlink();
  return home.add(name, node);
}

/** Whether debugfs can be used, as it always can by the time that a module loads. */
export function debugfs_initialized(): boolean {
  return !root().removed;
}

/** Mounts debugfs. */
export function initDebugfs(): void {
  builtin(DEBUGFS_PATH, () => directory(0o700));
}
