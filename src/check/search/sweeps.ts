// A command that has got somewhere new is tried again with other numbers in it.
import type { Command } from "../../user/command.ts";
import { littleEndian } from "./comparisons.ts";
import type { Dictionary } from "./dictionary.ts";
import { fieldOf } from "./ioctl-arguments.ts";
import { interleave } from "./strategy.ts";

const MAX_SLOTS = 4;

function textsLike(data: string, numbers: readonly number[]): string[][] {
  if (/^[\n -~]*$/.test(data)) {
    // A number by itself is among the first probes.
    const slots = /^-?\d+\n?$/.test(data) ? [] : [...data.matchAll(/-?\d+/g)].slice(0, MAX_SLOTS);
    return slots.map(({ 0: old, index }) =>
      numbers.map((number) => data.slice(0, index) + number + data.slice(index + old.length)),
    );
  }
  if (/^\0{4,}$/.test(data)) {
    const words = Array.from(
      { length: Math.min(data.length >> 2, MAX_SLOTS) },
      (_, index) => 4 * index,
    );
    return words.map((at) =>
      numbers.map((number) => data.slice(0, at) + littleEndian(number, 4) + data.slice(at + 4)),
    );
  }
  // In a binary header, what follows the part that has been matched is often a length or an index.
  const unmatched = [...data.slice(0, 2 * MAX_SLOTS)].flatMap((byte, index) =>
    /[a-z]/.test(byte) ? index : [],
  );
  return unmatched
    .slice(0, MAX_SLOTS)
    .map((index) =>
      ["\0", "\x01", "\xff"].map((byte) => data.slice(0, index) + byte + data.slice(index + 1)),
    );
}

/** Varies one number of the command at a time. */
export function sweep(command: Command, { numbers }: Dictionary): Command[] {
  if (command.verb === "write")
    return interleave(textsLike(command.data, numbers)).map((data) => ({ ...command, data }));
  if (command.verb !== "ioctl" || !Array.isArray(command.argument)) return [];
  const fields = command.argument;
  const variants = fields.map(({ type }, i) =>
    type === "ptr" ? [] : numbers.map((number) => fields.with(i, fieldOf(type, number))),
  );
  const pointers = fields.flatMap(({ type }, i) =>
    type === "u64" ? [fields.with(i, fieldOf("ptr", 0))] : [],
  );
  return [...pointers, ...interleave(variants)].map((argument) => ({ ...command, argument }));
}
