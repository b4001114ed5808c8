// Making a platform device, and putting it on the bus.

import { type Blocking, perKernel } from "../../core/context.ts";
import { ENOMEM } from "../../core/errno.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import type { VoidPointer } from "../../core/void-pointer.ts";
import { marked } from "../../data/accesses.ts";
import { address_of, cast } from "../../data/cast.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { ERR_PTR, type ErrPtr, IS_ERR_OR_NULL } from "../../data/error-pointer.ts";
import { big, type Integer } from "../../data/integer.ts";
import { kernelStruct, pointerMembers } from "../../data/kernel-struct.ts";
import { isPointer, pointerTo } from "../../data/pointer.ts";
import { charp, ptr } from "../../data/reference.ts";
import { bool, int, size_t, u64, uint } from "../../data/scalar.ts";
import { requireTable } from "../../data/table.ts";
import { nameKobject } from "../../fs/sysfs/kobject.ts";
import { builtinKobject } from "../../fs/sysfs/permanent.ts";
import { kref_read } from "../../locking/kref.ts";
import { kmemdup } from "../../mm/duplicate.ts";
import { GFP_KERNEL } from "../../mm/gfp.ts";
import { disown } from "../../mm/heap.ts";
import { kfree, kzalloc } from "../../mm/slab.ts";
import type { PropertyList } from "../property/software-node.ts";
import { dev_get_drvdata, dev_set_drvdata } from "./accessors.ts";
import { addDevice, device_del, device_initialize, put_device } from "./device.ts";
import { DMA_BIT_MASK } from "./dma.ts";
import {
  platform_device,
  type platform_device_id,
  platformBus,
  type Resources,
  requirePlatformDevice,
  to_platform_device,
} from "./platform-bus.ts";
import { claimResources, platform_device_add_resources } from "./platform-resources.ts";
import { device_create_managed_software_node } from "./property.ts";
import type { device } from "./types.ts";

/** The id of a device that is the only one of its name, and is called by that name alone. */
export const PLATFORM_DEVID_NONE: number = -1;
/** The id that asks for a free one: the device is called NAME.N.auto. */
export const PLATFORM_DEVID_AUTO: number = -2;

const automaticIds = perKernel(() => new Set<number>());

function releaseAllocated(dev: device): void {
  if (isPointer(dev.platform_data) && dev.platform_data.$block.region === "heap")
    kfree(dev.platform_data);
  kfree(to_platform_device(dev));
}

