// Where the kernel keeps the members of its own structs, for the headers that declare them to C.
import { kernelStructs } from "../../kernel/data/kernel-struct.ts";

export interface KernelLayout {
  readonly size: number;
  readonly align: number;
  readonly offsets: ReadonlyMap<string, number>;
  /** Where the kernel's members end. It never looks at what lies past them. */
  readonly spareFrom: number;
}

/** `name` is as C has it: "struct file", "atomic_t". */
export function kernelLayout(name: string): KernelLayout | undefined {
  const struct = kernelStructs().get(name);
  if (!struct) return undefined;
  const offsets = new Map<string, number>();
  let spareFrom = 0;
  for (const [member, { type, offset }] of struct.members) {
    offsets.set(member, offset);
    spareFrom = Math.max(spareFrom, offset + type.size);
  }
  return { size: struct.size, align: struct.align, offsets, spareFrom };
}
