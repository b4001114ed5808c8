// Giving a device its properties, of which it keeps a copy.

import { EBUSY, ENOMEM } from "../../../core/errno.ts";
import { shouldFail } from "../../../core/fault-injection.ts";
import { address_of, requirePointer } from "../../../data/cast.ts";
import { type CString, readBytes, stringOf } from "../../../data/cstring.ts";
import { kernelStruct, pointerMembers } from "../../../data/kernel-struct.ts";
import { charp } from "../../../data/reference.ts";
import { type NullTerminated, requireTable, rowsOf } from "../../../data/table.ts";
import { might_sleep } from "../../../sched/might-sleep.ts";
import { deviceState } from "../accessors.ts";
import type { DeviceState, device, Property } from "../types.ts";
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

function attach(state: DeviceState, list: PropertyList | undefined): number {
  might_sleep();
  if (shouldFail("allocation")) return -ENOMEM;
  const entries = rowsOf(property_entry, list ?? [], ({ name }) => !name);
  // Of two with one name, the first counts.
  state.properties = new Map(
    entries.reverse().map((entry) => [stringOf(entry.name as CString), copyOf(entry)]),
  );
  return 0;
}

/** Gives a device properties for life. Call it before adding the device. Gives 0 or -ENOMEM. May sleep. */
export function device_create_managed_software_node(
  dev: device,
  properties: PropertyList,
  _parent: software_node | null,
): number {
  return attach(deviceState(dev), properties);
}

/** Gives a device a node's properties, or gives -EBUSY if it has some. May sleep. */
export function device_add_software_node(dev: device, node: software_node): number {
  const state = deviceState(dev);
  return state.properties ? -EBUSY : attach(state, requireTable(software_node, node).properties);
}

/** Undoes `device_add_software_node`. May sleep. */
export function device_remove_software_node(dev: device): void {
  might_sleep();
  deviceState(dev).properties = undefined;
}
