// Misc devices: one shared major, and a node for the price of one call.
import { type Blocking, perKernel } from "../../core/context.ts";
import { EBUSY, ENODEV } from "../../core/errno.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { marked } from "../../data/accesses.ts";
import { stringOf } from "../../data/cstring.ts";
import { IS_ERR, PTR_ERR } from "../../data/error-pointer.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import { type Ptr, samePointer } from "../../data/pointer.ts";
import { charp, ptr } from "../../data/reference.ts";
import { int, umode_t } from "../../data/scalar.ts";
import { builtin } from "../../fs/builtin.ts";
import { iminor, MINOR, MKDEV } from "../../fs/device-numbers.ts";
import { type File, file_operations } from "../../fs/file.ts";
import type { Inode } from "../../fs/inode.ts";
import { callOpen } from "../../fs/open.ts";
import { requireOperations } from "../../fs/operations.ts";
import { textFile } from "../../fs/text-file.ts";
import { type Registration, register } from "../../objects/registration.ts";
import { warn } from "../../printk/bug.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { SleepLock } from "../../sched/sleep-lock.ts";
import { builtinClass, createDevice } from "../base/class.ts";
import { device_unregister, revokeDevice } from "../base/device.ts";
import type { device, Groups } from "../base/types.ts";
import { builtinDrivers } from "./cdev.ts";

/** The major that all misc devices share. */
export const MISC_MAJOR: number = 10;
/** The minor that asks for any free one. */
export const MISC_DYNAMIC_MINOR: number = 255;

/** A misc device. Its `open` finds it in `file.private_data`. */
export const miscdevice = kernelStruct("struct miscdevice", 80, {
  minor: int,
  name: charp,
  fops: ptr(file_operations),
  parent: ptr<device | null>(),
  this_device: ptr<device | null>(),
  groups: ptr<Groups>(),
  nodename: charp,
  mode: umode_t,
});
export type miscdevice = Ptr<typeof miscdevice>;

interface Entry {
  readonly misc: miscdevice;
  readonly name: string;
  registration?: Registration;
}

const entries = perKernel(() => new Map<number, Entry>());

/** Held to add or remove a device, and all through each `open`: one that sleeps holds up the rest. */
const miscLock = perKernel(() => new SleepLock("an open of a misc device"));

const miscClass = builtinClass({
  name: "misc",
  devnode(dev, mode) {
    const misc = entries().get(MINOR(dev.devt))?.misc;
    if (mode && misc?.mode) mode.value = misc.mode;
    return misc?.nodename ? stringOf(misc.nodename) : null;
  },
});

function freeMinor(): number {
  let minor = MISC_DYNAMIC_MINOR + 1;
  while (entries().has(minor)) minor++;
  return minor;
}

function* addEntry(misc: miscdevice): Blocking<number> {
  requireOperations(misc.fops);
  const name = stringOf(misc.name as string);
  const wanted = misc.minor;
  const minor = wanted === MISC_DYNAMIC_MINOR ? freeMinor() : wanted;
  if (minor < 0 || entries().has(minor)) return -EBUSY;

  const entry: Entry = { misc, name };
  entries().set(minor, entry);
  marked(() => (misc.minor = minor));
  const { parent, groups } = misc;
  const devt = MKDEV(MISC_MAJOR, minor);
  const dev = yield* createDevice({
    class: miscClass(),
    name,
    parent,
    devt,
    drvdata: misc,
    groups,
  });
  marked(() => (misc.this_device = dev as device));
  if (IS_ERR(dev)) {
    entries().delete(minor);
    marked(() => (misc.minor = wanted));
    return PTR_ERR(dev);
  }
  entry.registration = register({
    what: `misc device "${name}"`,
    undo: "misc_deregister",
    uses: [misc],
    revoke() {
      revokeDevice(dev);
      entries().delete(minor);
    },
  });
  return 0;
}

/**
 * Makes /dev/NAME, which can be opened at once. Gives 0, -EBUSY, -EEXIST or -ENOMEM. After the last
 * two, `this_device` is an error pointer. May sleep.
 */
export const misc_register = exportSymbol((misc: miscdevice) => {
  might_sleep();
  return miscLock().holding(addEntry(misc));
});

function* removeEntry(misc: miscdevice): Blocking<void> {
  const { minor } = misc;
  const entry = entries().get(minor);
  if (!entry?.registration || !samePointer(entry.misc, misc)) {
    return warn("misc_deregister() of a device that is not registered");
  }
  entry.registration.end();
  try {
    yield* call(device_unregister, misc.this_device as device);
  } finally {
    entries().delete(minor);
  }
  if (minor > MISC_DYNAMIC_MINOR) marked(() => (misc.minor = MISC_DYNAMIC_MINOR));
}

/** Removes the device and its node, after any `open` in progress. Open files go on working. May sleep. */
export const misc_deregister = exportSymbol((misc: miscdevice) => {
  might_sleep();
  return miscLock().holding(removeEntry(misc));
});

/** The init and exit of a module that is one misc device: spread it into `defineModule`. */
export function module_misc_device(misc: miscdevice): { init(): number; exit(): void } {
  return {
    init: exportSymbol(() => call(misc_register, misc)),
    exit: exportSymbol(() => call(misc_deregister, misc)),
  };
}

function* openEntry(inode: Inode, file: File): Blocking<number> {
  const entry = entries().get(iminor(inode));
  if (!entry || !file.replaceOperations(marked(() => entry.misc.fops) ?? {})) return -ENODEV;
  file.private_data = entry.misc;
  return yield* callOpen(file);
}

const dispatcher: file_operations = {
  open: exportSymbol((inode: Inode, file: File) => miscLock().holding(openEntry(inode, file))),
};

/** Takes the misc major, and makes its class and /proc/misc. */
export function initMiscDevices(): void {
  builtinDrivers.set(MISC_MAJOR, () => dispatcher);
  builtin("/proc/misc", () =>
    textFile(() =>
      [...entries()]
        .reverse()
        .map(([minor, { name }]) => `${String(minor).padStart(3)} ${name}\n`)
        .join(""),
    ),
  );
  builtin("/sys/class/misc");
}
