// The operations behind the files of a `Dir`: a typed value as text or as bytes, or callbacks.

import type { Blocking } from "../../core/context.ts";
import { EFAULT, EINVAL, ENOSPC } from "../../core/errno.ts";
import { badArgument } from "../../core/exceptions.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { marked } from "../../data/accesses.ts";
import { cast, type UserPtr } from "../../data/cast.ts";
import { readable, writeBytes } from "../../data/cstring.ts";
import type { Pointer } from "../../data/pointer.ts";
import { charp } from "../../data/reference.ts";
import { bool, char, int, Scalar, s64, u64 } from "../../data/scalar.ts";
import { PAGE_SIZE } from "../../data/sizes.ts";
import { ArrayType } from "../../data/struct.ts";
import { byteString, toBytes } from "../../lib/string/byte-string.ts";
import { parseBool, parseInteger } from "../../lib/string/kstrtox.ts";
import { atomic_t } from "../../locking/atomic/atomic.ts";
import { requireFunction } from "../../objects/arguments.ts";
import type { File, file_operations } from "../file.ts";
import { fixed_size_llseek, simple_read_from_buffer, simple_write_to_buffer } from "../libfs.ts";
import { integerResult } from "../results.ts";
import { seq_lseek, seq_read, single_open, single_release } from "../seq/open.ts";
import { seq_write } from "../seq/output.ts";
import type { SeqFile } from "../seq/seq-file.ts";
import { userText } from "../text-file.ts";
import { reaching } from "./exposing.ts";

/** Prints the data with `seq_printf`. It may give a negative errno. */
// biome-ignore lint/suspicious/noConfusingVoidType: one that cannot fail may return nothing
export type Printer<Data> = (data: Data, m: SeqFile) => number | void;
/** Gets one write without the white space around it, and gives 0 or a negative errno. */
export type Parser<Data> = (data: Data, text: string) => number;

export interface Access {
  readonly read: boolean;
  readonly write: boolean;
}

export function callbackOperations<Data>(
  data: Data,
  print?: Printer<Data>,
  parse?: Parser<Data>,
): file_operations {
  const operations: file_operations = {};
  if (print) {
    const show = exportSymbol((m: SeqFile) => call(print, data, m) as Blocking<number>);
    requireFunction(print, "the callback that prints");
    operations.open = (_inode, file) => single_open(file, show, null);
    Object.assign(operations, { read: seq_read, llseek: seq_lseek, release: single_release });
  }
  if (parse) {
    requireFunction(parse, "the callback that parses");
    operations.write = exportSymbol(function* (
      _file: File,
      buf: UserPtr,
      count: number,
    ): Blocking<number> {
      if (count > PAGE_SIZE) return -EINVAL;
      const bytes = userText(buf, count, count);
      if (bytes === null) return -EFAULT;
      const text = Buffer.from(bytes, "latin1").toString().trim();
      const result = integerResult("the callback", (yield* call(parse, data, text)) ?? 0);
      return result < 0 ? result : count;
    });
  }
  return operations;
}

interface Codec {
  /** One byte to a character. */
  print(): string;
  /** Whether the text was a value of the type, and so has been stored. */
  parse(text: string): boolean;
}

function storing(place: Pointer, value: unknown): boolean {
  if (value !== undefined) place.$set(0, value);
  return value !== undefined;
}

function codecFor(place: Pointer): Codec {
  const type = place.$type;
  const print = (): string => String(place.$get(0));
  if (type === atomic_t) return codecFor(cast(int, place));
  if (type === bool) return { print, parse: (text) => storing(place, parseBool(text)) };
  if (type instanceof Scalar) {
    return {
      print: () => String(type.size === 8 ? cast(type.signed ? s64 : u64, place).value : print()),
      parse(text) {
        const value = parseInteger(text, 0, type);
        return typeof value === "bigint" && storing(place, value);
      },
    };
  }
  if (type === charp) {
    return {
      print: () => byteString(cast(charp, place).value ?? ""),
      parse: (text) => storing(place, text),
    };
  }
  if (type instanceof ArrayType && type.element === char) {
    return {
      print: () => byteString(place, type.length),
      parse(text) {
        const bytes = Buffer.from(`${text}\0`);
        if (bytes.length <= type.length) writeBytes(place, bytes);
        return bytes.length <= type.length;
      },
    };
  }
  badArgument(`${type.name} has no text form: use a callback file or a binary file`);
}

export function textOperations(place: Pointer, { read, write }: Access): file_operations {
  const codec = codecFor(place);
  const print: Printer<null> = (_data, m) => {
    const line = toBytes(`${marked(codec.print)}\n`);
    seq_write(m, readable(line), line.length);
  };
  const parse: Parser<null> = (_data, text) => (marked(() => codec.parse(text)) ? 0 : -EINVAL);
  return callbackOperations(null, read ? print : undefined, write ? parse : undefined);
}

/** The bytes of the value. Past its end, a read gives nothing and a write gives ENOSPC. */
export function binaryOperations(place: Pointer, { read, write }: Access): file_operations {
  const size = place.$type.size;
  const operations: file_operations = {
    llseek: (file, offset, whence) => fixed_size_llseek(file, offset, whence, size),
  };
  if (read) {
    operations.read = (file, buf, count, ppos) =>
      reaching(file.f_inode, () => simple_read_from_buffer(buf, count, ppos, place, size));
  }
  if (write) {
    operations.write = (file, buf, count, ppos) => {
      if (count > 0 && ppos.value >= size) return -ENOSPC;
      return reaching(file.f_inode, () => simple_write_to_buffer(place, size, ppos, buf, count));
    };
  }
  return operations;
}
