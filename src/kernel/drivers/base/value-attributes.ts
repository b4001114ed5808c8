// Device attributes that show and set one variable, with no methods to write.
import { EINVAL } from "../../core/errno.ts";
import { marked } from "../../data/accesses.ts";
import { requirePointer } from "../../data/cast.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import { ptr } from "../../data/reference.ts";
import { long, type ValuePointer } from "../../data/scalar.ts";
import { sysfs_emit } from "../../fs/sysfs/emit.ts";
import { kstrtobool, kstrtoint, kstrtoul, parseInteger } from "../../lib/string/kstrtox.ts";
import { DEVICE_ATTR, device_attribute } from "./attributes.ts";

/** An attribute with its variable. Pass its `attr` to `device_create_file`, or list it in a group. */
export interface dev_ext_attribute<Value> {
  readonly attr: device_attribute;
  readonly var: ValuePointer<Value>;
}
export const dev_ext_attribute = kernelStruct<dev_ext_attribute<unknown>>(
  "struct dev_ext_attribute",
  40,
  {
    attr: device_attribute,
    var: ptr(),
  },
  { values: "literals" },
);

function valueAttribute<Value>(
  format: string,
  parse: (text: CString, into: ValuePointer<Value>) => number,
) {
  return (name: CString, mode: number, variable: ValuePointer<Value>): dev_ext_attribute<Value> => {
    requirePointer(variable);
    const value = () => marked(() => variable.value);
    const attr = DEVICE_ATTR(
      name,
      mode,
      (_dev, _attr, buf) => sysfs_emit(buf, format, value()),
      (_dev, _attr, buf, count) => marked(() => parse(buf, variable)) || count,
    );
    return { attr, var: variable };
  };
}

/** Linux reads a `long` first, so only what overflows that is -ERANGE. */
function storeInt(text: CString, into: ValuePointer<number>): number {
  const wide = parseInteger(stringOf(text), 0, long);
  return typeof wide === "number" ? wide : kstrtoint(text, 0, into) && -EINVAL;
}

/** Declares an attribute for a `variable(int)`: `DEVICE_INT_ATTR("limit", 0o644, limit)`. */
export const DEVICE_INT_ATTR = valueAttribute<number>("%d\n", storeInt);
/** As `DEVICE_INT_ATTR`, for a `ulong`, which it shows in hexadecimal. */
export const DEVICE_ULONG_ATTR = valueAttribute<number>("%lx\n", (text, into) =>
  kstrtoul(text, 0, into),
);
/** As `DEVICE_INT_ATTR`, for a `bool`, which it shows as 0 or 1. */
export const DEVICE_BOOL_ATTR = valueAttribute<boolean>("%d\n", kstrtobool);
