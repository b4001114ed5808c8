// A kobject's life: init, add to sysfs, get and put, and release with the last reference.
import type { Blocking } from "../../core/context.ts";
import { EEXIST, EINVAL, ENOENT, ENOMEM } from "../../core/errno.ts";
import { badArgument } from "../../core/exceptions.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import { LOGLEVEL_ERR, LOGLEVEL_WARNING, logLine } from "../../core/log.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { marked } from "../../data/accesses.ts";
import { cast, describeValue, requireStruct } from "../../data/cast.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { requireTable } from "../../data/table.ts";
import { INIT_LIST_HEAD, list_add_tail, list_del_init } from "../../lib/lists/list.ts";
import type { BytePointer } from "../../lib/string/memory.ts";
import { refcount_dec_and_test, refcount_dec_not_one } from "../../locking/atomic/refcount.ts";
import { kref_get, kref_get_unless_zero, kref_init } from "../../locking/kref.ts";
import { kstrdup } from "../../mm/duplicate.ts";
import { GFP_KERNEL, type gfp_t } from "../../mm/gfp.ts";
import { disown } from "../../mm/heap.ts";
import { kfree, kzalloc } from "../../mm/slab.ts";
import { register } from "../../objects/registration.ts";
import { reportReinitialized } from "../../objects/state.ts";
import { warn } from "../../printk/bug.ts";
import { formatText } from "../../printk/vsprintf.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { builtinNode } from "../builtin.ts";
import { directory, type Inode } from "../inode.ts";
import { removeNode, revokeNode } from "../removal.ts";
import { kobj_sysfs_ops } from "./attributes.ts";
import { addToSysfs, directoryOf, pathOf } from "./files.ts";
import { createGroups } from "./groups.ts";
import { type KobjectState, kobj_type, kobject, sysfs_ops } from "./types.ts";
import { announceRemoval, KOBJ_MOVE, sendUevent } from "./uevent.ts";

const dynamicType: kobj_type = { release: kfree, sysfs_ops: kobj_sysfs_ops };

/** A kobject's name, or null before it has one. */
export function kobject_name(kobj: kobject): string {
  return marked(() => requireStruct(kobject, kobj).name) as string;
}

function stateOf(kobj: kobject, caller: string): KobjectState | null {
  const { $state } = requireStruct(kobject, kobj);
  if (!$state) {
    const text = "kobject: '%s' (%p): is not initialized, yet %s() is being called.";
    warn(formatText(text, [kobject_name(kobj), kobj, caller]));
  }
  return $state;
}

/** Gives a zeroed kobject its type and its first reference. From here on, only `kobject_put` frees it. */
export function kobject_init(kobj: kobject, ktype: kobj_type): void {
  const { $state } = requireStruct(kobject, kobj);
  if (typeof ktype !== "object" || ktype === null) {
    badArgument(`a kobject needs a kobj_type, but got ${describeValue(ktype)}`);
  }
  if ($state?.directory) {
    reportReinitialized(`kobject "${kobj.name}"`, "it was in sysfs", $state.directory.createdAt);
    return;
  }
  kobj.$state = { directory: undefined };
  kref_init(kobj.kref);
  kobj.ktype = requireTable(kobj_type, ktype);
  if (kobj.ktype.sysfs_ops) requireTable(sysfs_ops, kobj.ktype.sysfs_ops);
  INIT_LIST_HEAD(kobj.entry);
}

export function nameKobject(kobj: kobject, format: CString | null, args: readonly unknown[]): void {
  if (format === null && kobject_name(kobj)) return;
  const name = formatText(format as CString, args).replaceAll("/", "!");
  marked(() => (requireStruct(kobject, kobj).name = name));
}

/** Names a kobject that is not in sysfs yet. Gives 0 or -ENOMEM. May sleep. */
export function kobject_set_name(kobj: kobject, format: CString, ...args: unknown[]): number {
  might_sleep();
  if (shouldFail("allocation")) return -ENOMEM;
  nameKobject(kobj, format, args);
  return 0;
}

