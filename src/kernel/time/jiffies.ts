// The kernel's coarse clock, which counts timer ticks.

import { running } from "../core/context.ts";
import { liveValue } from "../core/symbol.ts";
import {
  addLongs,
  big,
  canonical,
  type Integer,
  intArgument,
  uintArgument,
  unsigned,
} from "../data/integer.ts";
import { long, ulong } from "../data/scalar.ts";
import { requireInteger } from "../objects/arguments.ts";

/** Jiffies in a second. */
export const HZ: number = 250;
/** The ticks in a second that user space is told of. */
export const USER_HZ: number = 100;
/** Nanoseconds in a jiffy. */
export const TICK_NSEC: number = 1e9 / HZ;
/** `jiffies` at boot: five minutes before 32 bits overflow, so that careless code fails early. */
export const INITIAL_JIFFIES: number = 2 ** 32 - 300 * HZ;
/** A timeout that never ends. */
export const MAX_SCHEDULE_TIMEOUT: number = canonical(2n ** 63n - 1n);
/** The longest delay that a conversion gives. */
export const MAX_JIFFY_OFFSET: number = canonical(2n ** 62n - 2n);
/** No time from this many jiffies on ever comes. */
const NEVER = Number(MAX_JIFFY_OFFSET);

/** What a look at a clock costs, so that a loop which waits on one soon gets there. */
const CLOCK_READ_TICKS = 100;

/** Nanoseconds since boot, as a module sees them: each reading is later than the last. */
export function readClock(): number {
  const { scheduler, clock } = running.kernel;
  scheduler.slice.burn(CLOCK_READ_TICKS);
  return clock.now;
}

export function jiffiesAt(nanoseconds: number): number {
  return INITIAL_JIFFIES + Math.floor(nanoseconds / TICK_NSEC);
}

/** When `jiffies` reaches this value, in nanoseconds since boot. */
export function timeOfJiffy(jiffy: number): number {
  return jiffy >= NEVER ? Infinity : (jiffy - INITIAL_JIFFIES) * TICK_NSEC;
}

/** `jiffies`, for the kernel's own use. */
export function currentJiffies(): number {
  return jiffiesAt(running.kernel.clock.now);
}

/** A timeout in jiffies that is running. */
export class Timeout {
  /** A `long`. */
  readonly length: number;
  /** In nanoseconds since boot. */
  readonly deadline: number;
  /** In jiffies, rounded past 2 ** 53. */
  readonly expires: number;
  private readonly start = currentJiffies();

  constructor(length: number | bigint) {
    const rounded = Math.max(0, requireInteger(length, "the timeout"));
    if (Number.isSafeInteger(rounded)) this.length = rounded;
    else this.length = length >= MAX_SCHEDULE_TIMEOUT ? MAX_SCHEDULE_TIMEOUT : long.wrap(length);
    this.expires = this.start + rounded;
    this.deadline = timeOfJiffy(this.expires);
  }

  /** A `long`. */
  get left(): number {
    if (this.length === MAX_SCHEDULE_TIMEOUT) return this.length;
    const elapsed = currentJiffies() - this.start;
    return elapsed < this.length ? addLongs(this.length, -elapsed) : 0;
  }
}

/** Timer ticks, `HZ` to the second. Compare two values with `time_after` and its kind. */
export const jiffies = liveValue<number>(() => jiffiesAt(readClock()));

/** `jiffies` as a u64. */
export function get_jiffies_64(): bigint {
  return BigInt(jiffiesAt(readClock()));
}

/** `jiffies` as a u64. */
export const jiffies_64 = liveValue<bigint>(get_jiffies_64);

/** How far `a` is past `b`, by a 64-bit counter that wraps. It is rounded past 2 ** 53. */
export function lead(a: Integer, b: Integer): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  return Number(BigInt.asIntN(64, big(a) - big(b)));
}

/** Whether time `a` is later than time `b`. */
export function time_after(a: Integer, b: Integer): boolean {
  return lead(a, b) > 0;
}

/** Whether time `a` is earlier than time `b`. */
export function time_before(a: Integer, b: Integer): boolean {
  return lead(a, b) < 0;
}

/** Whether time `a` is `b` or later. */
export function time_after_eq(a: Integer, b: Integer): boolean {
  return lead(a, b) >= 0;
}

/** Whether time `a` is `b` or earlier. */
export function time_before_eq(a: Integer, b: Integer): boolean {
  return lead(a, b) <= 0;
}

