// Times split into seconds and nanoseconds, and into dates.

import { big, signed, unsigned } from "../data/integer.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import type { Ptr } from "../data/pointer.ts";
import { int, long, s64 } from "../data/scalar.ts";
import {
  KTIME_MAX,
  KTIME_SEC_MAX,
  ktime_get,
  ktime_get_real,
  ktime_set,
  type ktime_t,
  type time64_t,
  toBigInt,
} from "./ktime.ts";

/** A time as seconds (a `bigint`) and nanoseconds. */
export const timespec64 = kernelStruct("timespec64", 16, { tv_sec: s64, tv_nsec: long });
export type timespec64 = Ptr<typeof timespec64>;

/** A `variable(timespec64)`, or a plain object with its members. */
export interface Timespec {
  tv_sec: bigint;
  tv_nsec: number;
}

const SECOND = 1_000_000_000n;

/** Division that rounds down, so that the remainder is never negative. */
function split(value: bigint, unit: bigint): [whole: bigint, rest: number] {
  const rest = ((value % unit) + unit) % unit;
  return [(value - rest) / unit, Number(rest)];
}

function normalized(seconds: bigint, nanoseconds: bigint): Timespec {
  const [carry, tv_nsec] = split(nanoseconds, SECOND);
  return { tv_sec: toBigInt(seconds + carry), tv_nsec };
}

/** Splits nanoseconds into seconds and nanoseconds. */
export function ns_to_timespec64(nanoseconds: number | bigint): Timespec {
  return normalized(0n, toBigInt(nanoseconds));
}

/** Splits a `ktime_t` into seconds and nanoseconds. */
export const ktime_to_timespec64 = ns_to_timespec64;

/** Seconds and nanoseconds as nanoseconds. It saturates at both ends. */
export function timespec64_to_ns(time: Timespec): ktime_t {
  return time.tv_sec <= -KTIME_SEC_MAX ? -KTIME_MAX - 1n : timespec64_to_ktime(time);
}

/** Seconds and nanoseconds as a `ktime_t`. */
export function timespec64_to_ktime(time: Timespec): ktime_t {
  return ktime_set(time.tv_sec, time.tv_nsec);
}

/** The first time less the second. */
export function timespec64_sub(a: Timespec, b: Timespec): Timespec {
  return normalized(big(a.tv_sec) - big(b.tv_sec), big(a.tv_nsec) - big(b.tv_nsec));
}

/** The sum of two times. */
export function timespec64_add(a: Timespec, b: Timespec): Timespec {
  return normalized(big(a.tv_sec) + big(b.tv_sec), big(a.tv_nsec) + big(b.tv_nsec));
}

/** Stores the time since boot. */
export function ktime_get_ts64(time: Timespec): void {
  Object.assign(time, ns_to_timespec64(ktime_get()));
}

/** Stores the time since boot. */
export const ktime_get_boottime_ts64 = ktime_get_ts64;

/** Stores the time since 1970. Every boot starts on 1 January 2025. */
export function ktime_get_real_ts64(time: Timespec): void {
  Object.assign(time, ns_to_timespec64(ktime_get_real()));
}

/** Stores the time since 1970, which need be no finer than a jiffy. */
export const ktime_get_coarse_real_ts64 = ktime_get_real_ts64;

/** A date and a time of day. `tm_mon` and `tm_yday` count from 0, and `tm_year` from 1900. */
export const tm = kernelStruct("tm", 40, {
  tm_sec: int,
  tm_min: int,
  tm_hour: int,
  tm_mday: int,
  tm_mon: int,
  tm_year: long,
  tm_wday: int,
  tm_yday: int,
});
export type tm = Ptr<typeof tm>;

const DAY = 86_400;
/** Dates and weekdays repeat every 400 years, which brings any time within reach of `Date`. */
const CYCLE = 146_097n * BigInt(DAY);

type DateAndTime = Pick<tm, Extract<keyof tm, `tm_${string}`>>;

/** The date in UTC for seconds since 1970. */
export function dateOf(seconds: bigint): DateAndTime {
  const [cycles, rest] = split(seconds, CYCLE);
  const date = new Date(rest * 1e3);
  const year = date.getUTCFullYear();
  return {
    tm_sec: date.getUTCSeconds(),
    tm_min: date.getUTCMinutes(),
    tm_hour: date.getUTCHours(),
    tm_mday: date.getUTCDate(),
    tm_mon: date.getUTCMonth(),
    tm_year: 400 * Number(cycles) + year - 1900,
    tm_wday: date.getUTCDay(),
    tm_yday: Math.floor((rest - Date.UTC(year) / 1e3) / DAY),
  };
}

/** Stores the date for seconds since 1970, in a zone `offset` seconds east of UTC. */
export function time64_to_tm(seconds: number | bigint, offset: number, result: tm): void {
  Object.assign(result, dateOf(toBigInt(seconds) + signed(32, offset)));
}

/** What the count of days in `mktime64` comes to on 1 January 1970. */
const DAYS_TO_1970 = 719_499n;

/** Seconds since 1970 for a date in UTC. `month` counts from 1. */
export function mktime64(
  year: number,
  month: number,
  day: number,
  hour: number,
  minute: number,
  second: number,
): time64_t {
  // Gauss's count of days starts each year in March, so that a leap day comes last. The arguments
  // are unsigned ints and nothing checks their range, so each part wraps at 32 bits.
  const early = signed(32, big(month) - 2n) <= 0n;
  const years = unsigned(32, big(year) - (early ? 1n : 0n));
  const months = big(month) + (early ? 10n : -2n);
  const leapDays = years / 4n - years / 100n + years / 400n;
  const oddDays = unsigned(32, leapDays + unsigned(32, 367n * months) / 12n + big(day));
  const days = unsigned(32, 365n * years) + oddDays - DAYS_TO_1970;
  const hours = 24n * days + unsigned(32, hour);
  return 60n * (60n * hours + unsigned(32, minute)) + unsigned(32, second);
}
