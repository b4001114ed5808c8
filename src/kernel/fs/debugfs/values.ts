// Ready-made debugfs files that show a module's variables. Their accesses are marked ones.
import { type Blocking, running } from "../../core/context.ts";
import { E2BIG, EFAULT, EINVAL, ENOMEM } from "../../core/errno.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { marked } from "../../debug/accesses.ts";
import { badArgument } from "../../debug/exceptions.ts";
import { warn } from "../../lib/bug.ts";
import { byteString, writeString } from "../../lib/byte-string.ts";
import { parseBool } from "../../lib/kstrtox.ts";
import { atomic_t } from "../../locking/atomic.ts";
import { synchronize_rcu } from "../../locking/rcu.ts";
import { cast, describeValue, requirePointer, requireStruct, type UserPtr } from "../../mm/cast.ts";
import type { CString } from "../../mm/cstring.ts";
import { GFP_KERNEL } from "../../mm/gfp.ts";
import type { CType, Pointer } from "../../mm/pointer.ts";
import { charp, ptr } from "../../mm/reference.ts";
import {
  bool,
  int,
  type Scalar,
  size_t,
  u8,
  u16,
  u32,
  u64,
  ulong,
  type ValuePointer,
} from "../../mm/scalar.ts";
import { PAGE_SIZE } from "../../mm/sizes.ts";
import { kfree, kmalloc } from "../../mm/slab.ts";
import { kernelStruct } from "../../mm/struct.ts";
import type { File, file_operations } from "../file.ts";
import { S_IRUGO, S_IWUGO } from "../flags.ts";
import type { Inode } from "../inode.ts";
import {
  default_llseek,
  simple_open,
  simple_read_from_buffer,
  simple_write_to_buffer,
} from "../libfs.ts";
import { nonseekable_open } from "../open.ts";
import {
  type Getter,
  readText,
  type Setter,
  simple_attr_open,
  userText,
} from "../simple-attribute.ts";
import {
  DebugFile,
  debugfs_attr_read,
  debugfs_attr_write,
  debugfs_attr_write_signed,
  guarded,
} from "./file.ts";
import { addToDebugfs, type dentry, type Parent } from "./tree.ts";

type Position = ValuePointer<number>;
type Transfer = (file: File, buf: UserPtr, count: number, ppos: Position) => number;

/** Reaches a module's variable. Whatever is wrong with it is blamed on the line that exposed it. */
export function reaching<Result>(node: Inode, work: () => Result): Result {
  running.site = node.createdAt;
  return marked(work);
}

function touching(method: Transfer): Transfer {
  return guarded((file, buf, count, ppos) =>
    reaching(file.f_inode, () => method(file, buf, count, ppos)),
  );
}

/** The mode chooses the methods, so it binds root too. */
function byMode<Read, Write>(
  mode: number,
  read: Read,
  write: Write,
): { read?: Read; write?: Write } {
  if (!(mode & S_IWUGO)) return { read };
  return mode & S_IRUGO ? { read, write } : { write };
}

function expose(
  name: CString,
  mode: number,
  parent: Parent,
  data: unknown,
  fops: file_operations,
): dentry {
  return addToDebugfs(name, parent, new DebugFile(mode, data, fops, false));
}

function requireVariable(value: unknown, size: number): Pointer {
  if (typeof value !== "object") {
    badArgument(
      `it needs a pointer, from variable() or address_of(), but got ${describeValue(value)}`,
    );
  }
  const pointer = requirePointer(value);
  // Bytes convert, as a void pointer does in C.
  const fits =
    pointer.$element.size === size ||
    (pointer.$element.size === 1 && pointer.$end - pointer.$offset >= size);
  return fits
    ? pointer
    : badArgument(`it shows ${size * 8} bits, but got ${describeValue(pointer)}`);
}

