// Printing text that may hold any byte, so that whatever parses the file is not misled by it.

import { type CString, readBytes } from "../../data/cstring.ts";
import { sizeArgument } from "../../data/sizes.ts";
import { byteString, fromBytes } from "../../lib/string/byte-string.ts";
import { ESCAPE_OCTAL, escapeText } from "../../lib/string/escape.ts";
import type { File } from "../file.ts";
import type { Inode } from "../inode.ts";
import { append, requireSeqFile } from "./output.ts";
import type { SeqFile } from "./seq-file.ts";

function appendEscaped(m: SeqFile, text: string, flags: number, only: CString | null): void {
  append(m, escapeText(text, flags, only));
}

/** Prints `length` bytes, escaped as the ESCAPE_ flags say: all of them, or those in `only`. */
export function seq_escape_mem(
  m: SeqFile,
  data: CString,
  length: number,
  flags: number,
  only: CString | null,
): void {
  appendEscaped(m, fromBytes(readBytes(data, sizeArgument(length))), flags, only);
}

/** `seq_escape_mem` for a string. */
export function seq_escape_str(
  m: SeqFile,
  text: CString,
  flags: number,
  only: CString | null,
): void {
  appendEscaped(m, byteString(text), flags, only);
}

/** Prints a string, with each character that is in `special` as a backslash and 3 octal digits. */
export function seq_escape(m: SeqFile, text: CString, special: CString): void {
  seq_escape_str(m, text, ESCAPE_OCTAL, special);
}

/** Prints the path of `file.f_path`, with `special` in octal. Gives its length, or -1. */
export function seq_path(m: SeqFile, path: { readonly dentry: Inode }, special: CString): number {
  const { count } = requireSeqFile(m);
  seq_escape_str(m, path.dentry.path, byteString(special) ? ESCAPE_OCTAL : 0, special);
  return m.overflowed ? -1 : m.count - count;
}

/** `seq_path` for an open file. */
export function seq_file_path(m: SeqFile, file: File, special: CString): number {
  return seq_path(m, file.f_path, special);
}
