// The kernel's log, as util-linux's dmesg prints it.
import type { LogRecord } from "../kernel/core/log.ts";
import { hexEscape, palette, type TextOptions } from "./text.ts";

export const LEVEL_NAMES = ["emerg", "alert", "crit", "err", "warn", "notice", "info", "debug"];
const FACILITY_NAMES = ["kern", "user", "mail", "daemon", "auth", "syslog", "lpr", "news"];

export interface LogFormat extends TextOptions {
  time?: boolean;
  /** Set to show dates: the real time at which the clock stood at zero, in milliseconds. */
  bootedAt?: number;
  /** With a date only for each new minute, and otherwise the step from the line before. */
  human?: boolean;
  /** With `<LEVEL>` in front. */
  raw?: boolean;
  /** With the facility and the level in words in front. */
  decode?: boolean;
  /** Whether it goes to a terminal, which a carriage return could overwrite a line of. */
  isTerminal?: boolean;
  /** Whether text beyond ASCII is printable, as it is by default. */
  utf8?: boolean;
}

const TAIL = "[\\x80-\\xbf]";
/** A character of well-formed UTF-8 beyond ASCII and the C1 controls. */
const PRINTABLE_UTF8 = [
  `\\xc2[\\xa0-\\xbf]|[\\xc3-\\xdf]${TAIL}`,
  `(?:\\xe0[\\xa0-\\xbf]|\\xed[\\x80-\\x9f]|[\\xe1-\\xec\\xee\\xef]${TAIL})${TAIL}`,
  `(?:\\xf0[\\x90-\\xbf]|[\\xf1-\\xf3]${TAIL}|\\xf4[\\x80-\\x8f])${TAIL}{2}`,
].join("|");

/** A record's bytes as text, with each that is not printable as `\xNN`. */
export function printableText(bytes: string, { isTerminal, utf8 = true }: LogFormat = {}): string {
  const unprintable = isTerminal ? "[^ -~\\t\\n]" : "[^ -~\\t-\\r]";
  const pattern = new RegExp(utf8 ? `${PRINTABLE_UTF8}|${unprintable}` : unprintable, "g");
  return bytes.replace(pattern, (match) =>
    match.length > 1 ? Buffer.from(match, "latin1").toString() : hexEscape(match),
  );
}

function timestamp(nanoseconds: number): string {
  const seconds = String(Math.floor(nanoseconds / 1e9)).padStart(5);
  return `[${seconds}.${String(Math.floor((nanoseconds % 1e9) / 1e3)).padStart(6, "0")}] `;
}

/** As dmesg's -T and -H have it. `before` is the time of the line before, if there is one. */
function dateStamp(
  time: number,
  before: number | undefined,
  { bootedAt = 0, human }: LogFormat,
): string {
  const dateOf = (nanoseconds: number): string => new Date(bootedAt + nanoseconds / 1e6).toString();
  const [weekday, month, day = "", year, clock = ""] = dateOf(time).split(" ");
  if (!human) return `[${weekday} ${month} ${day.replace(/^0/, " ")} ${clock} ${year}] `;
  const minuteOf = (nanoseconds: number): string => dateOf(nanoseconds).replace(/:\d\d .*/, "");
  if (before === undefined || minuteOf(before) !== minuteOf(time))
    return `[${month}${day} ${clock.slice(0, 5)}] `;
  return `[${`+${((time - before) / 1e9).toFixed(6)}`.padStart(11)}] `;
}

export function formatLog(records: readonly LogRecord[], format: LogFormat = {}): string {
  const chalk = palette(format);
  const lines = records.map(({ level, facility, time, text }, index) => {
    // The real tool gives an empty message no prefix, and indents nothing after a final newline.
    if (text === "") return "\n";
    const source = FACILITY_NAMES[facility] ?? String(facility);
    const decoded = format.decode ? `${source.padEnd(6)}:${LEVEL_NAMES[level]?.padEnd(6)}: ` : "";
    const label = format.raw ? `<${facility * 8 + level}>` : decoded;
    const isDated = format.bootedAt !== undefined && !format.raw;
    const when = isDated ? dateStamp(time, records[index - 1]?.time, format) : timestamp(time);
    const stamp = format.time === false && !format.raw ? "" : when;
    const margin = " ".repeat(label.length + stamp.length);
    const message = printableText(text, format).replace(/\n(?!$)/g, `\n${margin}`);
    const tint = level <= 3 ? chalk.red : level === 4 ? chalk.bold : String;
    return `${label}${stamp && chalk.green(stamp)}${tint(message)}\n`;
  });
  return lines.join("");
}

export function logRecordToJson({ sequence, level, time, text }: LogRecord) {
  const message = Buffer.from(text, "latin1").toString();
  return { sequence, time: Math.floor(time / 1e3) / 1e6, level: LEVEL_NAMES[level], message };
}
