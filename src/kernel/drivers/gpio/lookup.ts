// Finding a GPIO by its job. The board has no device tree, so a module adds a lookup table.

import { perKernel } from "../../core/context.ts";
import { EINVAL, ENOENT, EPROBE_DEFER } from "../../core/errno.ts";
import { badArgument } from "../../core/exceptions.ts";
import { call } from "../../core/symbol.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { ERR_PTR, type ErrPtr, IS_ERR, PTR_ERR } from "../../data/error-pointer.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import { isPointer } from "../../data/pointer.ts";
import { charp } from "../../data/reference.ts";
import { u16, uint, ulong } from "../../data/scalar.ts";
import { array } from "../../data/struct.ts";
import { requireTable, rowsOf } from "../../data/table.ts";
import { GPIO_LINES } from "../../irq/line.ts";
import { list_head } from "../../lib/lists/list-links.ts";
import { type Registration, register } from "../../objects/registration.ts";
import { attached, peekState, type Stateful, setState } from "../../objects/state.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { dev_name } from "../base/accessors.ts";
import { manage, unmanage } from "../base/devres.ts";
import { dev_err, dev_warn } from "../base/printk.ts";
import type { device } from "../base/types.ts";
import {
  type gpio_desc,
  gpiod_direction_input,
  gpiod_direction_output,
  gpiod_put,
} from "./consumer.ts";
import { type Pin, pinNumbered } from "./pin.ts";

/** In a lookup: the value 1 is the high level. */
export const GPIO_ACTIVE_HIGH: number = 0;
/** In a lookup: the value 1 is the low level. */
export const GPIO_ACTIVE_LOW: number = 1;

const CHIP = "board";

const SET_DIRECTION = 1;
const OUTPUT = 2;
const HIGH = 4;
/** For `gpiod_get`: leave the direction as it is. */
export const GPIOD_ASIS: number = 0;
/** For `gpiod_get`: make it an input. */
export const GPIOD_IN: number = SET_DIRECTION;
/** For `gpiod_get`: make it an output with the value 0. */
export const GPIOD_OUT_LOW: number = SET_DIRECTION | OUTPUT;
/** For `gpiod_get`: make it an output with the value 1. */
export const GPIOD_OUT_HIGH: number = SET_DIRECTION | OUTPUT | HIGH;

/** Which line does one job for a device. */
export interface gpiod_lookup {
  /** The chip's label, which here is "board". */
  key: string;
  chip_hwnum: number;
  con_id: string | null;
  idx: number;
  flags: number;
}
export const gpiod_lookup = kernelStruct<gpiod_lookup>(
  "struct gpiod_lookup",
  40,
  {
    key: charp,
    chip_hwnum: u16,
    con_id: charp,
    idx: uint,
    flags: ulong,
  },
  { values: "literals" },
);

/** The GPIOs of the device named `dev_id`, or with null, of callers that have no device. */
export interface gpiod_lookup_table extends Stateful<Registration> {
  dev_id?: string | null;
  table: readonly (Partial<gpiod_lookup> | null)[];
}
export const gpiod_lookup_table = kernelStruct<gpiod_lookup_table>(
  "struct gpiod_lookup_table",
  24,
  {
    list: list_head,
    dev_id: charp,
    table: array(gpiod_lookup),
    $state: attached<NonNullable<gpiod_lookup_table["$state"]>>(),
  },
  { values: "literals" },
);

/** A lookup for one of several lines with the same job. */
export function GPIO_LOOKUP_IDX(
  key: string,
  chip_hwnum: number,
  con_id: string | null,
  idx: number,
  flags: number,
): gpiod_lookup {
  return { key, chip_hwnum, con_id, idx, flags };
}

/** An entry of a lookup table: `GPIO_LOOKUP("board", 4, "led", GPIO_ACTIVE_HIGH)`. */
export function GPIO_LOOKUP(
  key: string,
  line: number,
  con_id: string | null,
  flags: number,
): gpiod_lookup {
  return GPIO_LOOKUP_IDX(key, line, con_id, 0, flags);
}

const tables = perKernel(() => new Set<gpiod_lookup_table>());

/** Tells `gpiod_get` which lines a device has. May sleep. */
export function gpiod_add_lookup_table(table: gpiod_lookup_table): void {
  might_sleep();
  const { table: rows } = requireTable(gpiod_lookup_table, table);
  if (!Array.isArray(rows) && !isPointer(rows)) {
    badArgument("its `table` must be a list of GPIO_LOOKUP(...)");
  }
  gpiod_remove_lookup_table(table);
  const revoke = () => tables().delete(table);
  tables().add(table);
  setState(
    table,
    register({ what: "a GPIO lookup table", undo: "gpiod_remove_lookup_table", revoke }),
  );
}

