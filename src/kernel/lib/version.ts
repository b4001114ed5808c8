// Which kernel this is.

import { kernelStruct } from "../data/kernel-struct.ts";
import { char } from "../data/scalar.ts";
import { array } from "../data/struct.ts";

/** A version as one number, to compare with `LINUX_VERSION_CODE`. */
export function KERNEL_VERSION(major: number, patchlevel: number, sublevel: number): number {
  return (major << 16) + (patchlevel << 8) + Math.min(sublevel, 255);
}

/** The 6 of 6.12.0. */
export const LINUX_VERSION_MAJOR: number = 6;
/** The 12 of 6.12.0. */
export const LINUX_VERSION_PATCHLEVEL: number = 12;
/** The 0 of 6.12.0. */
export const LINUX_VERSION_SUBLEVEL: number = 0;
/** This kernel's version: `KERNEL_VERSION(6, 12, 0)`. */
export const LINUX_VERSION_CODE: number = KERNEL_VERSION(
  LINUX_VERSION_MAJOR,
  LINUX_VERSION_PATCHLEVEL,
  LINUX_VERSION_SUBLEVEL,
);
/** This kernel's release, as `uname -r` would print it. */
export const UTS_RELEASE: string = `${LINUX_VERSION_MAJOR}.${LINUX_VERSION_PATCHLEVEL}.${LINUX_VERSION_SUBLEVEL}-kmod`;

const NAMES = Object.freeze({
  sysname: "Linux" as string,
  nodename: "kmod" as string,
  release: UTS_RELEASE,
  version: "#1 SMP PREEMPT" as string,
  machine: "x86_64" as string,
  domainname: "(none)" as string,
});

const nameField = array(char, 65);
kernelStruct<typeof NAMES>(
  "struct new_utsname",
  390,
  {
    sysname: nameField,
    nodename: nameField,
    release: nameField,
    version: nameField,
    machine: nameField,
    domainname: nameField,
  },
  { values: "objects" },
);

/** What `uname` would print. */
export function utsname(): typeof NAMES {
  return NAMES;
}

/** Another name for `utsname`: there is one namespace. */
export const init_utsname = utsname;
