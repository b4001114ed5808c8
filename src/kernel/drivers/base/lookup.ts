// Finding the devices of a class, a bus, a driver or a parent.
import type { Blocking } from "../../core/context.ts";
import { EINVAL } from "../../core/errno.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { marked } from "../../data/accesses.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { samePointer } from "../../data/pointer.ts";
import { peekState } from "../../objects/state.ts";
import { dev_name, deviceState } from "./accessors.ts";
import { registeredClass } from "./class.ts";
import { get_device, registeredDevices } from "./device.ts";
import { devicesAfter, nameOf, visitDevices } from "./subsystem.ts";
import type { bus_type, device, device_class, device_driver } from "./types.ts";

/** Calls `visit` on each device after `start`, until it gives non-zero, and gives that. May sleep. */
export const class_for_each_device = exportSymbol(function* <Data>(
  cls: device_class,
  start: device | null,
  data: Data,
  visit: (dev: device, data: Data) => number | boolean,
): Blocking<number> {
  const state = registeredClass(cls);
  return state ? yield* visitDevices(state, start, data, visit) : -EINVAL;
});

/** The first device after `start` that `match` accepts, for the caller to `put_device`, or null. May sleep. */
export const class_find_device = exportSymbol(function* <Data>(
  cls: device_class,
  start: device | null,
  data: Data,
  match: (dev: device, data: Data) => number | boolean,
): Blocking<device | null> {
  let found: device | null = null;
  const keepIfMatching = exportSymbol(function* (dev: device): Blocking<boolean> {
    if (yield* call(match, dev, data)) found = get_device(dev);
    return found !== null;
  });
  yield* call(class_for_each_device, cls, start, null, keepIfMatching);
  return found;
});

function findInClass(cls: device_class, wanted: (dev: device) => boolean): device | null {
  return get_device([...(registeredClass(cls)?.devices.values() ?? [])].find(wanted) ?? null);
}

/** The class's device of this name, for the caller to `put_device`, or null. */
export function class_find_device_by_name(cls: device_class, name: CString): device | null {
  return findInClass(cls, (dev) => dev_name(dev) === stringOf(name));
}

/** The class's device of this number, for the caller to `put_device`, or null. */
export function class_find_device_by_devt(cls: device_class, devt: number): device | null {
  return findInClass(cls, (dev) => dev.devt === devt);
}

/** The bus's device of this name after `start`, for the caller to `put_device`, or null. */
export function bus_find_device_by_name(
  bus: bus_type,
  start: device | null,
  name: CString,
): device | null {
  nameOf(bus, "bus");
  const state = peekState(bus);
  const candidates = state ? devicesAfter(state, start) : [];
  return get_device(candidates.find(([, dev]) => dev_name(dev) === stringOf(name))?.[1] ?? null);
}

/** As `class_for_each_device`, over the devices that are bound to a driver. May sleep. */
export const driver_for_each_device = exportSymbol(function* <Data>(
  driver: device_driver,
  start: device | null,
  data: Data,
  visit: (dev: device, data: Data) => number,
): Blocking<number> {
  nameOf(driver, "driver");
  const state = peekState(driver);
  return state ? yield* visitDevices(state, start, data, visit) : -EINVAL;
});

/** As `class_for_each_device`, over the devices whose parent this is, oldest first. May sleep. */
export const device_for_each_child = exportSymbol(function* <Data>(
  parent: device,
  data: Data,
  visit: (dev: device, data: Data) => number,
): Blocking<number> {
  deviceState(parent);
  const children = marked(() =>
    registeredDevices().filter((dev) => samePointer(dev.parent, parent)),
  );
  const devices = new Map(children.map((dev) => [deviceState(dev), dev]));
  return yield* visitDevices({ devices }, null, data, visit);
});
