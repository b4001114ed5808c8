// Who is calling. Every process here is root's.
import { kernelStruct } from "../data/kernel-struct.ts";
import { uint } from "../data/scalar.ts";

/** A user id. Read it as `.val`, or with `from_kuid`. */
export interface kuid_t {
  readonly val: number;
}
export const kuid_t = kernelStruct("kuid_t", 4, {
  val: uint,
});
/** A group id. */
export type kgid_t = kuid_t;
export const kgid_t = kernelStruct("kgid_t", 4, {
  val: uint,
});

/** Root's user id. */
export const GLOBAL_ROOT_UID: kuid_t = Object.freeze({ val: 0 });
/** Root's group id. */
export const GLOBAL_ROOT_GID: kgid_t = GLOBAL_ROOT_UID;
/** The only user namespace. */
export const init_user_ns: object = Object.freeze({});

/** Whom a task runs as. */
export type cred = Readonly<
  Record<"uid" | "gid" | "suid" | "sgid" | "euid" | "egid" | "fsuid" | "fsgid", kuid_t>
>;
export const cred = kernelStruct<cred>(
  "cred",
  184,
  {
    uid: kuid_t,
    gid: kgid_t,
    suid: kuid_t,
    sgid: kgid_t,
    euid: kuid_t,
    egid: kgid_t,
    fsuid: kuid_t,
    fsgid: kgid_t,
  },
  { values: "objects" },
);

const ROOT = Object.freeze(
  Object.fromEntries([...cred.members.keys()].map((id) => [id, GLOBAL_ROOT_UID])),
) as cred;

/** The caller's ids, which here are all root's. */
export function current_cred(): cred {
  return ROOT;
}

/** The caller's user id, which here is always root's. */
export function current_uid(): kuid_t {
  return GLOBAL_ROOT_UID;
}

/** The user id that the caller's permissions come from. */
export const current_euid = current_uid;
/** The caller's group id. */
export const current_gid = current_uid;
/** The group id that the caller's permissions come from. */
export const current_egid = current_uid;

/** The caller's user namespace. */
export function current_user_ns(): object {
  return init_user_ns;
}

/** Whether two ids are the same. */
export function uid_eq(a: kuid_t, b: kuid_t): boolean {
  return a.val === b.val;
}

/** Whether two group ids are the same. */
export const gid_eq = uid_eq;

/** A user id as a number. */
export function from_kuid(_namespace: object, id: kuid_t): number {
  return id.val;
}

/** A user id as a number, whatever the namespace. */
export function __kuid_val(id: kuid_t): number {
  return id.val;
}

/** A group id as a number. */
export const from_kgid = from_kuid;

/** The user id with this number. */
export function KUIDT_INIT(val: number): kuid_t {
  return { val };
}

/** The capability to ignore file permissions. */
export const CAP_DAC_OVERRIDE: number = 1;
/** The capability to signal any process. */
export const CAP_KILL: number = 5;
/** The capability to configure networks. */
export const CAP_NET_ADMIN: number = 12;
/** The capability to load modules. */
export const CAP_SYS_MODULE: number = 16;
/** The capability to reach hardware directly. */
export const CAP_SYS_RAWIO: number = 17;
/** The capability for administration at large. */
export const CAP_SYS_ADMIN: number = 21;
/** The capability to raise priorities. */
export const CAP_SYS_NICE: number = 23;
/** The capability to exceed limits. */
export const CAP_SYS_RESOURCE: number = 24;
/** The capability to configure terminals. */
export const CAP_SYS_TTY_CONFIG: number = 26;
/** The highest capability. */
export const CAP_LAST_CAP: number = 40;

/** Whether the caller has a capability. Every caller here is root, and has them all. */
export function capable(capability: number): boolean {
  return capability >= 0 && capability <= CAP_LAST_CAP;
}
