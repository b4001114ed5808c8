// Buses, and the drivers on them.
import type { Blocking } from "../../core/context.ts";
import { EINVAL, ENODEV, ENOMEM } from "../../core/errno.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import { exportSymbol } from "../../core/symbol.ts";
import { requireTable } from "../../data/table.ts";
import { builtin, builtinNode } from "../../fs/builtin.ts";
import { directory, type Inode } from "../../fs/inode.ts";
import { publishNode, removeNode, revokeNode } from "../../fs/removal.ts";
import { attributeOf } from "../../fs/sysfs/attributes.ts";
import { addAttribute, adding, addToSysfs, removeEntry } from "../../fs/sysfs/files.ts";
import { createGroups } from "../../fs/sysfs/groups.ts";
import { logFailedAdd } from "../../fs/sysfs/kobject.ts";
import type { kobject } from "../../fs/sysfs/types.ts";
import { ueventFile } from "../../fs/sysfs/uevent.ts";
import { commandFile, settingFile } from "../../fs/sysfs/value-file.ts";
import { register } from "../../objects/registration.ts";
import { peekState, setState } from "../../objects/state.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { dev_name } from "./accessors.ts";
import type { bus_attribute } from "./attributes.ts";
import { findDriver } from "./binding.ts";
import { kobjectFor, nameOf, subjectOperations, visitDevices } from "./subsystem.ts";
import { type BusState, bus_type, type device } from "./types.ts";

/** Gives a bus its state, and its directory the entries that every bus has. */
export function setUpBus(bus: bus_type, name: string, home: Inode): BusState {
  const state: BusState = {
    bus,
    name,
    directory: home,
    devices: new Map(),
    drivers: new Set(),
    autoprobe: true,
  };
  setState(bus, state);
  for (const list of ["devices", "drivers"])
    if (!home.children.has(list)) home.add(list, directory());
  return state;
}

function busKobject(bus: bus_type): kobject | null {
  nameOf(bus, "bus");
  const state = peekState(bus);
  return state ? kobjectFor(state.directory, subjectOperations(bus)) : null;
}

function* probeByName(bus: bus_type, name: string): Blocking<number> {
  const state = peekState(bus);
  const dev = state && deviceNamed(state, name);
  if (dev) yield* findDriver(dev);
  return dev ? 0 : -ENODEV;
}

function setAutoprobe(bus: bus_type, line: string): number {
  const state = peekState(bus);
  if (state) state.autoprobe = !line.startsWith("0");
  return 0;
}

/** The files that every bus has. They take a getter, as the platform bus is made on first use. */
export const BUS_FILES: [name: string, create: (bus: () => bus_type) => Inode][] = [
  ["drivers_probe", (bus) => commandFile((name) => probeByName(bus(), name))],
  [
    "drivers_autoprobe",
    (bus) =>
      settingFile(
        () => Number(peekState(bus())?.autoprobe),
        (line) => setAutoprobe(bus(), line),
      ),
  ],
  ["uevent", (bus) => ueventFile(() => busKobject(bus()) as kobject)],
];

/** Makes /sys/bus/NAME. Gives 0, -EEXIST or -ENOMEM. May sleep. */
export const bus_register = exportSymbol(function* (bus: bus_type): Blocking<number> {
  might_sleep();
  const name = nameOf(bus, "bus");
  requireTable(bus_type, bus);
  if (shouldFail("registration")) return -ENOMEM;
  const home = directory();
  const taken = addToSysfs(builtinNode("/sys/bus"), name, home);
  if (taken) return logFailedAdd(name, taken);
  const state = setUpBus(bus, name, home);
  const self = () => bus;
  for (const [file, create] of BUS_FILES) publishNode(home, file, create(self));
  state.registration = register({
    what: `bus "${name}"`,
    undo: "bus_unregister",
    uses: [bus],
    revoke() {
      revokeNode(home);
      setState(bus, null);
    },
  });
  const error = yield* createGroups(busKobject(bus) as kobject, bus.bus_groups);
  if (error) state.registration.revoke();
  return error;
});

/** Removes a bus, after its devices and drivers have gone. May sleep. */
export const bus_unregister = exportSymbol(function* (bus: bus_type): Blocking<void> {
  nameOf(bus, "bus");
  const state = peekState(bus);
  if (!state?.registration) return;
  yield* removeNode(state.directory);
  state.registration.revoke();
});

/** Calls `visit` on each device after `start`, until it gives non-zero, and gives that. May sleep. */
export const bus_for_each_dev = exportSymbol(function* <Data>(
  bus: bus_type,
  start: device | null,
  data: Data,
  visit: (dev: device, data: Data) => number,
): Blocking<number> {
  nameOf(bus, "bus");
  const state = peekState(bus);
  return state ? yield* visitDevices(state, start, data, visit) : -EINVAL;
});

/** Adds an attribute to a bus's directory. Gives 0, -EEXIST, -EINVAL or -ENOMEM. May sleep. */
export function bus_create_file(bus: bus_type, attr: bus_attribute): number {
  const kobj = busKobject(bus);
  return adding(kobj, null, (home) => addAttribute(kobj as kobject, home, attr, "bus_remove_file"));
}

/** Removes a bus's attribute, waiting for any `show` or `store` in progress. May sleep. */
export const bus_remove_file = exportSymbol(function* (
  bus: bus_type,
  attr: bus_attribute,
): Blocking<void> {
  const kobj = busKobject(bus);
  if (kobj) yield* removeEntry(kobj, attributeOf(attr).name);
});

export function deviceNamed(bus: BusState, name: string): device | undefined {
  return [...bus.devices.values()].find((dev) => dev_name(dev) === name);
}

/** Makes /sys/bus. */
export function initBuses(): void {
  builtin("/sys/bus");
}
