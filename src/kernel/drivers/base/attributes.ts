// Attributes of devices, classes, buses and drivers: one layout, and a different first argument.

import { exportSymbol } from "../../core/symbol.ts";
import type { VoidPointer } from "../../core/void-pointer.ts";
import { marked } from "../../data/accesses.ts";
import { container_of } from "../../data/cast.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import type { Pointer } from "../../data/pointer.ts";
import { ptr } from "../../data/reference.ts";
import type { StructType } from "../../data/struct.ts";
import { staticVariable } from "../../data/variable.ts";
import { S_IRUGO, S_IWUGO } from "../../fs/flags.ts";
import type { Page } from "../../fs/sysfs/attribute-file.ts";
import { attributeOf, defineAttribute } from "../../fs/sysfs/attributes.ts";
import { sysfs_emit } from "../../fs/sysfs/emit.ts";
import { addAttribute, adding, removeEntry } from "../../fs/sysfs/files.ts";
import { attribute } from "../../fs/sysfs/types.ts";
import { requireFunction } from "../../objects/arguments.ts";
import { warn } from "../../printk/bug.ts";
import { requireDevice } from "./accessors.ts";
import type { bus_type, device, device_class, device_driver } from "./types.ts";

interface Attribute<Show, Store> extends Pointer {
  readonly [index: number]: VoidPointer;
  attr: attribute;
  show: Show | null;
  store: Store | null;
}

function attributeType<Show, Store>(name: string) {
  return kernelStruct(name, 32, {
    attr: attribute,
    show: ptr<Show | null>(),
    store: ptr<Store | null>(),
  });
}

type Method = (...args: never[]) => number;

function macrosFor<Show extends Method, Store extends Method>(type: StructType) {
  const plain = (name: CString, mode: number, show: Show | null, store?: Store | null) =>
    defineAttribute<Attribute<Show, Store>>(type, name, mode, show, store);
  return {
    plain,
    rw: (name: CString, show: Show, store: Store) =>
      plain(name, 0o644, requireFunction(show, "show"), requireFunction(store, "store")),
    ro: (name: CString, show: Show) => plain(name, 0o444, requireFunction(show, "show")),
    wo: (name: CString, store: Store) => plain(name, 0o200, null, requireFunction(store, "store")),
  };
}

type DeviceShow = (dev: device, attr: device_attribute, buf: Page) => number;
type DeviceStore = (dev: device, attr: device_attribute, buf: Page, count: number) => number;
/** A file in a device's directory: see `DEVICE_ATTR`. */
export const device_attribute = attributeType<DeviceShow, DeviceStore>("struct device_attribute");
export interface device_attribute extends Attribute<DeviceShow, DeviceStore> {}

const forDevices = macrosFor<DeviceShow, DeviceStore>(device_attribute);
/** Declares a device's attribute: `const dev_attr_speed = DEVICE_ATTR("speed", 0o644, show, store)`. */
export const DEVICE_ATTR = forDevices.plain;
/** `DEVICE_ATTR` with mode 0o644: `DEVICE_ATTR_RW("speed", speed_show, speed_store)`. */
export const DEVICE_ATTR_RW = forDevices.rw;
/** `DEVICE_ATTR` with mode 0o444: `DEVICE_ATTR_RO("speed", speed_show)`. */
export const DEVICE_ATTR_RO = forDevices.ro;
/** `DEVICE_ATTR` with mode 0o200: `DEVICE_ATTR_WO("reset", reset_store)`. */
export const DEVICE_ATTR_WO = forDevices.wo;
/** `DEVICE_ATTR` with mode 0o400. */
export function DEVICE_ATTR_ADMIN_RO(name: CString, show: DeviceShow): device_attribute {
  return DEVICE_ATTR(name, 0o400, requireFunction(show, "show"));
}
/** `DEVICE_ATTR` with mode 0o600. */
export function DEVICE_ATTR_ADMIN_RW(
  name: CString,
  show: DeviceShow,
  store: DeviceStore,
): device_attribute {
  return DEVICE_ATTR(name, 0o600, requireFunction(show, "show"), requireFunction(store, "store"));
}

