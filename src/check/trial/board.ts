// A platform driver does nothing until a device turns up. If its module brings none, the board does.

import { call } from "../../kernel/core/symbol.ts";
import { stringOf } from "../../kernel/data/cstring.ts";
import { itemsOf } from "../../kernel/data/table.ts";
import { platformBus, platformDriverOf } from "../../kernel/drivers/base/platform-bus.ts";
import { platform_device_register_simple } from "../../kernel/drivers/base/platform-device.ts";
import { DEFINE_RES_IRQ } from "../../kernel/drivers/base/resource.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { peekState } from "../../kernel/objects/state.ts";
import type { CompiledModule } from "../../loader/compile.ts";
import { hasMember, uses } from "../facts.ts";

/** The last of the board's own lines, and the least likely to be asked for by number. */
const LAST_IRQ = 79;
const MAX_DEVICES = 4;
const USES_PLATFORM_BUS = /^(?:module_platform_driver|_*platform_driver_register)$/;
/** Nobody can guess what registers or platform data hold, and a driver may well trust them. */
const NEEDS_ITS_OWN_BOARD =
  /platdata|ioremap|^IORESOURCE_(?:MEM|IO)$|^platform_device_(?:register|alloc)/;

/** The names of the devices that the module's drivers wait for. Call this inside `Kernel.enter`. */
export function missingDevices(image: CompiledModule): string[] {
  const needsBoard = uses(image, NEEDS_ITS_OWN_BOARD) || hasMember(image, "platform_data");
  if (!uses(image, USES_PLATFORM_BUS) || needsBoard) return [];
  const bus = peekState(platformBus());
  if (!bus || bus.devices.size > 0) return [];
  const names = [...bus.drivers].flatMap((state) => {
    const table = platformDriverOf(state.driver)?.driver.id_table;
    return table ? itemsOf(table).flatMap(({ name }) => (name ? stringOf(name) : [])) : state.name;
  });
  return [...new Set(names)].slice(0, MAX_DEVICES);
}

/** Adds a device of each name, with an interrupt and nothing else. */
export function plugIn(kernel: Kernel, names: readonly string[]): void {
  function* describeBoard() {
    for (const [id, name] of names.entries()) {
      yield* call(platform_device_register_simple, name, id, [DEFINE_RES_IRQ(LAST_IRQ - id)], 1);
    }
  }
  kernel.enter(() => kernel.scheduler.spawn({ comm: "board", kind: "kthread" }, describeBoard()));
}

/** Whether each of a module's platform drivers has a device. Call this inside `Kernel.enter`. */
export function bindingsOf(module: string): [driver: string, bound: boolean][] {
  const drivers = [...(peekState(platformBus())?.drivers ?? [])];
  return drivers
    .filter(({ owner }) => (owner?.name ?? module) === module)
    .map(({ name, devices }) => [name, devices.size > 0]);
}
