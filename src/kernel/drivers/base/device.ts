// A device's life: initialised, added to sysfs, /dev, its class and its bus, and at last released.

import { type Blocking, perKernel, running } from "../../core/context.ts";
import { EEXIST, EINVAL, ENOMEM } from "../../core/errno.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { marked, unobserved } from "../../data/accesses.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { requireTable } from "../../data/table.ts";
import { staticVariable } from "../../data/variable.ts";
import { builtinNode } from "../../fs/builtin.ts";
import type { Inode } from "../../fs/inode.ts";
import { sysfsOpsFor } from "../../fs/sysfs/attributes.ts";
import { directoryOf } from "../../fs/sysfs/files.ts";
import {
  addKobject,
  kobject_del,
  kobject_get,
  kobject_init,
  kobject_put,
  kobject_rename,
  nameKobject,
  revokeKobject,
} from "../../fs/sysfs/kobject.ts";
import { makePermanent } from "../../fs/sysfs/permanent.ts";
import { type kobj_type, kobject, kset } from "../../fs/sysfs/types.ts";
import { KOBJ_ADD, sendUevent } from "../../fs/sysfs/uevent.ts";
import { INIT_LIST_HEAD } from "../../lib/lists/list.ts";
import { list_for_each_entry } from "../../lib/lists/list-entries.ts";
import { disown } from "../../mm/heap.ts";
import { register, type Tracking } from "../../objects/registration.ts";
import { peekState } from "../../objects/state.ts";
import { warn } from "../../printk/bug.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { SleepLock } from "../../sched/sleep-lock.ts";
import { dev_name, deviceState, kobj_to_dev, requireDevice } from "./accessors.ts";
import { device_attribute } from "./attributes.ts";
import { findDriver, unbind, unbindByForce } from "./binding.ts";
import { releaseManaged } from "./devres.ts";
import { announceNodeRemoval, describeDevice } from "./devtmpfs.ts";
import { classDirectory, publish, removeIfUnused, unpublish } from "./publish.ts";
import { type device, device_type } from "./types.ts";

const deviceType: kobj_type = {
  sysfs_ops: sysfsOpsFor(device_attribute, kobj_to_dev),
  release: exportSymbol(function* (kobj: kobject): Blocking<void> {
    const dev = kobj_to_dev(kobj);
    yield* releaseManaged(deviceState(dev));
    const release = dev.release ?? dev.type?.release ?? dev.class?.dev_release;
    if (release) return yield* call(release, dev);
    warn(
      `Device '${dev_name(dev)}' does not have a release() function, it is broken and must be fixed. ` +
        "See Documentation/core-api/kobject.rst.",
    );
  }),
};

/** The set that every device is in, which gives their events a subsystem and variables. */
const allDevices = perKernel((): kset => {
  const set = staticVariable(kset);
  set.$block.owner = undefined;
  set.$block.accessHistory = null;
  INIT_LIST_HEAD(set.list);
  makePermanent(set.kobj, builtinNode("/sys/devices"));
  set.uevent_ops = {
    name: (kobj) => (kobj_to_dev(kobj).bus ?? kobj_to_dev(kobj).class)?.name ?? null,
    uevent: exportSymbol((kobj, env) => describeDevice(kobj_to_dev(kobj), env)),
  };
  return set;
});

/** The devices that have been added, oldest first. */
export function registeredDevices(): device[] {
  return marked(() =>
    [...list_for_each_entry(allDevices().list, kobject, "entry")].map(kobj_to_dev),
  );
}

/** Gives a zeroed device its first reference. From here on, only `put_device` frees it. */
export function device_initialize(dev: device): void {
  const { kobj } = requireDevice(dev);
  kobject_init(kobj, deviceType);
  kobj.kset = allDevices();
  const lock = new SleepLock("a probe or a remove of the device");
  dev.$state = {
    lock,
    managed: [],
    undoSteps: [],
    binding: [],
    registration: undefined,
    driver: undefined,
  };
}

/** Takes a reference, and gives the device back. Null is fine. */
export function get_device<Device extends device | null>(dev: Device): Device {
  if (dev) kobject_get(requireDevice(dev).kobj);
  return dev;
}

/** Drops a reference. The last runs the device's `release`, and so may sleep. */
export const put_device = exportSymbol(function* (dev: device | null): Blocking<void> {
  if (!dev) return;
  const { kobj } = requireDevice(dev);
  const { site, task } = running;
  const putsInExit = task.module?.state === "going" && site?.callee?.includes("put");
  const registration = putsInExit && unobserved(() => peekState(dev)?.registration);
  if (registration) registration.mistakenUndo = site;
  yield* call(kobject_put, kobj);
});

interface DeviceTracking extends Tracking {
  /** Whether it needs nothing of a module that has left it behind, and so is not taken back. */
  standsAlone?(): boolean;
}