/** `time_after`, for values of `get_jiffies_64`. */
export const time_after64 = time_after;
/** `time_before`, for values of `get_jiffies_64`. */
export const time_before64 = time_before;
/** `time_after_eq`, for values of `get_jiffies_64`. */
export const time_after_eq64 = time_after_eq;
/** `time_before_eq`, for values of `get_jiffies_64`. */
export const time_before_eq64 = time_before_eq;

/** Whether `time` is from `first` to `last`, both included. */
export function time_in_range(time: Integer, first: Integer, last: Integer): boolean {
  return time_after_eq(time, first) && time_before_eq(time, last);
}

/** Whether `time` has passed. */
export function time_is_before_jiffies(time: Integer): boolean {
  return time_before(time, jiffiesAt(readClock()));
}

/** Whether `time` is still to come. */
export function time_is_after_jiffies(time: Integer): boolean {
  return time_after(time, jiffiesAt(readClock()));
}

/** Whether `time` has come. */
export function time_is_before_eq_jiffies(time: Integer): boolean {
  return !time_is_after_jiffies(time);
}

/** Whether `time` is now or still to come. */
export function time_is_after_eq_jiffies(time: Integer): boolean {
  return !time_is_before_jiffies(time);
}

/** Milliseconds as jiffies, rounded up. A negative count means for ever. */
export function msecs_to_jiffies(milliseconds: Integer): number {
  const count = requireInteger(intArgument(milliseconds), "the time") | 0;
  return count < 0 ? MAX_JIFFY_OFFSET : Math.ceil((count * HZ) / 1e3);
}

/** Microseconds as jiffies, rounded up. The largest counts mean for ever. */
export function usecs_to_jiffies(microseconds: Integer): number {
  const count = requireInteger(uintArgument(microseconds), "the time") >>> 0;
  return count > LONGEST_USECS ? MAX_JIFFY_OFFSET : Math.ceil((count * HZ) / 1e6);
}

/** Nanoseconds as jiffies, rounded down. */
export function nsecs_to_jiffies(nanoseconds: Integer): number {
  return Number(unsigned(64, nanoseconds) / BigInt(TICK_NSEC));
}

/** Seconds as jiffies. */
export function secs_to_jiffies(seconds: Integer): number {
  return ulong.wrap(big(seconds) * BigInt(HZ));
}

/** Jiffies as milliseconds, in an unsigned int. */
export function jiffies_to_msecs(count: Integer): number {
  return Math.imul(requireInteger(uintArgument(count), "the time"), 1e3 / HZ) >>> 0;
}

/** Jiffies as microseconds, in an unsigned int. */
export function jiffies_to_usecs(count: Integer): number {
  return Math.imul(requireInteger(uintArgument(count), "the time"), 1e6 / HZ) >>> 0;
}

const LONGEST_USECS = jiffies_to_usecs(MAX_JIFFY_OFFSET);

/** Jiffies as nanoseconds, in a u64. */
export function jiffies_to_nsecs(count: Integer): bigint {
  return BigInt(jiffies_to_usecs(count)) * 1000n;
}

/** Jiffies as milliseconds, in a u64. */
export function jiffies64_to_msecs(count: Integer): bigint {
  return unsigned(64, big(count) * BigInt(1e3 / HZ));
}

/** Jiffies as the ticks of user space, `USER_HZ` to the second. */
export function jiffies_to_clock_t(count: Integer): number {
  return Number(unsigned(64, big(count) * BigInt(TICK_NSEC)) / BigInt(1e9 / USER_HZ));
}

function roundToSecond(time: Integer, alwaysUp: boolean): number {
  const past = Number(unsigned(64, time) % BigInt(HZ));
  const rounded = addLongs(time, past < HZ / 4 && !alwaysUp ? -past : HZ - past);
  return ulong.wrap(time_after(rounded, currentJiffies()) ? rounded : time);
}

/** Moves a time in the future to a whole second, so that timers that can wait fire together. */
export function round_jiffies(time: Integer): number {
  return roundToSecond(time, false);
}

/** As `round_jiffies`, but never to an earlier time. */
export function round_jiffies_up(time: Integer): number {
  return roundToSecond(time, true);
}

/** As `round_jiffies`, for a delay from now. */
export function round_jiffies_relative(delay: Integer): number {
  const now = currentJiffies();
  return ulong.wrap(addLongs(roundToSecond(addLongs(now, delay), false), -now));
}
