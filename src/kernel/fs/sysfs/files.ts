// Putting attributes and links into a kobject's directory.
import { type Blocking, running } from "../../core/context.ts";
import { EEXIST, EINVAL, ENOENT, ENOMEM } from "../../core/errno.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import { LOGLEVEL_WARNING, logLine } from "../../core/log.ts";
import { here, report } from "../../core/report.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { marked } from "../../data/accesses.ts";
import { requireStruct } from "../../data/cast.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { itemsOf, type NullTerminated } from "../../data/table.ts";
import { warn } from "../../printk/bug.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { S_IFMT } from "../flags.ts";
import { type Inode, symlink } from "../inode.ts";
import { leaveNode, type NodeTracking, publishNode, removeNode } from "../removal.ts";
import { AttributeNode, attributeFile, binaryFile } from "./attribute-file.ts";
import { attributeOf } from "./attributes.ts";
import { DUPLICATE_NAME } from "./findings.ts";
import { type AnyAttribute, type bin_attribute, kobject } from "./types.ts";

/** A kobject's directory, while it is in sysfs. */
export function directoryOf(kobj: kobject): Inode | undefined {
  return requireStruct(kobject, kobj).$state?.directory;
}

/** A kobject's path below /sys, while it is in sysfs. */
export function pathOf(kobj: kobject): string | undefined {
  return directoryOf(kobj)?.path.slice("/sys".length);
}

/** The directory that a module is about to add to. Linux warns if there is none. */
export function directoryToFill(kobj: kobject | null): Inode | undefined {
  might_sleep();
  const directory = kobj ? directoryOf(kobj) : undefined;
  if (!directory) warn(kobj ? "the kobject has not been added to sysfs" : "the kobject is null");
  return directory;
}

/** The entry at `names` below a kobject's directory. A null name is skipped. */
export function entryOf(
  kobj: kobject,
  ...names: (CString | null | undefined)[]
): Inode | undefined {
  let node = directoryOf(kobj);
  for (const name of names) if (name) node = node?.children.get(stringOf(name));
  return node;
}

/** As `publishNode`, with the complaint that sysfs makes about a name that is taken. */
export function addToSysfs(
  parent: Inode,
  name: string,
  node: Inode,
  tracking?: NodeTracking,
): number {
  const error = publishNode(parent, name, node, tracking);
  if (error !== -EEXIST) return error;
  const path = `${parent.path.slice("/sys".length) || "/"}/${name}`;
  logLine(LOGLEVEL_WARNING, `sysfs: cannot create duplicate filename '${path}'`);
  report(DUPLICATE_NAME, {
    message: `${parent.path}/${name} exists already`,
    sites: [here("created here"), ["first created here", parent.children.get(name)?.createdAt]],
  });
  return error;
}

/** Adds a module's entry. In a directory of its own, only the directory counts as left behind. */
export function addEntry(
  parent: Inode,
  name: string,
  node: Inode,
  undo: string,
  data?: unknown,
): number {
  const error = addToSysfs(parent, name, node, { undo, data });
  const { registration } = node;
  const { module } = running.task;
  if (registration && parent.creator === module) module?.registrations.delete(registration);
  return error;
}

/** Adds an attribute that is served by the `sysfs_ops` of the kobject's type. */
export function addAttribute(
  kobj: kobject,
  parent: Inode,
  given: AnyAttribute,
  undo: string,
  mode?: number,
): number {
  const attr = attributeOf(given);
  const operations = marked(() => kobj.ktype)?.sysfs_ops;
  if (!operations) {
    warn(`missing sysfs attribute operations for kobject: ${kobj.name}`);
    return -EINVAL;
  }
  const { show, store } = operations;
  const node = attributeFile({
    mode: mode ?? attr.mode,
    show: show && ((page) => call(show, kobj, attr, page)),
    store: store && ((page, count) => call(store, kobj, attr, page, count)),
  });
  return addEntry(parent, stringOf(attr.name), node, undo, attr);
}

export function addBinary(
  kobj: kobject,
  parent: Inode,
  attr: bin_attribute,
  undo: string,
  mode?: number,
): number {
  const { name, mode: own } = attributeOf(attr);
  const { read, write, mmap, size } = attr;
  const node = binaryFile({
    mode: mode ?? own,
    size: Number(size ?? 0),
    read: read
      ? (page, count, at, file) => call(read, file, kobj, attr, page, at, count)
      : undefined,
    store: write
      ? (page, count, at, file) => call(write, file, kobj, attr, page, at, count)
      : undefined,
    mmap: mmap ? (file, vma) => call(mmap, file, kobj, attr, vma) : undefined,
  });
  return addEntry(parent, stringOf(name), node, undo, attr);
}

