// C's types as the kernel's model of data has them, for typed pointers and for reports.
import { kernelStructs } from "../../../kernel/data/kernel-struct.ts";
import type { CType } from "../../../kernel/data/pointer.ts";
import { StructType } from "../../../kernel/data/struct.ts";

export { ptr as referenceType } from "../../../kernel/data/reference.ts";
export { array as arrayType } from "../../../kernel/data/struct.ts";

export function kernelStruct(name: string): CType | undefined {
  return kernelStructs().get(name);
}

/** A struct of the module's own, which the compiler has laid out. */
export function ownStruct(
  name: string,
  size: number,
  align: number,
  members: readonly [name: string, type: CType, offset: number][],
): CType {
  const struct = new StructType(name, {}, { size, aligned: align });
  for (const [member, type, offset] of members) struct.members.set(member, { type, offset });
  return struct;
}
