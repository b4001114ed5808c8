// Parsers for the kinds of argument that several commands take.

import { InvalidArgumentError, Option } from "commander";
import { type StoredInteger, storedInteger } from "../user/verb.ts";

const UNITS: Record<string, number> = { "": 1, k: 2 ** 10, m: 2 ** 20, g: 2 ** 30 };
const MILLISECONDS: Record<string, number> = {
  us: 1e-3,
  ms: 1,
  s: 1e3,
  "": 1e3,
  m: 60e3,
  h: 3600e3,
};
/** The clock counts nanoseconds exactly for about a hundred days. */
const LONGEST_DURATION_MS = 30 * 24 * 3600e3;

/** As C reads one: decimal, 0x for hexadecimal, and a leading 0 for octal. */
export function parseCInteger(text: string): bigint | undefined {
  const [, sign, digits] = /^([+-]?)(0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const magnitude = BigInt(digits.replace(/^0(?=\d)/, "0o"));
  return sign === "-" ? -magnitude : magnitude;
}

export function integer(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = parseCInteger(text);
    if (value !== undefined && value >= min && value <= max) return Number(value);
    const range =
      max >= Number.MAX_SAFE_INTEGER ? (min === 0 ? ", 0 or more" : "") : ` from ${min} to ${max}`;
    throw new InvalidArgumentError(`It must be a whole number${range}.`);
  };
}

/** A `loff_t` from `min` up, as a command stores it. */
export function position(min: bigint): (text: string) => StoredInteger {
  const max = 2n ** 63n - 1n;
  return (text) => {
    const value = parseCInteger(text);
    if (value !== undefined && value >= min && value <= max) return storedInteger(value);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

/** `250ms`, `2s` or `1.5`, as milliseconds. */
export function duration(text: string): number {
  const [, amount, unit = ""] = /^(\d+\.?\d*|\.\d+)(us|ms|s|m|h|)$/.exec(text) ?? [];
  const milliseconds = Number(amount) * (MILLISECONDS[unit] as number);
  if (milliseconds <= LONGEST_DURATION_MS) return milliseconds;
  throw new InvalidArgumentError("It must be a time such as 250ms or 2s, of 30 days at most.");
}

/** `64M`, `1GiB` or `4096`, as bytes. */
export function size(min: number, max: number): (text: string) => number {
  return (text) => {
    const [, amount, unit = ""] = /^(\d+\.?\d*)([kmg]?)(?:i?b)?$/.exec(text.toLowerCase()) ?? [];
    const bytes = Math.floor(Number(amount) * (UNITS[unit] as number));
    if (bytes >= min && bytes <= max) return bytes;
    const range = `${min / 2 ** 20}M to ${max / 2 ** 30}G`;
    throw new InvalidArgumentError(`It must be a size such as 64M, from ${range}.`);
  };
}

/** Text as its UTF-8 bytes, one to a character. */
export function bytesOf(text: string): string {
  return Buffer.from(text).toString("latin1");
}

export const FILE = "a path in the emulated kernel, or an fd:N from `kmod open`";

export const nonblockOption = () => new Option("--nonblock", "open with O_NONBLOCK");
export const appendOption = () => new Option("-a, --append", "open with O_APPEND");
export const jsonOption = () => new Option("--json", "print JSON");
export const badAddressOption = () =>
  new Option("--bad-address", "pass a buffer that is not mapped");
export const modeOption = () =>
  new Option("--mode <mode>", "how to open the file (default: rw)").choices(["r", "w", "rw"]);
export const offsetOption = (description: string) =>
  new Option("--offset <n>", description).argParser(position(0n));
export const formatOption = (names: readonly string[]) =>
  new Option("--format <name>", "how to print the report").choices(names).default("text");
export const jobsOption = (verb: string) =>
  new Option(
    "-j, --jobs <n>",
    `how many to ${verb} at once (default: one for each core)`,
  ).argParser(integer(1, 256));

/** A flag of Linux's own tool that has nothing to change here, and that scripts pass all the same. */
export function idleFlag(flags: string): Option {
  return new Option(flags).hideHelp();
}
