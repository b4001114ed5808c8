// Managed resources: what a driver takes through `devm_` calls is given back for it, newest first,
// when its probe fails or it is unbound.

import type { Blocking } from "../../core/context.ts";
import { ENOMEM } from "../../core/errno.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import { FREED_WHILE_IN_USE } from "../../core/findings.ts";
import { here, report } from "../../core/report.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { origin } from "../../data/bad-access.ts";
import type { BlockUser } from "../../data/block.ts";
import { type Pointer, type Ptr, samePointer } from "../../data/pointer.ts";
import type { u8 } from "../../data/scalar.ts";
import { kasprintf, kmemdup, kstrdup } from "../../mm/duplicate.ts";
import { disown, ZERO_OR_NULL_PTR } from "../../mm/heap.ts";
import { kcalloc, kfree, kmalloc, kmalloc_array, kzalloc } from "../../mm/slab.ts";
import { requireFunction } from "../../objects/arguments.ts";
import { warn } from "../../printk/bug.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { deviceState } from "./accessors.ts";
import type { DeviceState, device, ManagedResource } from "./types.ts";

/** The body of every `devm_` function, once it has got what it was asked for. */
export function manage(dev: device, resource: ManagedResource): void {
  deviceState(dev).managed.push(resource);
}

/** `manage`, for a resource that can be given back without sleeping or calling the driver. */
export function manageUndo(dev: device, key: unknown, undo: () => void): void {
  manage(dev, { keys: [key], release: () => call(undo), abandon: undo });
}

/** Takes back the newest resource with these keys, without releasing it. It warns if there is none. */
export function unmanage(dev: device, ...keys: unknown[]): ManagedResource | undefined {
  const { managed } = deviceState(dev);
  const index = managed.findLastIndex((resource) =>
    keys.every((key, i) => samePointer(key, resource.keys[i])),
  );
  if (index >= 0) return managed.splice(index, 1)[0];
  warn("the device manages no such resource");
  return undefined;
}

export function* releaseManaged({ managed }: DeviceState): Blocking<void> {
  for (let resource = managed.pop(); resource; resource = managed.pop()) yield* resource.release();
}

export function abandonManaged({ managed }: DeviceState): void {
  for (const resource of managed.splice(0).reverse()) resource.abandon?.();
}

type Bytes = Ptr<typeof u8>;

function manageMemory(dev: device, memory: Bytes): void {
  const block = memory.$block;
  const watcher: BlockUser = {
    memoryFreed() {
      report(FREED_WHILE_IN_USE, {
        message: `${block.describe()} was freed by hand, but its device is going to free it too`,
        sites: [here("freed here"), origin(block)],
        help: "Leave memory from a devm_ call to the device, or free it early with devm_kfree().",
      });
    },
  };
  function free(): void {
    block.removeUser(watcher);
    if (!block.freed) kfree(memory);
  }
  block.addUser(watcher);
  disown(memory);
  manageUndo(dev, memory, free);
}

function managed<Args extends unknown[]>(allocate: (...args: Args) => Bytes | null) {
  return (dev: device, ...args: Args): Bytes | null => {
    deviceState(dev);
    const memory = allocate(...args);
    if (memory && !ZERO_OR_NULL_PTR(memory)) manageMemory(dev, memory);
    return memory;
  };
}

/** `kmalloc`, freed when the driver is unbound. May sleep, depending on the flags. */
export const devm_kmalloc = managed(kmalloc);
/** `kzalloc`, freed when the driver is unbound. May sleep, depending on the flags. */
export const devm_kzalloc = managed(kzalloc);
/** `kmalloc_array`, freed when the driver is unbound. May sleep, depending on the flags. */
export const devm_kmalloc_array = managed(kmalloc_array);
/** `kcalloc`, freed when the driver is unbound. May sleep, depending on the flags. */
export const devm_kcalloc = managed(kcalloc);
/** `kstrdup`, freed when the driver is unbound. May sleep, depending on the flags. */
export const devm_kstrdup = managed(kstrdup);
/** `kmemdup`, freed when the driver is unbound. May sleep, depending on the flags. */
export const devm_kmemdup = managed(kmemdup);
/** `kasprintf`, freed when the driver is unbound. May sleep, depending on the flags. */
export const devm_kasprintf = managed(kasprintf);

/** Frees managed memory early. */
export function devm_kfree(dev: device, memory: Pointer | null): void {
  if (!ZERO_OR_NULL_PTR(memory)) unmanage(dev, memory)?.abandon?.();
}

/** Has `action(data)` run when the driver is unbound. Gives 0 or -ENOMEM. May sleep. */
export function devm_add_action<Data>(
  dev: device,
  action: (data: Data) => unknown,
  data: Data,
): number {
  might_sleep();
  requireFunction(action, "the action");
  if (shouldFail("allocation")) return -ENOMEM;
  manage(dev, { keys: [action, data], release: () => call(action, data) });
  return 0;
}

/** As `devm_add_action`, but if that fails it runs the action at once. May sleep. */
export const devm_add_action_or_reset = exportSymbol(function* <Data>(
  dev: device,
  action: (data: Data) => unknown,
  data: Data,
): Blocking<number> {
  const error = devm_add_action(dev, action, data);
  if (error) yield* call(action, data);
  return error;
});

/** Drops an action without running it. */
export function devm_remove_action<Data>(
  dev: device,
  action: (data: Data) => unknown,
  data: Data,
): void {
  unmanage(dev, action, data);
}

/** Runs an action now, and drops it. May sleep. */
export const devm_release_action = exportSymbol(function* <Data>(
  dev: device,
  action: (data: Data) => unknown,
  data: Data,
): Blocking<void> {
  const resource = unmanage(dev, action, data);
  if (resource) yield* resource.release();
});

/** Marks where a group of managed resources starts. Gives the group's id, or null. May sleep. */
export function devres_open_group(dev: device, id: unknown, _flags: number): unknown {
  might_sleep();
  if (shouldFail("allocation")) return null;
  const group = id ?? {};
  manage(dev, { keys: [devres_open_group, group], *release() {} });
  return group;
}

/** The keys of a group's mark. A null id stands for the latest group. */
function groupKeys(id: unknown): unknown[] {
  return id === null ? [devres_open_group] : [devres_open_group, id];
}

/** Drops a group's mark, and keeps its resources. */
export function devres_remove_group(dev: device, id: unknown): void {
  unmanage(dev, ...groupKeys(id));
}

/** Releases all that the device has come to manage since the mark, and gives how many. May sleep. */
export const devres_release_group = exportSymbol(function* (
  dev: device,
  id: unknown,
): Blocking<number> {
  const { managed } = deviceState(dev);
  // An unbind may have released everything already, and the mark with it.
  if (managed.length === 0) return 0;
  const before = [...managed];
  const mark = unmanage(dev, ...groupKeys(id));
  const members = mark ? managed.splice(before.indexOf(mark)) : [];
  for (const resource of members.reverse()) yield* resource.release();
  return members.filter(({ keys }) => keys[0] !== devres_open_group).length;
});
