// Declaring attributes. C's macros find `name_show` by pasting tokens; these take the functions.

import { type Blocking, currentModule } from "../../core/context.ts";
import { EIO } from "../../core/errno.ts";
import { badArgument, nullArgument } from "../../core/exceptions.ts";
import type { Named } from "../../core/macro.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { describeValue } from "../../data/cast.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { isPointer, type Pointer, pointerTo } from "../../data/pointer.ts";
import type { StructType } from "../../data/struct.ts";
import type { NullTerminated } from "../../data/table.ts";
import { staticVariable } from "../../data/variable.ts";
import { requireFunction } from "../../objects/arguments.ts";
import { peekState, requireState, type Stateful, setState } from "../../objects/state.ts";
import type { Page } from "./attribute-file.ts";
import {
  type AnyAttribute,
  type attribute,
  type attribute_group,
  type BinaryTransfer,
  bin_attribute,
  type KobjectShow,
  type KobjectStore,
  kobj_attribute,
  type kobject,
  type sysfs_ops,
} from "./types.ts";

/** An object literal has no address to subtract from, so the state of its `attr` is its holder. */
function isLiteral(attr: unknown): attr is Stateful<unknown> {
  return typeof attr === "object" && attr !== null && !isPointer(attr);
}

/** The `struct attribute` of `x` or of `x.attr`. */
export function attributeOf(given: AnyAttribute): attribute {
  if (given === null || given === undefined) nullArgument();
  if (typeof given === "object" && "attr" in given) {
    if (!isPointer(given) && isLiteral(given.attr)) setState(given.attr, given);
    return attributeOf(given.attr);
  }
  if (typeof given !== "object" || !("name" in given)) {
    badArgument(`expected an attribute, but got ${describeValue(given)}`);
  }
  if (isLiteral(given) && !peekState(given)) {
    const holder = [...(currentModule()?.statics.values() ?? [])].find(
      (value) => !isPointer(value) && (value as { attr?: unknown } | null)?.attr === given,
    );
    if (holder) setState(given, holder);
  }
  return given as attribute;
}

type Method = (...args: never[]) => number;

/** Refuses what C's macros refuse to compile. */
function checkedMode(mode: number): number {
  if (!Number.isInteger(mode) || mode < 0 || mode > 0o777) {
    badArgument(
      `${describeValue(mode)} is no file mode: write it in octal, as in 0644 (0o644 in TypeScript)`,
    );
  }
  const octal = `0${mode.toString(8)}`;
  const [user, group, other] = [mode >> 6, mode >> 3, mode] as const;
  if (other & 2)
    badArgument(`mode ${octal} lets anyone write, which sysfs forbids: use 0644 or 0664, in octal`);
  if (group & ~user & 6 || other & ~group & 4) {
    badArgument(`mode ${octal} gives others more than the owner or the group`);
  }
  return mode;
}

function optional<Callback>(method: Callback | null | undefined, role: string): Callback | null {
  return method === null || method === undefined ? null : requireFunction(method, role);
}

/** A static struct laid out as `{ attr, show, store }`: the body of every `*_ATTR` macro. */
export function defineAttribute<Attribute>(
  type: StructType,
  name: CString,
  mode: number,
  show: Method | null | undefined,
  store: Method | null | undefined,
): Attribute {
  if (typeof name === "function") badArgument('the name comes first, as a string: ("speed", ...)');
  return staticVariable(type, {
    attr: { name: stringOf(name), mode: checkedMode(mode) },
    show: optional(show, "show"),
    store: optional(store, "store"),
  }) as Attribute;
}

interface Methods {
  show?: ((subject: unknown, attr: unknown, buf: Page) => number) | null;
  store?: ((subject: unknown, attr: unknown, buf: Page, count: number) => number) | null;
}

/**
 * The `sysfs_ops` for attributes of `type`, which is laid out as `{ attr, show, store }`. Its
 * methods get `subjectOf(kobj)` first, and one that is missing gives EIO.
 */
export function sysfsOpsFor(type: StructType, subjectOf: (kobj: kobject) => unknown): sysfs_ops {
  function outer(attr: attribute): Methods {
    if (isPointer(attr)) return pointerTo(type, attr.$block, attr.$offset) as Methods;
    return requireState(attr as Stateful<Methods>, `a ${type.name} needs its macro or variable()`);
  }
  return {
    show: exportSymbol(function* (kobj: kobject, attr: attribute, buf: Page): Blocking<number> {
      const { show } = outer(attr);
      return show ? yield* call(show, subjectOf(kobj), outer(attr), buf) : -EIO;
    }),
    store: exportSymbol(function* (kobj: kobject, attr: attribute, buf: Page, count: number) {
      const { store } = outer(attr);
      return store ? yield* call(store, subjectOf(kobj), outer(attr), buf, count) : -EIO;
    }),
  };
}

/** The `sysfs_ops` of a kobject whose attributes are `kobj_attribute`s. */
export const kobj_sysfs_ops: sysfs_ops = sysfsOpsFor(kobj_attribute, (kobj) => kobj);

/** What `__ATTR` gives for methods of a module's own sort: pass it to `variable(my_attribute, ...)`. */
interface Initializer<Show, Store> extends Pointer {
  attr: attribute;
  show: Show;
  store: Store;
}