/**
 * `device_add` for the kernel's own use: it does not ask `shouldFail`. With no `tracking`, the
 * caller makes a registration of its own, which calls `revokeDevice`.
 */
export function* addDevice(dev: device, tracking?: DeviceTracking): Blocking<number> {
  might_sleep();
  const state = deviceState(dev);
  const { kobj, init_name, bus } = dev;
  if (dev.type) requireTable(device_type, dev.type);
  if (init_name) nameKobject(kobj, "%s", [init_name]);
  else if (!kobj.name && bus?.dev_name) nameKobject(kobj, "%s%u", [bus.dev_name, dev.id]);
  marked(() => (dev.init_name = null));
  if (!kobj.name || (bus && !peekState(bus)) || (dev.class && !peekState(dev.class)))
    return -EINVAL;

  if (dev.parent) kobj.parent = dev.parent.kobj;
  const under = classDirectory(dev);
  let error = yield* addKobject(kobj, { under, tracked: false });
  error ||= yield* publish(dev, state, directoryOf(kobj) as Inode);
  if (error) {
    unpublish(state);
    yield* call(kobject_del, kobj);
    removeIfUnused(under);
    return error;
  }
  if (tracking) {
    const what = `device "${kobj.name}"`;
    state.registration = register({
      what,
      uses: [dev],
      ...tracking,
      revoke: () => (tracking.standsAlone?.() ? disown(dev) : revokeDevice(dev)),
    });
  }
  yield* sendUevent(kobj, KOBJ_ADD, []);
  if (peekState(bus)?.autoprobe) yield* findDriver(dev);
  return 0;
}

/** Takes a device away by force, after a finding. It never sleeps, and releases nothing. */
export function revokeDevice(dev: device): void {
  const state = dev.$block.accessible ? dev.$state : null;
  if (!state) return;
  const above = directoryOf(dev.kobj)?.parent;
  unpublish(state);
  unbindByForce(dev, state);
  revokeKobject(dev.kobj);
  removeIfUnused(above);
  // The one mistake is not to be reported a second time, as a leak.
  disown(dev);
}

/** Makes an initialised, named device visible, and probes it. If it fails, call `put_device`. May sleep. */
export const device_add = exportSymbol(function* (dev: device): Blocking<number> {
  return shouldFail("registration")
    ? -ENOMEM
    : yield* addDevice(dev, { undo: "device_unregister" });
});

/** `device_initialize`, then `device_add`. If it fails, call `put_device`, not `kfree`. May sleep. */
export const device_register = exportSymbol((dev: device) => {
  device_initialize(dev);
  return call(device_add, dev);
});

/**
 * Unbinds the device's driver, gives back what the device manages, and removes its node and its
 * files. Its references stay. May sleep.
 */
export const device_del = exportSymbol(function* (dev: device): Blocking<void> {
  might_sleep();
  const state = deviceState(dev);
  const home = directoryOf(dev.kobj);
  if (!home) return warn(`device "${dev_name(dev)}" is not registered`);
  yield* announceNodeRemoval(dev);
  // The reference that goes with its place on the lists may be the last.
  get_device(dev);
  unpublish(state);
  yield* unbind(dev);
  yield* releaseManaged(state);
  yield* call(kobject_del, dev.kobj);
  removeIfUnused(home.parent);
  yield* call(put_device, dev);
});

/** `device_del`, then `put_device`. May sleep. */
export const device_unregister = exportSymbol(function* (dev: device): Blocking<void> {
  yield* call(device_del, dev);
  yield* call(put_device, dev);
});

/**
 * Renames a registered device's directory, and its link in its class. As in Linux, its node in /dev
 * and its links in a bus and a driver keep the old name. Gives 0, -EEXIST, -EINVAL or -ENOMEM.
 * May sleep.
 */
export const device_rename = exportSymbol(function* (
  dev: device | null,
  new_name: CString,
): Blocking<number> {
  might_sleep();
  if (!dev) return -EINVAL;
  const name = stringOf(new_name);
  const home = directoryOf(requireDevice(dev).kobj);
  if (!home) return -EINVAL;
  if (shouldFail("allocation")) return -ENOMEM;
  const siblings = peekState(dev.class)?.directory;
  const link = siblings?.children.get(home.name);
  if (isTaken(home, name) || (link && isTaken(link, name))) return -EEXIST;
  if (link) {
    link.unlink();
    siblings?.add(name, link);
  }
  return yield* call(kobject_rename, dev.kobj, name);
});

/** Whether another entry beside `node` has this name. */
function isTaken(node: Inode, name: string): boolean {
  return (node.parent?.children.get(name) ?? node) !== node;
}

/** Unbinds the device's driver, if it has one. May sleep. */
export const device_release_driver = exportSymbol((dev: device) => {
  might_sleep();
  return unbind(dev);
});
