// UUIDs as text. A GUID differs only in that its first three groups are stored backwards.
import { EINVAL } from "../../core/errno.ts";
import { type CString, writeBytes } from "../../data/cstring.ts";
import type { Pointer } from "../../data/pointer.ts";
import { byteString } from "./byte-string.ts";

/** The length of a UUID as text, with no NUL. */
export const UUID_STRING_LEN: number = 36;

/** Whether the text starts with a UUID: hexadecimal digits in groups of 8, 4, 4, 4 and 12. */
export function uuid_is_valid(text: CString): boolean {
  return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(byteString(text, UUID_STRING_LEN));
}

function parsing(reversedGroups: number) {
  return (text: CString, result: Pointer): number => {
    if (!uuid_is_valid(text)) return -EINVAL;
    const groups = byteString(text, UUID_STRING_LEN)
      .split("-")
      .map((group) => Buffer.from(group, "hex"));
    for (const group of groups.slice(0, reversedGroups)) group.reverse();
    writeBytes(result, Buffer.concat(groups));
    return 0;
  };
}

/** Stores the 16 bytes that the text spells. Returns 0 or -EINVAL. */
export const uuid_parse = parsing(0);
/** As `uuid_parse`, in a GUID's order of bytes. */
export const guid_parse = parsing(3);
