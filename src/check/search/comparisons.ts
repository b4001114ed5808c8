// Gets past magic numbers. Where the module compared a part of its input with something else, the
// same command with that something else in its place takes the other branch.
import type { Command, CommandOf } from "../../user/command.ts";
import { isInteger } from "../../user/ioctl-fields.ts";
import { bothWays, type Pair } from "./comparison-log.ts";
import { byValue, fieldOf } from "./ioctl-arguments.ts";

type Comparison = readonly [found: number, wanted: number];

const MAX_PLACES = 3;

/** The shift and the mask of each field of an ioctl number that drivers switch on: its number and its type. */
const IOCTL_FIELDS = [
  [0, 0xff],
  [8, 0xff],
] as const;

function ioctlVariants(command: CommandOf<"ioctl">, [found, wanted]: Comparison): Command[] {
  const { argument } = command;
  const request = command.request as number;
  if (found >>> 0 === request) return [{ ...command, request: wanted >>> 0 }];
  const variants: Command[] = IOCTL_FIELDS.flatMap(([shift, mask]) => {
    const fits = ((request >>> shift) & mask) === found && (wanted & mask) === wanted;
    return fits ? [{ ...command, request: (request ^ ((found ^ wanted) << shift)) >>> 0 }] : [];
  });
  if (argument === found) variants.push({ ...command, argument: byValue(wanted) });
  if (!Array.isArray(argument)) return variants;
  for (const [i, { type, value }] of argument.entries()) {
    if (value === String(found))
      variants.push({ ...command, argument: argument.with(i, fieldOf(type, wanted)) });
  }
  return variants;
}

export function littleEndian(value: number, size: number): string {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value >>> 0);
  return bytes.toString("latin1", 0, size);
}

function textVariants(data: string, [found, wanted]: Comparison): string[] {
  const variants: string[] = [];
  const number = new RegExp(`(?<![\\d-])${found}(?!\\d)`);
  if (number.test(data)) variants.push(data.replace(number, String(wanted)));
  if (data.length === found && wanted > 0 && wanted <= 4096) {
    variants.push(data.padEnd(wanted, "a").slice(0, wanted));
  }
  const size = [1, 2, 4].find((bytes) => Math.max(found, wanted) < 256 ** bytes);
  if (size === undefined || found < 0 || wanted < 0) return variants;
  const at = data.indexOf(littleEndian(found, size));
  if (at >= 0)
    variants.push(data.slice(0, at) + littleEndian(wanted, size) + data.slice(at + size));
  return variants;
}

export function variantsOf(command: Command, comparisons: readonly Pair<number>[]): Command[] {
  return bothWays(comparisons).flatMap((comparison) => replaced(command, comparison));
}

/** With each limit in place of what was tested against it, and the numbers on either side of that. */
export function variantsAtLimits(command: Command, bounds: readonly Pair<number>[]): Command[] {
  return bothWays(bounds).flatMap(([found, limit]) =>
    [limit, limit + 1, limit - 1].flatMap((wanted) =>
      wanted === found ? [] : replaced(command, [found, wanted]),
    ),
  );
}

/** A word may be all of the line, or be followed by a number. */
function withWord(data: string, [found, wanted]: Pair<string>): string[] {
  const [old, word] = [found.replace(/\n$/, ""), wanted.replace(/\n$/, "")];
  if (old === "" || word === "" || old === word) return [];
  const tokens = data.split(/(\s+)/);
  const whole = tokens.flatMap((token, nth) =>
    token === old ? tokens.slice(0, nth).join("").length : [],
  );
  const places = whole.length > 0 ? whole.slice(0, MAX_PLACES) : [data.indexOf(old)];
  return places.flatMap((at) => {
    if (at < 0) return [];
    const [head, tail] = [data.slice(0, at) + word, data.slice(at + old.length)];
    return [head + tail, `${head}${/\w$/.test(word) ? " " : ""}1\n`];
  });
}

/** With the string that the module compared a part of the input with, in place of that part. */
export function variantsWithWords(command: Command, texts: readonly Pair<string>[]): Command[] {
  return bothWays(texts).flatMap((pair): Command[] => {
    if (command.verb === "write") {
      return withWord(command.data, pair).map((data) => ({ ...command, data }));
    }
    if (command.verb !== "ioctl" || !Array.isArray(command.argument)) return [];
    const fields = command.argument;
    const [found, value] = pair;
    return fields.flatMap((field, at) =>
      !isInteger(field.type) && field.value === found
        ? { ...command, argument: fields.with(at, { ...field, value }) }
        : [],
    );
  });
}

function replaced(command: Command, comparison: Comparison): Command[] {
  const [found, wanted] = comparison;
  if (command.verb === "ioctl") return ioctlVariants(command, comparison);
  if (command.verb === "write")
    return textVariants(command.data, comparison).map((data) => ({ ...command, data }));
  const sized = command.verb === "read" && command.count === found && wanted > 0 && wanted <= 4096;
  return sized ? [{ ...command, count: wanted }] : [];
}
