// Reference counts. One that is misused sticks at a huge value, as in Linux: leaking an object is
// safer than freeing it twice.

import { running } from "../../core/context.ts";
import { here, type LabelledSite, report } from "../../core/report.ts";
import type { Site } from "../../core/site.ts";
import { marked } from "../../data/accesses.ts";
import { requireStruct } from "../../data/cast.ts";
import { intArgument } from "../../data/integer.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import type { Ptr } from "../../data/pointer.ts";
import { int } from "../../data/scalar.ts";
import { staticVariable } from "../../data/variable.ts";
import { INT_MAX, INT_MIN } from "../../lib/string/limits.ts";
import { attached } from "../../objects/state.ts";
import { BAD_REFCOUNT } from "./findings.ts";

/** A count of references that is atomic, and reports going below zero or coming back from it. */
export const refcount_t = kernelStruct("refcount_t", 4, {
  refs: int,
  /** Where recent puts were: the one that is one too many is seldom the one that is caught. */
  $state: attached<Set<Site>>(),
});
export type refcount_t = Ptr<typeof refcount_t>;

const SATURATED = INT_MIN / 2;
const MAX_REMEMBERED = 4;

function rememberPut(count: refcount_t): void {
  const { callers } = running.task;
  const counter = requireStruct(refcount_t, count);
  counter.$state ??= new Set();
  const sites = counter.$state;
  // A put is usually wrapped in a small function, whose caller says more.
  for (const site of [callers.length > 1 ? callers.at(-1) : undefined, running.site]) {
    if (!site) continue;
    sites.delete(site);
    sites.add(site);
  }
  for (const oldest of sites) if (sites.size > MAX_REMEMBERED) sites.delete(oldest);
}

function saturate(count: refcount_t, headline: string, message: string): void {
  const puts = [...(requireStruct(refcount_t, count).$state ?? [])]
    .filter((site) => site !== running.site)
    .map((site): LabelledSite => ["a reference was dropped here", site]);
  refcount_set(count, SATURATED);
  report(BAD_REFCOUNT, {
    message,
    sites: [here("noticed here"), ...puts],
    headline: `refcount_t: ${headline}.`,
  });
}

/** Declares a count: `const users = REFCOUNT_INIT(1)`. */
export function REFCOUNT_INIT(value: number): refcount_t {
  return staticVariable(refcount_t, { refs: value });
}

/** Sets the count: to 1, for the reference that the creator holds. */
export function refcount_set(count: refcount_t, value: number): void {
  marked(() => {
    requireStruct(refcount_t, count).refs = value;
  });
}

function signedValue(count: refcount_t): number {
  return marked(() => requireStruct(refcount_t, count).refs);
}

/** The count, which may have changed by the time that the caller looks at it. */
export function refcount_read(count: refcount_t): number {
  return signedValue(count) >>> 0;
}

/** Takes `amount` references, unless the count is zero. Returns whether it did. */
export function refcount_add_not_zero(amount: number, count: refcount_t): boolean {
  amount = intArgument(amount);
  const old = signedValue(count);
  if (old > 0 && old + amount > INT_MAX) {
    saturate(count, "saturated; leaking memory", "a reference count overflowed");
  } else if (old > 0) {
    refcount_set(count, old + amount);
  }
  return old !== 0;
}

/** Takes `amount` references. The caller must hold one already. */
export function refcount_add(amount: number, count: refcount_t): void {
  if (refcount_add_not_zero(amount, count)) return;
  saturate(
    count,
    "addition on 0; use-after-free",
    "a reference was taken on a count of 0: it was never set to 1, or its last reference is gone",
  );
}

/** Takes a reference. The caller must hold one already: raising a count from 0 is a finding. */
export function refcount_inc(count: refcount_t): void {
  refcount_add(1, count);
}

/** Takes a reference, unless the count is zero. Returns whether it did. */
export function refcount_inc_not_zero(count: refcount_t): boolean {
  return refcount_add_not_zero(1, count);
}

/** Drops `amount` references, and returns whether they were the last. */
export function refcount_sub_and_test(amount: number, count: refcount_t): boolean {
  amount = intArgument(amount);
  const old = signedValue(count);
  if (old < 0) return false;
  if (old < amount) {
    saturate(count, "underflow; use-after-free", "more references were dropped than were taken");
    return false;
  }
  rememberPut(count);
  refcount_set(count, old - amount);
  return old === amount;
}

/** Drops a reference, and returns whether it was the last: the caller then frees the object. */
export function refcount_dec_and_test(count: refcount_t): boolean {
  return refcount_sub_and_test(1, count);
}

/** Drops a reference that must not be the last, since nobody would free the object. */
export function refcount_dec(count: refcount_t): void {
  if (!refcount_dec_and_test(count)) return;
  saturate(
    count,
    "decrement hit 0; leaking memory",
    "refcount_dec() dropped the last reference, which only refcount_dec_and_test() may",
  );
}

/** Drops a reference only if it is the last. Returns whether it did. */
export function refcount_dec_if_one(count: refcount_t): boolean {
  return signedValue(count) === 1 && refcount_dec_and_test(count);
}

/** Drops a reference unless it is the last. Returns whether it did. */
export function refcount_dec_not_one(count: refcount_t): boolean {
  return signedValue(count) !== 1 && !refcount_dec_and_test(count);
}
