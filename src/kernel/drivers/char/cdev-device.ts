// A character device and its struct device, added and removed as one.
import type { Blocking } from "../../core/context.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { requireDevice } from "../base/accessors.ts";
import { device_add, device_del } from "../base/device.ts";
import type { device } from "../base/types.ts";
import { type cdev, cdev_add, cdev_del, cdev_set_parent } from "./cdev.ts";

/** `cdev_add` at the device's `devt`, then `device_add`. Gives 0 or an errno. May sleep. */
export const cdev_device_add = exportSymbol(function* (
  character: cdev,
  dev: device,
): Blocking<number> {
  if (requireDevice(dev).devt) cdev_set_parent(character, dev.kobj);
  const refused = dev.devt ? cdev_add(character, dev.devt, 1) : 0;
  if (refused) return refused;
  const error = yield* call(device_add, dev);
  if (error && dev.devt) yield* call(cdev_del, character);
  return error;
});

/** Undoes `cdev_device_add`. Files that are already open go on working, and keep the device. May sleep. */
export const cdev_device_del = exportSymbol(function* (
  character: cdev,
  dev: device,
): Blocking<void> {
  yield* call(device_del, dev);
  if (dev.devt) yield* call(cdev_del, character);
});
