// Making and removing the entries of /proc. A name may be a path, from the parent or from /proc.

import { type Blocking, perKernel } from "../../core/context.ts";
import { EEXIST, EINVAL, ENOENT } from "../../core/errno.ts";
import { badArgument } from "../../core/exceptions.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import { type Named, withoutName } from "../../core/macro.ts";
import { exportSymbol } from "../../core/symbol.ts";
import type { VoidPointer } from "../../core/void-pointer.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import { requireInstance, requireInteger } from "../../objects/arguments.ts";
import { warn } from "../../printk/bug.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { builtin, builtinNode } from "../builtin.ts";
import { S_IFDIR, S_IFLNK, S_IFMT, S_IFREG, S_IRUGO } from "../flags.ts";
import { directory, Inode } from "../inode.ts";
import { NAME_MAX } from "../namei.ts";
import { asProcOps, type proc_ops } from "../operations.ts";
import { activityOf, isStale, publishNode, removeNode } from "../removal.ts";
import {
  requireSeqOperations,
  type Show,
  seq_lseek,
  seq_open,
  seq_open_private,
  seq_read,
  seq_read_iter,
  seq_release,
  seq_release_private,
  single_release,
} from "../seq/open.ts";
import type { seq_operations } from "../seq/seq-file.ts";
import { openShowing } from "../seq/tables.ts";
import { ProcEntry } from "./entry.ts";

/** An entry of /proc. Only the kernel makes one: keep a pointer to it, for `proc_remove`. */
export const proc_dir_entry = kernelStruct<ProcEntry>(
  "struct proc_dir_entry",
  192,
  {},
  { values: "objects" },
);
export type proc_dir_entry = ProcEntry;

/** A directory, or null for /proc itself. */
export type Parent = ProcEntry | null | undefined;

/** Linux takes a name for a number only while one more digit could not overflow 32 bits. */
const PID_NAMES = 4_294_967_280;

const procRoot = perKernel(() => builtinNode("/proc"));

function requireEntry(entry: unknown): ProcEntry {
  return requireInstance(ProcEntry, entry, "struct proc_dir_entry");
}

/** The directory that holds the last name of a path, and that name. */
function resolve(path: string, parent: Parent): { home: Inode; name: string } | undefined {
  might_sleep();
  let home: Inode | undefined = parent ? requireEntry(parent) : procRoot();
  if (isStale(home)) return undefined;
  if (home.type !== S_IFDIR) badArgument(`the parent, ${home.path}, is not a directory`);
  const names = path.split("/");
  const name = names.pop() as string;
  for (const step of names) home = home?.children.get(step);
  if (home?.type === S_IFDIR) return { home, name };
  warn(`name '${path}'`);
  return undefined;
}

function nameProblem(home: Inode, name: string): string | undefined {
  const length = Buffer.byteLength(name);
  if (length === 0 || length > NAME_MAX) return `name len ${length}`;
  if (name === "." || name === "..") return `name '${name}'`;
  // Numbers are the names of processes.
  const isPid = home === procRoot() && /^(0|[1-9]\d*)$/.test(name) && Number(name) < PID_NAMES;
  return isPid ? `create '/proc/${name}' by hand` : undefined;
}

function displayName(node: Inode): string {
  return node === procRoot() ? "/proc" : node.name;
}

export function addProcEntry<Entry extends ProcEntry>(
  path: CString,
  parent: Parent,
  entry: Entry,
): Entry | null {
  const place = resolve(stringOf(path), parent);
  if (!place) return null;
  const { home, name } = place;
  const problem = nameProblem(home, name);
  if (problem) warn(problem);
  if (problem || shouldFail("registration")) return null;
  const error = publishNode(home, name, entry, { undo: "proc_remove", data: entry.data });
  if (error === -EEXIST) warn(`proc_dir_entry '${displayName(home)}/${name}' already registered`);
  return error ? null : entry;
}

/** The mode of a new file. With no permission bits, all may read it. */
export function fileMode(mode: number): number {
  const bits = requireInteger(mode, "the mode");
  if (bits & S_IFMT && (bits & S_IFMT) !== S_IFREG) badArgument("the mode is not a regular file's");
  return S_IFREG | (bits & 0o7777 || S_IRUGO);
}

/** As `proc_create`, with `data` for `pde_data` to give. May sleep. */
export function proc_create_data(
  name: CString,
  mode: number,
  parent: Parent,
  ops: proc_ops,
  data: unknown,
): ProcEntry | null {
  const table = asProcOps(ops);
  return table ? addProcEntry(name, parent, new ProcEntry(fileMode(mode), data, table)) : null;
}

/** Makes a file in /proc, or gives null. A mode of 0 means 0o444. May sleep. */
export function proc_create(
  name: CString,
  mode: number,
  parent: Parent,
  ops: proc_ops,
): ProcEntry | null {
  return proc_create_data(name, mode, parent, ops, null);
}

/** The `proc_ops` of a file that one `show` prints: `DEFINE_PROC_SHOW_ATTRIBUTE(status_show)`. */
export function DEFINE_PROC_SHOW_ATTRIBUTE(...args: Named<[show: Show]>): proc_ops {
  const proc_open = openShowing(...withoutName(args));
  return { proc_open, proc_read: seq_read, proc_lseek: seq_lseek, proc_release: single_release };
}

/** As `proc_create_single`, with `data` as the seq_file's `private`. May sleep. */
export function proc_create_single_data(
  name: CString,
  mode: number,
  parent: Parent,
  show: Show,
  data: unknown,
): ProcEntry | null {
  return proc_create_data(name, mode, parent, DEFINE_PROC_SHOW_ATTRIBUTE(show), data);
}

