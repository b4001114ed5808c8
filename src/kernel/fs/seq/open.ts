// The methods that make a file a seq_file. Each way of opening one has its own release.

import { type Blocking, running } from "../../core/context.ts";
import { ENOMEM } from "../../core/errno.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import { type LabelledSite, oops, report } from "../../core/report.ts";
import type { Site } from "../../core/site.ts";
import { exportSymbol } from "../../core/symbol.ts";
import type { VoidPointer } from "../../core/void-pointer.ts";
import { Block } from "../../data/block.ts";
import { describeValue, type UserPtr } from "../../data/cast.ts";
import { type Ptr, pointerTo } from "../../data/pointer.ts";
import { u8, type ValuePointer } from "../../data/scalar.ts";
import { lengthArgument } from "../../data/sizes.ts";
import { requireTable } from "../../data/table.ts";
import { GFP_KERNEL } from "../../mm/gfp.ts";
import { disown } from "../../mm/heap.ts";
import { kfree, kzalloc } from "../../mm/slab.ts";
import { requireFunction, requireInstance } from "../../objects/arguments.ts";
import { warn } from "../../printk/bug.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { File } from "../file.ts";
import { FMODE_PWRITE } from "../flags.ts";
import type { Inode } from "../inode.ts";
import type { iov_iter, kiocb } from "../iov-iter.ts";
import { SEQ_MISMATCH } from "./findings.ts";
import { SeqFile, seq_operations } from "./seq-file.ts";

/** A record that stands for the header line: return it from `start` at position 0. */
export const SEQ_START_TOKEN: VoidPointer = pointerTo(u8, new Block("wild", 1, 0));
/** What `show` returns to drop all that it printed for this record. */
export const SEQ_SKIP: number = 1;

export type Show = seq_operations["show"];

const RELEASES = {
  seq_open: "seq_release",
  seq_open_private: "seq_release_private",
  single_open: "single_release",
} as const;
type Opener = keyof typeof RELEASES;

class OpenedSeqFile extends SeqFile {
  opener: Opener = "seq_open";
  openedAt: Site | undefined = running.task.module && running.site;
  released = false;

  /** Reports that the file was closed with `used`, or with no release at all. */
  mismatched(used?: string): void {
    const { opener, file } = this;
    const due = RELEASES[opener];
    const instead = used ? `${used}()` : "no release";
    if (opener === "seq_open_private") disown(this.private);
    report(SEQ_MISMATCH, {
      message: `${file.f_inode.path} was opened with ${opener}(), but got ${instead} in place of ${due}()`,
      sites: [["opened here", this.openedAt], createdAt(file)],
      data: { wrongFunction: used },
      help: file.opened
        ? `Make ${due} the file's release method, or call it from yours.`
        : `Call ${due}() on each path where open fails after this line.`,
    });
  }
}

function createdAt(file: File): LabelledSite {
  return ["the file was created here", file.f_inode.createdAt];
}

function seqFileOf(file: File, caller: string): OpenedSeqFile {
  const m: unknown = requireInstance(File, file, "struct file").private_data;
  if (m instanceof OpenedSeqFile && !m.released) return m;
  const found = m instanceof SeqFile ? "one that has been released" : describeValue(m);
  oops(SEQ_MISMATCH, {
    message: `${caller}() needs a seq_file in the private_data of ${file.f_inode.path}, but found ${found}`,
    sites: [["called here", running.task.module && running.site], createdAt(file)],
    help: "Call single_open() or seq_open() in the file's open method, and keep your own data in the seq_file's `private`.",
  });
}

export function requireSeqOperations(op: seq_operations): void {
  requireTable(seq_operations, op);
  for (const method of ["start", "next", "stop", "show"] as const)
    requireFunction(op[method], method);
}

function attach(opener: Opener, file: File, op: seq_operations, data: unknown): OpenedSeqFile {
  requireSeqOperations(op);
  if (requireInstance(File, file, "struct file").private_data) {
    warn(`${opener}() replaces the private_data that the file has`);
  }
  const m = new OpenedSeqFile(file, op);
  m.opener = opener;
  m.private = data ?? null;
  file.private_data = m;
  file.f_mode &= ~FMODE_PWRITE;
  file.afterRelease = () => {
    if (!m.released) m.mismatched();
  };
  return m;
}

