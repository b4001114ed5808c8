// Drivers: registering one probes every device on its bus that it suits.
import { type Blocking, running } from "../../core/context.ts";
import { EAGAIN, EBUSY, EINVAL, ENODEV, ENOMEM, EPROBE_DEFER } from "../../core/errno.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import { LOGLEVEL_ERR, LOGLEVEL_WARNING, logLine } from "../../core/log.ts";
import { exportSymbol } from "../../core/symbol.ts";
import { requireTable } from "../../data/table.ts";
import { directory, type Inode, symlink } from "../../fs/inode.ts";
import { publishNode, removeNode, revokeNode } from "../../fs/removal.ts";
import { attributeOf } from "../../fs/sysfs/attributes.ts";
import { addAttribute, adding, directoryOf, removeEntry } from "../../fs/sysfs/files.ts";
import { createGroups } from "../../fs/sysfs/groups.ts";
import { ueventFile } from "../../fs/sysfs/uevent.ts";
import { commandFile } from "../../fs/sysfs/value-file.ts";
import { moduleDirectory } from "../../module/sysfs.ts";
import { register } from "../../objects/registration.ts";
import { peekState, setState } from "../../objects/state.ts";
import { warn } from "../../printk/bug.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import type { driver_attribute } from "./attributes.ts";
import { bind, matches, unbind, unbindByForce } from "./binding.ts";
import { deviceNamed } from "./bus.ts";
import { kobjectFor, nameOf, subjectOperations } from "./subsystem.ts";
import { type DriverState, dev_pm_ops, device_driver } from "./types.ts";

function* bindByName(state: DriverState, name: string): Blocking<number> {
  const dev = deviceNamed(state.bus, name);
  if (!dev || !(yield* matches(dev, state))) return -ENODEV;
  const error = yield* bind(dev, state);
  return error === -EPROBE_DEFER ? -EAGAIN : error;
}

function* unbindByName(state: DriverState, name: string): Blocking<number> {
  const dev = deviceNamed(state.bus, name);
  if (dev?.$state?.driver !== state) return -ENODEV;
  yield* unbind(dev);
  return 0;
}

/** Lists the driver in /sys/module/NAME/drivers, and gives the link. */
function linkFromModule({ owner, bus, name }: DriverState, home: Inode): Inode | undefined {
  const module = owner && moduleDirectory(owner);
  const drivers = module?.children.get("drivers") ?? module?.add("drivers", directory());
  return drivers?.add(`${bus.name}:${name}`, symlink(home));
}

function addStandardFiles(state: DriverState, home: Inode): void {
  const module = state.owner && moduleDirectory(state.owner);
  if (module) publishNode(home, "module", symlink(module));
  const uevent = ueventFile(() => state.kobj);
  publishNode(home, "uevent", uevent);
  if (state.driver.suppress_bind_attrs) return;
  for (const [name, act] of Object.entries({ bind: bindByName, unbind: unbindByName })) {
    const file = commandFile((device) => act(state, device));
    publishNode(home, name, file);
  }
}

function refuse(message: string, error: number): number {
  logLine(LOGLEVEL_ERR, message);
  return error;
}

/** `driver_register`, for a bus whose own call undoes it. */
export function* registerDriver(
  driver: device_driver,
  undo: string,
  busData?: unknown,
): Blocking<number> {
  might_sleep();
  const name = nameOf(driver, "driver");
  const busName = nameOf(driver.bus, "bus");
  requireTable(device_driver, driver);
  if (driver.pm) requireTable(dev_pm_ops, driver.pm);
  const bus = peekState(driver.bus);
  if (!bus) {
    return refuse(
      `Driver '${name}' was unable to register with bus_type '${busName}' because the bus was not initialized.`,
      -EINVAL,
    );
  }
  if ((bus.bus.probe && driver.probe) || (bus.bus.remove && driver.remove)) {
    logLine(LOGLEVEL_WARNING, `Driver '${name}' needs updating - please use bus_type methods`);
  }
  if (shouldFail("registration")) return -ENOMEM;
  const home = directory();
  if (publishNode(bus.directory.children.get("drivers") as Inode, name, home)) {
    return refuse(`Error: Driver '${name}' is already registered, aborting...`, -EBUSY);
  }
  const kobj = kobjectFor(home, subjectOperations(driver));
  const state: DriverState = {
    driver,
    name,
    bus,
    kobj,
    owner: driver.owner ?? running.task.module,
    devices: new Map(),
    busData,
  };
  setState(driver, state);
  bus.drivers.add(state);
  const backLink = linkFromModule(state, home);
  state.registration = register({
    what: `driver "${name}"`,
    undo,
    uses: [driver],
    revoke() {
      bus.drivers.delete(state);
      for (const [own, dev] of [...state.devices]) unbindByForce(dev, own);
      revokeNode(home);
      backLink?.unlink();
      setState(driver, null);
    },
  });
  addStandardFiles(state, home);
  const error =
    (yield* createGroups(kobj, bus.bus.drv_groups)) || (yield* createGroups(kobj, driver.groups));
  if (error) state.registration.revoke();
  else if (bus.autoprobe) yield* probeDevices(state);
  return error;
}

function* probeDevices(state: DriverState): Blocking<void> {
  for (const [own, dev] of state.bus.devices) {
    if (!own.driver && (yield* matches(dev, state))) yield* bind(dev, state);
  }
}

/** Adds a driver to its `bus`. A probe that fails does not fail this. Gives 0 or an errno. May sleep. */
export const driver_register = exportSymbol((driver: device_driver) =>
  registerDriver(driver, "driver_unregister"),
);

/** Unbinds the driver's devices, the last bound first, and removes it. May sleep. */
export const driver_unregister = exportSymbol(function* (driver: device_driver): Blocking<void> {
  might_sleep();
  nameOf(driver, "driver");
  const state = peekState(driver);
  if (!state) return warn("Unexpected driver unregister!");
  state.bus.drivers.delete(state);
  yield* removeNode(directoryOf(state.kobj) as Inode);
  for (const dev of [...state.devices.values()].reverse()) yield* unbind(dev);
  state.registration?.revoke();
});

/** Adds an attribute to a driver's directory. Gives 0, -EEXIST, -EINVAL or -ENOMEM. May sleep. */
export function driver_create_file(driver: device_driver, attr: driver_attribute): number {
  nameOf(driver, "driver");
  const kobj = peekState(driver)?.kobj;
  return kobj
    ? adding(kobj, null, (home) => addAttribute(kobj, home, attr, "driver_remove_file"))
    : -EINVAL;
}

/** Removes a driver's attribute, waiting for any `show` or `store` in progress. May sleep. */
export const driver_remove_file = exportSymbol(function* (
  driver: device_driver,
  attr: driver_attribute,
): Blocking<void> {
  nameOf(driver, "driver");
  const state = peekState(driver);
  if (state) yield* removeEntry(state.kobj, attributeOf(attr).name);
});
