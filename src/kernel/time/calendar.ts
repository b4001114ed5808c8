// Times split into seconds and nanoseconds, and into dates.
import { badArgument } from "../core/exceptions.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import type { Ptr } from "../data/pointer.ts";
import { int, long, s64 } from "../data/scalar.ts";
import {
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

/** Splits nanoseconds into seconds and nanoseconds. */
export function ns_to_timespec64(nanoseconds: number | bigint): Timespec {
  const time = toBigInt(nanoseconds);
  const fraction = ((time % SECOND) + SECOND) % SECOND;
  return { tv_sec: (time - fraction) / SECOND, tv_nsec: Number(fraction) };
}

/** Splits a `ktime_t` into seconds and nanoseconds. */
export const ktime_to_timespec64 = ns_to_timespec64;

/** Seconds and nanoseconds as nanoseconds. */
export function timespec64_to_ns(time: Timespec): ktime_t {
  return ktime_set(time.tv_sec, time.tv_nsec);
}

/** Seconds and nanoseconds as a `ktime_t`. */
export const timespec64_to_ktime = timespec64_to_ns;

/** The first time less the second. */
export function timespec64_sub(a: Timespec, b: Timespec): Timespec {
  return ns_to_timespec64(timespec64_to_ns(a) - timespec64_to_ns(b));
}

/** The sum of two times. */
export function timespec64_add(a: Timespec, b: Timespec): Timespec {
  return ns_to_timespec64(timespec64_to_ns(a) + timespec64_to_ns(b));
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

/** Stores the date for seconds since 1970, in a zone `offset` seconds east of UTC. */
export function time64_to_tm(seconds: number | bigint, offset: number, result: tm): void {
  const date = new Date((Number(toBigInt(seconds)) + offset) * 1e3);
  if (Number.isNaN(date.getTime())) badArgument(`${seconds} seconds is beyond the calendar`);
  const newYear = new Date(0).setUTCFullYear(date.getUTCFullYear());
  Object.assign(result, {
    tm_sec: date.getUTCSeconds(),
    tm_min: date.getUTCMinutes(),
    tm_hour: date.getUTCHours(),
    tm_mday: date.getUTCDate(),
    tm_mon: date.getUTCMonth(),
    tm_year: date.getUTCFullYear() - 1900,
    tm_wday: date.getUTCDay(),
    tm_yday: Math.floor((date.getTime() - newYear) / 86_400e3),
  });
}

/** Seconds since 1970 for a date in UTC. `month` counts from 1. */
export function mktime64(
  year: number,
  month: number,
  day: number,
  hour: number,
  minute: number,
  second: number,
): time64_t {
  return toBigInt(Date.UTC(year, month - 1, day, hour, minute, second) / 1e3);
}