function numberCreator(type: Scalar<number> | Scalar<bigint>, format: string) {
  // A `ulong` reads as a `number`, which would lose its low bits.
  const stored: CType = type.size === 8 ? u64 : type;
  function open(node: Inode, file: File): number {
    const get: Getter = (place: Pointer, result) => {
      result.$set(
        0,
        reaching(node, () => place.$get(0)),
      );
      return 0;
    };
    const set: Setter = (place: Pointer, number) => {
      reaching(node, () => place.$set(0, number));
      return 0;
    };
    const { read = null, write = null } = byMode(node.i_mode, get, set);
    return simple_attr_open(node, file, read, write, format);
  }
  const write = type.signed ? debugfs_attr_write_signed : debugfs_attr_write;
  const operations: file_operations = { open, read: debugfs_attr_read, write };
  return (
    name: CString,
    mode: number,
    parent: Parent,
    value: ValuePointer<number> | ValuePointer<bigint>,
  ): void => {
    expose(name, mode, parent, cast(stored, requireVariable(value, type.size)), operations);
  };
}

/** Makes a file that reads and sets a `u8` in decimal. Pass a `variable` or `address_of`. May sleep. */
export const debugfs_create_u8 = numberCreator(u8, "%llu\n");
/** Makes a file that reads and sets a `u16` in decimal. May sleep. */
export const debugfs_create_u16 = numberCreator(u16, "%llu\n");
/** Makes a file that reads and sets a `u32` in decimal. Pass a `variable` or `address_of`. May sleep. */
export const debugfs_create_u32 = numberCreator(u32, "%llu\n");
/** Makes a file that reads and sets a `u64` in decimal. May sleep. */
export const debugfs_create_u64 = numberCreator(u64, "%llu\n");
/** Makes a file that reads and sets a `ulong` in decimal. May sleep. */
export const debugfs_create_ulong = numberCreator(ulong, "%llu\n");
/** Makes a file that reads and sets a `size_t` in decimal. May sleep. */
export const debugfs_create_size_t = numberCreator(size_t, "%llu\n");
/** Makes a file that shows a `u8` in hexadecimal, and sets it. May sleep. */
export const debugfs_create_x8 = numberCreator(u8, "0x%02llx\n");
/** Makes a file that shows a `u16` in hexadecimal, and sets it. May sleep. */
export const debugfs_create_x16 = numberCreator(u16, "0x%04llx\n");
/** Makes a file that shows a `u32` in hexadecimal, and sets it. May sleep. */
export const debugfs_create_x32 = numberCreator(u32, "0x%08llx\n");
/** Makes a file that shows a `u64` in hexadecimal, and sets it. May sleep. */
export const debugfs_create_x64 = numberCreator(u64, "0x%016llx\n");
/** Makes a file that shows a `ulong` in hexadecimal, and sets it. May sleep. */
export const debugfs_create_xul = numberCreator(ulong, "0x%016llx\n");

const createInt = numberCreator(int, "%lld\n");

/** Makes a file that reads and sets an `atomic_t`. May sleep. */
export function debugfs_create_atomic_t(
  name: CString,
  mode: number,
  parent: Parent,
  value: atomic_t,
): void {
  createInt(name, mode, parent, cast(int, requireStruct(atomic_t, value)));
}

/** A `read` that shows the `bool` that `private_data` points to, as Y or N. May sleep. */
export const debugfs_read_file_bool = touching((file, buf, count, ppos) =>
  readText(buf, count, ppos, cast(bool, requirePointer(file.private_data)).value ? "Y\n" : "N\n"),
);

const setBool = guarded((file: File, value: boolean) => {
  reaching(file.f_inode, () => cast(bool, requirePointer(file.private_data)).$set(0, value));
  return 0;
});

/** A `write` that sets the `bool` that `private_data` points to. It ignores other words. May sleep. */
export const debugfs_write_file_bool = exportSymbol(function* (
  file: File,
  buf: UserPtr,
  count: number,
  _ppos: Position,
): Blocking<number> {
  const value = parseBool(userText(buf, count, 3) ?? "");
  return (value === undefined ? 0 : yield* call(setBool, file, value)) || count;
});

const seekable: file_operations = { open: simple_open, llseek: default_llseek };

/** Makes a file that shows a `bool` as Y or N, and takes y, n, 1, 0, on or off. May sleep. */
export function debugfs_create_bool(
  name: CString,
  mode: number,
  parent: Parent,
  value: ValuePointer<boolean>,
): void {
  const methods = byMode(mode, debugfs_read_file_bool, debugfs_write_file_bool);
  expose(name, mode, parent, requireVariable(value, 1), { ...seekable, ...methods });
}

function stringSlot(file: File): ValuePointer<CString | null> {
  return cast(charp, requirePointer(file.private_data));
}

