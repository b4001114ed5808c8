// Gets past magic numbers. Where the module compared a part of its input with something else, the
// same command with that something else in its place takes the other branch.
import type { Command, CommandOf } from "../../user/command.ts";
import { byValue, fieldOf } from "./ioctl-arguments.ts";

export type Comparison = readonly [found: number, wanted: number];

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

/** Either side of a comparison may have been the input. */
export function variantsOf(command: Command, comparisons: readonly Comparison[]): Command[] {
  const both = comparisons.flatMap(([a, b]): Comparison[] => [
    [a, b],
    [b, a],
  ]);
  return both.flatMap((comparison): Command[] => {
    const [found, wanted] = comparison;
    if (command.verb === "ioctl") return ioctlVariants(command, comparison);
    if (command.verb === "write")
      return textVariants(command.data, comparison).map((data) => ({ ...command, data }));
    const sized =
      command.verb === "read" && command.count === found && wanted > 0 && wanted <= 4096;
    return sized ? [{ ...command, count: wanted }] : [];
  });
}
