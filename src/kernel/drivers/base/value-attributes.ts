// Device attributes that show and set one variable, with no methods to write.
import { EINVAL } from "../../core/errno.ts";
import { marked } from "../../data/accesses.ts";
import { cast, container_of, requirePointer } from "../../data/cast.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import { ptr } from "../../data/reference.ts";
import { bool, int, long, type Scalar, ulong, type ValuePointer } from "../../data/scalar.ts";
import { staticVariable } from "../../data/variable.ts";
import { sysfs_emit } from "../../fs/sysfs/emit.ts";
import { kstrtobool, kstrtoint, kstrtoul, parseInteger } from "../../lib/string/kstrtox.ts";
import { DEVICE_ATTR, device_attribute } from "./attributes.ts";

/** An attribute with its variable. Pass its `attr` to `device_create_file`, or list it in a group. */
export interface dev_ext_attribute<Value> {
  readonly attr: device_attribute;
  readonly var: ValuePointer<Value>;
}
export const dev_ext_attribute = kernelStruct("struct dev_ext_attribute", 40, {
  attr: device_attribute,
  var: ptr(),
});

type Show = NonNullable<device_attribute["show"]>;
type Store = NonNullable<device_attribute["store"]>;

function variableOf<Value>(attr: device_attribute, type: Scalar<Value>): ValuePointer<Value> {
  return cast(type, requirePointer(container_of(attr, dev_ext_attribute, "attr").var));
}

function showing<Value>(type: Scalar<Value>, format: string): Show {
  return (_dev, attr, buf) => {
    const value = marked(() => variableOf(attr, type).value);
    return sysfs_emit(buf, format, value);
  };
}

function storing<Value>(
  type: Scalar<Value>,
  parse: (text: CString, into: ValuePointer<Value>) => number,
): Store {
  return (_dev, attr, buf, count) => marked(() => parse(buf, variableOf(attr, type))) || count;
}

/** Linux reads a `long` first, so only what overflows that is -ERANGE. */
function parseInt32(text: CString, into: ValuePointer<number>): number {
  const wide = parseInteger(stringOf(text), 0, long);
  return typeof wide === "number" ? wide : kstrtoint(text, 0, into) && -EINVAL;
}

/** The `show` of a `dev_ext_attribute` whose variable is an `int`. */
export const device_show_int: Show = showing(int, "%d\n");
/** The `store` of a `dev_ext_attribute` whose variable is an `int`. */
export const device_store_int: Store = storing(int, parseInt32);
/** As `device_show_int`, for a `ulong`, in hexadecimal. */
export const device_show_ulong: Show = showing(ulong, "%lx\n");
/** As `device_store_int`, for a `ulong`. */
export const device_store_ulong: Store = storing(ulong, (text, into) => kstrtoul(text, 0, into));
/** As `device_show_int`, for a `bool`, as 0 or 1. */
export const device_show_bool: Show = showing(bool, "%d\n");
/** As `device_store_int`, for a `bool`. */
export const device_store_bool: Store = storing(bool, kstrtobool);

function valueAttribute<Value>(show: Show, store: Store) {
  return (name: CString, mode: number, variable: ValuePointer<Value>): dev_ext_attribute<Value> =>
    staticVariable(dev_ext_attribute, {
      var: requirePointer(variable),
      attr: DEVICE_ATTR(name, mode, show, store),
    });
}

/** Declares an attribute for a `variable(int)`: `DEVICE_INT_ATTR("limit", 0o644, limit)`. */
export const DEVICE_INT_ATTR = valueAttribute<number>(device_show_int, device_store_int);
/** As `DEVICE_INT_ATTR`, for a `ulong`, which it shows in hexadecimal. */
export const DEVICE_ULONG_ATTR = valueAttribute<number>(device_show_ulong, device_store_ulong);
/** As `DEVICE_INT_ATTR`, for a `bool`, which it shows as 0 or 1. */
export const DEVICE_BOOL_ATTR = valueAttribute<boolean>(device_show_bool, device_store_bool);
