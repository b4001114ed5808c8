// Probes that are worth trying only once another has got some way.
import { PAGE_SIZE } from "../../kernel/data/sizes.ts";
import type { Command, CommandOf } from "../../user/command.ts";
import type { Step } from "../trial/scenario.ts";
import type { Started } from "../trial/session.ts";
import { littleEndian } from "./comparisons.ts";
import { fieldOf } from "./ioctl-arguments.ts";

const LONGEST_MAPPING = 2 ** 20;
/** How far into the bytes that are fetched twice they are changed. */
const MAX_REWRITTEN = 16;

/** A length or an index that has been checked grows, or becomes negative or 0. */
export function rewritesOf({ step, refetched = 0 }: Started): Step[] {
  const size = Math.min(refetched, 4);
  const offsets: number[] = [];
  for (let at = 0; size > 0 && at + size <= Math.min(refetched, MAX_REWRITTEN); at += size) {
    offsets.push(at);
  }
  return offsets.flatMap((offset) =>
    [0x107f, -1, 0].map((value) => ({
      ...step,
      rewrite: { offset, data: littleEndian(value, size) },
    })),
  );
}

/** A mapping that is granted is asked for again, longer and further in. */
export function largerMappings(command: CommandOf<"mmap">): Command[] {
  const { length } = command;
  if (command.offset !== undefined || length % PAGE_SIZE || length > LONGEST_MAPPING) return [];
  const isPower = (length & (length - 1)) === 0;
  return [
    { ...command, offset: PAGE_SIZE },
    { ...command, length: PAGE_SIZE, offset: length },
    ...(isPower ? [length + PAGE_SIZE, 2 * length] : []).map((each) => ({
      ...command,
      length: each,
    })),
  ];
}

/** Once a struct's magic number is right, its flags and reserved fields may still have to be 0. */
export function withZeros(command: Command): Command[] {
  if (command.verb !== "ioctl" || !Array.isArray(command.argument)) return [];
  const fields = command.argument;
  const ones = fields.flatMap(({ value }, at) => (value === "1" ? at : []));
  const pairs = ones.slice(1).map((at, nth) => [ones[nth], at]);
  return [...ones.map((at) => [at]), ...pairs, ones].map((places) => ({
    ...command,
    argument: fields.map((field, at) => (places.includes(at) ? fieldOf(field.type, 0) : field)),
  }));
}
