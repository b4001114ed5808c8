// The kobjects of the kernel's own directories, which are made on demand and never released.
import { perKernel, running } from "../../core/context.ts";
import { liveValue } from "../../core/symbol.ts";
import { staticVariable } from "../../data/variable.ts";
import { refcount_set } from "../../locking/atomic/refcount.ts";
import { builtin, builtinNode } from "../builtin.ts";
import type { Inode } from "../inode.ts";
import { kobj_sysfs_ops } from "./attributes.ts";
import { kobject_init } from "./kobject.ts";
import { kobject } from "./types.ts";

/** Makes a kobject of the kernel's own stand for a directory that exists. */
export function makePermanent(kobj: kobject, home: Inode): void {
  kobj.$state = { directory: home };
  refcount_set(kobj.kref.refcount, 2 ** 30);
}

const permanentKobjects = perKernel(() => new WeakMap<Inode, kobject>());

/** The kobject of a directory that the kernel made. */
export function permanentKobject(own: Inode): kobject {
  const known = permanentKobjects().get(own);
  if (known) return known;
  // Whichever task asks first, it has been there since boot.
  const { watching } = running;
  running.watching = false;
  const kobj = staticVariable(kobject, { name: own.name });
  kobject_init(kobj, { sysfs_ops: kobj_sysfs_ops });
  makePermanent(kobj, own);
  running.watching = watching;
  permanentKobjects().set(own, kobj);
  return kobj;
}

/** The kobject of a directory that `builtin` declared. */
export function builtinKobject(path: string): kobject {
  return permanentKobject(builtinNode(path));
}

function standardKobject(path: string): kobject {
  return liveValue(() => builtinKobject(path));
}

/** /sys/kernel, the usual parent for a module's own kobject. */
export const kernel_kobj = standardKobject("/sys/kernel");
/** /sys/kernel/mm. */
export const mm_kobj = standardKobject("/sys/kernel/mm");
/** /sys/firmware. */
export const firmware_kobj = standardKobject("/sys/firmware");
/** /sys/fs. */
export const fs_kobj = standardKobject("/sys/fs");

/** Makes the standard directories of /sys. */
export function initSysfs(): void {
  for (const path of ["kernel/mm", "firmware", "fs"]) builtin(`/sys/${path}`);
}
