// What a class, a bus and a driver have in common: a directory, whose attributes are about them.

import type { Blocking } from "../../core/context.ts";
import { EIO } from "../../core/errno.ts";
import { badArgument, nullArgument } from "../../core/exceptions.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { cast, describeValue } from "../../data/cast.ts";
import { stringOf } from "../../data/cstring.ts";
import { IS_ERR } from "../../data/error-pointer.ts";
import { type Pointer, samePointer } from "../../data/pointer.ts";
import { staticVariable } from "../../data/variable.ts";
import type { Inode } from "../../fs/inode.ts";
import type { Page } from "../../fs/sysfs/attribute-file.ts";
import { makePermanent } from "../../fs/sysfs/permanent.ts";
import type { attribute, sysfs_ops } from "../../fs/sysfs/types.ts";
import { kobject } from "../../fs/sysfs/types.ts";
import { bus_attribute } from "./attributes.ts";
import type { DeviceState, device } from "./types.ts";

/** Checks a class, a bus or a driver that a module has passed, and gives its name. */
export function nameOf(subject: unknown, what: string): string {
  if (subject === null || subject === undefined) nullArgument();
  if (IS_ERR(subject)) (subject as never as Pointer).$check(0, 8, false);
  const name = typeof subject === "object" ? (subject as { name?: string }).name : undefined;
  return name
    ? stringOf(name)
    : badArgument(`expected a ${what} with a name, but got ${describeValue(subject)}`);
}

/** A kobject through which attributes can be added to a directory that is managed by other means. */
export function kobjectFor(directory: Inode, operations: sysfs_ops): kobject {
  const kobj = staticVariable(kobject, { name: directory.name, ktype: { sysfs_ops: operations } });
  kobj.$block.owner = undefined;
  kobj.$block.accessHistory = null;
  makePermanent(kobj, directory);
  return kobj;
}

/** The `sysfs_ops` for a bus's or a driver's attributes, whose methods get `subject` first. */
export function subjectOperations(subject: object): sysfs_ops {
  return {
    show: exportSymbol(function* (_: kobject, attr: attribute, buf: Page): Blocking<number> {
      const { show } = cast(bus_attribute, attr);
      return show ? yield* call(show, subject as never, buf) : -EIO;
    }),
    store: exportSymbol(function* (_: kobject, attr: attribute, buf: Page, count: number) {
      const { store } = cast(bus_attribute, attr);
      return store ? yield* call(store, subject as never, buf, count) : -EIO;
    }),
  };
}

/** A class, a bus or a driver, as a list of devices. */
interface Members {
  readonly devices: Map<DeviceState, device>;
}

/** With a null `start`, all of them. */
export function devicesAfter({ devices }: Members, start: device | null): [DeviceState, device][] {
  const all = [...devices];
  return all.slice(all.findIndex(([, dev]) => samePointer(dev, start)) + 1);
}

/** Calls `visit` on each member after `start`, until it gives non-zero, and gives that. */
export function* visitDevices<Data>(
  members: Members,
  start: device | null,
  data: Data,
  visit: (dev: device, data: Data) => number | boolean,
): Blocking<number> {
  for (const [state, dev] of devicesAfter(members, start)) {
    const result = members.devices.has(state) && (yield* call(visit, dev, data));
    if (result) return Number(result);
  }
  return 0;
}
