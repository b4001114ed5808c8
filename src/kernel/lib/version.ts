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

/** What `uname` prints. */
export interface new_utsname {
  readonly sysname: string;
  readonly nodename: string;
  readonly release: string;
  readonly version: string;
  readonly machine: string;
  readonly domainname: string;
}

const name = array(char, 65);

export const new_utsname = kernelStruct<new_utsname>(
  "struct new_utsname",
  390,
  { sysname: name, nodename: name, release: name, version: name, machine: name, domainname: name },
  { values: "objects" },
);

/** The names that a set of processes see. */
export interface uts_namespace {
  readonly name: new_utsname;
}
export const uts_namespace = kernelStruct<uts_namespace>(
  "struct uts_namespace",
  432,
  { name: new_utsname },
  { values: "objects" },
);

/** The one namespace, which every process is in. */
export const init_uts_ns: uts_namespace = Object.freeze({
  name: Object.freeze({
    sysname: "Linux",
    nodename: "kmod",
    release: UTS_RELEASE,
    version: "#1 SMP PREEMPT",
    machine: "x86_64",
    domainname: "(none)",
  }),
});

/** What `uname` would print. */
export function utsname(): new_utsname {
  return init_uts_ns.name;
}

/** Another name for `utsname`: there is one namespace. */
export const init_utsname = utsname;
