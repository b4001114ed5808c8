// An ioctl's argument as a plain object, which holds what the driver left there afterwards.
import { FIELD_TYPE, fitsInBuffer, isInteger, packFields } from "../user/ioctl-fields.ts";

type FieldType = `${"u" | "s"}${8 | 16 | 32 | 64}` | `char${number}` | "ptr";

type FieldValue<Type> = Type extends `char${number}` | "ptr"
  ? string
  : Type extends "u64" | "s64"
    ? bigint
    : number;

type Fields<Layout> = { -readonly [Name in keyof Layout]: FieldValue<Layout[Name]> };

export type UserStruct = Record<string, number | bigint | string>;

const layouts = new WeakMap<object, [name: string, type: string][]>();

function fieldValue(type: string, text: string): UserStruct[string] {
  if (!isInteger(type)) return Buffer.from(text, "latin1").toString();
  return type.endsWith("64") ? BigInt(text) : Number(text);
}

/**
 * A C struct to pass to `ioctl`, laid out and padded as on x86-64. `char16` is an array that holds
 * text, and `ptr` points to a second buffer that does. Fields with no value are zero.
 *
 *     const stats = userStruct({ queued: "u32", bytes: "u64" });
 *     kernel.ioctl("/dev/mailbox", "MAILBOX_STATS", stats);
 *     expect(stats.bytes).toBe(5n);
 */
export function userStruct<const Layout extends Record<string, FieldType>>(
  layout: Layout,
  values: Partial<Fields<Layout>> = {},
): Fields<Layout> {
  const fields = Object.entries(layout);
  const wrong = fields.find(([, type]) => !FIELD_TYPE.test(type));
  if (wrong) throw new TypeError(`${wrong.join(": ")} is none of u8 to s64, charN and ptr`);
  const stray = Object.keys(values).find((name) => !Object.hasOwn(layout, name));
  if (stray) throw new TypeError(`the struct has no field "${stray}"`);
  if (!fitsInBuffer(fields.map(([, type]) => ({ type, value: "" })))) {
    throw new RangeError("this struct is too big for an ioctl");
  }
  const zeros = fields.map(([name, type]) => [name, fieldValue(type, "")]);
  const struct = { ...Object.fromEntries(zeros), ...values };
  layouts.set(struct, fields);
  return struct;
}

/** Puts the struct in the current process's memory. `copyBack` updates it from there. */
export function placeStruct(
  struct: UserStruct,
  compat: boolean,
): { address: number; copyBack(): void } {
  const layout = layouts.get(struct);
  if (!layout) throw new TypeError("an ioctl takes a number, a typed array or a userStruct()");
  const fields = layout.map(([name, type]) => {
    return { type, value: Buffer.from(String(struct[name])).toString("latin1") };
  });
  const { address, unpack } = packFields(fields, compat);
  function copyBack(): void {
    const unpacked = unpack();
    for (const [index, [name, type]] of layout?.entries() ?? []) {
      struct[name] = fieldValue(type, unpacked[index]?.value ?? "");
    }
  }
  return { address, copyBack };
}
