// %ptT, which prints the date and time of a `time64_t`.

function digits(value: number, width = 2): string {
  return `${value}`.padStart(width, "0");
}

/** After "tT" come `d` or `t` for one half, then `r` for raw fields and `s` for a space between. */
export function formatTime(seconds: bigint, extension: string): string {
  const [, half, options = ""] = /^tT([dt]?)([rs]*)/.exec(extension) ?? [];
  const at = new Date(Number(seconds) * 1e3);
  const raw = options.includes("r");
  const year = digits(at.getUTCFullYear() - (raw ? 1900 : 0), 4);
  const date = `${year}-${digits(at.getUTCMonth() + (raw ? 0 : 1))}-${digits(at.getUTCDate())}`;
  const time = [at.getUTCHours(), at.getUTCMinutes(), at.getUTCSeconds()]
    .map((part) => digits(part))
    .join(":");
  if (half) return half === "d" ? date : time;
  return `${date}${options.includes("s") ? " " : "T"}${time}`;
}