/** A `read` that shows the `char *` that `private_data` points to, and a newline. May sleep. */
export const debugfs_read_file_str = touching((file, buf, count, ppos) =>
  readText(buf, count, ppos, `${byteString(stringSlot(file).value as CString)}\n`),
);

const writeStr = guarded(
  exportSymbol(function* (
    file: File,
    buf: UserPtr,
    count: number,
    ppos: Position,
  ): Blocking<number> {
    const node = file.f_inode;
    const slot = stringSlot(file);
    const kept = ppos.value === 0 ? "" : reaching(node, () => byteString(slot.value as CString));
    if (ppos.value !== kept.length) return -EINVAL;
    if (kept.length + count + 1 > PAGE_SIZE) return -E2BIG;
    const added = userText(buf, count, count);
    if (added === null) return -EFAULT;
    const old = reaching(node, () => slot.value);
    const fresh = kmalloc(kept.length + count + 1, GFP_KERNEL);
    if (!fresh) return -ENOMEM;
    fresh.$block.owner = node.creator;
    reaching(node, () => {
      writeString(fresh, (kept + added).replace(/[\t-\r \xa0]+$/, ""));
      slot.value = fresh;
    });
    yield* call(synchronize_rcu);
    reaching(node, () => kfree(old as Pointer));
    return count;
  }),
);

/** Makes a file that shows a `char *`. A write frees it, so it must come from `kstrdup`. May sleep. */
export function debugfs_create_str(
  name: CString,
  mode: number,
  parent: Parent,
  value: ValuePointer<CString | null>,
): void {
  if (!value || !cast(charp, requireVariable(value, 8)).value) warn("the string is null");
  else
    expose(name, mode, parent, value, {
      ...seekable,
      ...byMode(mode, debugfs_read_file_str, writeStr),
    });
}

/** Bytes for `debugfs_create_blob`: `{ data, size }`, as an object or a `variable`. */
export const debugfs_blob_wrapper = kernelStruct("struct debugfs_blob_wrapper", 16, {
  data: ptr<CString | null>(),
  size: ulong,
});
export interface debugfs_blob_wrapper {
  data: CString | null;
  size: number;
}

const blobOperations: file_operations = {
  ...seekable,
  read: touching(({ private_data: blob }, buf, count, ppos) =>
    simple_read_from_buffer(buf, count, ppos, blob.data, blob.size),
  ),
  write: touching(({ private_data: blob }, buf, count, ppos) =>
    simple_write_to_buffer(blob.data, blob.size, ppos, buf, count),
  ),
};

function requireWrapper(wrapper: object, ...members: string[]): object {
  const fits = typeof wrapper === "object" && wrapper && members.every((name) => name in wrapper);
  return fits
    ? wrapper
    : badArgument(`expected { ${members.join(", ")} }, but got ${describeValue(wrapper)}`);
}

/** Makes a file of raw bytes, which are written in place, or gives an error pointer. May sleep. */
export function debugfs_create_blob(
  name: CString,
  mode: number,
  parent: Parent,
  blob: debugfs_blob_wrapper,
): dentry {
  return expose(name, mode & 0o644, parent, requireWrapper(blob, "data", "size"), blobOperations);
}

/** Numbers for `debugfs_create_u32_array`: `{ array, n_elements }`, as an object or a `variable`. */
export const debugfs_u32_array = kernelStruct("struct debugfs_u32_array", 16, {
  array: ptr(u32),
  n_elements: u32,
});
export interface debugfs_u32_array {
  array: { readonly [index: number]: number } | null;
  n_elements: number;
}

const arrayOperations: file_operations = {
  open(node, file) {
    const numbers = reaching(node, () => {
      const { array, n_elements } = node.i_private;
      return Array.from({ length: n_elements }, (_, index) => array[index] >>> 0);
    });
    file.private_data = numbers.length > 0 ? `${numbers.join(" ")}\n` : "";
    return nonseekable_open(node, file);
  },
  read: (file, buf, count, ppos) => readText(buf, count, ppos, file.private_data),
};

/** Makes a read-only file of numbers on one line, as they were when it was opened. May sleep. */
export function debugfs_create_u32_array(
  name: CString,
  mode: number,
  parent: Parent,
  array: debugfs_u32_array,
): void {
  expose(name, mode, parent, requireWrapper(array, "array", "n_elements"), arrayOperations);
}
