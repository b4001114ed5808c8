// Ready-made debugfs files for a module's integers and booleans.

import type { Blocking } from "../../core/context.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { cast, requirePointer, requireStruct, type UserPtr } from "../../data/cast.ts";
import type { CString } from "../../data/cstring.ts";
import type { CType, Pointer } from "../../data/pointer.ts";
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
} from "../../data/scalar.ts";
import { lengthArgument } from "../../data/sizes.ts";
import { parseBool } from "../../lib/string/kstrtox.ts";
import { atomic_t } from "../../locking/atomic/atomic.ts";
import type { File, file_operations } from "../file.ts";
import type { Inode } from "../inode.ts";
import { type Getter, type Setter, simple_attr_open } from "../simple-attribute.ts";
import { readText, userText } from "../text-file.ts";
import { byMode, expose, reaching, requireVariable, seekable, touching } from "./exposing.ts";
import {
  debugfs_attr_read,
  debugfs_attr_write,
  debugfs_attr_write_signed,
  guarded,
} from "./file.ts";
import type { Parent } from "./tree.ts";

function numberCreator(type: Scalar<number> | Scalar<bigint>, format: string) {
  function open(node: Inode, file: File): number {
    const get: Getter = (place: Pointer, result) => {
      const number = reaching(node, () => place.$get(0));
      result.$set(0, number);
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
    const place = requireVariable(value, type.size);
    expose(
      name,
      mode,
      parent,
      place.$type === type ? place : cast(type as CType, place),
      operations,
    );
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
  _ppos: ValuePointer<number>,
): Blocking<number> {
  count = lengthArgument(count);
  const value = parseBool(userText(buf, count, 3) ?? "");
  return (value === undefined ? 0 : yield* call(setBool, file, value)) || count;
});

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