/** Makes a read-only file that one call of `show` prints, or gives null. May sleep. */
export function proc_create_single(
  name: CString,
  mode: number,
  parent: Parent,
  show: Show,
): ProcEntry | null {
  return proc_create_single_data(name, mode, parent, show, null);
}

/** As `proc_create_seq_data`. Each open gets `size` zeroed bytes as its `private`. May sleep. */
export function proc_create_seq_private(
  name: CString,
  mode: number,
  parent: Parent,
  op: seq_operations,
  size: number,
  data: unknown,
): ProcEntry | null {
  requireSeqOperations(op);
  const ops: proc_ops = {
    proc_open: (_inode, file) => (size ? seq_open_private(file, op, size) : seq_open(file, op)),
    proc_read_iter: seq_read_iter,
    proc_lseek: seq_lseek,
    proc_release: size ? seq_release_private : seq_release,
  };
  return proc_create_data(name, mode, parent, ops, data);
}

/** As `proc_create_seq`, with `data` for `pde_data(file_inode(m.file))` to give. May sleep. */
export function proc_create_seq_data(
  name: CString,
  mode: number,
  parent: Parent,
  op: seq_operations,
  data: unknown,
): ProcEntry | null {
  return proc_create_seq_private(name, mode, parent, op, 0, data);
}

/** Makes a read-only file of the records that `op` walks, or gives null. May sleep. */
export function proc_create_seq(
  name: CString,
  mode: number,
  parent: Parent,
  op: seq_operations,
): ProcEntry | null {
  return proc_create_seq_data(name, mode, parent, op, null);
}

/** As `proc_mkdir_mode`, with `data` for `proc_get_parent_data` to give. May sleep. */
export function proc_mkdir_data(
  name: CString,
  mode: number,
  parent: Parent,
  data: unknown,
): ProcEntry | null {
  const bits = requireInteger(mode, "the mode") & 0o7777;
  return addProcEntry(name, parent, new ProcEntry(S_IFDIR | (bits || 0o555), data));
}

/** As `proc_mkdir`, with a mode. May sleep. */
export function proc_mkdir_mode(name: CString, mode: number, parent: Parent): ProcEntry | null {
  return proc_mkdir_data(name, mode, parent, null);
}

/** Makes a directory in /proc, or gives null. May sleep. */
export function proc_mkdir(name: CString, parent: Parent): ProcEntry | null {
  return proc_mkdir_data(name, 0, parent, null);
}

/** Makes a symbolic link in /proc, or gives null. Its target need not exist. May sleep. */
export function proc_symlink(name: CString, parent: Parent, target: CString): ProcEntry | null {
  const entry = new ProcEntry(S_IFLNK | 0o777, null);
  entry.link = stringOf(target);
  return addProcEntry(name, parent, entry);
}

/** Sets the size that `ls -l` shows and that SEEK_END goes by. */
export function proc_set_size(entry: ProcEntry, size: number): void {
  requireEntry(entry).i_size = requireInteger(size, "the size");
}

/** Records an entry's owner. Every process here is root, so that shuts nobody out. */
export function proc_set_user(entry: ProcEntry, uid: number, gid: number): void {
  Object.assign(requireEntry(entry), { uid, gid });
}

/** The data that the entry behind this inode was created with. */
export function pde_data(inode: Inode): VoidPointer {
  return requireInstance(Inode, inode, "struct inode").i_private;
}

/** The data of the directory that holds the entry behind this inode. */
export function proc_get_parent_data(inode: Inode): VoidPointer {
  return requireInstance(Inode, inode, "struct inode").d_parent.i_private;
}

function* removeByName(path: string, parent: Parent, recursive: boolean): Blocking<number> {
  const place = resolve(path, parent);
  if (!place) return -ENOENT;
  const { home, name } = place;
  const entry = home.children.get(name);
  if (!entry) {
    if (!activityOf(home).revokedNames?.delete(name) && !recursive) {
      warn(`name '${path}'`, "No entry has this name. Check that proc_create() did not give NULL.");
    }
    return -ENOENT;
  }
  if (!(entry instanceof ProcEntry)) {
    warn(`removing permanent /proc entry '${name}'`);
    return -EINVAL;
  }
  const [left] = recursive ? [] : entry.childrenSoFar;
  if (left) {
    warn(
      `remove_proc_entry: removing non-empty directory '${displayName(home)}/${name}', leaking at least '${left.name}'`,
    );
  }
  yield* removeNode(entry);
  return 0;
}

/** Removes a file or an empty directory, waiting for calls in progress on it. May sleep. */
export const remove_proc_entry = exportSymbol(function* (
  name: CString,
  parent: Parent,
): Blocking<void> {
  yield* removeByName(stringOf(name), parent, false);
});

/** Removes an entry and all that is below it. Gives 0 or -ENOENT. May sleep. */
export const remove_proc_subtree = exportSymbol((name: CString, parent: Parent) =>
  removeByName(stringOf(name), parent, true),
);

/** Removes an entry and all that is below it, and releases their open files. Null is fine. May sleep. */
export const proc_remove = exportSymbol(function* (entry: Parent): Blocking<void> {
  if (entry && !isStale(requireEntry(entry))) yield* removeNode(entry);
});

/** Makes the standard directories of /proc. */
export function initProcfs(): void {
  for (const name of ["bus", "driver", "fs", "net"])
    builtin(`/proc/${name}`, () => directory(0o555));
}
