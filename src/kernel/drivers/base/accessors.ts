// Reading and setting a device's plain fields.

import type { VoidPointer } from "../../core/void-pointer.ts";
import { marked } from "../../data/accesses.ts";
import { container_of, requireStruct } from "../../data/cast.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { kobject_name, kobject_set_name } from "../../fs/sysfs/kobject.ts";
import type { kobject } from "../../fs/sysfs/types.ts";
import { requireState } from "../../objects/state.ts";
import { type DeviceState, device } from "./types.ts";

export function requireDevice(dev: unknown): device {
  return requireStruct(device, dev);
}

export function deviceState(dev: device): DeviceState {
  const complaint = "the device has not been through device_initialize() or device_register()";
  return requireState(requireDevice(dev), complaint);
}

/** The device that a kobject is embedded in. */
export function kobj_to_dev(kobj: kobject): device {
  return container_of(kobj, device, "kobj");
}

/** A device's name. */
export function dev_name(dev: device): string {
  const early = marked(() => requireDevice(dev).init_name);
  return early ? stringOf(early) : kobject_name(dev.kobj);
}

/** Names a device, before `device_add`. Gives 0 or -ENOMEM. May sleep. */
export function dev_set_name(dev: device, format: CString, ...args: unknown[]): number {
  return kobject_set_name(requireDevice(dev).kobj, format, ...args);
}

/** The name of a device's driver, or else of its bus or its class. */
export function dev_driver_string(dev: device): string {
  return marked(() => stringOf((requireDevice(dev).driver ?? dev.bus ?? dev.class)?.name ?? ""));
}

/** What `dev_set_drvdata` stored. It is null again once the driver is unbound. */
export function dev_get_drvdata<Data = VoidPointer>(dev: device): Data {
  return marked(() => requireDevice(dev).driver_data);
}

/** Keeps the driver's own state with the device. */
export function dev_set_drvdata(dev: device, data: unknown): void {
  marked(() => (requireDevice(dev).driver_data = data));
}

/** What the code that registered the device says about it, or null. */
export function dev_get_platdata<Data = VoidPointer>(dev: device): Data | null {
  return requireDevice(dev).platform_data;
}

/** Whether the device is between `device_add` and `device_del`. */
export function device_is_registered(dev: device): boolean {
  return requireDevice(dev).kobj.$state?.directory !== undefined;
}
