// The structs of the driver model, which all refer to one another. A device is always kernel
// memory; a class, a bus and a driver may also be object literals.

import type { Blocking } from "../../core/context.ts";
import type { Module } from "../../core/module.ts";
import type { VoidPointer } from "../../core/void-pointer.ts";
import type { CString } from "../../data/cstring.ts";
import { kernelStruct, pointerMembers } from "../../data/kernel-struct.ts";
import type { Pointer } from "../../data/pointer.ts";
import { charp, hidden, ptr } from "../../data/reference.ts";
import { bool, dev_t, u32, u64, uint, type ValuePointer } from "../../data/scalar.ts";
import type { NullTerminated } from "../../data/table.ts";
import type { Inode } from "../../fs/inode.ts";
import { type attribute_group, type kobj_uevent_env, kobject } from "../../fs/sysfs/types.ts";
import type { Registration } from "../../objects/registration.ts";
import type { SleepLock } from "../../sched/sleep-lock.ts";
import type { Property } from "../property/software-node.ts";

export type Groups = NullTerminated<attribute_group> | null;

/** Something that a driver got through a `devm_` call. */
export interface ManagedResource {
  /** What `devm_kfree` and its kin find it by. */
  readonly keys: readonly unknown[];
  release(): Blocking<unknown>;
  /** Lets go of it without sleeping or calling the driver, after a finding. */
  abandon?(): void;
}

export interface DeviceState {
  /** Held while a driver is bound or unbound. */
  readonly lock: SleepLock;
  /** Oldest first. */
  readonly managed: ManagedResource[];
  /** Each undoes one step of `device_add`, without sleeping. Oldest first. */
  readonly undoSteps: (() => void)[];
  registration: Registration | undefined;
  /** The nodes that binding a driver added. */
  binding: Inode[];
  driver: DriverState | undefined;
  /** What `dev_err_probe` was told of why its probe was put off. */
  deferReason?: string;
  properties?: ReadonlyMap<string, Property> | undefined;
}

/** A device in the driver model. Embed it, zeroed, or see `device_create`. */
export const device = kernelStruct("struct device", 768, {
  kobj: kobject,
  parent: ptr<device | null>(),
  init_name: ptr<CString | null>(),
  type: ptr<device_type | null>(),
  bus: ptr<bus_type | null>(),
  driver: ptr<device_driver | null>(),
  platform_data: ptr(),
  driver_data: ptr(),
  dma_mask: ptr(u64),
  coherent_dma_mask: u64,
  of_node: ptr<null>(),
  devt: dev_t,
  id: u32,
  class: ptr<device_class | null>(),
  groups: ptr<Groups>(),
  release: ptr<((dev: device) => void) | null>(),
  $state: hidden<DeviceState>(),
});
export interface device extends Pointer {
  readonly [index: number]: VoidPointer;
  kobj: kobject;
  parent: device | null;
  init_name: CString | null;
  type: device_type | null;
  bus: bus_type | null;
  /** Set while a driver probes it or is bound to it. */
  driver: device_driver | null;
  platform_data: VoidPointer;
  driver_data: VoidPointer;
  /** The addresses that it can reach, in streaming mappings and in coherent memory. */
  dma_mask: ValuePointer<bigint> | null;
  coherent_dma_mask: bigint;
  /** Always null: there is no device tree. */
  of_node: null;
  /** Its number, if it is to have a node in /dev. */
  devt: number;
  id: number;
  class: device_class | null;
  groups: Groups;
  /** Runs when the last reference goes, and frees whatever the device is embedded in. */
  release: ((dev: device) => void) | null;
  $state: DeviceState | null;
}

export type Uevent = (dev: device, env: kobj_uevent_env) => number;
/**
 * Gives the node's path under /dev, or null for the device's name. It may set the mode, but must
 * test `mode` first: it is null when the node is being removed.
 */
export type Devnode = (dev: device, mode: ValuePointer<number>) => CString | null;

/** What devices of one sort share, within a class or a bus. */
export interface device_type {
  name?: CString | null;
  groups?: Groups;
  uevent?: Uevent | null;
  devnode?: Devnode | null;
  release?: ((dev: device) => void) | null;
}
export const device_type = kernelStruct<device_type>(
  "struct device_type",
  56,
  {
    name: charp,
    ...pointerMembers("groups", "uevent", "devnode", "release", "pm"),
  },
  { values: "literals" },
);

export interface ClassState {
  readonly name: string;
  readonly directory: Inode;
  readonly devices: Map<DeviceState, device>;
  registration?: Registration;
}

/** C's `struct class`: devices that offer one thing to users, listed in /sys/class. */
export const device_class = kernelStruct("struct class", 104, {
  name: ptr<CString>(),
  class_groups: ptr<Groups>(),
  dev_groups: ptr<Groups>(),
  dev_uevent: ptr<Uevent | null>(),
  devnode: ptr<Devnode | null>(),
  class_release: ptr(),
  dev_release: ptr<((dev: device) => void) | null>(),
  ...pointerMembers("shutdown_pre", "ns_type", "namespace", "get_ownership", "pm"),
  $state: hidden<ClassState>(),
});
export interface device_class {
  name: CString;
  class_groups?: Groups;
  dev_groups?: Groups;
  dev_uevent?: Uevent | null;
  devnode?: Devnode | null;
  dev_release?: ((dev: device) => void) | null;
  $state?: ClassState | null;
}

