// The files of debugfs. A proxy stands before the module's methods, and keeps calls away from a
// file that has been removed. An "unsafe" file has none, and guards itself.

import { type Blocking, running } from "../../core/context.ts";
import { EINVAL, EIO, ENOENT, ENXIO } from "../../core/errno.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import type { VoidPointer } from "../../core/void-pointer.ts";
import { release } from "../../data/accesses.ts";
import type { CString } from "../../data/cstring.ts";
import { ERR_PTR } from "../../data/error-pointer.ts";
import { kernelStruct, pointerMembers } from "../../data/kernel-struct.ts";
import { requireTable } from "../../data/table.ts";
import { list_head } from "../../lib/lists/list-links.ts";
import { requireFunction, requireInstance, requireInteger } from "../../objects/arguments.ts";
import { attached, peekState, type Stateful, setState } from "../../objects/state.ts";
import { warn } from "../../printk/bug.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { SleepLock } from "../../sched/sleep-lock.ts";
import type { Task } from "../../sched/task.ts";
import type { File, file_operations } from "../file.ts";
import { O_TRUNC, S_IFREG } from "../flags.ts";
import { Inode } from "../inode.ts";
import { noop_llseek, simple_open } from "../libfs.ts";
import { callOpen } from "../open.ts";
import { asFileOperations } from "../operations.ts";
import { EPOLLHUP } from "../poll.ts";
import { activityOf, enterNode, leaveNode, whilePresent } from "../removal.ts";
import {
  attributeMacro,
  simple_attr_read,
  simple_attr_write,
  simple_attr_write_signed,
} from "../simple-attribute.ts";
import { addToDebugfs, type dentry, type Parent } from "./tree.ts";

/** A method that runs only while its file is present, and otherwise gives `gone`. */
export function guarded<Args extends [File, ...unknown[]]>(
  method: (...args: Args) => number,
  gone = -EIO,
): (...args: Args) => number {
  return exportSymbol((...args: Args) =>
    whilePresent(args[0].f_inode, gone, call(method, ...args)),
  );
}

/** Only these methods get through the proxy. `release` does even after removal. */
function proxy(real: file_operations): file_operations {
  const { owner, open, llseek, read, write, unlocked_ioctl, poll } = real;
  return {
    ...(owner && { owner }),
    ...(open && { open }),
    ...(real.release && { release: real.release }),
    ...(llseek && { llseek: guarded(llseek) }),
    ...(read && { read: guarded(read) }),
    ...(write && { write: guarded(write) }),
    ...(unlocked_ioctl && { unlocked_ioctl: guarded(unlocked_ioctl) }),
    ...(poll && { poll: guarded(poll, EPOLLHUP) }),
  };
}

export class DebugFile extends Inode {
  /** The task behind each `debugfs_file_get` that is still to be put. */
  holders: Task[] | undefined;

  constructor(
    mode: number,
    data: unknown,
    readonly operations: file_operations,
    private readonly proxied = true,
  ) {
    super(S_IFREG | (requireInteger(mode, "the mode") & 0o7777), opening);
    this.i_private = data ?? null;
  }

  *open(file: File): Blocking<number> {
    const operations = this.proxied ? proxy(this.operations) : this.operations;
    if (!file.replaceOperations(operations)) return -ENXIO;
    const error = yield* callOpen(file);
    if (!error && file.f_flags & O_TRUNC) this.i_size = 0;
    return error;
  }
}

const opening: file_operations = {
  open: exportSymbol((node: Inode, file: File) =>
    whilePresent(node, -ENOENT, (node as DebugFile).open(file)),
  ),
};

const emptyFile: file_operations = {
  open: simple_open,
  read: () => 0,
  write: (_file, _buf, count) => count,
  llseek: noop_llseek,
};

function creator(proxied: boolean) {
  return (
    name: CString,
    mode: number,
    parent: Parent,
    data: unknown,
    fops: file_operations | null,
  ): dentry => {
    const operations = fops ? asFileOperations(fops) : emptyFile;
    if (!operations) return ERR_PTR(-EINVAL);
    const node = new DebugFile(mode, data, operations, proxied && Boolean(fops));
    return addToDebugfs(name, parent, node);
  };
}

/** Makes a file whose inode has `data` as its `i_private`, or gives an error pointer. May sleep. */
export const debugfs_create_file = creator(true);

/** As `debugfs_create_file`, but calls still arrive after removal: see `debugfs_file_get`. May sleep. */
export const debugfs_create_file_unsafe = creator(false);

