// A debugfs file that shows a device's registers by name.

import type { CString } from "../../data/cstring.ts";
import { kernelStruct, pointerMembers } from "../../data/kernel-struct.ts";
import { charp, ptr } from "../../data/reference.ts";
import { int, ulong } from "../../data/scalar.ts";
import { requireTable, rowsOf } from "../../data/table.ts";
import { type IoPtr, readl } from "../../mm/io/io.ts";
import type { file_operations } from "../file.ts";
import { seq_lseek, seq_read, single_open, single_release } from "../seq/open.ts";
import { seq_printf } from "../seq/output.ts";
import type { SeqFile } from "../seq/seq-file.ts";
import { debugfs_create_file } from "./file.ts";
import type { Parent } from "./tree.ts";

/** A 32-bit register: its name, and its offset in bytes. */
export interface debugfs_reg32 {
  readonly name: CString;
  readonly offset: number;
}
export const debugfs_reg32 = kernelStruct<debugfs_reg32>(
  "struct debugfs_reg32",
  16,
  {
    name: charp,
    offset: ulong,
  },
  { values: "literals" },
);

/** Some registers of one mapping. Without `nregs`, all of `regs` are shown. */
export interface debugfs_regset32 {
  regs: readonly debugfs_reg32[];
  nregs?: number;
  base: IoPtr | null;
}
export const debugfs_regset32 = kernelStruct<debugfs_regset32>(
  "struct debugfs_regset32",
  32,
  {
    regs: ptr(),
    nregs: int,
    ...pointerMembers("base", "dev"),
  },
  { values: "literals" },
);

/** Reads registers, and prints each as `NAME = 0x0000002a`. */
export function debugfs_print_regs32(
  m: SeqFile,
  regs: readonly debugfs_reg32[],
  nregs: number,
  base: IoPtr | null,
  prefix: CString | null,
): void {
  for (const { name, offset } of rowsOf(debugfs_reg32, regs, nregs)) {
    seq_printf(m, "%s%s = 0x%08x\n", prefix ?? "", name, readl((base as IoPtr).add(offset)));
  }
}

function show(m: SeqFile): number {
  const { regs, nregs = regs.length, base }: debugfs_regset32 = m.private;
  debugfs_print_regs32(m, regs, nregs, base, "");
  return 0;
}

const operations: file_operations = {
  open: (inode, file) => single_open(file, show, inode.i_private),
  read: seq_read,
  llseek: seq_lseek,
  release: single_release,
};

/** Makes a debugfs file that reads the registers afresh each time. May sleep. */
export function debugfs_create_regset32(
  name: CString,
  mode: number,
  parent: Parent,
  regset: debugfs_regset32,
): void {
  debugfs_create_file(name, mode, parent, requireTable(debugfs_regset32, regset), operations);
}
