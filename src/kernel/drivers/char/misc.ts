// Misc devices: one shared major, and a node for the price of one call.
import { type Blocking, perKernel } from "../../core/context.ts";
import { EBUSY, EEXIST, ENODEV, ENOMEM } from "../../core/errno.ts";
import { type Registration, register } from "../../core/registration.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { acquire, marked, release } from "../../debug/accesses.ts";
import { shouldFail } from "../../debug/fault-injection.ts";
import { builtin, builtinNode } from "../../fs/builtin.ts";
import type { File, file_operations } from "../../fs/file.ts";
import { S_IFCHR } from "../../fs/flags.ts";
import { Inode } from "../../fs/inode.ts";
import { callOpen } from "../../fs/open.ts";
import { textFile } from "../../fs/text-file.ts";
import { stringOf } from "../../mm/cstring.ts";
import type { Ptr } from "../../mm/pointer.ts";
import { charp, ptr } from "../../mm/reference.ts";
import { int, umode_t } from "../../mm/scalar.ts";
import { kernelStruct } from "../../mm/struct.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { builtinDrivers, requireOperations } from "./cdev.ts";
import { iminor, MKDEV } from "./device-numbers.ts";

/** The major that all misc devices share. */
export const MISC_MAJOR: number = 10;
/** The minor that asks for any free one. */
export const MISC_DYNAMIC_MINOR: number = 255;

/** A misc device. Its `open` finds it in `file.private_data`. */
export const miscdevice = kernelStruct("struct miscdevice", 80, {
  minor: int,
  name: charp,
  fops: ptr<file_operations | null>(),
  nodename: charp,
  mode: umode_t,
});
export type miscdevice = Ptr<typeof miscdevice>;

interface Entry {
  readonly misc: miscdevice;
  readonly name: string;
  readonly registration: Registration;
}

const entries = perKernel(() => new Map<number, Entry>());

/** Makes /dev/NAME, which can be opened at once. Gives 0, -EBUSY or -EEXIST. May sleep. */
export const misc_register = exportSymbol(function* (misc: miscdevice): Blocking<number> {
  might_sleep();
  requireOperations(misc.fops);
  const name = stringOf(misc.name as string);
  let { minor } = misc;
  if (minor === MISC_DYNAMIC_MINOR) for (minor++; entries().has(minor); ) minor++;
  if (entries().has(minor)) return -EBUSY;
  if (shouldFail("registration")) return -ENOMEM;
  if (builtinNode("/dev").children.has(name)) return -EEXIST;
  misc.minor = minor;
  const node = builtinNode("/dev").add(name, new Inode(S_IFCHR | (misc.mode || 0o600)));
  node.i_rdev = MKDEV(MISC_MAJOR, minor);
  const registration = register({
    what: `misc device "${name}"`,
    undo: "misc_deregister",
    uses: [misc],
    revoke() {
      node.unlink();
      entries().delete(minor);
    },
  });
  entries().set(minor, { misc, name, registration });
  release(registration);
  return 0;
});

/** Removes the device and its node. Files that are already open go on working. May sleep. */
export const misc_deregister = exportSymbol(function* (misc: miscdevice): Blocking<void> {
  might_sleep();
  entries().get(misc.minor)?.registration.revoke();
});

/** The init and exit of a module that is one misc device: spread it into `defineModule`. */
export function module_misc_device(misc: miscdevice): { init(): number; exit(): void } {
  return {
    init: exportSymbol(() => call(misc_register, misc)),
    exit: exportSymbol(() => call(misc_deregister, misc)),
  };
}

const dispatcher: file_operations = {
  open: exportSymbol(function* (inode: Inode, file: File): Blocking<number> {
    const entry = entries().get(iminor(inode));
    if (!entry) return -ENODEV;
    acquire(entry.registration);
    if (!file.replaceOperations(marked(() => entry.misc.fops) ?? {})) return -ENODEV;
    file.private_data = entry.misc;
    return yield* callOpen(file);
  }),
};

builtinDrivers.set(MISC_MAJOR, () => dispatcher);

builtin("/proc/misc", () =>
  textFile(() =>
    [...entries()]
      .reverse()
      .map(([minor, { name }]) => `${String(minor).padStart(3)} ${name}\n`)
      .join(""),
  ),
);
