// A device's life: initialised, added to sysfs, /dev, its class and its bus, and at last released.

import { type Blocking, perKernel } from "../../core/context.ts";
import { EINVAL, ENOMEM } from "../../core/errno.ts";
import type { Tracking } from "../../core/registration.ts";
import { register } from "../../core/registration.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { marked } from "../../debug/accesses.ts";
import { shouldFail } from "../../debug/fault-injection.ts";
import { builtin, builtinNode } from "../../fs/builtin.ts";
import { directory, type Inode, symlink } from "../../fs/inode.ts";
import { revokeNode } from "../../fs/removal.ts";
import { attributeFile } from "../../fs/sysfs/attribute-file.ts";
import { sysfsOpsFor } from "../../fs/sysfs/attributes.ts";
import { sysfs_emit } from "../../fs/sysfs/emit.ts";
import { addToSysfs, directoryOf } from "../../fs/sysfs/files.ts";
import { createGroups } from "../../fs/sysfs/groups.ts";
import {
  addKobject,
  kobject_del,
  kobject_get,
  kobject_init,
  kobject_put,
  nameKobject,
  revokeKobject,
} from "../../fs/sysfs/kobject.ts";
import { makePermanent } from "../../fs/sysfs/permanent.ts";
import { type kobj_type, type kobject, kset } from "../../fs/sysfs/types.ts";
import { KOBJ_ADD, sendUevent, synthesizeUevent } from "../../fs/sysfs/uevent.ts";
import { valueFile } from "../../fs/sysfs/value-file.ts";
import { warn } from "../../lib/bug.ts";
import { INIT_LIST_HEAD } from "../../lib/list.ts";
import { SleepLock } from "../../locking/sleep-lock.ts";
import { stringOf } from "../../mm/cstring.ts";
import { disown } from "../../mm/heap.ts";
import { staticVariable } from "../../mm/variable.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { MAJOR, MINOR } from "../char/device-numbers.ts";
import { dev_name, deviceState, kobj_to_dev, requireDevice } from "./accessors.ts";
import { device_attribute } from "./attributes.ts";
import { deferred, findDriver, unbind, unbindByForce } from "./binding.ts";
import { releaseManaged } from "./devres.ts";
import { createNode, describeDevice, isBlockDevice } from "./devtmpfs.ts";
import { dev_err } from "./printk.ts";
import { powerDirectory } from "./runtime-power.ts";
import type { DeviceState, device } from "./types.ts";

