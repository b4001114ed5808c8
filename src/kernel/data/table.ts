// Reading the tables that a module hands over. Each is an object literal or lies in kernel memory,
// where an absent member is null or 0, a name is a `char *` and a list is a pointer to its start.
import { badArgument, nullArgument } from "../core/exceptions.ts";
import { here, report } from "../core/report.ts";
import { describeValue, requireStruct } from "./cast.ts";
import { UNKNOWN_MEMBER } from "./findings.ts";
import { type AnyStruct, literalAt } from "./kernel-struct.ts";
import { objectAt } from "./mirror.ts";
import { isPointer, type Pointer, pointerTo } from "./pointer.ts";
import { ptr } from "./reference.ts";
import { ArrayType } from "./struct.ts";

/** A C array of pointers. In a plain array, the null at its end may be left out. */
export type NullTerminated<Item> = readonly (Item | null)[];

/** Ends the task unless this is a table of a kind, or a literal. Gives it ready to be read. */
export function tableOf<Table>(type: AnyStruct, value: Table): NonNullable<Table> {
  if (value === null || value === undefined) nullArgument();
  if (typeof value !== "object") {
    badArgument(`expected a ${type.name}, but got ${describeValue(value)}`);
  }
  if (!isPointer(value)) return value;
  const pointer = requireStruct(type, value) as Pointer;
  return (pointer.$block.mirror ? objectAt(pointer) : (literalAt(pointer) ?? pointer)) as never;
}

/** The properties of a literal that its struct does not have. C's compiler would refuse them. */
export function unknownMembers(type: AnyStruct, table: object): string[] {
  if (isPointer(table)) return [];
  return Object.keys(table).filter((name) => !type.members.has(name) && !name.startsWith("$"));
}

/** As `tableOf`, where a module hands a table over: members that its kind lacks are a warning. */
export function requireTable<Table>(type: AnyStruct, value: Table): NonNullable<Table> {
  const table = tableOf(type, value);
  const unknown = unknownMembers(type, table);
  if (unknown.length > 0) {
    report(UNKNOWN_MEMBER, {
      message: `${type.name} has no member ${unknown.join(" or ")}`,
      sites: [here("passed here")],
    });
  }
  return table;
}

function* elementsOf(
  list: unknown,
  at: (start: Pointer, index: number) => unknown,
): Iterable<unknown> {
  if (isPointer(list)) {
    // Only its terminator ends a flexible array, or one that has decayed to a pointer.
    const length = (list.$type instanceof ArrayType && list.$type.length) || Infinity;
    for (let index = 0; index < length; index++) yield at(list, index);
    return;
  }
  const items = list as Iterable<unknown>;
  if (!items[Symbol.iterator]) badArgument(`expected a list, but got ${describeValue(list)}`);
  yield* items;
}

/** The items of a list of pointers, up to its null. */
export function itemsOf<Item>(list: NullTerminated<Item> | null | undefined): Item[] {
  const items: Item[] = [];
  const at = (start: Pointer, index: number): unknown =>
    start.$element.size === 1 ? ptr().load(start, start.$offset + index * 8) : start.$get(index);
  for (const item of elementsOf(list ?? [], at)) {
    if (item === null || item === undefined) break;
    items.push(item as Item);
  }
  return items;
}

/**
 * The rows of an array of structs. In memory it ends after `end` rows, or at the first for which
 * `end` holds: its sentinel. A plain array has a length, so its sentinels and nulls are left out.
 */
export function rowsOf<Row>(
  type: AnyStruct,
  list: NullTerminated<Row>,
  end: number | ((row: Row) => boolean),
): Row[] {
  const rows: Row[] = [];
  if (end === 0) return rows;
  const at = ({ $block, $offset, $start, $end }: Pointer, index: number): unknown =>
    pointerTo(type, $block, $offset + index * type.size, $start, $end);
  for (const given of elementsOf(list, at)) {
    if (!given) continue;
    const row = requireTable(type, given as Row);
    if (typeof end === "number" || !end(row)) rows.push(row);
    else if (isPointer(list)) break;
    if (rows.length === end) break;
  }
  return rows;
}
