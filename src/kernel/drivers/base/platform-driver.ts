// Registering a platform driver.

import { type Blocking, currentModule } from "../../core/context.ts";
import { ENODEV, ENXIO, EPROBE_DEFER } from "../../core/errno.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { requireTable } from "../../data/table.ts";
import { peekState } from "../../objects/state.ts";
import { driver_unregister, registerDriver } from "./driver.ts";
import {
  idsOf,
  type PlatformDriverState,
  type platform_device,
  platform_driver,
  platformBus,
} from "./platform-bus.ts";
import { dev_warn } from "./printk.ts";
import { nameOf } from "./subsystem.ts";

function registerPlatformDriver(state: PlatformDriverState): Blocking<number> {
  const { driver } = state.driver;
  nameOf(driver, "`driver` member");
  const { id_table } = requireTable(platform_driver, state.driver);
  // Its rows are checked now, at the driver's own line.
  if (id_table) idsOf(id_table);
  driver.bus = platformBus();
  driver.owner = currentModule() ?? null;
  return registerDriver(driver, "platform_driver_unregister", state);
}

/** Adds a driver, and probes each device that it suits. Gives 0, -EBUSY or -ENOMEM. May sleep. */
export const platform_driver_register = exportSymbol((driver: platform_driver) =>
  registerPlatformDriver({ driver, probe: driver.probe }),
);

/** Unbinds the driver's devices, the last bound first, and removes it. May sleep. */
export const platform_driver_unregister = exportSymbol((driver: platform_driver) =>
  call(driver_unregister, driver.driver),
);

/** Adds a driver for the devices that exist now, and no later ones. With none: -ENODEV. May sleep. */
export const platform_driver_probe = exportSymbol(function* (
  driver: platform_driver,
  probe: (pdev: platform_device) => number,
): Blocking<number> {
  driver.probe = probe;
  driver.driver.suppress_bind_attrs = true;
  const probeNow = exportSymbol(function* (pdev: platform_device): Blocking<number> {
    const result = yield* call(probe, pdev);
    if (result !== -EPROBE_DEFER) return result;
    dev_warn(pdev.dev, "probe deferral not supported\n");
    return -ENXIO;
  });
  const state: PlatformDriverState = { driver, probe: probeNow };
  const error = yield* registerPlatformDriver(state);
  state.probe = null;
  if (error || peekState(driver.driver)?.devices.size) return error;
  yield* call(platform_driver_unregister, driver);
  return -ENODEV;
});

/** The init and exit of a module that is one platform driver: spread it into `defineModule`. */
export function module_platform_driver(driver: platform_driver): { init(): number; exit(): void } {
  return {
    init: exportSymbol(() => call(platform_driver_register, driver)),
    exit: exportSymbol(() => call(platform_driver_unregister, driver)),
  };
}
