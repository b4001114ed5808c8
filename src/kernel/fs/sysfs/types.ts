// The structs of sysfs, which all refer to one another.

import type { VoidPointer } from "../../core/void-pointer.ts";
import type { CString } from "../../data/cstring.ts";
import { kernelStruct, pointerMembers } from "../../data/kernel-struct.ts";
import type { Pointer, Ptr } from "../../data/pointer.ts";
import { charp, hidden, ptr } from "../../data/reference.ts";
import { size_t, type u8, umode_t } from "../../data/scalar.ts";
import { array } from "../../data/struct.ts";
import type { NullTerminated } from "../../data/table.ts";
import { list_head } from "../../lib/lists/list-links.ts";
import { kref } from "../../locking/kref.ts";
import type { vm_area_struct } from "../../mm/mmap/vma.ts";
import type { File } from "../file.ts";
import type { Inode } from "../inode.ts";

type Bytes = Ptr<typeof u8>;

export interface KobjectState {
  /** Set while it is in sysfs. */
  directory: Inode | undefined;
  /** Whether its KOBJ_ADD has had no KOBJ_REMOVE yet. */
  announced?: boolean;
}

/** A counted object with a directory in sysfs. Embed it, zeroed, or see `kobject_create_and_add`. */
export const kobject = kernelStruct("struct kobject", 64, {
  name: ptr<string | null>(),
  entry: list_head,
  parent: ptr<kobject | null>(),
  kset: ptr<kset | null>(),
  ktype: ptr<kobj_type | null>(),
  $state: hidden<KobjectState>(),
  kref,
});
export interface kobject extends Pointer {
  readonly [index: number]: VoidPointer;
  name: string | null;
  entry: Ptr<typeof list_head>;
  parent: kobject | null;
  /** Set it before `kobject_add` to join a set. */
  kset: kset | null;
  ktype: kobj_type | null;
  $state: KobjectState | null;
  kref: kref;
}

/** What a sort of kobject does when it is shown, stored and released. */
export interface kobj_type {
  /** Runs when the last reference goes, and frees whatever the kobject is embedded in. */
  release?(kobj: kobject): void;
  sysfs_ops?: sysfs_ops | null;
  default_groups?: NullTerminated<attribute_group> | null;
}
export const kobj_type = kernelStruct<kobj_type>(
  "struct kobj_type",
  48,
  {
    ...pointerMembers(
      "release",
      "sysfs_ops",
      "default_groups",
      "child_ns_type",
      "namespace",
      "get_ownership",
    ),
  },
  { values: "literals" },
);

/** The methods behind every attribute of one sort of kobject. */
export interface sysfs_ops {
  show?(kobj: kobject, attr: attribute, buf: Bytes): number;
  store?(kobj: kobject, attr: attribute, buf: Bytes, count: number): number;
}
export const sysfs_ops = kernelStruct<sysfs_ops>(
  "struct sysfs_ops",
  16,
  {
    ...pointerMembers("show", "store"),
  },
  { values: "literals" },
);

/** A set of kobjects, which is their default parent and lets them send events. */
export const kset = kernelStruct("struct kset", 96, {
  list: list_head,
  kobj: kobject,
  uevent_ops: ptr<kset_uevent_ops | null>(),
});
export interface kset extends Pointer {
  readonly [index: number]: VoidPointer;
  /** Its members, linked by their `entry`. */
  list: Ptr<typeof list_head>;
  kobj: kobject;
  uevent_ops: kset_uevent_ops | null;
}

/** The variables of an event that is being put together: see `add_uevent_var`. */
export interface kobj_uevent_env {
  readonly envp: string[];
}
export const kobj_uevent_env = kernelStruct<kobj_uevent_env>(
  "struct kobj_uevent_env",
  2592,
  {
    envp: array(charp, 64),
  },
  { values: "objects" },
);

/** How a set shapes the events of its members. */
export interface kset_uevent_ops {
  /** Gives 0 to drop the event. */
  filter?(kobj: kobject): number | boolean;
  /** The event's SUBSYSTEM, which is otherwise the set's name. */
  name?(kobj: kobject): CString | null;
  /** Adds variables. Anything but 0 drops the event. */
  uevent?(kobj: kobject, env: kobj_uevent_env): number;
}
export const kset_uevent_ops = kernelStruct<kset_uevent_ops>(
  "struct kset_uevent_ops",
  24,
  {
    ...pointerMembers("filter", "name", "uevent"),
  },
  { values: "literals" },
);

/** The name and mode of a file in sysfs. A larger struct around it holds the methods. */
export const attribute = kernelStruct("struct attribute", 16, {
  name: ptr<string>(),
  mode: umode_t,
});
export type attribute = Ptr<typeof attribute>;

/** An attribute, or whatever holds one as its `attr`. */
export type AnyAttribute = AttributeFields | { readonly attr: AttributeFields };
export interface AttributeFields {
  readonly name: CString;
  readonly mode: number;
}

export type KobjectShow = (kobj: kobject, attr: kobj_attribute, buf: Bytes) => number;
export type KobjectStore = (
  kobj: kobject,
  attr: kobj_attribute,
  buf: Bytes,
  count: number,
) => number;

/** An attribute of a kobject from `kobject_create_and_add`: see `__ATTR`. */
export const kobj_attribute = kernelStruct("struct kobj_attribute", 32, {
  attr: attribute,
  show: ptr<KobjectShow | null>(),
  store: ptr<KobjectStore | null>(),
});
export interface kobj_attribute extends Pointer {
  readonly [index: number]: VoidPointer;
  attr: attribute;
  show: KobjectShow | null;
  store: KobjectStore | null;
}

export type BinaryTransfer = (
  file: File,
  kobj: kobject,
  attr: bin_attribute,
  buf: Bytes,
  offset: number,
  count: number,
) => number;
type BinaryMap = (file: File, kobj: kobject, attr: bin_attribute, vma: vm_area_struct) => number;

/** A file of bytes in sysfs: see `BIN_ATTR`. A `size` of 0 sets no limit. */
export const bin_attribute = kernelStruct("struct bin_attribute", 72, {
  attr: attribute,
  size: size_t,
  private: ptr(),
  read: ptr<BinaryTransfer | null>(),
  write: ptr<BinaryTransfer | null>(),
  mmap: ptr<BinaryMap | null>(),
});
export interface bin_attribute extends Pointer {
  readonly [index: number]: VoidPointer;
  attr: attribute;
  size: number;
  private: VoidPointer;
  read: BinaryTransfer | null;
  write: BinaryTransfer | null;
  mmap: BinaryMap | null;
}

/** Attributes that come and go together, in a subdirectory if the group has a name. */
export interface attribute_group {
  name?: CString | null;
  attrs?: NullTerminated<AnyAttribute> | null;
  bin_attrs?: NullTerminated<bin_attribute> | null;
  /** Gives the mode that an attribute is to have, or 0 to leave it out. */
  is_visible?(kobj: kobject, attr: attribute, index: number): number;
  is_bin_visible?(kobj: kobject, attr: bin_attribute, index: number): number;
}
export const attribute_group = kernelStruct<attribute_group>(
  "struct attribute_group",
  40,
  {
    name: charp,
    ...pointerMembers("is_visible", "is_bin_visible", "attrs", "bin_attrs"),
  },
  { values: "literals" },
);
