// A device's properties. A read gives -EINVAL for one that is missing, -ENODATA for one with no
// value and -EOVERFLOW for one that is too short, and then leaves its result alone.

import { EBUSY, EINVAL, ENODATA, ENOMEM, EOVERFLOW, EPROTO } from "../../core/errno.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import { type CString, stringOf, writeBytes } from "../../data/cstring.ts";
import type { CType, Pointer } from "../../data/pointer.ts";
import { charp } from "../../data/reference.ts";
import { u8, u16, u32, u64 } from "../../data/scalar.ts";
import { lengthArgument } from "../../data/sizes.ts";
import { requireTable } from "../../data/table.ts";
import { type IntegerPointer, resultPointer } from "../../objects/result-pointer.ts";
import { warn } from "../../printk/bug.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import {
  copyProperties,
  type Property,
  type PropertyList,
  software_node,
} from "../property/software-node.ts";
import { deviceState, requireDevice } from "./accessors.ts";
import type { DeviceState, device } from "./types.ts";

function attach(state: DeviceState, list: PropertyList | undefined): number {
  might_sleep();
  if (shouldFail("allocation")) return -ENOMEM;
  state.properties = copyProperties(list);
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

function propertyOf(dev: device, name: CString): Property | undefined {
  return requireDevice(dev).$state?.properties?.get(stringOf(name));
}

/** Linux would take addresses for numbers, or numbers for addresses. */
function wrongKind(name: CString, holds: string): number {
  warn(`the property "${stringOf(name)}" holds ${holds}`);
  return -EPROTO;
}

/** Whether the device has a property of this name. */
export function device_property_present(dev: device, name: CString): boolean {
  return propertyOf(dev, name) !== undefined;
}

/** A boolean property is true if it is there. */
export function device_property_read_bool(dev: device, name: CString): boolean {
  return device_property_present(dev, name);
}

function integerReaders({ size }: CType) {
  function many(dev: device, name: CString, values: Pointer | null, count: number): number {
    const property = propertyOf(dev, name);
    if (!property) return -EINVAL;
    if (values === null) return Math.floor(property.length / size);
    const wanted = lengthArgument(count) * size;
    if (property.length === 0) return -ENODATA;
    if (wanted > property.length) return -EOVERFLOW;
    if (!property.bytes) return wrongKind(name, "strings, not numbers");
    writeBytes(resultPointer(values), property.bytes.subarray(0, wanted));
    return 0;
  }
  return {
    many,
    one: (dev: device, name: CString, value: IntegerPointer): number => many(dev, name, value, 1),
    count: (dev: device, name: CString): number => many(dev, name, null, 0),
  };
}

const for8 = integerReaders(u8);
/** Reads a property's first `u8`. Gives 0, or -EINVAL if it is missing, -ENODATA or -EOVERFLOW. */
export const device_property_read_u8 = for8.one;
/** As `device_property_read_u8`, for `count` values. With null for them, it gives their number. */
export const device_property_read_u8_array = for8.many;
/** How many `u8` a property holds, or -EINVAL. */
export const device_property_count_u8 = for8.count;

const for16 = integerReaders(u16);
/** Reads a property's first `u16`. Gives 0, or -EINVAL if it is missing, -ENODATA or -EOVERFLOW. */
export const device_property_read_u16 = for16.one;
/** As `device_property_read_u16`, for `count` values. With null for them, it gives their number. */
export const device_property_read_u16_array = for16.many;
/** How many `u16` a property holds, or -EINVAL. */
export const device_property_count_u16 = for16.count;

const for32 = integerReaders(u32);
/** Reads a property's first `u32`. Gives 0, or -EINVAL if it is missing, -ENODATA or -EOVERFLOW. */
export const device_property_read_u32 = for32.one;
/** As `device_property_read_u32`, for `count` values. With null for them, it gives their number. */
export const device_property_read_u32_array = for32.many;
/** How many `u32` a property holds, or -EINVAL. */
export const device_property_count_u32 = for32.count;

const for64 = integerReaders(u64);
/** Reads a property's first `u64`. Gives 0, or -EINVAL if it is missing, -ENODATA or -EOVERFLOW. */
export const device_property_read_u64 = for64.one;
/** As `device_property_read_u64`, for `count` values. With null for them, it gives their number. */
export const device_property_read_u64_array = for64.many;
/** How many `u64` a property holds, or -EINVAL. */
export const device_property_count_u64 = for64.count;

/** Reads up to `count` strings, and gives how many. With null for them, it gives their number. */
export function device_property_read_string_array(
  dev: device,
  name: CString,
  values: Pointer | null,
  count: number,
): number {
  const property = propertyOf(dev, name);
  if (!property) return -EINVAL;
  if (values === null) return Math.floor(property.length / charp.size);
  if (property.length === 0) return -ENODATA;
  if (!property.strings) return wrongKind(name, "numbers, not strings");
  const first = resultPointer(values);
  const strings = property.strings.slice(0, lengthArgument(count));
  for (const [index, text] of strings.entries()) {
    charp.store(first, first.$offset + index * charp.size, text);
  }
  return strings.length;
}

/** Points a `charp` to a property's first string. Gives 0, or -EINVAL if it is missing, or -ENODATA. */
export function device_property_read_string(dev: device, name: CString, value: Pointer): number {
  return Math.min(device_property_read_string_array(dev, name, value, 1), 0);
}

/** How many strings a property holds, or -EINVAL. */
export function device_property_string_array_count(dev: device, name: CString): number {
  return device_property_read_string_array(dev, name, null, 0);
}

/** The index of `text` among a property's strings, -ENODATA if it is none of them, or -EINVAL. */
export function device_property_match_string(dev: device, name: CString, text: CString): number {
  const property = propertyOf(dev, name);
  if (!property) return -EINVAL;
  const index = property.strings?.indexOf(stringOf(text)) ?? -1;
  return index < 0 ? -ENODATA : index;
}
