// Static keys: flags that are tested often and changed seldom. Linux patches each test into a
// jump or a no-op, which is why a change may sleep and a test needs no lock.
import { marked } from "../../data/accesses.ts";
import { requireStruct } from "../../data/cast.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import type { Ptr } from "../../data/pointer.ts";
import { int } from "../../data/scalar.ts";
import { staticVariable } from "../../data/variable.ts";
import { warn } from "../../printk/bug.ts";
import { might_sleep } from "../../sched/might-sleep.ts";

/** A flag for a branch that is rarely switched. It is on while its count is above zero. */
export const static_key = kernelStruct("struct static_key", 16, { enabled: int });
export type static_key = Ptr<typeof static_key>;

/** Declares a static key that starts off. */
export function DEFINE_STATIC_KEY_FALSE(_name?: string): static_key {
  return staticVariable(static_key);
}

/** Declares a static key that starts on. */
export function DEFINE_STATIC_KEY_TRUE(_name?: string): static_key {
  return staticVariable(static_key, { enabled: 1 });
}

/** How many more times a key has been turned on than off. */
export function static_key_count(key: static_key): number {
  return marked(() => requireStruct(static_key, key).enabled);
}

/** Whether a key is on. Safe in any context. */
export function static_key_enabled(key: static_key): boolean {
  return static_key_count(key) > 0;
}

/** Whether a key is on, for a branch that is mostly taken. Safe in any context. */
export const static_branch_likely = static_key_enabled;
/** Whether a key is on, for a branch that is mostly skipped. Safe in any context. */
export const static_branch_unlikely = static_key_enabled;

function changing(next: (count: number) => number | string) {
  return (key: static_key): void => {
    might_sleep();
    const count = next(static_key_count(key));
    if (typeof count === "string") warn(count);
    else marked(() => (key.enabled = count));
  };
}

const MIXED = "a static key that is counted with static_branch_inc() cannot also be set";

/** Turns a key on. May sleep. */
export const static_branch_enable = changing((count) => (count > 1 ? MIXED : 1));
/** Turns a key off. May sleep. */
export const static_branch_disable = changing((count) => (count > 1 ? MIXED : 0));
/** Adds a user to a key, which is on while it has any. May sleep. */
export const static_branch_inc = changing((count) => count + 1);
/** Undoes `static_branch_inc`. May sleep. */
export const static_branch_dec = changing((count) =>
  count > 0 ? count - 1 : "jump label: negative count!",
);
