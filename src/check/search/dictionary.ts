// The values worth trying on a module: the classic edges, and those that its own source suggests.

import type { Module } from "../../kernel/core/module.ts";
import { type CType, isPointer } from "../../kernel/data/pointer.ts";
import { StructType } from "../../kernel/data/struct.ts";
import type { CompiledModule } from "../../loader/compile.ts";

export interface Dictionary {
  /** Sizes of reads and writes, and offsets. */
  readonly lengths: readonly number[];
  /** Arguments of ioctls, and numbers to write as text. */
  readonly numbers: readonly number[];
  readonly words: readonly string[];
  readonly ioctls: readonly number[];
  /** The type of the argument, for the ioctls whose numbers were built from one. */
  readonly ioctlTypes: ReadonlyMap<number, CType>;
  readonly structs: readonly StructType[];
  /** How many of something it may take to fill the module up. */
  readonly capacity: number;
}

const EDGES = [
  1,
  0,
  -1,
  2,
  5,
  100,
  255,
  256,
  1000,
  65536,
  2 ** 31 - 1,
  -(2 ** 31),
  2 ** 32 - 1,
  2 ** 30 + 1,
];
const LONGEST = 20_000;
const MAX_CONSTANTS = 24;
const MAX_WORDS = 60;
const LARGEST_CAPACITY = 300;

function constantsOf(module: Module): number[] {
  return [...module.statics.values()].flatMap((value) => {
    if (isPointer(value)) return value.$type.kind === "array" ? [value.$type.size] : [];
    if (value instanceof StructType) return [value.size];
    return typeof value === "number" ? [value] : [];
  });
}

function around(values: readonly number[]): number[] {
  return [0, 1, -1].flatMap((step) => values.map((value) => value + step));
}

/** A format for sscanf stands for text that matches it. */
function wordsIn(literal: string): string[] {
  const filled = literal.replace(/%\d*[lhz]*[diux]/g, "1").replace(/%\d*(?:s|c|\[.*?\])/g, "a");
  const isMessage = literal.length > 32 || (literal.endsWith("\n") && literal.includes(" "));
  return isMessage || filled.trim() === "" ? [] : [filled.replace(/\n$/, "")];
}

/** `module` is the image, loaded: its constants are known only once its top level has run. */
export function dictionaryOf(image: CompiledModule, module: Module): Dictionary {
  const ioctls = [...module.ioctlNumbers];
  const all = [...new Set([...constantsOf(module), ...image.literals.numbers])];
  const constants = all.filter((value) => Number.isSafeInteger(value) && !ioctls.includes(value));
  const sizes = constants.filter((value) => value > 1 && value < LONGEST).slice(0, MAX_CONSTANTS);
  const { name, license, description, author } = module.definition ?? {};
  const prose = new Set<unknown>(["kmod", name, license, description, author]);
  const words = image.literals.strings.filter((literal) => !prose.has(literal)).flatMap(wordsIn);
  const capacities = sizes.filter((size) => size <= LARGEST_CAPACITY && size !== 0o444);
  return {
    lengths: [...new Set([...around(sizes), 2, 3, 8, 100, 4095, 4096, 4097])],
    numbers: [...new Set([...EDGES, ...around(constants.slice(0, MAX_CONSTANTS))])],
    words: [...new Set(words.map((word) => Buffer.from(word).toString("latin1")))].slice(
      0,
      MAX_WORDS,
    ),
    ioctls,
    ioctlTypes: module.ioctlArguments as Map<number, CType>,
    structs: [...module.statics.values()].filter((value) => value instanceof StructType),
    capacity: Math.max(16, ...capacities),
  };
}
