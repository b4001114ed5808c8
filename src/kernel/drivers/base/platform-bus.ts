// The platform bus: devices that cannot announce themselves, matched to drivers by name.

import { type Blocking, perKernel } from "../../core/context.ts";
import { ENXIO } from "../../core/errno.ts";
import { call, exportSymbol, liveValue } from "../../core/symbol.ts";
import type { VoidPointer } from "../../core/void-pointer.ts";
import { marked } from "../../data/accesses.ts";
import { container_of, requireStruct } from "../../data/cast.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { kernelStruct, pointerMembers } from "../../data/kernel-struct.ts";
import type { Pointer } from "../../data/pointer.ts";
import { ptr } from "../../data/reference.ts";
import { bool, char, int, u32, u64, ulong } from "../../data/scalar.ts";
import { array } from "../../data/struct.ts";
import { type NullTerminated, rowsOf } from "../../data/table.ts";
import { builtin, builtinNode } from "../../fs/builtin.ts";
import type { Page } from "../../fs/sysfs/attribute-file.ts";
import { sysfs_emit } from "../../fs/sysfs/emit.ts";
import { add_uevent_var } from "../../fs/sysfs/uevent.ts";
import { peekState } from "../../objects/state.ts";
import { BUS_FILES, setUpBus } from "./bus.ts";
import type { resource } from "./resource.ts";
import { type bus_type, device, device_driver } from "./types.ts";

/** A row of a driver's table: a device name that it suits, and what it wants to know of that model. */
export interface platform_device_id {
  name?: CString;
  driver_data?: VoidPointer;
}
export const platform_device_id = kernelStruct<platform_device_id>(
  "struct platform_device_id",
  32,
  {
    name: array(char, 20),
    driver_data: ulong,
  },
  { values: "literals" },
);

/** A plain array of resources, or one in kernel memory. */
export type Resources = { readonly [index: number]: resource };

/** A device on the platform bus. One that a module declares needs a `dev.release`. */
export const platform_device = kernelStruct("struct platform_device", 840, {
  name: ptr<CString>(),
  id: int,
  id_auto: bool,
  dev: device,
  platform_dma_mask: u64,
  num_resources: u32,
  resource: ptr<Resources | null>(),
  id_entry: ptr<platform_device_id | null>(),
  driver_override: ptr<CString | null>(),
});
export interface platform_device extends Pointer {
  readonly [index: number]: VoidPointer;
  name: CString;
  /** Tells apart devices of one name: see PLATFORM_DEVID_NONE and PLATFORM_DEVID_AUTO. */
  id: number;
  id_auto: boolean;
  dev: device;
  platform_dma_mask: bigint;
  num_resources: number;
  resource: Resources | null;
  id_entry: platform_device_id | null;
  /** The name of the only driver that it suits, whatever its own name is. */
  driver_override: CString | null;
}

type IdTable = NullTerminated<platform_device_id> | null;

/** A driver on the platform bus. An object literal serves as well. */
export const platform_driver = kernelStruct("struct platform_driver", 208, {
  probe: ptr<((pdev: platform_device) => number) | null>(),
  remove: ptr<((pdev: platform_device) => void) | null>(),
  remove_new: ptr<((pdev: platform_device) => void) | null>(),
  shutdown: ptr<((pdev: platform_device) => void) | null>(),
  ...pointerMembers("suspend", "resume"),
  driver: device_driver,
  id_table: ptr<IdTable>(),
  prevent_deferred_probe: bool,
  driver_managed_dma: bool,
});
export interface platform_driver {
  /** Gives 0 to take the device, -ENODEV to pass, or -EPROBE_DEFER to be asked again later. */
  probe?: ((pdev: platform_device) => number) | null;
  remove?: ((pdev: platform_device) => void) | null;
  /** Another name for `remove`. */
  remove_new?: ((pdev: platform_device) => void) | null;
  /** For when the machine powers off, which `kmod halt` does without telling drivers. */
  shutdown?: ((pdev: platform_device) => void) | null;
  driver: device_driver;
  /** The names that it suits. Without a table, that is the driver's own name. */
  id_table?: IdTable;
}

export interface PlatformDriverState {
  readonly driver: platform_driver;
  /** Null once `platform_driver_probe` has closed it to new devices. */
  probe: platform_driver["probe"];
}

export function platformDriverOf(driver: device_driver | null): PlatformDriverState | undefined {
  return peekState(driver)?.busData as PlatformDriverState | undefined;
}

export function requirePlatformDevice(pdev: platform_device): platform_device {
  return requireStruct(platform_device, pdev);
}

/** The platform device that a device is embedded in. */
export function to_platform_device(dev: device): platform_device {
  return container_of(dev, platform_device, "dev");
}

function nameOfDevice(dev: device): string {
  return stringOf(to_platform_device(dev).name);
}

function overrideOf(dev: device): CString | null {
  return marked(() => to_platform_device(dev).driver_override);
}

export function idsOf(table: NullTerminated<platform_device_id>): platform_device_id[] {
  return rowsOf(platform_device_id, table, ({ name }) => !name || stringOf(name) === "");
}

function match(dev: device, driver: device_driver): boolean {
  const override = overrideOf(dev);
  if (override) return stringOf(override) === stringOf(driver.name);
  const table = platformDriverOf(driver)?.driver.id_table;
  if (!table) return nameOfDevice(dev) === stringOf(driver.name);
  const row = idsOf(table).find(({ name }) => stringOf(name ?? "") === nameOfDevice(dev));
  if (row) marked(() => (to_platform_device(dev).id_entry = row));
  return row !== undefined;
}

const modalias = {
  attr: { name: "modalias", mode: 0o444 },
  show: (dev: device, _: unknown, buf: Page): number =>
    sysfs_emit(buf, "platform:%s\n", nameOfDevice(dev)),
};

const driverOverride = {
  attr: { name: "driver_override", mode: 0o644 },
  show: (dev: device, _: unknown, buf: Page): number => sysfs_emit(buf, "%s\n", overrideOf(dev)),
  store(dev: device, _: unknown, buf: Page, count: number): number {
    const [name] = stringOf(buf).split("\n");
    marked(() => (to_platform_device(dev).driver_override = name || null));
    return count;
  },
};

export const platformBus = perKernel((): bus_type => {
  const bus: bus_type = {
    name: "platform",
    dev_groups: [{ attrs: [modalias, driverOverride] }],
    match,
    uevent: (dev, env) => add_uevent_var(env, "MODALIAS=platform:%s", nameOfDevice(dev)),
    probe: exportSymbol(function* (dev: device): Blocking<number> {
      const state = platformDriverOf(dev.driver);
      if (state?.probe) return yield* call(state.probe, to_platform_device(dev));
      return state?.driver.probe ? -ENXIO : 0;
    }),
    remove: exportSymbol(function* (dev: device): Blocking<void> {
      const driver = platformDriverOf(dev.driver)?.driver;
      const remove = driver?.remove ?? driver?.remove_new;
      if (remove) yield* call(remove, to_platform_device(dev));
    }),
  };
  setUpBus(bus, "platform", builtinNode("/sys/bus/platform"));
  return bus;
});

/** The platform bus itself. */
export const platform_bus_type = liveValue(platformBus);

/** Makes the platform bus's files. */
export function initPlatformBus(): void {
  for (const [name, create] of BUS_FILES) {
    builtin(`/sys/bus/platform/${name}`, () => create(platformBus));
  }
  for (const path of ["bus/platform/devices", "bus/platform/drivers", "devices/platform"])
    builtin(`/sys/${path}`);
}
