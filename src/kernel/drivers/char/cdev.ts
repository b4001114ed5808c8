// Character devices: from the number in a node to a driver's file operations.

import { type Blocking, perKernel } from "../../core/context.ts";
import { EBUSY, ENOMEM, ENXIO } from "../../core/errno.ts";
import { badArgument } from "../../core/exceptions.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import type { Module } from "../../core/module.ts";
import { here } from "../../core/report.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { acquire, marked, release } from "../../data/accesses.ts";
import type { Block } from "../../data/block.ts";
import { cast, describeValue, requireStruct } from "../../data/cast.ts";
import type { CString } from "../../data/cstring.ts";
import { uintArgument } from "../../data/integer.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import type { Ptr } from "../../data/pointer.ts";
import { ptr } from "../../data/reference.ts";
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
import {
  kobject_get,
  kobject_get_unless_zero,
  kobject_init,
  kobject_put,
} from "../../fs/sysfs/kobject.ts";
import { type KobjectState, type kobj_type, kobject } from "../../fs/sysfs/types.ts";
import { refcount_dec_and_test, refcount_read } from "../../locking/atomic/refcount.ts";
import { GFP_KERNEL } from "../../mm/gfp.ts";
import { disown } from "../../mm/heap.ts";
import { explainLeak } from "../../mm/leaks.ts";
import { kfree, kzalloc } from "../../mm/slab.ts";
import { type Registration, register } from "../../objects/registration.ts";
import { warn } from "../../printk/bug.ts";
import { might_sleep } from "../../sched/might-sleep.ts";

/** A character device: a range of device numbers, and the operations behind them. */
export const cdev = kernelStruct("struct cdev", 104, {
  /** Counts its open files, and one for the driver until `cdev_del`. It is never in sysfs. */
  kobj: kobject,
  owner: ptr<Module | null>(),
  ops: ptr(file_operations),
  dev: dev_t,
  count: uint,
});
export type cdev = Ptr<typeof cdev>;

export interface CharacterRange {
  readonly device: cdev;
  readonly first: number;
  readonly count: number;
  readonly registration: Registration;
  /** Tells this life of the cdev from the next `cdev_init`. Undefined once it is taken back by force. */
  life: KobjectState | null | undefined;
}

/** What modules have added, oldest first. */
export const characterRanges = perKernel(() => new Set<CharacterRange>());

/** The kernel's own drivers, by major. Each finds its device by the minor, when it is opened. */
export const builtinDrivers = new Map<number, (minor: number) => file_operations | undefined>();

const embeddedType: kobj_type = {
  release: exportSymbol((kobj: kobject) =>
    call(
      kobject_put,
      marked(() => kobj.parent),
    ),
  ),
};

const allocatedType: kobj_type = {
  release: exportSymbol((kobj: kobject) => {
    const parent = marked(() => kobj.parent);
    kfree(kobj);
    return call(kobject_put, parent);
  }),
};

const allocated = new WeakSet<Block>();

/** Zeroes a cdev and gives it its operations. Set its `owner` afterwards. */
export function cdev_init(device: cdev, fops: file_operations): void {
  const target = requireStruct(cdev, device);
  if (allocated.has(target.$block)) {
    explainLeak(target.$block, {
      where: here("after this, cdev_del() does not free it"),
      help: "Set the `ops` of a cdev from cdev_alloc() by hand. cdev_init() is for one that you embed.",
    });
  }
  cdev.store(target, target.$offset, { ops: requireOperations(fops) });
  kobject_init(target.kobj, embeddedType);
}

/**
 * Allocates an empty cdev, or gives null. `cdev_del` frees it, or `kobject_put(p.kobj)` if it was
 * never added. Set its `ops` by hand: after `cdev_init`, only `kfree` frees it. May sleep.
 */
export function cdev_alloc(): cdev | null {
  const device: cdev | null = cast(cdev, kzalloc(cdev.size, GFP_KERNEL));
  if (!device) return null;
  kobject_init(device.kobj, allocatedType);
  allocated.add(device.$block);
  return device;
}

/** Has an added cdev hold `parent` until its last close, so that the parent's release may free it. */
export function cdev_set_parent(device: cdev, parent: kobject): void {
  requireStruct(cdev, device).kobj.parent = requireStruct(kobject, parent);
}

function removeRange(range: CharacterRange): void {
  range.registration.end();
  characterRanges().delete(range);
}

function addRange(device: cdev, first: number, count: number, undo: string): void {
  const range: CharacterRange = {
    device,
    first,
    count,
    life: device.kobj.$state,
    registration: register({
      what: `character device ${MAJOR(first)}:${MINOR(first)}`,
      undo,
      uses: [device],
      revoke() {
        characterRanges().delete(range);
        range.life = undefined;
        // The one mistake is not to be reported a second time, as a leak.
        if (device.$block.accessible && marked(() => device.kobj.ktype) === allocatedType)
          disown(device);
      },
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
  kobject_get(added.kobj.parent);
  return 0;
}

/**
 * Gives up the device's numbers. Files that are open go on working, and until the last is closed, a
 * node that has been opened before can be opened again. May sleep.
 */
export const cdev_del = exportSymbol(function* (device: cdev): Blocking<void> {
  might_sleep();
  const { $block, $offset, kobj, dev } = requireStruct(cdev, device);
  for (const range of characterRanges()) {
    const { device: other, first } = range;
    if (first === dev && other.$block === $block && other.$offset === $offset) removeRange(range);
  }
  yield* call(kobject_put, kobj);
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
  const device = staticVariable(cdev, { owner, ops: fops, dev, count });
  kobject_init(device.kobj, embeddedType);
  addRange(device, dev, count, "unregister_chrdev");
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
    if (range.first !== first || range.count !== count) continue;
    removeRange(range);
    // The cdev of `register_chrdev` has no parent and is not on the heap: there is nothing to release.
    refcount_dec_and_test(range.device.kobj.kref.refcount);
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

/** A node remembers what it was first opened as, for as long as that cdev has references. */
const openedAs = new WeakMap<Inode, CharacterRange>();

function isReferenced({ device, life }: CharacterRange): boolean {
  if (!device.$block.accessible || device.kobj.$state !== life) return false;
  return refcount_read(device.kobj.kref.refcount) > 0;
}

function* dropReference(range: CharacterRange): Blocking<void> {
  if (isReferenced(range)) yield* call(kobject_put, range.device.kobj);
}

function* openCharacterDevice(inode: Inode, file: File): Blocking<number> {
  const known = openedAs.get(inode);
  if (known) acquire(known);
  const range = known && isReferenced(known) ? known : rangeFor(inode.i_rdev);
  let operations = builtinDrivers.get(MAJOR(inode.i_rdev))?.(MINOR(inode.i_rdev));
  if (range) {
    acquire(range);
    const { device } = range;
    if (!file.pin(marked(() => device.owner)) || !kobject_get_unless_zero(device.kobj))
      return -ENXIO;
    file.dropReferences = () => dropReference(range);
    openedAs.set(inode, range);
    inode.i_cdev = device;
    operations = marked(() => device.ops) ?? undefined;
  }
  if (!operations || !file.replaceOperations(operations)) return -ENXIO;
  return yield* callOpen(file);
}

/** Sends the open of a character device to its driver. */
export function initCharDevices(): void {
  deviceOperations.set(S_IFCHR, { open: exportSymbol(openCharacterDevice) });
}
