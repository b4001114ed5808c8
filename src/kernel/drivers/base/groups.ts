// Adding groups of attributes to a device that is registered already.
import type { Blocking } from "../../core/context.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import {
  sysfs_create_group,
  sysfs_create_groups,
  sysfs_remove_group,
  sysfs_remove_groups,
} from "../../fs/sysfs/groups.ts";
import type { attribute_group } from "../../fs/sysfs/types.ts";
import { requireDevice } from "./accessors.ts";
import { manage } from "./devres.ts";
import type { device, Groups } from "./types.ts";

/** `sysfs_create_group` in a device's directory. May sleep. */
export const device_add_group = exportSymbol((dev: device, group: attribute_group) =>
  call(sysfs_create_group, requireDevice(dev).kobj, group),
);

/** Undoes `device_add_group`. May sleep. */
export const device_remove_group = exportSymbol((dev: device, group: attribute_group) =>
  call(sysfs_remove_group, requireDevice(dev).kobj, group),
);

/** `sysfs_create_groups` in a device's directory. May sleep. */
export const device_add_groups = exportSymbol((dev: device, groups: Groups) =>
  call(sysfs_create_groups, requireDevice(dev).kobj, groups),
);

/** Undoes `device_add_groups`. May sleep. */
export const device_remove_groups = exportSymbol((dev: device, groups: Groups) =>
  call(sysfs_remove_groups, requireDevice(dev).kobj, groups),
);

/** `device_add_group`, undone when the driver is unbound. May sleep. */
export const devm_device_add_group = exportSymbol(function* (
  dev: device,
  group: attribute_group,
): Blocking<number> {
  const error = yield* call(device_add_group, dev, group);
  if (!error) manage(dev, { keys: [group], release: () => call(device_remove_group, dev, group) });
  return error;
});
