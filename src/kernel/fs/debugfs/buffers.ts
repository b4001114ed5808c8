// Ready-made debugfs files for a module's strings, blobs and arrays.

import type { Blocking } from "../../core/context.ts";
import { E2BIG, EFAULT, EINVAL, ENOMEM } from "../../core/errno.ts";
import { badArgument } from "../../core/exceptions.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { cast, describeValue, requirePointer, type UserPtr } from "../../data/cast.ts";
import type { CString } from "../../data/cstring.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import type { Pointer } from "../../data/pointer.ts";
import { charp, ptr } from "../../data/reference.ts";
import { u32, ulong, type ValuePointer } from "../../data/scalar.ts";
import { PAGE_SIZE } from "../../data/sizes.ts";
import { requireTable } from "../../data/table.ts";
import { byteString, writeString } from "../../lib/string/byte-string.ts";
import { GFP_KERNEL } from "../../mm/gfp.ts";
import { setOwner } from "../../mm/heap.ts";
import { kfree, kmalloc } from "../../mm/slab.ts";
import { warn } from "../../printk/bug.ts";
import { synchronize_rcu } from "../../rcu/rcu.ts";
import type { File, file_operations } from "../file.ts";
import { simple_read_from_buffer, simple_write_to_buffer } from "../libfs.ts";
import { nonseekable_open } from "../open.ts";
import { readText, userText } from "../text-file.ts";
import { byMode, expose, reaching, requireVariable, seekable, touching } from "./exposing.ts";
import { guarded } from "./file.ts";
import type { dentry, Parent } from "./tree.ts";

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
    ppos: ValuePointer<number>,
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
    setOwner(fresh.$block, node.creator);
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
  if (!value || !cast(charp, requireVariable(value, 8)).value) {
    warn("the string is null");
    return;
  }
  const methods = byMode(mode, debugfs_read_file_str, writeStr);
  expose(name, mode, parent, value, { ...seekable, ...methods });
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
  const wrapper = requireTable(debugfs_blob_wrapper, requireWrapper(blob, "data", "size"));
  return expose(name, mode & 0o644, parent, wrapper, blobOperations);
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
  const wrapper = requireTable(debugfs_u32_array, requireWrapper(array, "array", "n_elements"));
  expose(name, mode, parent, wrapper, arrayOperations);
}