/** The start of every call that adds something: it checks the kobject, and may be made to fail. */
export function adding(
  kobj: kobject | null,
  group: CString | null,
  add: (parent: Inode) => number,
): number {
  if (!kobj || !directoryToFill(kobj)) return -EINVAL;
  const parent = entryOf(kobj, group);
  if (!parent) return -ENOENT;
  return shouldFail("registration") ? -ENOMEM : add(parent);
}

export function* removeEntry(
  kobj: kobject,
  ...names: (CString | null | undefined)[]
): Blocking<void> {
  might_sleep();
  const node = entryOf(kobj, ...names);
  if (node && node !== directoryOf(kobj)) yield* removeNode(node);
}

/** Adds an attribute's file. Gives 0, -EEXIST, -EINVAL or -ENOMEM. May sleep. */
export function sysfs_create_file(kobj: kobject, attr: AnyAttribute): number {
  return adding(kobj, null, (parent) => addAttribute(kobj, parent, attr, "sysfs_remove_file"));
}

/** Removes an attribute's file, waiting for any `show` or `store` in progress. May sleep. */
export const sysfs_remove_file = exportSymbol((kobj: kobject, attr: AnyAttribute) =>
  removeEntry(kobj, attributeOf(attr).name),
);

/** Adds a file for each attribute, or for none. Gives 0 or a negative errno. May sleep. */
export const sysfs_create_files = exportSymbol(function* (
  kobj: kobject,
  attrs: NullTerminated<AnyAttribute>,
): Blocking<number> {
  const items = itemsOf(attrs);
  for (const [index, attr] of items.entries()) {
    const error = sysfs_create_file(kobj, attr);
    if (!error) continue;
    yield* call(sysfs_remove_files, kobj, items.slice(0, index));
    return error;
  }
  return 0;
});

/** Removes the file of each attribute. May sleep. */
export const sysfs_remove_files = exportSymbol(function* (
  kobj: kobject,
  attrs: NullTerminated<AnyAttribute>,
): Blocking<void> {
  for (const attr of itemsOf(attrs)) yield* call(sysfs_remove_file, kobj, attr);
});

/** Lets a `store` remove its own file. True for the one caller that removed it. May sleep. */
export const sysfs_remove_file_self = exportSymbol(function* (
  kobj: kobject,
  attr: AnyAttribute,
): Blocking<boolean> {
  const node = entryOf(kobj, attributeOf(attr).name);
  if (!node) return false;
  leaveNode(node);
  yield* removeNode(node);
  return true;
});

/** Adds a file to the directory of a named group. Gives 0 or a negative errno. May sleep. */
export function sysfs_add_file_to_group(
  kobj: kobject,
  attr: AnyAttribute,
  group: CString | null,
): number {
  return adding(kobj, group, (parent) =>
    addAttribute(kobj, parent, attr, "sysfs_remove_file_from_group"),
  );
}

/** Removes a file from the directory of a named group. May sleep. */
export const sysfs_remove_file_from_group = exportSymbol(
  (kobj: kobject, attr: AnyAttribute, group: CString | null) =>
    removeEntry(kobj, group, attributeOf(attr).name),
);

/** Changes the mode of an attribute's file. Gives 0 or -ENOENT. May sleep. */
export function sysfs_chmod_file(kobj: kobject, attr: AnyAttribute, mode: number): number {
  might_sleep();
  const node = entryOf(kobj, attributeOf(attr).name);
  if (!node) return -ENOENT;
  node.i_mode = (node.i_mode & S_IFMT) | (mode & 0o7777);
  return 0;
}

/** Adds a binary attribute's file. Gives 0, -EEXIST, -EINVAL or -ENOMEM. May sleep. */
export function sysfs_create_bin_file(kobj: kobject, attr: bin_attribute): number {
  return adding(kobj, null, (parent) => addBinary(kobj, parent, attr, "sysfs_remove_bin_file"));
}

/** Removes a binary attribute's file, waiting for calls in progress. May sleep. */
export const sysfs_remove_bin_file = exportSymbol((kobj: kobject, attr: bin_attribute) =>
  removeEntry(kobj, attributeOf(attr).name),
);

/** Adds a link to another kobject's directory. Gives 0, -EEXIST, -ENOENT or -ENOMEM. May sleep. */
export function sysfs_create_link(kobj: kobject, target: kobject, name: CString): number {
  return adding(kobj, null, (parent) => {
    const to = directoryOf(target);
    if (!to) return -ENOENT;
    return addEntry(parent, stringOf(name), symlink(to), "sysfs_remove_link");
  });
}

/** Removes a link, if it is there. May sleep. */
export const sysfs_remove_link = exportSymbol((kobj: kobject, name: CString) =>
  removeEntry(kobj, name),
);

/** Wakes whoever polls an attribute, which is in the group `dir` unless that is null. May sleep. */
export function sysfs_notify(kobj: kobject, dir: CString | null, attr: CString): void {
  might_sleep();
  const node = entryOf(kobj, dir, attr);
  if (node instanceof AttributeNode) node.notify();
}