/** Takes a reference, and gives the kobject back. Null is fine. Never sleeps. */
export function kobject_get<Kobject extends kobject | null>(kobj: Kobject): Kobject {
  if (kobj && stateOf(kobj, "kobject_get")) kref_get(kobj.kref);
  return kobj;
}

/** As `kobject_get`, but gives null if the last reference has gone. */
export function kobject_get_unless_zero(kobj: kobject | null): kobject | null {
  return kobj && kref_get_unless_zero(requireStruct(kobject, kobj).kref) ? kobj : null;
}

/** Drops a reference. The last removes it from sysfs and runs its `release`, and so may sleep. */
export const kobject_put = exportSymbol(function* (kobj: kobject | null): Blocking<void> {
  // Each one that goes drops its reference to its parent.
  for (let next = kobj; next; ) {
    const dying: kobject = next;
    const state = stateOf(dying, "kobject_put");
    if (!state || !refcount_dec_and_test(dying.kref.refcount)) return;
    next = state.directory ? yield* leaveSysfs(dying, state) : null;
    const finish = marked(() => dying.ktype)?.release;
    if (finish) yield* call(finish, dying);
  }
});

export interface Placement {
  /** The directory to go in, if not the parent's. */
  under?: Inode;
  /** False if the caller makes a registration of its own, which calls `revokeKobject`. */
  tracked?: boolean;
}

/** Adds a named kobject below its `parent` or its `kset`. It does not ask `shouldFail`. */
export function* addKobject(
  kobj: kobject,
  { under, tracked = true }: Placement = {},
): Blocking<number> {
  might_sleep();
  const state = stateOf(kobj, "kobject_add");
  const { name, kset } = kobj;
  if (!state) return -EINVAL;
  if (!name) {
    warn(formatText("kobject: (%p): attempted to be registered with empty name!", [kobj]));
    return -EINVAL;
  }
  const parent = kobj.parent ?? kset?.kobj ?? null;
  const home = under ?? (parent ? directoryOf(parent) : builtinNode("/sys"));
  const own = directory();
  let error = home ? addToSysfs(home, name, own) : -ENOENT;
  if (!error) {
    state.directory = own;
    marked(() => (kobj.parent = kobject_get(parent)));
    if (kset) marked(() => list_add_tail(kobj.entry, kset.list));
    kobject_get(kset?.kobj ?? null);
    if (tracked) track(kobj, own);
    error = yield* createGroups(kobj, kobj.ktype?.default_groups);
    if (!error) return 0;
    yield* call(kobject_del, kobj);
  }
  logFailedAdd(name, error, parent);
  if (!state.directory) marked(() => (kobj.parent = null));
  return error;
}

/** Logs that a kobject could not be added, and gives the error back. */
export function logFailedAdd(name: string, error: number, parent: kobject | null = null): number {
  const reason =
    error === -EEXIST
      ? "with -EEXIST, don't try to register things with the same name in the same directory."
      : `(error: ${error} parent: ${parent ? kobject_name(parent) : "'none'"})`;
  logLine(LOGLEVEL_ERR, `kobject: kobject_add_internal failed for ${name} ${reason}`);
  return error;
}

function track(kobj: kobject, own: Inode): void {
  own.registration = register({
    what: `kobject ${own.path}`,
    undo: "kobject_put",
    uses: [kobj],
    revoke() {
      revokeKobject(kobj);
      // The one mistake is not to be reported a second time, as a leak.
      disown(kobj);
    },
  });
}

/** Takes a kobject out of sysfs by force, after a finding. It never sleeps, and releases nothing. */
export function revokeKobject(kobj: kobject): void {
  const state = kobj.$block.accessible ? kobj.$state : null;
  if (!state?.directory) return;
  revokeNode(state.directory);
  state.directory = undefined;
  marked(() => {
    if (kobj.kset?.$block.accessible) list_del_init(kobj.entry);
    for (const held of [kobj.parent, kobj.kset?.kobj]) {
      if (held?.$block.accessible) refcount_dec_not_one(held.kref.refcount);
    }
    kobj.parent = null;
  });
}

