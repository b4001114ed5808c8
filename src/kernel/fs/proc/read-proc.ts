// /proc as it was until Linux 3.10: an entry is made empty, and its callbacks are set afterwards.

import { type Blocking, running } from "../../core/context.ts";
import { EFAULT, EIO } from "../../core/errno.ts";
import type { Module } from "../../core/module.ts";
import { report } from "../../core/report.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import type { VoidPointer } from "../../core/void-pointer.ts";
import type { UserPtr } from "../../data/cast.ts";
import type { CString } from "../../data/cstring.ts";
import { addLongs } from "../../data/integer.ts";
import type { Ptr } from "../../data/pointer.ts";
import { ptr } from "../../data/reference.ts";
import { int, type u8, type ValuePointer } from "../../data/scalar.ts";
import { PAGE_SIZE } from "../../data/sizes.ts";
import { staticVariable } from "../../data/variable.ts";
import { copy_to_user } from "../../uaccess/uaccess.ts";
import type { File, file_operations } from "../file.ts";
import { BAD_RESULT } from "../findings.ts";
import { S_IFDIR, S_IFMT } from "../flags.ts";
import { no_seek_end_llseek } from "../libfs.ts";
import { asFileOperations, PROC_NAMES, type proc_ops } from "../operations.ts";
import { integerResult } from "../results.ts";
import { withScratch } from "../scratch.ts";
import { ProcEntry } from "./entry.ts";
import { addProcEntry, fileMode, type Parent, proc_create_data } from "./tree.ts";

type Page = Ptr<typeof u8>;

/**
 * Prints into `page` and gives the length. If it leaves `start.value` null, the page holds the
 * whole file. If it sets it to a pointer, the bytes for `offset` begin there. If it sets it to a
 * number, they begin at the page, and the offset advances by that number.
 */
export type read_proc_t = (
  page: Page,
  start: ValuePointer<Page | number | null>,
  offset: number,
  count: number,
  eof: ValuePointer<number>,
  data: VoidPointer,
) => number;
/** Takes bytes from the caller's buffer, and gives how many. */
export type write_proc_t = (
  file: File,
  buffer: UserPtr,
  count: number,
  data: VoidPointer,
) => number;

/** A callback is asked for less than its page, since most of them print without counting. */
const BLOCK_SIZE = PAGE_SIZE - 1024;
const startType = ptr<Page | number | null>();

function procOpsFrom(table: file_operations): proc_ops {
  const names = Object.entries(PROC_NAMES) as [keyof file_operations, string][];
  return Object.fromEntries(names.map(([plain, proc]) => [proc, table[plain]]));
}

/** What `create_proc_entry` gives: set its `read_proc`, `write_proc` or `proc_fops` afterwards. */
export class OldProcEntry extends ProcEntry {
  read_proc: read_proc_t | null = null;
  write_proc: write_proc_t | null = null;
  /** Accepted and unused, as removal waits for calls in progress. */
  owner: Module | null = null;

  get size(): number {
    return this.i_size;
  }

  set size(size: number) {
    this.i_size = size;
  }

  get mode(): number {
    return this.i_mode;
  }

  set mode(mode: number) {
    this.i_mode = this.type | (mode & ~S_IFMT);
  }

  /** A table of operations to use in place of the two callbacks. */
  set proc_fops(given: file_operations) {
    const table = asFileOperations(given);
    if (table) this.proc_ops = procOpsFrom(table);
  }
}

interface Piece {
  readonly from: Page;
  readonly length: number;
  /** How far the offset moves, if not by the bytes copied. */
  readonly advance?: number;
}

/** One call of `read_proc`. Gives the bytes that it has for the caller, or 0 or an errno. */
function* askFor(
  entry: OldProcEntry,
  page: Page,
  offset: number,
  count: number,
  eof: ValuePointer<number>,
): Blocking<Piece | number> {
  if (!entry.read_proc) return 0;
  const start = staticVariable(startType);
  const length = integerResult(
    "read_proc",
    yield* call(entry.read_proc, page, start, offset, count, eof, entry.data),
  );
  if (length > PAGE_SIZE) {
    report(BAD_RESULT, {
      message: `read_proc of ${entry.path} returned ${length}, but its page has ${PAGE_SIZE} bytes`,
      sites: [["returned here", running.task.returnedAt]],
      headline: "proc_file_read: Apparent buffer overflow!",
    });
    return -EIO;
  }
  const chosen = start.value;
  if (length <= 0) return length;
  if (!chosen) return length > offset ? { from: page.add(offset), length: length - offset } : 0;
  return typeof chosen === "number"
    ? { from: page, length, advance: chosen }
    : { from: chosen, length };
}

function* readPieces(
  file: File,
  buf: UserPtr,
  count: number,
  ppos: ValuePointer<number>,
  page: Page,
): Blocking<number> {
  const eof = staticVariable(int);
  let done = 0;
  while (done < count && !eof.value) {
    const wanted = Math.min(BLOCK_SIZE, count - done);
    const piece = yield* askFor(file.f_inode as OldProcEntry, page, ppos.value, wanted, eof);
    if (typeof piece === "number") return done || piece;
    const length = Math.min(piece.length, piece.advance ? count - done : wanted);
    const copied = length - copy_to_user(buf.add(done), piece.from, length);
    if (copied === 0) return done || -EFAULT;
    ppos.value = addLongs(ppos.value, piece.advance ?? copied);
    done += copied;
  }
  return done;
}

const callbacks: proc_ops = {
  proc_read: exportSymbol((file: File, buf: UserPtr, count: number, ppos: ValuePointer<number>) =>
    withScratch(PAGE_SIZE, (page) => readPieces(file, buf, count, ppos, page)),
  ),
  proc_write: exportSymbol(function* (file: File, buf: UserPtr, count: number): Blocking<number> {
    const { write_proc, data } = file.f_inode as OldProcEntry;
    return write_proc ? yield* call(write_proc, file, buf, count, data) : -EIO;
  }),
  proc_lseek: no_seek_end_llseek,
};

/** Makes an entry, or gives null. Set its `read_proc`, `write_proc` and `data` next. May sleep. */
export function create_proc_entry(
  name: CString,
  mode: number,
  parent: Parent,
): OldProcEntry | null {
  const isDirectory = (mode & S_IFMT) === S_IFDIR;
  const full = isDirectory ? S_IFDIR | (mode & 0o7777 || 0o555) : fileMode(mode);
  return addProcEntry(name, parent, new OldProcEntry(full, null, callbacks));
}

/** Makes an entry that `read_proc` prints, or gives null. May sleep. */
export function create_proc_read_entry(
  name: CString,
  mode: number,
  parent: Parent,
  read_proc: read_proc_t,
  data: unknown,
): OldProcEntry | null {
  const entry = new OldProcEntry(fileMode(mode), data, callbacks);
  entry.read_proc = read_proc;
  return addProcEntry(name, parent, entry);
}

/** `proc_create_data` as it was until Linux 5.6, when it took a `file_operations`. May sleep. */
export function proc_create_fops(
  name: CString,
  mode: number,
  parent: Parent,
  fops: file_operations,
  data: unknown,
): ProcEntry | null {
  const table = asFileOperations(fops);
  return table ? proc_create_data(name, mode, parent, procOpsFrom(table), data) : null;
}
