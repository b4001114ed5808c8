// Groups of attributes, which are added and removed as one.
import type { Blocking } from "../../core/context.ts";
import { EINVAL, ENOENT, ENOMEM } from "../../core/errno.ts";
import { badArgument, nullArgument } from "../../core/exceptions.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { describeValue } from "../../data/cast.ts";
import { stringOf } from "../../data/cstring.ts";
import { itemsOf, type NullTerminated, requireTable } from "../../data/table.ts";
import { warn } from "../../printk/bug.ts";
import { directory, type Inode } from "../inode.ts";
import { removeNode } from "../removal.ts";
import { integerResult } from "../results.ts";
import { attributeOf } from "./attributes.ts";
import {
  addAttribute,
  addBinary,
  addEntry,
  directoryOf,
  directoryToFill,
  entryOf,
  removeEntry,
} from "./files.ts";
import { attribute_group, type kobject } from "./types.ts";

/** What `is_visible` gives for a group's first attribute, to leave out the group's directory. */
export const SYSFS_GROUP_INVISIBLE: number = 0o20000;

const ALLOWED_MODE = 0o664;
const UNDO = "sysfs_remove_group";

type Groups = NullTerminated<attribute_group> | null | undefined;

interface Member {
  readonly name: string;
  /** Asks the group for its mode. Undefined if the group has no say. */
  visibility(): Blocking<number> | undefined;
  readonly mode: number;
  add(parent: Inode, mode: number): number;
}

function membersOf(kobj: kobject, group: attribute_group): Member[] {
  if (group === null || group === undefined) nullArgument();
  if (typeof group !== "object" || Array.isArray(group)) {
    badArgument(`expected an attribute_group, { attrs: [...] }, but got ${describeValue(group)}`);
  }
  const { is_visible, is_bin_visible } = group;
  const plain = itemsOf(group.attrs)
    .map(attributeOf)
    .map(
      (attr, index): Member => ({
        name: stringOf(attr.name),
        mode: attr.mode,
        visibility: () => (is_visible ? call(is_visible, kobj, attr, index) : undefined),
        add: (parent, mode) => addAttribute(kobj, parent, attr, UNDO, mode),
      }),
    );
  const binary = itemsOf(group.bin_attrs).map(
    (attr, index): Member => ({
      name: stringOf(attr.attr.name),
      mode: attr.attr.mode,
      visibility: () => (is_bin_visible ? call(is_bin_visible, kobj, attr, index) : undefined),
      add: (parent, mode) => addBinary(kobj, parent, attr, UNDO, mode),
    }),
  );
  return [...plain, ...binary];
}

function* modeOf(member: Member | undefined): Blocking<number | undefined> {
  const asked = member?.visibility();
  return asked && integerResult("is_visible", yield* asked);
}

function* removeMembers(parent: Inode, members: readonly Member[]): Blocking<void> {
  for (const { name } of members) {
    const node = parent.children.get(name);
    if (node) yield* removeNode(node);
  }
}

function* addMembers(parent: Inode, members: readonly Member[]): Blocking<number> {
  for (const member of members) {
    const chosen = yield* modeOf(member);
    const mode = (chosen ?? member.mode) & ~SYSFS_GROUP_INVISIBLE;
    if (chosen !== undefined && mode === 0) continue;
    if (mode & ~ALLOWED_MODE) {
      warn(`Attribute ${member.name}: Invalid permissions 0${mode.toString(8)}`);
    }
    const error = member.add(parent, mode & ALLOWED_MODE);
    if (!error) continue;
    yield* removeMembers(parent, members);
    return error;
  }
  return 0;
}

function* createGroup(kobj: kobject, group: attribute_group, update = false): Blocking<number> {
  const home = directoryToFill(kobj);
  if (!home) return -EINVAL;
  const members = membersOf(kobj, group);
  requireTable(attribute_group, group);
  if (!group.attrs && !group.bin_attrs) return 0;
  const existing = update || !group.name ? entryOf(kobj, group.name) : undefined;
  if (group.name && ((yield* modeOf(members[0])) ?? 0) & SYSFS_GROUP_INVISIBLE) {
    if (existing) yield* removeNode(existing);
    return 0;
  }
  if (existing) {
    if (update) yield* removeMembers(existing, members);
    return yield* addMembers(existing, members);
  }
  const own = directory();
  const refused = addEntry(home, stringOf(group.name ?? ""), own, UNDO);
  if (refused) return refused;
  const error = yield* addMembers(own, members);
  if (error) yield* removeNode(own);
  return error;
}

function* removeGroup(kobj: kobject, group: attribute_group): Blocking<void> {
  const members = membersOf(kobj, group);
  const home = directoryOf(kobj);
  if (group.name) yield* removeEntry(kobj, group.name);
  else if (home) yield* removeMembers(home, members);
}

/** Adds all the groups or none, as part of a larger registration that has asked `shouldFail`. */
export function* createGroups(kobj: kobject, groups: Groups, update = false): Blocking<number> {
  const items = itemsOf(groups);
  for (const [index, group] of items.entries()) {
    const error = yield* createGroup(kobj, group, update);
    if (!error) continue;
    yield* removeGroups(kobj, items.slice(0, index));
    return error;
  }
  return 0;
}

export function* removeGroups(kobj: kobject, groups: Groups): Blocking<void> {
  for (const group of itemsOf(groups)) yield* removeGroup(kobj, group);
}

function* fallible(work: Blocking<number>): Blocking<number> {
  return shouldFail("registration") ? -ENOMEM : yield* work;
}

/** Adds a group's files, or none of them. Gives 0, -EEXIST, -EINVAL or -ENOMEM. May sleep. */
export const sysfs_create_group = exportSymbol((kobj: kobject, group: attribute_group) =>
  fallible(createGroup(kobj, group)),
);

/** Adds each group of a list, or none of them. Gives 0 or a negative errno. May sleep. */
export const sysfs_create_groups = exportSymbol((kobj: kobject, groups: Groups) =>
  fallible(createGroups(kobj, groups)),
);

/** Asks a group's `is_visible` again, and makes its files anew. Gives 0 or an errno. May sleep. */
export const sysfs_update_group = exportSymbol((kobj: kobject, group: attribute_group) =>
  fallible(createGroup(kobj, group, true)),
);

/** `sysfs_update_group` for each group of a list. May sleep. */
export const sysfs_update_groups = exportSymbol((kobj: kobject, groups: Groups) =>
  fallible(createGroups(kobj, groups, true)),
);

/** Removes a group's files, waiting for any `show` or `store` in progress. May sleep. */
export const sysfs_remove_group = exportSymbol(removeGroup);

/** Removes each group of a list. May sleep. */
export const sysfs_remove_groups = exportSymbol(removeGroups);

/** Adds a group's files to the existing directory of its name. Gives 0 or an errno. May sleep. */
export const sysfs_merge_group = exportSymbol(function* (
  kobj: kobject,
  group: attribute_group,
): Blocking<number> {
  const members = membersOf(kobj, group);
  const parent = entryOf(kobj, requireTable(attribute_group, group).name);
  return parent ? yield* fallible(addMembers(parent, members)) : -ENOENT;
});

/** Undoes `sysfs_merge_group`, and leaves the directory. May sleep. */
export const sysfs_unmerge_group = exportSymbol(function* (
  kobj: kobject,
  group: attribute_group,
): Blocking<void> {
  const members = membersOf(kobj, group);
  const parent = entryOf(kobj, group.name);
  if (parent) yield* removeMembers(parent, members);
});
