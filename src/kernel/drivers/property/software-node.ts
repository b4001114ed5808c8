// Lists of properties, and the copy of one that a device keeps.

import { address_of, requirePointer } from "../../data/cast.ts";
import { type CString, readBytes, stringOf } from "../../data/cstring.ts";
import { kernelStruct, pointerMembers } from "../../data/kernel-struct.ts";
import { charp } from "../../data/reference.ts";
import { type NullTerminated, rowsOf } from "../../data/table.ts";
import { DEV_PROP_STRING, property_entry } from "./entry.ts";

export type PropertyList = NullTerminated<property_entry> | null;

/** A list of properties, for `device_add_software_node`. */
export interface software_node {
  name?: CString | null;
  parent?: software_node | null;
  properties?: PropertyList;
}
export const software_node = kernelStruct<software_node>(
  "struct software_node",
  24,
  { name: charp, ...pointerMembers("parent", "properties") },
  { values: "literals" },
);

/** A device's copy of a property: numbers or strings, which take `length` bytes in C. */
export interface Property {
  readonly length: number;
  readonly bytes?: Uint8Array;
  readonly strings?: readonly (string | null)[];
}

function copyOf(entry: property_entry): Property {
  const { length, is_inline, type } = entry;
  if (length === 0) return { length, bytes: new Uint8Array(0) };
  const data = is_inline ? address_of(entry, "pointer") : requirePointer(entry.pointer);
  if (type !== DEV_PROP_STRING) return { length, bytes: Uint8Array.from(readBytes(data, length)) };
  const strings = Array.from({ length: length / charp.size }, (_, index) => {
    const text = charp.load(data, data.$offset + index * charp.size);
    return text === null ? null : stringOf(text);
  });
  return { length, strings };
}

/** By name. Of two with one name, the first counts. */
export function copyProperties(list: PropertyList | undefined): ReadonlyMap<string, Property> {
  const entries = rowsOf(property_entry, list ?? [], ({ name }) => !name);
  return new Map(
    entries.reverse().map((entry) => [stringOf(entry.name as CString), copyOf(entry)]),
  );
}
