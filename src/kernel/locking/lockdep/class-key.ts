// For locks that one line initialises, but that play different roles.
import { requireStruct } from "../../data/cast.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import type { Pointer, Ptr } from "../../data/pointer.ts";
import { hidden } from "../../data/reference.ts";
import { anyLock } from "../lock-types.ts";
import { assignClass } from "./lock-class.ts";

/** Stands for a lock class: `const key = variable(lock_class_key)`. It needs no init. */
export const lock_class_key = kernelStruct("struct lock_class_key", 8, {
  $state: hidden<object>(),
});
export type lock_class_key = Ptr<typeof lock_class_key>;

/** Moves a lock that has just been initialised to the class of `key`. */
export function lockdep_set_class(lock: Pointer, key: lock_class_key): void {
  const checked = requireStruct(lock_class_key, key);
  checked.$state ??= {};
  assignClass(anyLock(lock), checked.$state);
}