type ClassShow = (cls: device_class, attr: class_attribute, buf: Page) => number;
type ClassStore = (cls: device_class, attr: class_attribute, buf: Page, count: number) => number;
/** A file in a class's directory: see `CLASS_ATTR_RW`. */
export const class_attribute = attributeType<ClassShow, ClassStore>("struct class_attribute");
export interface class_attribute extends Attribute<ClassShow, ClassStore> {}

const forClasses = macrosFor<ClassShow, ClassStore>(class_attribute);
/** Declares a class's attribute with mode 0o644: `CLASS_ATTR_RW("mode", mode_show, mode_store)`. */
export const CLASS_ATTR_RW = forClasses.rw;
/** Declares a class's attribute with mode 0o444. */
export const CLASS_ATTR_RO = forClasses.ro;
/** Declares a class's attribute with mode 0o200. */
export const CLASS_ATTR_WO = forClasses.wo;

/** A class's attribute with the text that it shows. */
export const class_attribute_string = kernelStruct("struct class_attribute_string", 40, {
  attr: class_attribute,
  str: ptr<CString>(),
});
export interface class_attribute_string {
  attr: class_attribute;
  str: CString;
}

/** The `show` of a `class_attribute_string`. */
export function show_class_attr_string(
  _cls: device_class,
  attr: class_attribute,
  buf: Page,
): number {
  return sysfs_emit(buf, "%s\n", container_of(attr, class_attribute_string, "attr").str);
}

/** Declares a class's attribute that shows a fixed text. Pass its `attr` to `class_create_file`. */
export function CLASS_ATTR_STRING(
  name: CString,
  mode: number,
  str: CString,
): class_attribute_string {
  const attr = forClasses.plain(name, mode, show_class_attr_string);
  return staticVariable(class_attribute_string, { attr, str });
}

type Show<Subject> = (subject: Subject, buf: Page) => number;
type Store<Subject> = (subject: Subject, buf: Page, count: number) => number;

/** A file in a bus's directory. Its methods are not passed the attribute. */
export const bus_attribute = attributeType<Show<bus_type>, Store<bus_type>>("struct bus_attribute");
export interface bus_attribute extends Attribute<Show<bus_type>, Store<bus_type>> {}

const forBuses = macrosFor<Show<bus_type>, Store<bus_type>>(bus_attribute);
/** Declares a bus's attribute with mode 0o644: `BUS_ATTR_RW("scan", scan_show, scan_store)`. */
export const BUS_ATTR_RW = forBuses.rw;
/** Declares a bus's attribute with mode 0o444. */
export const BUS_ATTR_RO = forBuses.ro;
/** Declares a bus's attribute with mode 0o200. */
export const BUS_ATTR_WO = forBuses.wo;

/** A file in a driver's directory. Its methods are not passed the attribute. */
export const driver_attribute = attributeType<Show<device_driver>, Store<device_driver>>(
  "struct driver_attribute",
);
export interface driver_attribute extends Attribute<Show<device_driver>, Store<device_driver>> {}

const forDrivers = macrosFor<Show<device_driver>, Store<device_driver>>(driver_attribute);
/** Declares a driver's attribute with mode 0o644: `DRIVER_ATTR_RW("debug", show, store)`. */
export const DRIVER_ATTR_RW = forDrivers.rw;
/** Declares a driver's attribute with mode 0o444. */
export const DRIVER_ATTR_RO = forDrivers.ro;
/** Declares a driver's attribute with mode 0o200. */
export const DRIVER_ATTR_WO = forDrivers.wo;

/** Adds an attribute to a registered device. Gives 0, -EEXIST, -EINVAL or -ENOMEM. May sleep. */
export function device_create_file(dev: device, attr: device_attribute): number {
  const { kobj } = requireDevice(dev);
  const { name, mode } = attributeOf(attr);
  const { show, store } = marked(() => ({ show: attr.show, store: attr.store }));
  const lacks = (what: string) => warn(`Attribute ${stringOf(name)}: ${what}`);
  if (mode & S_IWUGO && store === null) lacks("write permission without 'store'");
  if (mode & S_IRUGO && show === null) lacks("read permission without 'show'");
  return adding(kobj, null, (parent) => addAttribute(kobj, parent, attr, "device_remove_file"));
}

/** Removes a device's attribute, waiting for any `show` or `store` in progress. May sleep. */
export const device_remove_file = exportSymbol((dev: device, attr: device_attribute) =>
  removeEntry(requireDevice(dev).kobj, attributeOf(attr).name),
);
