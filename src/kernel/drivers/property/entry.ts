// Declaring a device's properties: each is a name with some integers, some strings or nothing.

import { badArgument } from "../../core/exceptions.ts";
import { describeValue } from "../../data/cast.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import type { Integer } from "../../data/integer.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import type { CType, Ptr } from "../../data/pointer.ts";
import { charp, ptr } from "../../data/reference.ts";
import { bool, size_t, u8, u16, u32, u64, uint } from "../../data/scalar.ts";
import { array } from "../../data/struct.ts";
import { staticVariable } from "../../data/variable.ts";

/** The type of a property that holds bytes. */
export const DEV_PROP_U8: number = 0;
/** The type of a property that holds `u16`. */
export const DEV_PROP_U16: number = 1;
/** The type of a property that holds `u32`. */
export const DEV_PROP_U32: number = 2;
/** The type of a property that holds `u64`. */
export const DEV_PROP_U64: number = 3;
/** The type of a property that holds strings. */
export const DEV_PROP_STRING: number = 4;

/** One property. Its `length` bytes are behind `pointer`, or in its place if `is_inline`. */
export const property_entry = kernelStruct("struct property_entry", 32, {
  name: charp,
  length: size_t,
  is_inline: bool,
  type: uint,
  pointer: ptr(),
});
export type property_entry = Ptr<typeof property_entry>;

function arrayMacro<Value>(type: number, element: CType) {
  return (name: CString, values: Iterable<Value>): property_entry => {
    if (typeof values !== "object") {
      badArgument(`expected a list of values, but got ${describeValue(values)}`);
    }
    const items = [...values];
    return staticVariable(property_entry, {
      name: stringOf(name),
      length: items.length * element.size,
      type,
      pointer: staticVariable(array(element, items.length), items),
    });
  };
}

function valueMacro<Value>(many: (name: CString, values: Value[]) => property_entry) {
  return (name: CString, value: Value): property_entry => many(name, [value]);
}

/** Declares a property that is a list of bytes. */
export const PROPERTY_ENTRY_U8_ARRAY = arrayMacro<number>(DEV_PROP_U8, u8);
/** Declares a property that is a list of `u16`. */
export const PROPERTY_ENTRY_U16_ARRAY = arrayMacro<number>(DEV_PROP_U16, u16);
/** Declares a property that is a list of `u32`: `PROPERTY_ENTRY_U32_ARRAY("range", [0, 99])`. */
export const PROPERTY_ENTRY_U32_ARRAY = arrayMacro<number>(DEV_PROP_U32, u32);
/** Declares a property that is a list of `u64`. */
export const PROPERTY_ENTRY_U64_ARRAY = arrayMacro<Integer>(DEV_PROP_U64, u64);
/** Declares a property that is a list of strings. */
export const PROPERTY_ENTRY_STRING_ARRAY = arrayMacro<CString>(DEV_PROP_STRING, charp);

/** Declares a property that is one byte. */
export const PROPERTY_ENTRY_U8 = valueMacro(PROPERTY_ENTRY_U8_ARRAY);
/** Declares a property that is one `u16`. */
export const PROPERTY_ENTRY_U16 = valueMacro(PROPERTY_ENTRY_U16_ARRAY);
/** Declares a property that is one `u32`: `PROPERTY_ENTRY_U32("clock-frequency", 100_000)`. */
export const PROPERTY_ENTRY_U32 = valueMacro(PROPERTY_ENTRY_U32_ARRAY);
/** Declares a property that is one `u64`. */
export const PROPERTY_ENTRY_U64 = valueMacro(PROPERTY_ENTRY_U64_ARRAY);
/** Declares a property that is one string. */
export const PROPERTY_ENTRY_STRING = valueMacro(PROPERTY_ENTRY_STRING_ARRAY);

/** Declares a property with no value, which is true by being there. */
export function PROPERTY_ENTRY_BOOL(name: CString): property_entry {
  return staticVariable(property_entry, { name: stringOf(name), is_inline: true });
}
