// Describing a platform device, and what its driver asks of it.
import { type Blocking, perKernel } from "../../core/context.ts";
import { EBUSY, ENOMEM, ENXIO } from "../../core/errno.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { shouldFail } from "../../debug/fault-injection.ts";
import { nameKobject } from "../../fs/sysfs/kobject.ts";
import { builtinKobject } from "../../fs/sysfs/permanent.ts";
import { kmemdup } from "../../lib/duplicate.ts";
import { cast, requireStruct } from "../../mm/cast.ts";
import { type CString, stringOf } from "../../mm/cstring.ts";
import { ERR_PTR, type ErrPtr, IS_ERR_OR_NULL } from "../../mm/error-pointer.ts";
import { GFP_KERNEL } from "../../mm/gfp.ts";
import { disown } from "../../mm/heap.ts";
import { memorySpace, portSpace } from "../../mm/io-space.ts";
import { isPointer, pointerTo } from "../../mm/pointer.ts";
import { kfree, kzalloc } from "../../mm/slab.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { dev_get_drvdata, dev_name, dev_set_drvdata } from "./accessors.ts";
import { addDevice, device_del, device_initialize, put_device } from "./device.ts";
import {
  platform_device,
  type platform_device_id,
  platformBus,
  type Resources,
  to_platform_device,
} from "./platform-bus.ts";
import { dev_err, dev_err_probe } from "./printk.ts";
import {
  IORESOURCE_IO,
  IORESOURCE_IRQ,
  IORESOURCE_MEM,
  type resource,
  resource_type,
} from "./resource.ts";
import type { device, Opaque } from "./types.ts";

/** The id of a device that is the only one of its name, and is called by that name alone. */
export const PLATFORM_DEVID_NONE: number = -1;
/** The id that asks for a free one: the device is called NAME.N.auto. */
export const PLATFORM_DEVID_AUTO: number = -2;

const automaticIds = perKernel(() => new Set<number>());

function requirePlatformDevice(pdev: platform_device): platform_device {
  return requireStruct(platform_device, pdev);
}

function listResources(resources: Resources | null, count: number): resource[] {
  return Array.from({ length: count }, (_, index) => (resources as Resources)[index] as resource);
}

function resourcesOf(pdev: platform_device, type?: number): resource[] {
  const { resource: resources, num_resources } = requirePlatformDevice(pdev);
  return listResources(resources, num_resources).filter(
    (one) => !type || resource_type(one) === type,
  );
}

function releaseAllocated(dev: device): void {
  if (isPointer(dev.platform_data) && dev.platform_data.$block.region === "heap")
    kfree(dev.platform_data);
  kfree(to_platform_device(dev));
}

/** Allocates a device for `platform_device_add`, or gives null. `platform_device_put` frees it. May sleep. */
export function platform_device_alloc(name: CString, id: number): platform_device | null {
  const text = stringOf(name);
  const pdev: platform_device | null = cast(
    platform_device,
    kzalloc(platform_device.size, GFP_KERNEL),
  );
  if (!pdev) return null;
  pdev.name = text;
  pdev.id = id;
  device_initialize(pdev.dev);
  pdev.dev.release = releaseAllocated;
  return pdev;
}

/** Gives an allocated device a copy of `count` resources. Gives 0 or -ENOMEM. May sleep. */
export function platform_device_add_resources(
  pdev: platform_device,
  resources: Resources | null,
  count: number,
): number {
  might_sleep();
  if (resources && shouldFail("allocation")) return -ENOMEM;
  const copies = listResources(resources, count).map(({ start, end, name, flags }) => ({
    start,
    end,
    name,
    flags,
  }));
  requirePlatformDevice(pdev).resource = copies;
  pdev.num_resources = count;
  return 0;
}

/** Gives an allocated device a copy of `size` bytes, or of a plain object. Gives 0 or -ENOMEM. May sleep. */
export function platform_device_add_data(
  pdev: platform_device,
  data: object | null,
  size = 0,
): number {
  const { dev } = requirePlatformDevice(pdev);
  if (!isPointer(data)) {
    if (data && shouldFail("allocation")) return -ENOMEM;
    dev.platform_data = data && { ...data };
    return 0;
  }
  const copy = kmemdup(data, size, GFP_KERNEL);
  if (!copy) return -ENOMEM;
  disown(copy);
  dev.platform_data = pointerTo(data.$element, copy.$block);
  return 0;
}

