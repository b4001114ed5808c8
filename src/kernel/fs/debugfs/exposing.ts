// What the ready-made files that show a module's variables share. Their accesses are marked ones.
import { running } from "../../core/context.ts";
import { badArgument } from "../../core/exceptions.ts";
import { marked } from "../../data/accesses.ts";
import { describeValue, requirePointer, type UserPtr } from "../../data/cast.ts";
import type { CString } from "../../data/cstring.ts";
import type { Pointer } from "../../data/pointer.ts";
import type { ValuePointer } from "../../data/scalar.ts";
import type { File, file_operations } from "../file.ts";
import { S_IRUGO, S_IWUGO } from "../flags.ts";
import type { Inode } from "../inode.ts";
import { default_llseek, simple_open } from "../libfs.ts";
import { DebugFile, guarded } from "./file.ts";
import { addToDebugfs, type dentry, type Parent } from "./tree.ts";

type Transfer = (file: File, buf: UserPtr, count: number, ppos: ValuePointer<number>) => number;

/** Reaches a module's variable. Whatever is wrong with it is blamed on the line that exposed it. */
export function reaching<Result>(node: Inode, work: () => Result): Result {
  running.site = node.createdAt;
  return marked(work);
}

/** A method that reaches the variable, for as long as its file is present. */
export function touching(method: Transfer): Transfer {
  return guarded((file, buf, count, ppos) =>
    reaching(file.f_inode, () => method(file, buf, count, ppos)),
  );
}

/** The mode chooses the methods, so it binds root too. */
export function byMode<Read, Write>(
  mode: number,
  read: Read,
  write: Write,
): { read?: Read; write?: Write } {
  if (!(mode & S_IWUGO)) return { read };
  return mode & S_IRUGO ? { read, write } : { write };
}

/** Makes the file. It needs no proxy, as its methods guard themselves. */
export function expose(
  name: CString,
  mode: number,
  parent: Parent,
  data: unknown,
  fops: file_operations,
): dentry {
  return addToDebugfs(name, parent, new DebugFile(mode, data, fops, false));
}

export function requireVariable(value: unknown, size: number): Pointer {
  if (typeof value !== "object") {
    badArgument(
      `it needs a pointer (in TypeScript, from variable() or address_of()), but got ${describeValue(value)}`,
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

export const seekable: file_operations = { open: simple_open, llseek: default_llseek };