for (const path of ["devices/virtual", "dev/char", "dev/block"]) builtin(`/sys/${path}`);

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
export const allDevices = perKernel((): kset => {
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

/** Gives a zeroed device its first reference. From here on, only `put_device` frees it. */
export function device_initialize(dev: device): void {
  const { kobj } = requireDevice(dev);
  kobject_init(kobj, deviceType);
  kobj.kset = allDevices();
  const lock = new SleepLock("a probe or a remove of the device");
  dev.$state = {
    lock,
    managed: [],
    traces: [],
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
  if (dev) yield* call(kobject_put, requireDevice(dev).kobj);
});

/** A class's device goes in a directory named for the class, unless its parent has a class too. */
function classDirectory(dev: device): Inode | undefined {
  const { parent } = dev;
  const name = dev.class?.$state?.name;
  if (name === undefined || parent?.class) return undefined;
  const above = parent ? directoryOf(parent.kobj) : builtinNode("/sys/devices/virtual");
  if (!above) return undefined;
  if (!above.children.has(name)) classDirectories.add(above.add(name, directory()));
  return above.children.get(name);
}

const classDirectories = new WeakSet<Inode>();

/** Such a directory goes with its last device. */
function removeIfUnused(above: Inode | undefined): void {
  if (above && classDirectories.has(above) && above.children.size === 0) above.unlink();
}

function addStandardFiles(dev: device, home: Inode): void {
  const { devt, parent } = dev;
  const subsystem = (dev.bus ?? dev.class)?.$state?.directory;
  const parentHome = parent && dev.class ? directoryOf(parent.kobj) : undefined;
  home.populate = () => {
    if (MAJOR(devt))
      home.add(
        "dev",
        valueFile(() => `${MAJOR(devt)}:${MINOR(devt)}`),
      );
    if (subsystem) home.add("subsystem", symlink(subsystem));
    if (parentHome) home.add("device", symlink(parentHome));
    const uevent = attributeFile({
      mode: 0o644,
      *show(page) {
        const env = { envp: [] };
        if (!subsystem || (yield* describeDevice(dev, env))) return 0;
        return sysfs_emit(page, "%s", env.envp.map((variable) => `${variable}\n`).join(""));
      },
      *store(page, count) {
        const error = yield* synthesizeUevent(dev.kobj, stringOf(page));
        if (error) dev_err(dev, "uevent: failed to send synthetic uevent: %d\n", error);
        return error || count;
      },
    });
    home.add("uevent", uevent);
    home.add("power", powerDirectory());
  };
}

/** Everything between the device's directory and its first probe. */
function* publish(dev: device, state: DeviceState, home: Inode): Blocking<number> {
  const link = (from: Inode, name: string): number => {
    const node = symlink(home);
    state.traces.push(() => revokeNode(node));
    return addToSysfs(from, name, node);
  };
  const { devt } = dev;
  const cls = dev.class?.$state;
  const bus = dev.bus?.$state;
  addStandardFiles(dev, home);
  let error = cls ? link(cls.directory, home.name) : 0;
  for (const groups of [dev.class?.dev_groups, dev.type?.groups, dev.groups, dev.bus?.dev_groups]) {
    if (groups) error ||= yield* createGroups(dev.kobj, groups);
  }
  if (bus) error ||= link(bus.directory.children.get("devices") as Inode, home.name);
  if (MAJOR(devt)) {
    const numbers = builtinNode(isBlockDevice(dev) ? "/sys/dev/block" : "/sys/dev/char");
    error ||= link(numbers, `${MAJOR(devt)}:${MINOR(devt)}`);
    if (!error) state.traces.push(yield* createNode(dev));
  }
  if (error) return error;
  for (const members of [cls?.devices, bus?.devices]) {
    members?.set(state, dev);
    state.traces.push(() => members?.delete(state));
  }
  return 0;
}

function unpublish(state: DeviceState): void {
  state.registration?.end();
  deferred().delete(state);
  for (const undo of state.traces.splice(0).reverse()) undo();
}

/**
 * `device_add` for the kernel's own use: it does not ask `shouldFail`. With no `tracking`, the
 * caller makes a registration of its own, which calls `revokeDevice`.
 */
export function* addDevice(dev: device, tracking?: Omit<Tracking, "what">): Blocking<number> {
  might_sleep();
  const state = deviceState(dev);
  const { kobj, init_name, bus } = dev;
  if (init_name) nameKobject(kobj, "%s", [init_name]);
  else if (!kobj.name && bus?.dev_name) nameKobject(kobj, "%s%u", [bus.dev_name, dev.id]);
  marked(() => (dev.init_name = null));
  if (!kobj.name || (bus && !bus.$state) || (dev.class && !dev.class.$state)) return -EINVAL;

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
      revoke: () => revokeDevice(dev),
    });
  }
  yield* sendUevent(kobj, KOBJ_ADD, []);
  if (bus?.$state?.autoprobe) yield* findDriver(dev);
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

/** Unbinds the device's driver, and removes its node and its files. Its references stay. May sleep. */
export const device_del = exportSymbol(function* (dev: device): Blocking<void> {
  might_sleep();
  const state = deviceState(dev);
  const home = directoryOf(dev.kobj);
  if (!home) return warn(`device "${dev_name(dev)}" is not registered`);
  unpublish(state);
  yield* unbind(dev);
  yield* call(kobject_del, dev.kobj);
  removeIfUnused(home.parent);
});

/** `device_del`, then `put_device`. May sleep. */
export const device_unregister = exportSymbol(function* (dev: device): Blocking<void> {
  yield* call(device_del, dev);
  yield* call(put_device, dev);
});

/** Unbinds the device's driver, if it has one. May sleep. */
export const device_release_driver = exportSymbol((dev: device) => {
  might_sleep();
  return unbind(dev);
});