/** Ranges may nest, but one may not straddle the edge of another. */
function conflicts(a: resource, b: resource): boolean {
  const straddles = (x: resource, y: resource): boolean =>
    x.start < y.start && y.start <= x.end && x.end < y.end;
  return straddles(a, b) || straddles(b, a);
}

function claimResources(pdev: platform_device, undo: (() => void)[]): number {
  for (const [index, own] of resourcesOf(pdev).entries()) {
    own.name ??= dev_name(pdev.dev);
    if (resource_type(own) !== IORESOURCE_MEM && resource_type(own) !== IORESOURCE_IO) continue;
    const ranges = (resource_type(own) === IORESOURCE_MEM ? memorySpace() : portSpace()).windows;
    const range = { start: own.start, end: own.end, name: stringOf(own.name) };
    if (range.end < range.start || [...ranges].some((other) => conflicts(range, other))) {
      dev_err(pdev.dev, "failed to claim resource %d: %pR\n", index, own);
      return -EBUSY;
    }
    ranges.add(range);
    undo.push(() => ranges.delete(range));
  }
  return 0;
}

function nameDevice(pdev: platform_device, undo: (() => void)[]): void {
  if (pdev.id === PLATFORM_DEVID_AUTO || pdev.id_auto) {
    const ids = automaticIds();
    let id = 0;
    while (ids.has(id)) id++;
    ids.add(id);
    undo.push(() => ids.delete(id));
    pdev.id = id;
    pdev.id_auto = true;
  }
  const suffix = pdev.id === PLATFORM_DEVID_NONE ? "" : `.${pdev.id}${pdev.id_auto ? ".auto" : ""}`;
  nameKobject(pdev.dev.kobj, "%s%s", [pdev.name, suffix]);
}

/** Puts a device on the bus, and probes it. If it fails, call `platform_device_put`. May sleep. */
export const platform_device_add = exportSymbol(function* (
  pdev: platform_device,
): Blocking<number> {
  const { dev } = requirePlatformDevice(pdev);
  const undo: (() => void)[] = [];
  dev.bus = platformBus();
  if (!dev.parent) dev.kobj.parent = builtinKobject("/sys/devices/platform");
  nameDevice(pdev, undo);
  const error =
    (shouldFail("registration") ? -ENOMEM : claimResources(pdev, undo)) ||
    (yield* addDevice(dev, { undo: "platform_device_unregister" }));
  if (error) for (const step of undo) step();
  else dev.$state?.traces.push(...undo);
  return error;
});

/** Adds a device that the module has declared. If it fails, call `platform_device_put`. May sleep. */
export const platform_device_register = exportSymbol((pdev: platform_device) => {
  device_initialize(requirePlatformDevice(pdev).dev);
  return call(platform_device_add, pdev);
});

type MaybeDevice = platform_device | ErrPtr | null;

/** Drops a reference to a device. Null and error pointers are fine. May sleep. */
export const platform_device_put = exportSymbol(function* (pdev: MaybeDevice): Blocking<void> {
  if (!IS_ERR_OR_NULL(pdev)) yield* call(put_device, requirePlatformDevice(pdev).dev);
});

/** Unbinds a device and takes it off the bus. Null and error pointers are fine. May sleep. */
export const platform_device_del = exportSymbol(function* (pdev: MaybeDevice): Blocking<void> {
  if (!IS_ERR_OR_NULL(pdev)) yield* call(device_del, requirePlatformDevice(pdev).dev);
});

/** `platform_device_del`, then `platform_device_put`. May sleep. */
export const platform_device_unregister = exportSymbol(function* (
  pdev: MaybeDevice,
): Blocking<void> {
  yield* call(platform_device_del, pdev);
  yield* call(platform_device_put, pdev);
});

