import { kernelStruct } from "../../data/kernel-struct.ts";
import type { Ptr } from "../../data/pointer.ts";
import { int } from "../../data/scalar.ts";
import { atomicOperations } from "./atomic-operations.ts";

/** A 32-bit counter whose operations are indivisible, wrap around and never sleep. */
export const atomic_t = kernelStruct("atomic_t", 4, { counter: int });
export type atomic_t = Ptr<typeof atomic_t>;

const operations = atomicOperations(atomic_t);

/** Declares a counter, `const users = ATOMIC_INIT(0)`, or initialises a field that is one. */
export const ATOMIC_INIT = operations.init;
/** Reads the counter. */
export const atomic_read = operations.read;
/** Sets the counter to `i`. */
export const atomic_set = operations.set;
/** Reads the counter, and sees all that preceded its release. */
export const atomic_read_acquire = operations.read_acquire;
/** Sets the counter to `i`, after every access that precedes it. */
export const atomic_set_release = operations.set_release;
/** Adds `i`. */
export const atomic_add = operations.add;
/** Subtracts `i`. */
export const atomic_sub = operations.sub;
/** Adds 1. */
export const atomic_inc = operations.inc;
/** Subtracts 1. */
export const atomic_dec = operations.dec;
/** Keeps only the bits of `i`. */
export const atomic_and = operations.and;
/** Clears the bits of `i`. */
export const atomic_andnot = operations.andnot;
/** Sets the bits of `i`. */
export const atomic_or = operations.or;
/** Flips the bits of `i`. */
export const atomic_xor = operations.xor;
/** Adds `i`, and returns the new value. */
export const atomic_add_return = operations.add_return;
/** Subtracts `i`, and returns the new value. */
export const atomic_sub_return = operations.sub_return;
/** Adds 1, and returns the new value. */
export const atomic_inc_return = operations.inc_return;
/** Subtracts 1, and returns the new value. */
export const atomic_dec_return = operations.dec_return;
/** Adds `i`, and returns the old value. */
export const atomic_fetch_add = operations.fetch_add;
/** Subtracts `i`, and returns the old value. */
export const atomic_fetch_sub = operations.fetch_sub;
/** Adds 1, and returns the old value. */
export const atomic_fetch_inc = operations.fetch_inc;
/** Subtracts 1, and returns the old value. */
export const atomic_fetch_dec = operations.fetch_dec;
/** Keeps only the bits of `i`, and returns the old value. */
export const atomic_fetch_and = operations.fetch_and;
/** Clears the bits of `i`, and returns the old value. */
export const atomic_fetch_andnot = operations.fetch_andnot;
/** Sets the bits of `i`, and returns the old value. */
export const atomic_fetch_or = operations.fetch_or;
/** Flips the bits of `i`, and returns the old value. */
export const atomic_fetch_xor = operations.fetch_xor;
/** Subtracts `i`, and returns whether the result is 0. */
export const atomic_sub_and_test = operations.sub_and_test;
/** Subtracts 1, and returns whether the result is 0. */
export const atomic_dec_and_test = operations.dec_and_test;
/** Adds 1, and returns whether the result is 0. */
export const atomic_inc_and_test = operations.inc_and_test;
/** Adds `i`, and returns whether the result is negative. */
export const atomic_add_negative = operations.add_negative;
/** Adds `a` unless the counter is `u`. Returns whether it added. */
export const atomic_add_unless = operations.add_unless;
/** Adds `a` unless the counter is `u`. Returns the old value. */
export const atomic_fetch_add_unless = operations.fetch_add_unless;
/** Adds 1 unless the counter is 0. Returns whether it added. */
export const atomic_inc_not_zero = operations.inc_not_zero;
/** Adds 1 unless the counter is negative. Returns whether it added. */
export const atomic_inc_unless_negative = operations.inc_unless_negative;
/** Subtracts 1 unless the counter is positive. Returns whether it subtracted. */
export const atomic_dec_unless_positive = operations.dec_unless_positive;
/** Subtracts 1 if the counter is positive. Returns the old value less 1 either way. */
export const atomic_dec_if_positive = operations.dec_if_positive;
/** Sets the counter to `i`, and returns the old value. */
export const atomic_xchg = operations.xchg;
/** Sets the counter to `i` if it is `old`. Returns what it was: `old` on success. */
export const atomic_cmpxchg = operations.cmpxchg;
/** Sets the counter to `i` if it is `old`, and says so. If not, it updates the variable `old`. */
export const atomic_try_cmpxchg = operations.try_cmpxchg;
