// The fine clocks. Time is virtual, and the wall clock starts at the same moment in every boot.

import { badArgument } from "../core/exceptions.ts";
import { describeValue } from "../data/cast.ts";
import type { Integer } from "../data/integer.ts";
import { s64 } from "../data/scalar.ts";
import { readClock, TICK_NSEC } from "./jiffies.ts";

/** Milliseconds in a second. */
export const MSEC_PER_SEC: number = 1e3;
/** Microseconds in a millisecond. */
export const USEC_PER_MSEC: number = 1e3;
/** Microseconds in a second. */
export const USEC_PER_SEC: number = 1e6;
/** Nanoseconds in a microsecond. */
export const NSEC_PER_USEC: number = 1e3;
/** Nanoseconds in a millisecond. */
export const NSEC_PER_MSEC: number = 1e6;
/** Nanoseconds in a second. */
export const NSEC_PER_SEC: number = 1e9;

/** The wall clock. */
export const CLOCK_REALTIME: number = 0;
/** The time since boot. */
export const CLOCK_MONOTONIC: number = 1;
/** The time since boot, with any time suspended. Nothing suspends here. */
export const CLOCK_BOOTTIME: number = 7;

/** A time or a length of time in nanoseconds. It is an s64, and so a `bigint`. */
export const ktime_t = s64;
export type ktime_t = bigint;
/** Seconds since 1970, as an s64. */
export const time64_t = s64;
export type time64_t = bigint;
/** The latest `ktime_t`. */
export const KTIME_MAX: bigint = 2n ** 63n - 1n;
export const KTIME_SEC_MAX = KTIME_MAX / 1_000_000_000n;

/** The wall clock at boot: the first moment of 2025, UTC. */
export const BOOT_TIME = 1_735_689_600n * 1_000_000_000n;

/** A time as an s64, which wraps. */
export function toBigInt(value: Integer): bigint {
  if (typeof value === "bigint") return BigInt.asIntN(64, value);
  if (Number.isFinite(value)) return s64.wrap(value);
  badArgument(`a time must be a number or a bigint, but is ${describeValue(value)}`);
}

/** Nanoseconds since boot. Each reading is later than the last. */
export function ktime_get(): ktime_t {
  return BigInt(readClock());
}

/** Nanoseconds since boot, as a u64. */
export const ktime_get_ns = ktime_get;
/** Nanoseconds since boot. Nothing suspends here, so it is `ktime_get`. */
export const ktime_get_boottime = ktime_get;
/** `ktime_get_boottime`, as a u64. */
export const ktime_get_boottime_ns = ktime_get;
/** Nanoseconds since boot. Nothing adjusts the clock here, so it is `ktime_get`. */
export const ktime_get_raw = ktime_get;
/** `ktime_get_raw`, as a u64. */
export const ktime_get_raw_ns = ktime_get;
/** Nanoseconds since boot, in a form that is safe in any context. */
export const ktime_get_mono_fast_ns = ktime_get;
/** Nanoseconds since boot, by this CPU's clock. */
export const local_clock = ktime_get;
/** Nanoseconds since boot, by the scheduler's clock. */
export const sched_clock = ktime_get;
/** The processor's cycle counter, which here runs at 1 GHz. */
export const get_cycles = ktime_get;

/** Nanoseconds since boot, as of the last jiffy. */
export function ktime_get_coarse(): ktime_t {
  const now = readClock();
  return BigInt(now - (now % TICK_NSEC));
}

/** Nanoseconds since 1970. Every boot starts on 1 January 2025. */
export function ktime_get_real(): ktime_t {
  return BOOT_TIME + ktime_get();
}

/** `ktime_get_real`, as a u64. */
export const ktime_get_real_ns = ktime_get_real;

/** Whole seconds since boot. */
export function ktime_get_seconds(): time64_t {
  return ktime_get() / 1_000_000_000n;
}

/** Whole seconds since boot. */
export const ktime_get_boottime_seconds = ktime_get_seconds;

/** Whole seconds since 1970. */
export function ktime_get_real_seconds(): time64_t {
  return ktime_get_real() / 1_000_000_000n;
}

/** A `ktime_t` from seconds and nanoseconds. */
export function ktime_set(seconds: Integer, nanoseconds: Integer): ktime_t {
  if (toBigInt(seconds) >= KTIME_SEC_MAX) return KTIME_MAX;
  return toBigInt(toBigInt(seconds) * 1_000_000_000n + toBigInt(nanoseconds));
}

function scaledUp(unit: bigint) {
  return (count: Integer): ktime_t => toBigInt(toBigInt(count) * unit);
}

function scaledDown(unit: bigint) {
  return (time: Integer): bigint => toBigInt(time) / unit;
}

function sum(unit: bigint) {
  return (time: Integer, count: Integer): ktime_t =>
    toBigInt(toBigInt(time) + toBigInt(count) * unit);
}

/** Nanoseconds as a `ktime_t`. */
export const ns_to_ktime = scaledUp(1n);
/** Microseconds as a `ktime_t`. */
export const us_to_ktime = scaledUp(1000n);
/** Milliseconds as a `ktime_t`. */
export const ms_to_ktime = scaledUp(1_000_000n);
/** A `ktime_t` as nanoseconds, in an s64. */
export const ktime_to_ns = scaledDown(1n);
/** A `ktime_t` as whole microseconds, in an s64. */
export const ktime_to_us = scaledDown(1000n);
/** A `ktime_t` as whole milliseconds, in an s64. */
export const ktime_to_ms = scaledDown(1_000_000n);
/** The sum of two times. */
export const ktime_add = sum(1n);
/** A time plus nanoseconds. */
export const ktime_add_ns = sum(1n);
/** A time plus microseconds. */
export const ktime_add_us = sum(1000n);
/** A time plus milliseconds. */
export const ktime_add_ms = sum(1_000_000n);
/** The first time less the second. */
export const ktime_sub = sum(-1n);
/** A time less nanoseconds. */
export const ktime_sub_ns = sum(-1n);
/** A time less microseconds. */
export const ktime_sub_us = sum(-1000n);
/** A time less milliseconds. */
export const ktime_sub_ms = sum(-1_000_000n);

/** Whole microseconds from `earlier` to `later`. */
export function ktime_us_delta(later: Integer, earlier: Integer): bigint {
  return ktime_to_us(ktime_sub(later, earlier));
}

/** Whole milliseconds from `earlier` to `later`. */
export function ktime_ms_delta(later: Integer, earlier: Integer): bigint {
  return ktime_to_ms(ktime_sub(later, earlier));
}

/** -1, 0 or 1, as `a` is before, at or after `b`. */
export function ktime_compare(a: Integer, b: Integer): number {
  return Number(ktime_after(a, b)) - Number(ktime_before(a, b));
}

/** Whether `a` is later than `b`. */
export function ktime_after(a: Integer, b: Integer): boolean {
  return toBigInt(a) > toBigInt(b);
}

/** Whether `a` is earlier than `b`. */
export function ktime_before(a: Integer, b: Integer): boolean {
  return ktime_after(b, a);
}