function open(opener: Opener, file: File, op: seq_operations, data?: unknown): number {
  might_sleep();
  if (shouldFail("allocation")) return -ENOMEM;
  attach(opener, file, op, data);
  return 0;
}

/** Makes a file a seq_file, kept in its `private_data`. Gives 0 or -ENOMEM. May sleep. */
export function seq_open(file: File, op: seq_operations): number {
  return open("seq_open", file, op);
}

/** As `seq_open`, with `size` zeroed bytes as the `private`, which it gives, or null. May sleep. */
export function __seq_open_private(
  file: File,
  op: seq_operations,
  size: number,
): Ptr<typeof u8> | null {
  const state = kzalloc(size, GFP_KERNEL);
  if (state) attach("seq_open_private", file, op, state);
  return state;
}

/** As `__seq_open_private`, but gives 0 or -ENOMEM. May sleep. */
export function seq_open_private(file: File, op: seq_operations, size: number): number {
  return __seq_open_private(file, op, size) ? 0 : -ENOMEM;
}

const ONE_RECORD: Omit<seq_operations, "show"> = {
  start: (_m, pos) => (pos.value === 0 ? SEQ_START_TOKEN : null),
  next: (_m, _v, pos) => void pos.value++,
  stop() {},
};

/** Opens a file that one call of `show` prints, with `data` as `private`. Gives 0 or -ENOMEM. May sleep. */
export function single_open(file: File, show: Show, data: unknown): number {
  return open("single_open", file, { ...ONE_RECORD, show }, data);
}

/** As `single_open`, starting with a buffer of `size` bytes rather than a page. May sleep. */
export function single_open_size(file: File, show: Show, data: unknown, size: number): number {
  const error = single_open(file, show, data);
  if (error || seqFileOf(file, "single_open_size").allocate(Math.max(lengthArgument(size), 1)))
    return error;
  single_release(file.f_inode, file);
  return -ENOMEM;
}

function release(file: File, used: (typeof RELEASES)[Opener]): number {
  const m = seqFileOf(file, used);
  m.released = true;
  if (used === "seq_release_private") kfree(m.private);
  // A module may allocate and free `private` by itself, but nothing else frees single_open's table.
  if ((m.opener === "single_open") !== (used === "single_release")) m.mismatched(used);
  return 0;
}

/** The `release` for a file opened with `seq_open`. */
export function seq_release(_inode: Inode, file: File): number {
  return release(file, "seq_release");
}

/** The `release` for a file opened with `seq_open_private`: it frees the `private` too. */
export function seq_release_private(_inode: Inode, file: File): number {
  return release(file, "seq_release_private");
}

/** The `release` for a file opened with `single_open`. */
export function single_release(_inode: Inode, file: File): number {
  return release(file, "single_release");
}

/** The `read_iter` of a seq_file. May sleep. */
export const seq_read_iter = exportSymbol((iocb: kiocb, to: iov_iter) =>
  seqFileOf(iocb.ki_filp, "seq_read_iter").read(iocb, to),
);

/** The `read` of a seq_file. One call gives at most a buffer of whole records. May sleep. */
export const seq_read = exportSymbol(function* (
  file: File,
  buf: UserPtr,
  count: number,
  ppos: ValuePointer<number>,
): Blocking<number> {
  const iocb = { ki_filp: file, ki_flags: 0, ki_pos: ppos.value };
  const result = yield* seqFileOf(file, "seq_read").read(iocb, {
    data_source: false,
    ubuf: buf,
    count,
  });
  ppos.value = iocb.ki_pos;
  return result;
});

/** The `llseek` of a seq_file. It prints the records up to the offset, and refuses SEEK_END. May sleep. */
export const seq_lseek = exportSymbol((file: File, offset: number, whence: number) =>
  seqFileOf(file, "seq_lseek").seek(offset, whence),
);
