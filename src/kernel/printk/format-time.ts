// %ptT, which prints the date and time of a `time64_t`.

import { addLongs, signed, unsigned } from "../data/integer.ts";
import { dateOf } from "../time/calendar.ts";

function digits(value: number | bigint, width = 2): string {
  return `${value}`.padStart(width, "0");
}

/** After "tT" come `d` or `t` for one half, then `r` for raw fields and `s` for a space between. */
export function formatTime(seconds: bigint, extension: string): string {
  const [, half, options = ""] = /^tT([dt]?)([rs]*)/.exec(extension) ?? [];
  const at = dateOf(seconds);
  const raw = options.includes("r");
  // The year passes through an int, and is printed with no sign.
  const year = digits(unsigned(64, signed(32, addLongs(at.tm_year, raw ? 0 : 1900))), 4);
  const date = `${year}-${digits(at.tm_mon + (raw ? 0 : 1))}-${digits(at.tm_mday)}`;
  const time = [at.tm_hour, at.tm_min, at.tm_sec].map((part) => digits(part)).join(":");
  if (half) return half === "d" ? date : time;
  return `${date}${options.includes("s") ? " " : "T"}${time}`;
}
