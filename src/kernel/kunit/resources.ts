// What a case has to undo when it ends, however it ends: deferred actions, and memory.

import type { Blocking } from "../core/context.ts";
import { ENOMEM } from "../core/errno.ts";
import { shouldFail } from "../core/fault-injection.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import type { VoidPointer } from "../core/void-pointer.ts";
import type { CString } from "../data/cstring.ts";
import { type Pointer, type Ptr, samePointer } from "../data/pointer.ts";
import type { u8 } from "../data/scalar.ts";
import type { Size } from "../data/sizes.ts";
import { kstrdup } from "../mm/duplicate.ts";
import type { gfp_t } from "../mm/gfp.ts";
import { kcalloc, kfree, kmalloc, kmalloc_array, kzalloc } from "../mm/slab.ts";
import { requireFunction } from "../objects/arguments.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { type Kunit, type kunit, requireTest } from "./test.ts";

/** A function that `kunit_add_action` defers. */
export type kunit_action_t = (context: VoidPointer) => void;

/** Has `action(context)` called when the case ends, newest first. Gives 0 or -ENOMEM. May sleep. */
export function kunit_add_action(
  test: kunit,
  action: kunit_action_t,
  context: VoidPointer,
): number {
  might_sleep();
  const entry = { action: requireFunction(action, "the action"), context };
  const { actions } = requireTest(test);
  if (shouldFail("allocation")) return -ENOMEM;
  actions.push(entry);
  return 0;
}

/** As `kunit_add_action`, but if that fails it runs the action at once. May sleep. */
export const kunit_add_action_or_reset = exportSymbol(function* (
  test: kunit,
  action: kunit_action_t,
  context: VoidPointer,
): Blocking<number> {
  const error = kunit_add_action(test, action, context);
  if (error) yield* call(action, context);
  return error;
});

function takeAction(test: kunit, action: kunit_action_t, context: unknown): boolean {
  const { actions } = requireTest(test);
  const index = actions.findLastIndex(
    (each) => each.action === action && samePointer(each.context, context),
  );
  if (index >= 0) actions.splice(index, 1);
  return index >= 0;
}

/** Cancels the latest action with this function and context, if there is one. */
export function kunit_remove_action(
  test: kunit,
  action: kunit_action_t,
  context: VoidPointer,
): void {
  takeAction(test, action, context);
}

/** Runs such an action now, in place of when the case ends. May sleep. */
export const kunit_release_action = exportSymbol(function* (
  test: kunit,
  action: kunit_action_t,
  context: VoidPointer,
): Blocking<void> {
  if (takeAction(test, action, context)) yield* call(action, context);
});

export function* runActions(test: Kunit): Blocking<void> {
  for (let next = test.actions.pop(); next; next = test.actions.pop()) {
    yield* call(next.action, next.context);
  }
}

function managed<Args extends unknown[]>(
  allocate: (...args: Args) => Ptr<typeof u8> | null,
): (test: kunit, ...args: Args) => Ptr<typeof u8> | null {
  return (test, ...args) => {
    const { actions } = requireTest(test);
    const context = allocate(...args);
    if (context) actions.push({ action: kfree, context });
    return context;
  };
}

/** As `kmalloc`, but freed when the case ends. Gives null on failure. May sleep, depending on the flags. */
export const kunit_kmalloc = managed<[size: Size, flags: gfp_t]>(kmalloc);
/** As `kunit_kmalloc`, zeroed. */
export const kunit_kzalloc = managed<[size: Size, flags: gfp_t]>(kzalloc);
/** As `kunit_kmalloc`, for an array. Gives null if the size overflows. */
export const kunit_kmalloc_array = managed<[count: Size, size: Size, flags: gfp_t]>(kmalloc_array);
/** As `kunit_kmalloc_array`, zeroed. */
export const kunit_kcalloc = managed<[count: Size, size: Size, flags: gfp_t]>(kcalloc);
/** A copy of a string that is freed when the case ends, or null. May sleep, depending on the flags. */
export const kunit_kstrdup_const = managed<[text: CString | null, flags: gfp_t]>(kstrdup);

/** Frees memory from `kunit_kmalloc` and its kin before the case ends. Null is allowed. */
export function kunit_kfree(test: kunit, pointer: Pointer | null): void {
  if (pointer && takeAction(test, kfree, pointer)) kfree(pointer);
}

/** Frees a copy from `kunit_kstrdup_const` before the case ends. */
export const kunit_kfree_const = kunit_kfree;
