// An entry of /proc, and the calls on it. An open entry does not keep its module loaded: removal
// releases the open files there and then, and later calls on them fail.

import { type Blocking, running } from "../../core/context.ts";
import { EINVAL, EIO, ENOENT, ENOTTY } from "../../core/errno.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import type { VoidPointer } from "../../core/void-pointer.ts";
import type { File, file_operations } from "../file.ts";
import { FMODE_LSEEK, S_IFREG } from "../flags.ts";
import { Inode } from "../inode.ts";
import type { iov_iter, kiocb } from "../iov-iter.ts";
import type { ProcNames, proc_ops } from "../operations.ts";
import { DEFAULT_POLLMASK } from "../poll.ts";
import { activityOf, whilePresent } from "../removal.ts";
import { openResult } from "../results.ts";

export class ProcEntry extends Inode {
  uid = 0;
  gid = 0;
  /** The open files that are still to be released, each with its check. */
  private openers: Map<File, File["afterRelease"]> | undefined;

  constructor(
    mode: number,
    data: unknown,
    public proc_ops: proc_ops = {},
  ) {
    super(mode);
    this.i_private = data ?? null;
    if (this.type === S_IFREG) this.i_fop = proc_ops.proc_read_iter ? iterating : plain;
  }

  /** What its creator passed: see `pde_data`. */
  get data(): VoidPointer {
    return this.i_private;
  }

  set data(data: unknown) {
    this.i_private = data;
  }

  *open(file: File): Blocking<number> {
    const { proc_open, proc_lseek, proc_release } = this.proc_ops;
    if (!proc_lseek) file.f_mode &= ~FMODE_LSEEK;
    const error = proc_open ? openResult(yield* call(proc_open, this, file)) : 0;
    if (error || !proc_release) return error;
    this.openers = (this.openers ?? new Map()).set(file, file.afterRelease);
    file.afterRelease = undefined;
    activityOf(this).afterRemoval ??= () => this.releaseAll();
    return 0;
  }

  /** Closing and removal both come here, and the first of them releases the file. */
  *release(file: File): Blocking<number> {
    const check = this.openers?.get(file);
    const { proc_release } = this.proc_ops;
    if (!this.openers?.delete(file) || !proc_release) return 0;
    yield* call(proc_release, this, file);
    if (!running.task.oopsed) check?.();
    return 0;
  }

  private *releaseAll(): Blocking<void> {
    for (const file of [...(this.openers?.keys() ?? [])].reverse()) yield* this.release(file);
  }
}

/** A method that is passed on to the entry's own. If that is missing or gone, it gives `otherwise`. */
function forward<Args extends [File | kiocb, ...unknown[]]>(
  name: ProcNames[keyof ProcNames],
  otherwise: number,
): (...args: Args) => number {
  return exportSymbol(function* (...args: Args): Blocking<number> {
    const entry = ("ki_filp" in args[0] ? args[0].ki_filp : args[0]).f_inode as ProcEntry;
    const method = entry.proc_ops[name] as ((...args: Args) => number) | undefined;
    return method ? yield* whilePresent(entry, otherwise, call(method, ...args)) : otherwise;
  });
}

const shared: file_operations = {
  open: exportSymbol((entry: Inode, file: File) =>
    whilePresent(entry, -ENOENT, (entry as ProcEntry).open(file)),
  ),
  release: exportSymbol((entry: Inode, file: File) =>
    whilePresent(entry, 0, (entry as ProcEntry).release(file)),
  ),
  write: forward("proc_write", -EIO),
  llseek: forward("proc_lseek", -EINVAL),
  poll: forward("proc_poll", DEFAULT_POLLMASK),
  unlocked_ioctl: forward("proc_ioctl", -ENOTTY),
  compat_ioctl: forward("proc_compat_ioctl", -ENOTTY),
  mmap: forward("proc_mmap", -EIO),
};
const plain: file_operations = { ...shared, read: forward("proc_read", -EIO) };
const iterating: file_operations = {
  ...shared,
  read_iter: forward<[kiocb, iov_iter]>("proc_read_iter", -EIO),
};
