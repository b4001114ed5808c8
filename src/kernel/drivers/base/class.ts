// Classes, and the devices that a driver makes in one to get a node in /dev.
import { type Blocking, perKernel } from "../../core/context.ts";
import { EINVAL, ENODEV, ENOMEM } from "../../core/errno.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { cast } from "../../data/cast.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { ERR_PTR, type ErrPtr, IS_ERR, IS_ERR_OR_NULL } from "../../data/error-pointer.ts";
import { requireTable } from "../../data/table.ts";
import { builtin, builtinNode } from "../../fs/builtin.ts";
import { directory } from "../../fs/inode.ts";
import { removeNode, revokeNode } from "../../fs/removal.ts";
import { attributeOf, sysfsOpsFor } from "../../fs/sysfs/attributes.ts";
import { addAttribute, adding, addToSysfs, removeEntry } from "../../fs/sysfs/files.ts";
import { createGroups } from "../../fs/sysfs/groups.ts";
import { logFailedAdd, nameKobject } from "../../fs/sysfs/kobject.ts";
import type { kobject } from "../../fs/sysfs/types.ts";
import { GFP_KERNEL } from "../../mm/gfp.ts";
import { disown } from "../../mm/heap.ts";
import { kfree, kzalloc } from "../../mm/slab.ts";
import { register, type Tracking } from "../../objects/registration.ts";
import { peekState, setState } from "../../objects/state.ts";
import { warn } from "../../printk/bug.ts";
import { formatText } from "../../printk/vsprintf.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { class_attribute } from "./attributes.ts";
import { addDevice, device_initialize, device_unregister, put_device } from "./device.ts";
import { kobjectFor, nameOf } from "./subsystem.ts";
import { type ClassState, device, device_class, type Groups } from "./types.ts";

/** Declares one of the kernel's own classes, at the top level of a file. */
export function builtinClass(definition: device_class & { name: string }): () => device_class {
  const { name } = definition;
  return perKernel(() => ({
    ...definition,
    $state: { name, directory: builtinNode(`/sys/class/${name}`), devices: new Map() },
  }));
}

const CLASS_OUTLIVES =
  "Make the class first and destroy it last: its devices and files have to go before it does.";

export function registeredClass(cls: device_class | ErrPtr): ClassState | undefined {
  const name = nameOf(cls, "class");
  const state = peekState(cls as device_class);
  if (!state)
    warn(`class '${name}' is not registered: it has been destroyed, or never was`, CLASS_OUTLIVES);
  return state ?? undefined;
}

function classKobject(cls: device_class, state: ClassState): kobject {
  return kobjectFor(
    state.directory,
    sysfsOpsFor(class_attribute, () => cls),
  );
}

function* registerClass(cls: device_class, undo: string): Blocking<number> {
  might_sleep();
  const name = nameOf(cls, "class");
  requireTable(device_class, cls);
  if (shouldFail("registration")) return -ENOMEM;
  const state: ClassState = { name, directory: directory(), devices: new Map() };
  const taken = addToSysfs(builtinNode("/sys/class"), name, state.directory);
  if (taken) return logFailedAdd(name, taken);
  setState(cls, state);
  state.registration = register({
    what: `class "${name}"`,
    undo,
    uses: [cls],
    revoke() {
      revokeNode(state.directory);
      setState(cls, null);
    },
  });
  const error = cls.class_groups
    ? yield* createGroups(classKobject(cls, state), cls.class_groups)
    : 0;
  if (error) state.registration.revoke();
  return error;
}

/** Makes /sys/class/NAME for a class that the module has declared. Gives 0 or an errno. May sleep. */
export const class_register = exportSymbol((cls: device_class) =>
  registerClass(cls, "class_unregister"),
);

/** Makes a class, or gives an error pointer. Since Linux 6.4 it takes no owner. May sleep. */
export const class_create = exportSymbol(function* (
  name: CString,
): Blocking<device_class | ErrPtr> {
  const cls: device_class = { name: stringOf(name) };
  const error = yield* registerClass(cls, "class_destroy");
  return error ? ERR_PTR(error) : cls;
});

