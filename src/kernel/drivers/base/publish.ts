// Where a device shows: its files and links in sysfs, its node, and the lists of its class and bus.
import type { Blocking } from "../../core/context.ts";
import { builtin, builtinNode } from "../../fs/builtin.ts";
import { MAJOR, MINOR } from "../../fs/device-numbers.ts";
import { directory, type Inode, symlink } from "../../fs/inode.ts";
import { revokeNode } from "../../fs/removal.ts";
import { attributeFile } from "../../fs/sysfs/attribute-file.ts";
import { sysfs_emit } from "../../fs/sysfs/emit.ts";
import { addToSysfs, directoryOf } from "../../fs/sysfs/files.ts";
import { createGroups } from "../../fs/sysfs/groups.ts";
import { kobject_get } from "../../fs/sysfs/kobject.ts";
import { synthesizeUevent } from "../../fs/sysfs/uevent.ts";
import { lineOn, valueFile } from "../../fs/sysfs/value-file.ts";
import { refcount_dec_not_one } from "../../locking/atomic/refcount.ts";
import { peekState } from "../../objects/state.ts";
import { deferred } from "./binding.ts";
import { createNode, describeDevice, isBlockDevice } from "./devtmpfs.ts";
import { dev_err } from "./printk.ts";
import { powerDirectory } from "./runtime-power.ts";
import type { BusState, ClassState, DeviceState, device } from "./types.ts";

const classDirectories = new WeakSet<Inode>();

/** A class's device goes in a directory named for the class, unless its parent has a class too. */
export function classDirectory(dev: device): Inode | undefined {
  const { parent } = dev;
  const name = peekState(dev.class)?.name;
  if (name === undefined || parent?.class) return undefined;
  const above = parent ? directoryOf(parent.kobj) : builtinNode("/sys/devices/virtual");
  if (!above) return undefined;
  if (!above.children.has(name)) classDirectories.add(above.add(name, directory()));
  return above.children.get(name);
}

/** Such a directory goes with its last device. */
export function removeIfUnused(above: Inode | undefined): void {
  if (above && classDirectories.has(above) && above.children.size === 0) above.unlink();
}

/** Shows the variables that the device's events carry, and sends the event that is written. */
function ueventFile(dev: device, hasEvents: boolean): Inode {
  return attributeFile({
    mode: 0o644,
    *show(page) {
      const env = { envp: [] };
      if (!hasEvents || (yield* describeDevice(dev, env))) return 0;
      return sysfs_emit(page, "%s", env.envp.map((variable) => `${variable}\n`).join(""));
    },
    *store(page, count) {
      const error = yield* synthesizeUevent(dev.kobj, lineOn(page));
      if (error) dev_err(dev, "uevent: failed to send synthetic uevent: %d\n", error);
      return error || count;
    },
  });
}

function addStandardFiles(dev: device, home: Inode): void {
  const { devt, parent } = dev;
  const subsystem = peekState<BusState | ClassState>(dev.bus ?? dev.class)?.directory;
  const parentHome = parent && dev.class ? directoryOf(parent.kobj) : undefined;
  const number = () => `${MAJOR(devt)}:${MINOR(devt)}`;
  home.populate = () => {
    if (MAJOR(devt)) home.add("dev", valueFile(number));
    if (subsystem) home.add("subsystem", symlink(subsystem));
    if (parentHome) home.add("device", symlink(parentHome));
    home.add("uevent", ueventFile(dev, subsystem !== undefined));
    home.add("power", powerDirectory());
  };
}

/** Everything between the device's directory and its first probe. */
export function* publish(dev: device, state: DeviceState, home: Inode): Blocking<number> {
  const link = (from: Inode, name: string): number => {
    const node = symlink(home);
    state.undoSteps.push(() => revokeNode(node));
    return addToSysfs(from, name, node);
  };
  const { devt } = dev;
  const cls = peekState(dev.class);
  const bus = peekState(dev.bus);
  addStandardFiles(dev, home);
  let error = cls ? link(cls.directory, home.name) : 0;
  for (const groups of [dev.class?.dev_groups, dev.type?.groups, dev.groups, dev.bus?.dev_groups]) {
    if (groups) error ||= yield* createGroups(dev.kobj, groups);
  }
  if (bus) error ||= link(bus.directory.children.get("devices") as Inode, home.name);
  if (MAJOR(devt)) {
    const numbers = builtinNode(isBlockDevice(dev) ? "/sys/dev/block" : "/sys/dev/char");
    error ||= link(numbers, `${MAJOR(devt)}:${MINOR(devt)}`);
    if (!error) state.undoSteps.push(yield* createNode(dev));
  }
  if (error) return error;
  for (const members of [cls?.devices, bus?.devices]) {
    members?.set(state, dev);
    state.undoSteps.push(() => members?.delete(state));
  }
  if (cls || bus || dev.parent) {
    // The lists that it is on hold it, so `put_device` alone frees nothing.
    kobject_get(dev.kobj);
    state.undoSteps.push(() => refcount_dec_not_one(dev.kobj.kref.refcount));
  }
  return 0;
}

/** Undoes `publish`, or as much of it as was done. Never sleeps. */
export function unpublish(state: DeviceState): void {
  state.registration?.end();
  deferred().delete(state);
  for (const undo of state.undoSteps.splice(0).reverse()) undo();
}

/** Makes the directories where devices appear. */
export function initDeviceDirectories(): void {
  for (const path of ["devices/virtual", "dev/char", "dev/block"]) builtin(`/sys/${path}`);
}
