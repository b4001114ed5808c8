// Bringing a device and a driver together, and parting them.
import { type Blocking, onBehalfOf, perKernel } from "../../core/context.ts";
import { EBUSY, ENODEV, ENXIO, EPROBE_DEFER } from "../../core/errno.ts";
import { call } from "../../core/symbol.ts";
import { marked } from "../../data/accesses.ts";
import { builtin } from "../../fs/builtin.ts";
import { type Inode, symlink } from "../../fs/inode.ts";
import { revokeNode } from "../../fs/removal.ts";
import { integerResult } from "../../fs/results.ts";
import { directoryOf } from "../../fs/sysfs/files.ts";
import { createGroups, removeGroups } from "../../fs/sysfs/groups.ts";
import { KOBJ_BIND, KOBJ_UNBIND, sendUevent } from "../../fs/sysfs/uevent.ts";
import { textFile } from "../../fs/text-file.ts";
import { peekState } from "../../objects/state.ts";
import { dev_name, dev_set_drvdata, deviceState } from "./accessors.ts";
import { abandonManaged, releaseManaged } from "./devres.ts";
import { dev_crit, dev_err } from "./printk.ts";
import type { DeviceState, DriverState, device } from "./types.ts";

/** The devices whose probe asked to be tried again once something else has been bound. */
export const deferred = perKernel(() => new Map<DeviceState, device>());

/** Asks the bus. One that cannot tell yet has the device tried again later, as a probe can. */
export function* matches(dev: device, { driver, bus }: DriverState): Blocking<boolean> {
  const { match } = bus.bus;
  const verdict = match ? Number(yield* call(match, dev, driver)) : 1;
  if (verdict === -EPROBE_DEFER) deferred().set(deviceState(dev), dev);
  return verdict > 0;
}

function attach(dev: device, home: Inode, driver: DriverState): void {
  const state = deviceState(dev);
  const own = directoryOf(driver.kobj) as Inode;
  state.driver = driver;
  marked(() => (dev.driver = driver.driver));
  state.binding = [own.add(home.name, symlink(home)), home.add("driver", symlink(own))];
}

function detach(dev: device, state: DeviceState): void {
  for (const node of state.binding.splice(0)) revokeNode(node);
  state.driver?.devices.delete(state);
  state.driver = undefined;
  marked(() => (dev.driver = null));
  dev_set_drvdata(dev, null);
}

function* callRemove(dev: device, { driver, bus }: DriverState): Blocking<void> {
  const remove = bus.bus.remove ?? driver.remove;
  if (remove) yield* call(remove, dev);
}

function* callProbe(dev: device, home: Inode, driver: DriverState): Blocking<number> {
  const probe = driver.bus.bus.probe ?? driver.driver.probe;
  const result = probe ? integerResult("probe", yield* call(probe, dev)) : 0;
  if (![0, -EPROBE_DEFER, -ENODEV, -ENXIO].includes(result)) {
    dev_err(dev, "probe with driver %s failed with error %d\n", driver.name, result);
  }
  if (result !== 0) return -Math.abs(result);

  // A forced unbind cannot sleep in `removeGroups`, so it needs a list of what the groups added.
  const before = new Set(home.children.values());
  const error = yield* onBehalfOf(driver.owner, createGroups(dev.kobj, driver.driver.dev_groups));
  if (error) {
    dev_err(dev, "device_add_groups() failed\n");
    yield* callRemove(dev, driver);
  }
  deviceState(dev).binding.push(...[...home.children.values()].filter((node) => !before.has(node)));
  return error;
}

function* probeLocked(dev: device, state: DeviceState, driver: DriverState): Blocking<number> {
  const home = directoryOf(dev.kobj);
  if (!home || !driver.bus.devices.has(state) || !driver.bus.drivers.has(driver)) return -ENODEV;
  if (state.driver) return -EBUSY;
  if (state.managed.length > 0) {
    dev_crit(dev, "Resources present before probing\n");
    return -EBUSY;
  }
  attach(dev, home, driver);
  try {
    const error = yield* callProbe(dev, home, driver);
    if (error === -EPROBE_DEFER) deferred().set(state, dev);
    if (error) {
      yield* releaseManaged(state);
      return error;
    }
    driver.devices.set(state, dev);
  } finally {
    if (!driver.devices.has(state)) unbindByForce(dev, state);
  }
  deferred().delete(state);
  yield* sendUevent(dev.kobj, KOBJ_BIND, []);
  return 0;
}

/** Probes a device with a driver that matches it. Gives 0 or a negative errno. */
export function* bind(dev: device, driver: DriverState): Blocking<number> {
  const state = deviceState(dev);
  const error = yield* state.lock.holding(probeLocked(dev, state, driver));
  if (error) return error;
  // What the deferred devices were waiting for may have been this.
  for (const [waiting, other] of [...deferred()]) {
    if (!waiting.lock.owner && deferred().delete(waiting)) yield* findDriver(other);
  }
  return 0;
}

/** Offers a device to each driver of its bus, until one takes it. */
export function* findDriver(dev: device): Blocking<void> {
  for (const driver of [...(peekState(dev.bus)?.drivers ?? [])]) {
    if (deviceState(dev).driver) return;
    if ((yield* matches(dev, driver)) && (yield* bind(dev, driver)) === 0) return;
  }
}

function* unbindLocked(dev: device, state: DeviceState): Blocking<void> {
  const { driver } = state;
  if (!driver) return;
  try {
    yield* removeGroups(dev.kobj, driver.driver.dev_groups);
    yield* callRemove(dev, driver);
    yield* releaseManaged(state);
  } finally {
    unbindByForce(dev, state);
  }
  yield* sendUevent(dev.kobj, KOBJ_UNBIND, []);
}

/** Runs the driver's `remove`, then gives back its managed resources. */
export function* unbind(dev: device): Blocking<void> {
  const state = deviceState(dev);
  if (state.driver) yield* state.lock.holding(unbindLocked(dev, state));
}

/** Parts a device from its driver without calling the driver. Never sleeps. */
export function unbindByForce(dev: device, state: DeviceState): void {
  if (!state.driver) return;
  abandonManaged(state);
  detach(dev, state);
}

/** Lists in debugfs the devices whose probe is deferred. */
export function initDeferredProbe(): void {
  builtin("/sys/kernel/debug/devices_deferred", () =>
    textFile(() =>
      [...deferred()]
        .map(([{ deferReason = "\n" }, dev]) => `${dev_name(dev)}\t${deferReason}`)
        .join(""),
    ),
  );
}
