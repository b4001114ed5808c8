// Sets of kobjects.
import type { Blocking } from "../../core/context.ts";
import { ENOMEM } from "../../core/errno.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { marked } from "../../data/accesses.ts";
import { cast, container_of, requireStruct } from "../../data/cast.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { type Pointer, samePointer } from "../../data/pointer.ts";
import { requireTable } from "../../data/table.ts";
import { INIT_LIST_HEAD } from "../../lib/lists/list.ts";
import { GFP_KERNEL } from "../../mm/gfp.ts";
import { kfree, kzalloc } from "../../mm/slab.ts";
import { kobj_sysfs_ops } from "./attributes.ts";
import {
  addKobject,
  kobject_del,
  kobject_get,
  kobject_get_unless_zero,
  kobject_init,
  kobject_put,
  nameKobject,
} from "./kobject.ts";
import { type kobj_type, kobject, kset, kset_uevent_ops } from "./types.ts";
import { KOBJ_ADD, sendUevent } from "./uevent.ts";

const dynamicType: kobj_type = {
  release: (kobj) => kfree(container_of(kobj, kset, "kobj")),
  sysfs_ops: kobj_sysfs_ops,
};

function* addSet(set: kset): Blocking<number> {
  INIT_LIST_HEAD(set.list);
  if (set.uevent_ops) requireTable(kset_uevent_ops, set.uevent_ops);
  kobject_init(set.kobj, set.kobj.ktype as kobj_type);
  const error = yield* addKobject(set.kobj);
  if (!error) yield* sendUevent(set.kobj, KOBJ_ADD, []);
  return error;
}

/** Makes a set and its directory, or gives null. `kset_unregister` undoes it. May sleep. */
export const kset_create_and_add = exportSymbol(function* (
  name: CString,
  uevent_ops: kset_uevent_ops | null,
  parent: kobject | null,
): Blocking<kset | null> {
  const above = parent ? requireStruct(kobject, parent) : null;
  const text = stringOf(name);
  const set = cast(kset, kzalloc(kset.size, GFP_KERNEL));
  if (!set) return null;
  set.uevent_ops = uevent_ops;
  set.kobj.ktype = dynamicType;
  set.kobj.parent = above;
  nameKobject(set.kobj, "%s", [text]);
  if ((yield* addSet(set)) === 0) return set;
  yield* call(kobject_put, set.kobj);
  return null;
});

/** Adds an embedded set, whose `kobj` has its name and `ktype`. Gives 0 or an errno. May sleep. */
export const kset_register = exportSymbol(function* (set: kset): Blocking<number> {
  requireStruct(kset, set);
  return shouldFail("registration") ? -ENOMEM : yield* addSet(set);
});

/** Removes a set's directory and drops its reference. Null is fine. May sleep. */
export const kset_unregister = exportSymbol(function* (set: kset | null): Blocking<void> {
  if (!set) return;
  yield* call(kobject_del, requireStruct(kset, set).kobj);
  yield* call(kobject_put, set.kobj);
});

/** Takes a reference to a set, and gives it back. Null is fine. */
export function kset_get<Set extends kset | null>(set: Set): Set {
  if (set) kobject_get(requireStruct(kset, set).kobj);
  return set;
}

/** Drops a reference to a set. May sleep. */
export const kset_put = exportSymbol((set: kset) =>
  call(kobject_put, requireStruct(kset, set).kobj),
);

/** The member with this name, with a reference for the caller to put, or null. */
export function kset_find_obj(set: kset, name: CString): kobject | null {
  const wanted = stringOf(name);
  const { list } = requireStruct(kset, set);
  return marked(() => {
    for (let link = list.next as Pointer; !samePointer(link, list); ) {
      const member = container_of(link, kobject, "entry");
      if (member.name === wanted) return kobject_get_unless_zero(member);
      link = member.entry.next as Pointer;
    }
    return null;
  });
}