/** As `debugfs_create_file`, with the size that `ls -l` shows and SEEK_END goes by. May sleep. */
export function debugfs_create_file_size(
  name: CString,
  mode: number,
  parent: Parent,
  data: unknown,
  fops: file_operations | null,
  size: number,
): void {
  const entry = debugfs_create_file(name, mode, parent, data, fops);
  if (entry instanceof Inode) entry.i_size = requireInteger(size, "the size");
}

function fileAt(entry: unknown): DebugFile {
  return requireInstance(DebugFile, entry, "the struct dentry of a debugfs file");
}

/** The operations that a debugfs file was created with, behind any proxy. */
export function debugfs_real_fops(file: File): file_operations {
  return fileAt(file.f_inode).operations;
}

/** Holds off the removal of `file.f_path.dentry` until `debugfs_file_put`. Gives 0, or -EIO if too late. */
export function debugfs_file_get(entry: dentry): number {
  const node = fileAt(entry);
  if (!enterNode(node)) return -EIO;
  node.holders ??= [];
  node.holders.push(running.task);
  return 0;
}

/** Undoes a `debugfs_file_get` that succeeded. */
export function debugfs_file_put(entry: dentry): void {
  const node = fileAt(entry);
  // Another task's hold will do, as when `open` took it and `release` drops it.
  const [holder] = node.holders?.splice(node.holders.lastIndexOf(running.task), 1) ?? [];
  if (holder) leaveNode(node, holder);
  else warn("refcount_t: underflow; use-after-free.");
}

/** How removal can end a wait that one of the file's methods is in. */
export interface debugfs_cancellation extends Stateful<{ run(): Blocking<void>; lock: SleepLock }> {
  cancel(entry: dentry, data: VoidPointer): void;
  cancel_data?: VoidPointer;
}
export const debugfs_cancellation = kernelStruct<debugfs_cancellation>(
  "struct debugfs_cancellation",
  32,
  {
    list: list_head,
    ...pointerMembers("cancel", "cancel_data"),
    $state: attached<NonNullable<debugfs_cancellation["$state"]>>(),
  },
  { values: "literals" },
);

/** Has `cancel` called if the file is removed before `debugfs_leave_cancellation`. */
export function debugfs_enter_cancellation(file: File, cancellation: debugfs_cancellation): void {
  const node = fileAt(file.f_inode);
  const cancel = requireFunction(cancellation.cancel, "cancel");
  requireTable(debugfs_cancellation, cancellation);
  const activity = activityOf(node);
  const lock = new SleepLock("a debugfs cancellation");
  const run = (): Blocking<void> => lock.holding(call(cancel, node, cancellation.cancel_data));
  setState(cancellation, { run, lock });
  release(lock);
  activity.cancellations = (activity.cancellations ?? new Set<typeof run>()).add(run);
  activity.drained?.wakeAll();
}

/** Ends a cancellable stretch, waiting for its `cancel` if that is running. May sleep. */
export const debugfs_leave_cancellation = exportSymbol(function* (
  file: File,
  cancellation: debugfs_cancellation,
): Blocking<void> {
  might_sleep();
  const known = peekState(cancellation);
  if (!known) return;
  activityOf(fileAt(file.f_inode)).cancellations?.delete(known.run);
  yield* known.lock.lock();
  known.lock.unlock();
});

/** `simple_attr_read` for an unsafe file: after removal it gives -EIO. May sleep. */
export const debugfs_attr_read = guarded(simple_attr_read);
/** `simple_attr_write` for an unsafe file: after removal it gives -EIO. May sleep. */
export const debugfs_attr_write = guarded(simple_attr_write);
/** `simple_attr_write_signed` for an unsafe file: after removal it gives -EIO. May sleep. */
export const debugfs_attr_write_signed = guarded(simple_attr_write_signed);

/** The operations of an unsafe file of one number: `DEFINE_DEBUGFS_ATTRIBUTE(get, set, "%llu\n")`. */
export const DEFINE_DEBUGFS_ATTRIBUTE = attributeMacro(debugfs_attr_read, debugfs_attr_write);
/** As `DEFINE_DEBUGFS_ATTRIBUTE`, for a number that may be negative. */
export const DEFINE_DEBUGFS_ATTRIBUTE_SIGNED = attributeMacro(
  debugfs_attr_read,
  debugfs_attr_write_signed,
);