/** Allocates and adds a device with copies of resources and data, or gives an error pointer. May sleep. */
export const platform_device_register_resndata = exportSymbol(function* (
  parent: device | null,
  name: CString,
  id: number,
  resources: Resources | null,
  count: number,
  data: object | null,
  size?: number,
): Blocking<platform_device | ErrPtr> {
  const pdev = platform_device_alloc(name, id);
  if (!pdev) return ERR_PTR(-ENOMEM);
  pdev.dev.parent = parent;
  const error =
    platform_device_add_resources(pdev, resources, count) ||
    platform_device_add_data(pdev, data, size) ||
    (yield* call(platform_device_add, pdev));
  if (!error) return pdev;
  yield* call(platform_device_put, pdev);
  return ERR_PTR(error);
});

/** The arguments of `platform_device_register_resndata`, by name. */
export interface platform_device_info {
  parent?: device | null;
  name: CString;
  id?: number;
  res?: Resources | null;
  num_res?: number;
  data?: object | null;
  size_data?: number;
}

/** Allocates and adds the device that `info` describes, or gives an error pointer. May sleep. */
export const platform_device_register_full = exportSymbol((info: platform_device_info) => {
  const { parent = null, name, id = 0, res = null, num_res = 0, data = null, size_data } = info;
  return call(platform_device_register_resndata, parent, name, id, res, num_res, data, size_data);
});

/** `platform_device_register_resndata`, with no parent and no data. May sleep. */
export const platform_device_register_simple = exportSymbol(
  (name: CString, id: number, resources: Resources | null, count: number) =>
    call(platform_device_register_resndata, null, name, id, resources, count, null),
);

/** `platform_device_register_resndata`, with no resources. May sleep. */
export const platform_device_register_data = exportSymbol(
  (parent: device | null, name: CString, id: number, data: object | null, size?: number) =>
    call(platform_device_register_resndata, parent, name, id, null, 0, data, size),
);

/** The device's `index`th resource of a type, or null. */
export function platform_get_resource(
  pdev: platform_device,
  type: number,
  index: number,
): resource | null {
  return resourcesOf(pdev, type)[index] ?? null;
}

/** The device's resource of this type and name, or null. */
export function platform_get_resource_byname(
  pdev: platform_device,
  type: number,
  name: CString,
): resource | null {
  return (
    resourcesOf(pdev, type).find((one) => one.name && stringOf(one.name) === stringOf(name)) ?? null
  );
}

/** The device's `index`th interrupt line, or -ENXIO. */
export function platform_get_irq_optional(pdev: platform_device, index: number): number {
  return platform_get_resource(pdev, IORESOURCE_IRQ, index)?.start ?? -ENXIO;
}

/** As `platform_get_irq_optional`, and it logs a missing line. */
export function platform_get_irq(pdev: platform_device, index: number): number {
  const irq = platform_get_irq_optional(pdev, index);
  return irq < 0 ? dev_err_probe(pdev.dev, irq, "IRQ index %u not found\n", index) : irq;
}

/** How many interrupt lines the device has. */
export function platform_irq_count(pdev: platform_device): number {
  return resourcesOf(pdev, IORESOURCE_IRQ).length;
}

/** The device's interrupt line of this name, or -ENXIO. */
export function platform_get_irq_byname_optional(pdev: platform_device, name: CString): number {
  return platform_get_resource_byname(pdev, IORESOURCE_IRQ, name)?.start ?? -ENXIO;
}

/** The device's interrupt line of this name, or -ENXIO, which it logs. */
export function platform_get_irq_byname(pdev: platform_device, name: CString): number {
  const irq = platform_get_irq_byname_optional(pdev, name);
  return irq < 0 ? dev_err_probe(pdev.dev, irq, "IRQ %s not found\n", name) : irq;
}

/** The row of the driver's `id_table` that matched, or null if it has no table. */
export function platform_get_device_id(pdev: platform_device): platform_device_id | null {
  return requirePlatformDevice(pdev).id_entry;
}

/** What `platform_set_drvdata` stored. */
export function platform_get_drvdata<Data = Opaque>(pdev: platform_device): Data {
  return dev_get_drvdata(requirePlatformDevice(pdev).dev);
}

/** Keeps the driver's own state with the device. */
export function platform_set_drvdata(pdev: platform_device, data: unknown): void {
  dev_set_drvdata(requirePlatformDevice(pdev).dev, data);
}