/** A platform device reaches 32 bits, unless its module has said otherwise. */
function initialize(pdev: platform_device): void {
  const { dev } = pdev;
  device_initialize(dev);
  dev.coherent_dma_mask ||= DMA_BIT_MASK(32);
  if (dev.dma_mask) return;
  pdev.platform_dma_mask = DMA_BIT_MASK(32);
  dev.dma_mask = address_of(pdev, "platform_dma_mask");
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
  initialize(pdev);
  pdev.dev.release = releaseAllocated;
  return pdev;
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

function nameDevice(pdev: platform_device, undo: (() => void)[]): void {
  if (pdev.id === PLATFORM_DEVID_AUTO) {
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

/** A device that asked for a free id asks again if it is added again. */
function forgetId(pdev: platform_device): void {
  marked(() => {
    if (pdev.id_auto) pdev.id = PLATFORM_DEVID_AUTO;
  });
}

/** Whether the bus alone holds an allocated device: its module has put it without deleting it. */
function isGivenUp(dev: device): boolean {
  if (!dev.$block.accessible) return false;
  return marked(
    () => dev.release === releaseAllocated && !dev.parent && kref_read(dev.kobj.kref) === 1,
  );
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
    (yield* addDevice(dev, {
      undo: "platform_device_unregister",
      standsAlone: () => isGivenUp(dev),
    }));
  if (error) {
    for (const step of undo) step();
    forgetId(pdev);
  } else {
    dev.$state?.undoSteps.push(...undo);
  }
  return error;
});

/** Adds a device that the module has declared. If it fails, call `platform_device_put`. May sleep. */
export const platform_device_register = exportSymbol((pdev: platform_device) => {
  initialize(requirePlatformDevice(pdev));
  return call(platform_device_add, pdev);
});

type MaybeDevice = platform_device | ErrPtr | null;

/** Drops a reference, which frees no device that is on the bus. Null and error pointers are fine. May sleep. */
export const platform_device_put = exportSymbol(function* (pdev: MaybeDevice): Blocking<void> {
  if (!IS_ERR_OR_NULL(pdev)) yield* call(put_device, requirePlatformDevice(pdev).dev);
});

/** Unbinds a device and takes it off the bus. Null and error pointers are fine. May sleep. */
export const platform_device_del = exportSymbol(function* (pdev: MaybeDevice): Blocking<void> {
  if (IS_ERR_OR_NULL(pdev)) return;
  yield* call(device_del, requirePlatformDevice(pdev).dev);
  forgetId(pdev);
});

/** `platform_device_del`, then `platform_device_put`. May sleep. */
export const platform_device_unregister = exportSymbol(function* (
  pdev: MaybeDevice,
): Blocking<void> {
  yield* call(platform_device_del, pdev);
  yield* call(platform_device_put, pdev);
});

/** The arguments of `platform_device_register_resndata`, by name, and properties. */
export interface platform_device_info {
  parent?: device | null;
  name: CString;
  id?: number;
  res?: Resources | null;
  num_res?: number;
  data?: object | null;
  size_data?: number | undefined;
  dma_mask?: Integer;
  properties?: PropertyList;
}
export const platform_device_info = kernelStruct<platform_device_info>(
  "struct platform_device_info",
  88,
  {
    ...pointerMembers("parent", "fwnode"),
    of_node_reused: bool,
    name: charp,
    id: int,
    res: ptr(),
    num_res: uint,
    data: ptr(),
    size_data: size_t,
    dma_mask: u64,
    properties: ptr(),
  },
  { values: "literals" },
);

/** Allocates and adds the device that `info` describes, or gives an error pointer. May sleep. */
export const platform_device_register_full = exportSymbol(function* (
  info: platform_device_info,
): Blocking<platform_device | ErrPtr> {
  const { parent, name, id, res, num_res, data, size_data, dma_mask, properties } = requireTable(
    platform_device_info,
    info,
  );
  const pdev = platform_device_alloc(name, id ?? 0);
  if (!pdev) return ERR_PTR(-ENOMEM);
  pdev.dev.parent = parent ?? null;
  if (dma_mask) {
    pdev.platform_dma_mask = big(dma_mask);
    pdev.dev.coherent_dma_mask = big(dma_mask);
  }
  const error =
    platform_device_add_resources(pdev, res ?? null, num_res ?? 0) ||
    platform_device_add_data(pdev, data ?? null, size_data) ||
    (properties && device_create_managed_software_node(pdev.dev, properties, null)) ||
    (yield* call(platform_device_add, pdev));
  if (!error) return pdev;
  yield* call(platform_device_put, pdev);
  return ERR_PTR(error);
});

/** Allocates and adds a device with copies of resources and data, or gives an error pointer. May sleep. */
export const platform_device_register_resndata = exportSymbol(
  (
    parent: device | null,
    name: CString,
    id: number,
    res: Resources | null,
    num_res: number,
    data: object | null,
    size_data?: number,
  ) => call(platform_device_register_full, { parent, name, id, res, num_res, data, size_data }),
);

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

/** The row of the driver's `id_table` that matched, or null if it has no table. */
export function platform_get_device_id(pdev: platform_device): platform_device_id | null {
  return requirePlatformDevice(pdev).id_entry;
}

/** What `platform_set_drvdata` stored. */
export function platform_get_drvdata<Data = VoidPointer>(pdev: platform_device): Data {
  return dev_get_drvdata(requirePlatformDevice(pdev).dev);
}

/** Keeps the driver's own state with the device. */
export function platform_set_drvdata(pdev: platform_device, data: unknown): void {
  dev_set_drvdata(requirePlatformDevice(pdev).dev, data);
}
