// Character devices: from the number in a node to a driver's file operations.

import { type Blocking, perKernel } from "../../core/context.ts";
import { EBUSY, ENOMEM, ENXIO } from "../../core/errno.ts";
import { badArgument } from "../../core/exceptions.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import type { Module } from "../../core/module.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { acquire, marked, release } from "../../data/accesses.ts";
import { describeValue, requireStruct } from "../../data/cast.ts";
import type { CString } from "../../data/cstring.ts";
import { uintArgument } from "../../data/integer.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import type { Ptr } from "../../data/pointer.ts";
import { hidden, ptr } from "../../data/reference.ts";
import { dev_t, uint } from "../../data/scalar.ts";
import { staticVariable } from "../../data/variable.ts";
import {
  MAJOR,
  MINOR,
  MKDEV,
  reserveRegion,
  unregister_chrdev_region,
} from "../../fs/device-numbers.ts";
import { type File, file_operations } from "../../fs/file.ts";
import { S_IFCHR } from "../../fs/flags.ts";
import type { Inode } from "../../fs/inode.ts";
import { callOpen, deviceOperations } from "../../fs/open.ts";
import { requireOperations } from "../../fs/operations.ts";
import { kobject_get, kobject_put } from "../../fs/sysfs/kobject.ts";
import { kobject } from "../../fs/sysfs/types.ts";
import { type Registration, register } from "../../objects/registration.ts";
import { warn } from "../../printk/bug.ts";
import { might_sleep } from "../../sched/might-sleep.ts";

/** A character device: a range of device numbers, and the operations behind them. */
export const cdev = kernelStruct("struct cdev", 104, {
  owner: ptr<Module | null>(),
  ops: ptr(file_operations),
  dev: dev_t,
  count: uint,
  /** The kobject that each open file holds a reference on. */
  $state: hidden<kobject>(),
});
export type cdev = Ptr<typeof cdev>;

export interface CharacterRange {
  readonly device: cdev;
  readonly first: number;
  readonly count: number;
  readonly registration: Registration;
}

/** What modules have added, oldest first. */
export const characterRanges = perKernel(() => new Set<CharacterRange>());

/** The kernel's own drivers, by major. Each finds its device by the minor, when it is opened. */
export const builtinDrivers = new Map<number, (minor: number) => file_operations | undefined>();

/** Zeroes a cdev and gives it its operations. Set its `owner` afterwards. */
export function cdev_init(device: cdev, fops: file_operations): void {
  cdev.store(requireStruct(cdev, device), device.$offset, { ops: requireOperations(fops) });
}

/** Allocates an empty cdev, which `cdev_del` frees. Null if there is no memory. May sleep. */
export function cdev_alloc(): cdev | null {
  might_sleep();
  return shouldFail("allocation") ? null : staticVariable(cdev);
}

/** Makes `cdev_add` and each open file hold a reference on `parent`, whose release may then free the cdev. */
export function cdev_set_parent(device: cdev, parent: kobject): void {
  requireStruct(cdev, device).$state = requireStruct(kobject, parent);
}

function addRange(device: cdev, first: number, count: number, undo: string): void {
  const range: CharacterRange = {
    device,
    first,
    count,
    registration: register({
      what: `character device ${MAJOR(first)}:${MINOR(first)}`,
      undo,
      uses: [device],
      revoke: () => characterRanges().delete(range),
    }),
  };
  characterRanges().add(range);
  release(range);
}

/** Makes the device live at once: it can be opened before this returns. Gives 0 or an errno. May sleep. */
export function cdev_add(device: cdev, first: number, count: number): number {
  might_sleep();
  const added = requireStruct(cdev, device);
  if (typeof first !== "number")
    badArgument(`expected a device number, but got ${describeValue(first)}`);
  added.dev = first;
  added.count = count;
  if (first === 0) {
    warn("cdev_add() was given the device number 0, which is reserved");
    return -EBUSY;
  }
  if (shouldFail("registration")) return -ENOMEM;
  addRange(added, first, count, "cdev_del");
  kobject_get(added.$state);
  return 0;
}

/** Stops new opens. Files that are already open go on working. May sleep. */
export const cdev_del = exportSymbol(function* (device: cdev): Blocking<void> {
  might_sleep();
  const { $block, $offset, $state: parent, dev } = requireStruct(cdev, device);
  for (const { device: other, first, registration } of characterRanges()) {
    if (first !== dev || other.$block !== $block || other.$offset !== $offset) continue;
    registration.revoke();
    yield* call(kobject_put, parent);
  }
});

/** As `register_chrdev`, for a chosen range of minors. May sleep. */
export function __register_chrdev(
  major: number,
  firstMinor: number,
  count: number,
  name: CString,
  fops: file_operations,
): number {
  major = uintArgument(major);
  firstMinor = uintArgument(firstMinor);
  count = uintArgument(count);
  const { owner } = requireOperations(fops);
  const given = reserveRegion(major, firstMinor, count, name, "unregister_chrdev");
  if (given < 0) return given;
  const dev = MKDEV(given, firstMinor);
  addRange(staticVariable(cdev, { owner, ops: fops, dev, count }), dev, count, "unregister_chrdev");
  return major === 0 ? given : 0;
}

/**
 * Takes minors 0 to 255 of a major, and makes no node. For major 0 it picks a free one and returns
 * it; otherwise it returns 0. It fails with -EBUSY or -EINVAL. May sleep.
 */
export function register_chrdev(major: number, name: CString, fops: file_operations): number {
  return __register_chrdev(major, 0, 256, name, fops);
}

/** Undoes `__register_chrdev`. May sleep. */
export function __unregister_chrdev(
  major: number,
  firstMinor: number,
  count: number,
  _name: CString,
): void {
  might_sleep();
  const first = MKDEV(major, firstMinor);
  unregister_chrdev_region(first, count);
  for (const range of characterRanges()) {
    if (range.first === first && range.count === count) range.registration.revoke();
  }
}

/** Undoes `register_chrdev`. May sleep. */
export function unregister_chrdev(major: number, name: CString): void {
  __unregister_chrdev(major, 0, 256, name);
}

/** The narrowest range wins, and of two alike the newer. */
function rangeFor(dev: number): CharacterRange | undefined {
  let best: CharacterRange | undefined;
  for (const range of characterRanges()) {
    const holds = dev >= range.first && dev < range.first + range.count;
    if (holds && range.count <= (best?.count ?? Infinity)) best = range;
  }
  return best;
}

function* openCharacterDevice(inode: Inode, file: File): Blocking<number> {
  const range = rangeFor(inode.i_rdev);
  let operations = builtinDrivers.get(MAJOR(inode.i_rdev))?.(MINOR(inode.i_rdev));
  if (range) {
    acquire(range);
    if (!file.pin(marked(() => range.device.owner))) return -ENXIO;
    inode.i_cdev = range.device;
    const parent = kobject_get(range.device.$state);
    if (parent) file.dropReferences = () => call(kobject_put, parent);
    operations = marked(() => range.device.ops) ?? undefined;
  }
  if (!operations || !file.replaceOperations(operations)) return -ENXIO;
  return yield* callOpen(file);
}

/** Sends the open of a character device to its driver. */
export function initCharDevices(): void {
  deviceOperations.set(S_IFCHR, { open: exportSymbol(openCharacterDevice) });
}