/** `device_class` under a name closer to C's, which TypeScript reserves. */
export const class_ = device_class;
export type class_ = device_class;

export interface BusState {
  readonly bus: bus_type;
  readonly name: string;
  readonly directory: Inode;
  /** Both in order of registration, which is the order of probing. */
  readonly devices: Map<DeviceState, device>;
  readonly drivers: Set<DriverState>;
  /** Whether registering a device or a driver probes. */
  autoprobe: boolean;
  registration?: Registration;
}

export type Probe = (dev: device) => number;

/** A bus: it says which of its drivers suit which of its devices. */
export const bus_type = kernelStruct("struct bus_type", 168, {
  name: ptr<CString>(),
  dev_name: ptr<CString | null>(),
  bus_groups: ptr<Groups>(),
  dev_groups: ptr<Groups>(),
  drv_groups: ptr<Groups>(),
  match: ptr<((dev: device, drv: device_driver) => number | boolean) | null>(),
  uevent: ptr<Uevent | null>(),
  probe: ptr<Probe | null>(),
  sync_state: ptr(),
  remove: ptr<((dev: device) => void) | null>(),
  ...pointerMembers("shutdown", "irq_get_affinity", "online", "offline", "suspend", "resume"),
  ...pointerMembers("num_vf", "dma_configure", "dma_cleanup", "pm"),
  $state: hidden<BusState>(),
});
export interface bus_type {
  name: CString;
  /** With a device's `id`, the name of a device that has none. */
  dev_name?: CString | null;
  bus_groups?: Groups;
  dev_groups?: Groups;
  drv_groups?: Groups;
  /** Without it, every driver suits every device. */
  match?: ((dev: device, drv: device_driver) => number | boolean) | null;
  uevent?: Uevent | null;
  /** These two take the place of the driver's own. */
  probe?: Probe | null;
  remove?: ((dev: device) => void) | null;
  $state?: BusState | null;
}

export interface DriverState {
  readonly driver: device_driver;
  readonly name: string;
  readonly bus: BusState;
  readonly owner: Module | undefined;
  readonly kobj: kobject;
  /** What its bus keeps for it. */
  readonly busData: unknown;
  /** In order of binding. */
  readonly devices: Map<DeviceState, device>;
  registration?: Registration;
}

/** What a driver does as the machine goes to sleep and wakes. Each gives 0 or an errno, and may sleep. */
export interface dev_pm_ops {
  suspend?: Probe | null;
  resume?: Probe | null;
  /** These two come before and after hibernation takes its snapshot. */
  freeze?: Probe | null;
  thaw?: Probe | null;
  /** These two come before the power goes, and after the snapshot is loaded again. */
  poweroff?: Probe | null;
  restore?: Probe | null;
}
export const dev_pm_ops = kernelStruct<dev_pm_ops>(
  "struct dev_pm_ops",
  184,
  {
    ...pointerMembers(
      "prepare",
      "complete",
      "suspend",
      "resume",
      "freeze",
      "thaw",
      "poweroff",
      "restore",
    ),
    ...pointerMembers("suspend_late", "resume_early", "freeze_late", "thaw_early", "poweroff_late"),
    ...pointerMembers(
      "restore_early",
      "suspend_noirq",
      "resume_noirq",
      "freeze_noirq",
      "thaw_noirq",
    ),
    ...pointerMembers("poweroff_noirq", "restore_noirq", "runtime_suspend", "runtime_resume"),
    runtime_idle: ptr(),
  },
  { values: "literals" },
);

/** A driver on a bus. */
export const device_driver = kernelStruct("struct device_driver", 144, {
  name: ptr<CString>(),
  bus: ptr<bus_type | null>(),
  owner: ptr<Module | null>(),
  mod_name: charp,
  suppress_bind_attrs: bool,
  probe_type: uint,
  ...pointerMembers("of_match_table", "acpi_match_table"),
  probe: ptr<Probe | null>(),
  sync_state: ptr(),
  remove: ptr<((dev: device) => unknown) | null>(),
  ...pointerMembers("shutdown", "suspend", "resume"),
  groups: ptr<Groups>(),
  dev_groups: ptr<Groups>(),
  pm: ptr<dev_pm_ops | null>(),
  coredump: ptr(),
  $state: hidden<DriverState>(),
});
export interface device_driver {
  name: CString;
  bus?: bus_type | null;
  owner?: Module | null;
  /** Leaves out the `bind` and `unbind` files. */
  suppress_bind_attrs?: boolean;
  /** Gives 0 to take the device, -ENODEV to pass, or -EPROBE_DEFER to be asked again later. */
  probe?: Probe | null;
  remove?: ((dev: device) => unknown) | null;
  groups?: Groups;
  /** Attributes that each device has while it is bound. */
  dev_groups?: Groups;
  pm?: dev_pm_ops | null;
  $state?: DriverState | null;
}
