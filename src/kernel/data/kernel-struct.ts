// How the kernel declares each struct that a module can touch, and the list of them all.
import { badArgument } from "../core/exceptions.ts";
import { describeValue } from "./cast.ts";
import { type CType, isPointer, type Pointer } from "./pointer.ts";
import { hidden, ptr } from "./reference.ts";
import { type Fields, StructType } from "./struct.ts";

/** What every struct has, wherever its values live. */
export type AnyStruct = CType & Pick<StructType, "members" | "member">;

/** A struct whose values are JavaScript objects: `Ptr<typeof file>` is a `File`. */
export interface ObjectStruct<Value> extends CType<Value, Value> {
  readonly members: StructType["members"];
  readonly member: StructType["member"];
}

/** The same, where a module writes them as literals. A table in kernel memory serves as well. */
export interface TableStruct<Table> extends ObjectStruct<Table> {}

/** A TypeScript module's variable or field of a table's type holds its literal in one of these. */
class HeldLiteral {
  constructor(readonly literal: object) {}
}

const slot = hidden<HeldLiteral>();

/** The literal that a variable or a field of a table's type holds, if `pointer` leads to one. */
export function literalAt(pointer: Pointer): object | undefined {
  const held = slot.load(pointer, pointer.$offset);
  return held instanceof HeldLiteral ? held.literal : undefined;
}

/** Loading and storing deal in literals. A pointer's members are those of a table in memory. */
export class LiteralStruct extends StructType {
  override load(through: Pointer, offset: number): never {
    const held = slot.load(through, offset);
    if (held instanceof HeldLiteral) return held.literal as never;
    this.store(through, offset, {});
    return this.load(through, offset);
  }

  override store(through: Pointer, offset: number, value: unknown): void {
    if (typeof value !== "object" || value === null || isPointer(value)) {
      badArgument(`${this.name} is set from { field: value }, not from ${describeValue(value)}`);
    }
    slot.store(through, offset, new HeldLiteral({ ...value }));
  }
}

/** C's other names for a struct that is declared under a typedef's: its tag, and its lookalikes'. */
const TAGS: Record<string, readonly string[]> = {
  mempool_t: ["mempool_s"],
  refcount_t: ["refcount_struct"],
  seqcount_t: ["seqcount", "seqcount_spinlock"],
  spinlock_t: ["spinlock", "raw_spinlock"],
  wait_queue_entry_t: ["wait_queue_entry"],
  wait_queue_head_t: ["wait_queue_head"],
};

const declared = new Map<string, AnyStruct>();

/**
 * Declares one of the kernel's own structs: its size in Linux, and its members in Linux's order.
 * What is private goes in one object behind `$state`: see objects/state.ts.
 *
 * Values live in kernel memory, unless `values` says that they are objects that the kernel makes,
 * which must have each member, or literals that a module writes, each of whose members must be
 * declared. Either kind gets an address from `pointerToObject`.
 */
export function kernelStruct<F extends Fields>(
  name: string,
  size: number,
  members: F,
): StructType<F>;
export function kernelStruct<Value>(
  name: string,
  size: number,
  members: { readonly [Name in keyof Value]?: CType },
  options: { values: "objects" },
): ObjectStruct<Value>;
export function kernelStruct<Table>(
  name: string,
  size: number,
  members: Fields & { readonly [Name in keyof Table]-?: CType },
  options: { values: "literals" },
): TableStruct<Table>;
export function kernelStruct(
  name: string,
  size: number,
  members: object,
  options?: { values: "objects" | "literals" },
): AnyStruct {
  const Struct = options?.values === "literals" ? LiteralStruct : StructType;
  const type = new Struct(name, members as Fields, { size });
  const cName = name.startsWith("struct ") || name.endsWith("_t") ? name : `struct ${name}`;
  if (!declared.has(cName)) declared.set(cName, type);
  for (const tag of TAGS[name] ?? []) declared.set(`struct ${tag}`, type);
  return type;
}

/** Every struct that the kernel declares, by its name in C: "struct file", "atomic_t". */
export function kernelStructs(): ReadonlyMap<string, AnyStruct> {
  return declared;
}

/** A run of members that are each a function pointer or a `void *`. */
export function pointerMembers<const Name extends string>(...names: Name[]): Record<Name, CType> {
  return Object.fromEntries(names.map((name) => [name, ptr()])) as never;
}
