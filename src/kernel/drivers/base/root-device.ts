// Root devices: directories in /sys/devices for a module to keep its devices under.
import { type Blocking, currentModule } from "../../core/context.ts";
import { exportSymbol } from "../../core/symbol.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { type ErrPtr, IS_ERR } from "../../data/error-pointer.ts";
import { symlink } from "../../fs/inode.ts";
import { directoryOf } from "../../fs/sysfs/files.ts";
import { moduleDirectory } from "../../module/sysfs.ts";
import { createDevice } from "./class.ts";
import { device_unregister } from "./device.ts";
import type { device } from "./types.ts";

/** Makes /sys/devices/NAME, to be the parent of other devices, or gives an error pointer. May sleep. */
export const root_device_register = exportSymbol(function* (
  name: CString,
): Blocking<device | ErrPtr> {
  const tracking = { undo: "root_device_unregister" };
  const dev = yield* createDevice({ class: null, name: stringOf(name), tracking });
  if (IS_ERR(dev)) return dev;
  const owner = currentModule();
  const module = owner && moduleDirectory(owner);
  const home = directoryOf(dev.kobj);
  if (module) home?.add("module", symlink(module));
  return dev;
});

/** Undoes `root_device_register`. May sleep. */
export const root_device_unregister = device_unregister;
