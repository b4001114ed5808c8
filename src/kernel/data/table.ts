// Structs that are object literals here, such as tables of operations, as types all the same.
import { badArgument } from "../core/exceptions.ts";
import { describeValue } from "./cast.ts";
import { type CType, isPointer, type Pointer, type PointerClass, pointerClass } from "./pointer.ts";
import { hidden } from "./reference.ts";

const slot = hidden<object>();

/** A variable or a field of this type is a plain object, which its memory only refers to. */
export class TableType<Table extends object> implements CType<Table, Table> {
  readonly kind = "reference";
  readonly align = 8;
  declare readonly target?: Table;
  private pointers: PointerClass | undefined;

  constructor(
    readonly name: string,
    readonly size: number,
  ) {}

  /** Made on demand, as few modules use a table as a type. */
  get Pointer(): PointerClass {
    this.pointers ??= pointerClass(this, {});
    return this.pointers;
  }

  load(through: Pointer, offset: number): Table {
    if (!slot.load(through, offset)) slot.store(through, offset, {});
    return slot.load(through, offset) as Table;
  }

  store(through: Pointer, offset: number, value: Table): void {
    if (typeof value !== "object" || value === null || isPointer(value)) {
      badArgument(`${this.name} is set from { field: value }, not from ${describeValue(value)}`);
    }
    slot.store(through, offset, { ...value });
  }
}