function* unregisterClass(cls: device_class | ErrPtr | null): Blocking<void> {
  might_sleep();
  const state = IS_ERR_OR_NULL(cls) ? null : peekState(cls);
  if (!state?.registration) return;
  const { registration, directory: home } = state;
  yield* removeNode(home);
  registration.revoke();
}

/** Undoes `class_register`. Its devices must have gone first. May sleep. */
export const class_unregister = exportSymbol(unregisterClass);

/** Undoes `class_create`, after its devices have gone. Null and error pointers are fine. May sleep. */
export const class_destroy = exportSymbol(unregisterClass);

/** Adds an attribute to a class's directory. Gives 0, -EEXIST, -EINVAL or -ENOMEM. May sleep. */
export function class_create_file(cls: device_class, attr: class_attribute): number {
  const state = registeredClass(cls);
  if (!state) return -EINVAL;
  const kobj = classKobject(cls, state);
  return adding(kobj, null, (parent) => addAttribute(kobj, parent, attr, "class_remove_file"));
}

/** Removes a class's attribute, waiting for any `show` or `store` in progress. May sleep. */
export const class_remove_file = exportSymbol(function* (
  cls: device_class,
  attr: class_attribute,
): Blocking<void> {
  const state = registeredClass(cls);
  if (state) yield* removeEntry(classKobject(cls, state), attributeOf(attr).name);
});

export interface DeviceDescription {
  class: device_class | null;
  name: string;
  parent?: device | null;
  /** With none, it has no node in /dev. */
  devt?: number;
  drvdata?: unknown;
  groups?: Groups;
  /** With none, the caller makes a registration of its own, which calls `revokeDevice`. */
  tracking?: Omit<Tracking, "what">;
}

/** Allocates and adds a device, which `device_unregister` removes and frees. It can be made to fail. */
export function* createDevice(description: DeviceDescription): Blocking<device | ErrPtr> {
  const dev: device | null = cast(device, kzalloc(device.size, GFP_KERNEL));
  if (!dev) return ERR_PTR(-ENOMEM);
  disown(dev);
  device_initialize(dev);
  dev.class = description.class;
  dev.parent = description.parent ?? null;
  dev.devt = description.devt ?? 0;
  dev.driver_data = description.drvdata;
  dev.groups = description.groups ?? null;
  dev.release = kfree;
  nameKobject(dev.kobj, "%s", [description.name]);
  const error = yield* addDevice(dev, description.tracking);
  if (!error) return dev;
  yield* call(put_device, dev);
  return ERR_PTR(error);
}

/** As `device_create`, with attributes that exist before user space hears of the device. May sleep. */
export const device_create_with_groups = exportSymbol(function* (
  cls: device_class | ErrPtr | null,
  parent: device | null,
  devt: number,
  drvdata: unknown,
  groups: Groups,
  format: CString,
  ...args: unknown[]
): Blocking<device | ErrPtr> {
  if (!cls || IS_ERR(cls)) return ERR_PTR(-ENODEV);
  nameOf(cls, "class");
  const name = formatText(format, args);
  const tracking = { undo: devt ? "device_destroy" : "device_unregister" };
  return yield* createDevice({ class: cls, name, parent, devt, drvdata, groups, tracking });
});

/** Makes a device in a class and, unless `devt` is 0, its node in /dev. Or gives an error pointer. May sleep. */
export const device_create = exportSymbol(
  (
    cls: device_class | ErrPtr | null,
    parent: device | null,
    devt: number,
    drvdata: unknown,
    format: CString,
    ...args: unknown[]
  ) => call(device_create_with_groups, cls, parent, devt, drvdata, null, format, ...args),
);

/** Removes the class's device that has this number, if there is one. May sleep. */
export const device_destroy = exportSymbol(function* (
  cls: device_class | ErrPtr | null,
  devt: number,
): Blocking<void> {
  might_sleep();
  const devices = cls ? registeredClass(cls)?.devices.values() : undefined;
  const dev = [...(devices ?? [])].find((member) => member.devt === devt);
  if (dev) yield* call(device_unregister, dev);
});

/** Makes /sys/class. */
export function initClasses(): void {
  builtin("/sys/class");
}