/** Undoes `gpiod_add_lookup_table`. */
export function gpiod_remove_lookup_table(table: gpiod_lookup_table): void {
  peekState(table)?.revoke();
}

type Device = device | null;
type ConnectionId = CString | null;

function nameOrNull(name: CString | null | undefined): string | null {
  return name === null || name === undefined ? null : stringOf(name);
}

/** Only the first table for the device counts. An entry with no job does any. */
function findEntry(
  dev: Device,
  con_id: ConnectionId,
  index: number,
): Partial<gpiod_lookup> | undefined {
  const name = dev ? dev_name(dev) : null;
  const lookups = [...tables()].find(({ dev_id }) => nameOrNull(dev_id) === name);
  return rowsOf(gpiod_lookup, lookups?.table ?? [], ({ key }) => !key).find(
    (entry) =>
      (entry.idx ?? 0) === index &&
      (!entry.con_id || stringOf(entry.con_id) === nameOrNull(con_id)),
  );
}

/** As `gpiod_get`, for one of several lines with the same job. May sleep. */
export function gpiod_get_index(
  dev: Device,
  con_id: ConnectionId,
  index: number,
  flags: number,
): gpio_desc | ErrPtr {
  might_sleep();
  const entry = findEntry(dev, con_id, index);
  if (!entry) return ERR_PTR(-ENOENT);
  const { key, chip_hwnum: line = 0 } = entry;
  if (nameOrNull(key) !== CHIP) {
    dev_warn(dev, "cannot find GPIO chip %s, deferring\n", key);
    return ERR_PTR(-EPROBE_DEFER);
  }
  const pin = pinNumbered(line);
  if (!pin) {
    const format = "requested GPIO %u (%u) is out of range [0..%u] for chip %s\n";
    dev_err(dev, format, index, line, GPIO_LINES - 1, CHIP);
    return ERR_PTR(-EINVAL);
  }
  const error = pin.request(nameOrNull(con_id) ?? (dev ? dev_name(dev) : "?"), "gpiod_put");
  if (error) return ERR_PTR(error);
  pin.activeLow = ((entry.flags ?? 0) & GPIO_ACTIVE_LOW) !== 0;
  if (flags & OUTPUT) gpiod_direction_output(pin, flags & HIGH);
  else if (flags & SET_DIRECTION) gpiod_direction_input(pin);
  return pin;
}

/**
 * Requests the line that does the job `con_id` for a device, as a lookup table says. Fails with
 * ERR_PTR of -ENOENT if none does, -EBUSY, -EINVAL, -ENOMEM or -EPROBE_DEFER. May sleep.
 */
export function gpiod_get(dev: Device, con_id: ConnectionId, flags: number): gpio_desc | ErrPtr {
  return gpiod_get_index(dev, con_id, 0, flags);
}

function optional<Args extends unknown[]>(get: (...args: Args) => gpio_desc | ErrPtr) {
  return (...args: Args): gpio_desc | ErrPtr | null => {
    const desc = get(...args);
    return IS_ERR(desc) && PTR_ERR(desc) === -ENOENT ? null : desc;
  };
}

/** Has the line freed when the driver is unbound. */
export function managePin(dev: device, pin: Pin): void {
  const registration = pin.claim?.registration;
  manage(dev, {
    keys: [pin],
    release: () => call(gpiod_put, pin),
    abandon: () => registration?.revoke(),
  });
}

/** `gpiod_get_index`, undone when the driver is unbound. May sleep. */
export function devm_gpiod_get_index(
  dev: device,
  con_id: ConnectionId,
  index: number,
  flags: number,
): gpio_desc | ErrPtr {
  const desc = gpiod_get_index(dev, con_id, index, flags);
  if (!IS_ERR(desc)) managePin(dev, desc);
  return desc;
}

/** `gpiod_get`, undone when the driver is unbound. May sleep. */
export function devm_gpiod_get(
  dev: device,
  con_id: ConnectionId,
  flags: number,
): gpio_desc | ErrPtr {
  return devm_gpiod_get_index(dev, con_id, 0, flags);
}

/** As `gpiod_get`, but gives null if no line does the job. May sleep. */
export const gpiod_get_optional = optional(gpiod_get);
/** As `gpiod_get_index`, but gives null if no line does the job. May sleep. */
export const gpiod_get_index_optional = optional(gpiod_get_index);
/** As `devm_gpiod_get`, but gives null if no line does the job. May sleep. */
export const devm_gpiod_get_optional = optional(devm_gpiod_get);

/** Gives back a managed line early. May sleep. */
export function devm_gpiod_put(dev: device, desc: gpio_desc): void {
  unmanage(dev, desc)?.abandon?.();
}