/** Declares an attribute: `const speed_attr = __ATTR("speed", 0o644, speed_show, speed_store)`. */
export function __ATTR(
  name: CString,
  mode: number,
  show: KobjectShow | null,
  store?: KobjectStore | null,
): kobj_attribute;
export function __ATTR<Show extends Method | null, Store extends Method | null>(
  name: CString,
  mode: number,
  show: Show,
  store: Store,
): Initializer<Show, Store>;
export function __ATTR(
  name: CString,
  mode: number,
  show: Method | null,
  store?: Method | null,
): unknown {
  return defineAttribute(kobj_attribute, name, mode, show, store);
}

/** Declares an attribute with mode 0o644: `__ATTR_RW("speed", speed_show, speed_store)`. */
export function __ATTR_RW(name: CString, show: KobjectShow, store: KobjectStore): kobj_attribute;
export function __ATTR_RW<Show extends Method, Store extends Method>(
  name: CString,
  show: Show,
  store: Store,
): Initializer<Show, Store>;
export function __ATTR_RW(name: CString, show: Method, store: Method): unknown {
  return __ATTR(name, 0o644, requireFunction(show, "show"), requireFunction(store, "store"));
}

/** Declares an attribute with mode 0o444: `__ATTR_RO("speed", speed_show)`. */
export function __ATTR_RO(name: CString, show: KobjectShow): kobj_attribute;
export function __ATTR_RO<Show extends Method>(name: CString, show: Show): Initializer<Show, null>;
export function __ATTR_RO(name: CString, show: Method): unknown {
  return __ATTR(name, 0o444, requireFunction(show, "show"), null);
}

/** Declares an attribute with mode 0o200: `__ATTR_WO("reset", reset_store)`. */
export function __ATTR_WO(name: CString, store: KobjectStore): kobj_attribute;
export function __ATTR_WO<Store extends Method>(
  name: CString,
  store: Store,
): Initializer<null, Store>;
export function __ATTR_WO(name: CString, store: Method): unknown {
  return __ATTR(name, 0o200, null, requireFunction(store, "store"));
}

/** `__ATTR_RO` with a mode of its own. */
export function __ATTR_RO_MODE(name: CString, mode: number, show: KobjectShow): kobj_attribute {
  return __ATTR(name, mode, requireFunction(show, "show"), null);
}

/** `__ATTR_RW` with a mode of its own. */
export function __ATTR_RW_MODE(
  name: CString,
  mode: number,
  show: KobjectShow,
  store: KobjectStore,
): kobj_attribute {
  return __ATTR(name, mode, requireFunction(show, "show"), requireFunction(store, "store"));
}

/** Declares a binary attribute: `BIN_ATTR("eeprom", 0o644, eeprom_read, eeprom_write, 256)`. */
export function BIN_ATTR(
  name: CString,
  mode: number,
  read: BinaryTransfer | null,
  write: BinaryTransfer | null,
  size: number,
): bin_attribute {
  return staticVariable(bin_attribute, {
    attr: { name: stringOf(name), mode },
    read: optional(read, "read"),
    write: optional(write, "write"),
    size,
  });
}

/** The macros below take the size before the functions or after them. */
function binaryMacro<Functions extends BinaryTransfer[]>(mode: number) {
  return (
    name: CString,
    ...rest: [...Functions, number] | [number, ...Functions]
  ): bin_attribute => {
    const size = rest.find((argument) => typeof argument === "number");
    if (typeof size !== "number") badArgument("the size is missing");
    const functions = rest.filter((argument) => argument !== size) as BinaryTransfer[];
    const read = mode & 0o400 ? requireFunction(functions.shift(), "read") : null;
    const write = mode & 0o200 ? requireFunction(functions.shift(), "write") : null;
    return BIN_ATTR(name, mode, read, write, size);
  };
}

/** A binary attribute with mode 0o644: `BIN_ATTR_RW("eeprom", eeprom_read, eeprom_write, 256)`. */
export const BIN_ATTR_RW = binaryMacro<[read: BinaryTransfer, write: BinaryTransfer]>(0o644);
/** A binary attribute with mode 0o444: `BIN_ATTR_RO("eeprom", eeprom_read, 256)`. */
export const BIN_ATTR_RO = binaryMacro<[read: BinaryTransfer]>(0o444);
/** A binary attribute with mode 0o200: `BIN_ATTR_WO("firmware", firmware_write, 0)`. */
export const BIN_ATTR_WO = binaryMacro<[write: BinaryTransfer]>(0o200);

/** A list of one unnamed group: `const lamp_groups = ATTRIBUTE_GROUPS(lamp_attrs)`. */
export function ATTRIBUTE_GROUPS(
  ...args: Named<[attrs: NullTerminated<AnyAttribute>]>
): [attribute_group] {
  const attrs = args.at(-1) as NullTerminated<AnyAttribute>;
  if (typeof attrs === "string") badArgument("it takes the list of attributes, not its name");
  return [{ attrs }];
}

/** Readies an attribute in allocated memory. As in Linux without lockdep, it only checks its type. */
export function sysfs_attr_init(attr: AnyAttribute): void {
  attributeOf(attr);
}
