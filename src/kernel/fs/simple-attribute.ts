// A file that holds one number, behind a getter and a setter.

import { type Blocking, currentModule } from "../core/context.ts";
import { EACCES, EFAULT, EINTR } from "../core/errno.ts";
import { badArgument } from "../core/exceptions.ts";
import { type Named, type NamedMacro, withoutName } from "../core/macro.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import type { VoidPointer } from "../core/void-pointer.ts";
import { cast, type UserPtr } from "../data/cast.ts";
import type { CString } from "../data/cstring.ts";
import { s64, u64, type ValuePointer } from "../data/scalar.ts";
import { lengthArgument } from "../data/sizes.ts";
import { parseInteger } from "../lib/string/kstrtox.ts";
import { requireFunction, requireInstance } from "../objects/arguments.ts";
import { formatByteString } from "../printk/vsprintf.ts";
import { SleepLock } from "../sched/sleep-lock.ts";
import { TASK_INTERRUPTIBLE } from "../sched/task.ts";
import type { File, file_operations } from "./file.ts";
import type { Inode } from "./inode.ts";
import { nonseekable_open } from "./open.ts";
import { integerResult } from "./results.ts";
import { scratchBuffer } from "./scratch.ts";
import { readText, userText } from "./text-file.ts";

/** Stores the number in `value.value`. Gives 0 or a negative errno. */
export type Getter = (data: VoidPointer, value: ValuePointer<bigint>) => number;
/** Gives 0 or a negative errno. */
export type Setter = (data: VoidPointer, value: bigint) => number;
export type AttributeArguments = [get: Getter | null, set: Setter | null, format: CString];

/** Longer text is cut, in either direction. */
const LONGEST = 23;

class SimpleAttribute {
  /** What the latest read from the start printed, so that short reads add up to one number. */
  private text = "";
  private readonly lock = new SleepLock("another call on the same file");

  constructor(
    private readonly data: unknown,
    private readonly methods: AttributeArguments,
  ) {}

  *locked(work: Blocking<number>): Blocking<number> {
    if (yield* this.lock.lock(TASK_INTERRUPTIBLE)) return -EINTR;
    try {
      return yield* work;
    } finally {
      this.lock.unlock();
    }
  }

  *read(buf: UserPtr, count: number, ppos: ValuePointer<number>): Blocking<number> {
    const [get, , format] = this.methods;
    if (!get) return -EACCES;
    if (ppos.value === 0 || !this.text) {
      const value = cast(u64, scratchBuffer(u64.size));
      const error = integerResult("get", (yield* call(get, this.data, value)) ?? 0);
      if (error) return error;
      this.text = formatByteString(format, [value.value]).slice(0, LONGEST);
    }
    return readText(buf, count, ppos, this.text);
  }

  *write(buf: UserPtr, count: number, signed: boolean): Blocking<number> {
    const [, set] = this.methods;
    if (!set) return -EACCES;
    const text = userText(buf, count, LONGEST);
    const value = text === null ? -EFAULT : parseInteger(text, 0, signed ? s64 : u64);
    if (typeof value === "number") return value;
    return integerResult("set", (yield* call(set, this.data, value)) ?? 0) || count;
  }
}

function attributeOf(file: File): SimpleAttribute {
  return requireInstance(SimpleAttribute, file.private_data, "what simple_attr_open() made");
}

/** Opens a file of one number. Its getter and setter are given the inode's `i_private`. */
export function simple_attr_open(inode: Inode, file: File, ...methods: AttributeArguments): number {
  file.private_data = new SimpleAttribute(inode.i_private, methods);
  return nonseekable_open(inode, file);
}

/** The `release` for a file opened with `simple_attr_open`. */
export function simple_attr_release(_inode: Inode, file: File): number {
  file.private_data = null;
  return 0;
}

/** The `read` for a file opened with `simple_attr_open`. With no getter: -EACCES. May sleep. */
export const simple_attr_read = exportSymbol(
  (file: File, buf: UserPtr, count: number, ppos: ValuePointer<number>) =>
    attributeOf(file).locked(attributeOf(file).read(buf, count, ppos)),
);

function writer(signed: boolean) {
  return exportSymbol((file: File, buf: UserPtr, count: number, _ppos: ValuePointer<number>) =>
    attributeOf(file).locked(attributeOf(file).write(buf, lengthArgument(count), signed)),
  );
}

/** The `write` for a file opened with `simple_attr_open`. With no setter: -EACCES. May sleep. */
export const simple_attr_write = writer(false);
/** As `simple_attr_write`, for a number that may be negative. May sleep. */
export const simple_attr_write_signed = writer(true);

type Transfer = typeof simple_attr_read;

/** A macro that makes the operations of a file of one number. */
export function attributeMacro(
  read: Transfer,
  write: Transfer,
): NamedMacro<AttributeArguments, file_operations> {
  return (...args: Named<AttributeArguments>): file_operations => {
    const [get, set, format] = withoutName(args);
    if (get) requireFunction(get, "get");
    if (set) requireFunction(set, "set");
    if (!format) badArgument('the last argument is a format, such as "%llu\\n"');
    // A format that does not fit one 64-bit number is reported here, where it is written.
    formatByteString(format, [0n]);
    return {
      owner: currentModule() ?? null,
      open: (inode, file) => simple_attr_open(inode, file, get, set, format),
      release: simple_attr_release,
      read,
      write,
    };
  };
}

/** The operations of a file of one number: `DEFINE_SIMPLE_ATTRIBUTE(get, set, "%llu\n")`. */
export const DEFINE_SIMPLE_ATTRIBUTE = attributeMacro(simple_attr_read, simple_attr_write);
/** As `DEFINE_SIMPLE_ATTRIBUTE`, for a number that may be negative. */
export const DEFINE_SIMPLE_ATTRIBUTE_SIGNED = attributeMacro(
  simple_attr_read,
  simple_attr_write_signed,
);