/** Gives the parent, whose reference is now the caller's to drop. */
function* leaveSysfs(kobj: kobject, state: KobjectState): Blocking<kobject | null> {
  const own = state.directory as Inode;
  yield* announceRemoval(kobj);
  state.directory = undefined;
  yield* removeNode(own);
  const { parent, kset } = marked(() => ({ parent: kobj.parent, kset: kobj.kset }));
  marked(() => (kobj.parent = null));
  if (kset) {
    marked(() => list_del_init(kobj.entry));
    yield* call(kobject_put, kset.kobj);
  }
  return parent;
}

/** Removes a kobject's directory, waiting for calls in progress. Its references stay. May sleep. */
export const kobject_del = exportSymbol(function* (kobj: kobject | null): Blocking<void> {
  const state = kobj && requireStruct(kobject, kobj).$state;
  if (kobj && state?.directory) yield* call(kobject_put, yield* leaveSysfs(kobj, state));
});

/**
 * Names an initialised kobject and makes its directory, in /sys if it has no parent and no kset.
 * Gives 0 or a negative errno, and needs `kobject_put` either way. May sleep.
 */
export const kobject_add = exportSymbol(function* (
  kobj: kobject,
  parent: kobject | null,
  format: CString | null,
  ...args: unknown[]
): Blocking<number> {
  nameKobject(kobj, format, args);
  if (shouldFail("registration")) return -ENOMEM;
  kobj.parent = parent ? requireStruct(kobject, parent) : null;
  return yield* addKobject(kobj);
});

/** `kobject_init`, then `kobject_add`. If it fails, call `kobject_put`, not `kfree`. May sleep. */
export const kobject_init_and_add = exportSymbol(
  (
    kobj: kobject,
    ktype: kobj_type,
    parent: kobject | null,
    format: CString,
    ...args: unknown[]
  ) => {
    kobject_init(kobj, ktype);
    return call(kobject_add, kobj, parent, format, ...args);
  },
);

/** Makes a directory for `kobj_attribute`s, or gives null. `kobject_put` removes it. May sleep. */
export const kobject_create_and_add = exportSymbol(function* (
  name: CString,
  parent: kobject | null,
): Blocking<kobject | null> {
  const above = parent ? requireStruct(kobject, parent) : null;
  const text = stringOf(name);
  const kobj = cast(kobject, kzalloc(kobject.size, GFP_KERNEL));
  if (!kobj) return null;
  kobject_init(kobj, dynamicType);
  nameKobject(kobj, "%s", [text]);
  kobj.parent = above;
  const error = yield* addKobject(kobj);
  if (!error) return kobj;
  logLine(LOGLEVEL_WARNING, `kobject: kobject_create_and_add: kobject_add error: ${error}`);
  yield* call(kobject_put, kobj);
  return null;
});

/** Renames a kobject that has a parent. Gives 0, -EINVAL or -EEXIST. May sleep. */
export const kobject_rename = exportSymbol(function* (
  kobj: kobject,
  new_name: CString,
): Blocking<number> {
  might_sleep();
  const own = directoryOf(kobj);
  const name = stringOf(new_name);
  if (!own?.parent || !kobj.parent) return -EINVAL;
  if ((own.parent.children.get(name) ?? own) !== own) return -EEXIST;
  const oldPath = pathOf(kobj);
  own.unlink();
  own.parent.add(name, own);
  marked(() => (kobj.name = name));
  yield* sendUevent(kobj, KOBJ_MOVE, [`DEVPATH_OLD=${oldPath}`]);
  return 0;
});

/** A kobject's path below /sys, in memory for the caller to `kfree`, or null. May sleep. */
export function kobject_get_path(kobj: kobject, flags: gfp_t): BytePointer | null {
  const path = pathOf(kobj);
  return path === undefined ? null : kstrdup(path, flags);
}
