// Single commands that poke at one file, from the ordinary to the hostile.
import { BLKDISCARD, HDIO_GETGEO } from "../../kernel/block/ioctl.ts";
import type { Command, CommandOf } from "../../user/command.ts";
import { FORMAT_TEXT } from "../contracts/latent.ts";
import type { Step } from "../trial/scenario.ts";
import { asSteps, read, write } from "../trial/steps.ts";
import type { Dictionary } from "./dictionary.ts";
import type { FileTarget } from "./discovery.ts";
import { ioctlArguments } from "./ioctl-arguments.ts";
import { interleave } from "./strategy.ts";

/** No two bytes alike, so that a comparison shows which of them it is about. */
export const MARKER_TEXT = "qwzjxkvy\n";
/** Nobody's number, with a type and a number unlike anything else that a driver compares. */
export const MARKER_IOCTL = 0xa7d3;

/** Enough for most files, and cheap to allocate. */
export const USUAL_READ = 1024;
const FAR_OFFSETS = [1, 5, 4096, 2 ** 31, 2 ** 32 + 1];

/** A short list of the basics, and then long lists that each vary one thing. */
type Lists = [basics: Step[], ...variations: Step[][]];

function atOffsets({ lengths }: Dictionary, probe: (offset: number) => Command): Step[] {
  return asSteps([...FAR_OFFSETS, ...lengths.slice(0, 12)].map(probe));
}

function reads({ path, kind }: FileTarget, dictionary: Dictionary): Lists {
  const usual = (more = {}) => read(path, USUAL_READ, more);
  if (kind === "attribute") return [asSteps([usual()]), asSteps([read(path, 1, { offset: 1 })])];
  const poll: Command = { verb: "poll", file: path, timeout: -1 };
  const hostile = [usual({ badAddress: true }), usual({ nonblock: true }), read(path, 0)];
  return [
    [
      ...asSteps([usual(), read(path, 1), poll, ...hostile]),
      { command: usual(), interrupted: true },
    ],
    asSteps([4, ...dictionary.lengths].map((count) => read(path, count))),
    atOffsets(dictionary, (offset) => usual({ offset })),
  ];
}

function writes({ path, kind }: FileTarget, dictionary: Dictionary): Lists {
  const { lengths, numbers, words } = dictionary;
  const texts = (all: readonly string[]) => asSteps(all.map((data) => write(path, data)));
  const basics = texts(["1\n", MARKER_TEXT, "0\n", "", "a".repeat(300)]);
  const variations = [
    texts(words.map((word) => `${word}\n`)),
    texts(words.flatMap((word) => [`${word.trimEnd()} 1\n`, word])),
    texts(numbers.map((number) => `${number}\n`)),
    texts(lengths.map((length) => "a".repeat(length))),
    texts(["a", "\n", "1", "1 2\n", "a=1\n", "a b c\n", "\0\0\0\0", FORMAT_TEXT]),
  ];
  if (kind === "attribute") return [basics, ...variations];
  const hostile = [{ badAddress: true }, { nonblock: true }, { append: true }];
  const sizes = new Set([
    ...dictionary.structs.map(({ size }) => size).filter((size) => size <= 256),
    4,
    8,
  ]);
  return [
    [
      ...basics,
      ...asSteps(hostile.map((more) => write(path, "1\n", more))),
      { command: write(path, "1\n"), interrupted: true },
    ],
    ...variations,
    texts(["\0", "\xff"].flatMap((byte) => [...sizes].map((size) => byte.repeat(size)))),
    atOffsets(dictionary, (offset) => write(path, "abcd", { offset })),
  ];
}

function mappings({ path: file }: FileTarget): Step[] {
  const variants = [
    { length: 4096 },
    { length: 4096, write: "a" },
    { length: 8192 },
    { length: 4096, offset: 4096 },
    { length: 65_536 * 4 },
    { length: 4096, offset: 2 ** 30 },
    // In 32 bits, these wrap to nothing: as an end, as an offset, and as a page number.
    { length: 4096, offset: 2 ** 32 - 4096 },
    { length: 4096, offset: 2 ** 32 },
    { length: 8192, offset: 2 ** 44 - 4096 },
    { length: 1 },
  ];
  return asSteps(variants.map((each) => ({ verb: "mmap", file, ...each })));
}

/** A disk's far end, bios of many segments, and the ioctls that lead to methods of their own. */
function diskProbes(file: string, size: number): Step[] {
  const last = { offset: Math.max(0, size - 1) };
  const u64 = (value: string) => ({ type: "u64", value });
  return asSteps([
    read(file, 1, last),
    write(file, "a", last),
    read(file, 256 * 1024),
    write(file, "a".repeat(3 * 4096), { offset: 1 }),
    { verb: "ioctl", file, request: HDIO_GETGEO, argument: [u64("0"), u64("0")] },
    { verb: "ioctl", file, request: BLKDISCARD, argument: [u64("0"), u64("4096")] },
  ]);
}

export function ioctlProbes(file: string, request: number, dictionary: Dictionary): Step[] {
  const base = { verb: "ioctl", file, request } as const;
  const [first, ...others] = ioctlArguments(dictionary, request).map((argument) => ({
    ...base,
    argument,
  }));
  const usual = first as Command & CommandOf<"ioctl">;
  return [
    ...asSteps([usual, ...others.slice(0, 3), { ...base, badAddress: true }]),
    ...asSteps([
      { ...usual, compat: true },
      { ...usual, mode: "r" },
    ]),
    { command: usual, interrupted: true },
    ...asSteps(others.slice(3)),
  ];
}

export function probesOf(
  target: FileTarget,
  dictionary: Dictionary,
): [basics: Step[], rest: Step[]] {
  const { path: file, kind, readable, writable } = target;
  const all: Lists[] = [
    ...(writable ? [writes(target, dictionary)] : []),
    ...(readable ? [reads(target, dictionary)] : []),
  ];
  if (target.size) all.push([diskProbes(file, target.size)]);
  if (kind !== "attribute") {
    const ioctls = dictionary.ioctls.map((request) => ioctlProbes(file, request, dictionary));
    const unknown = asSteps([{ verb: "ioctl", file, request: MARKER_IOCTL }]);
    for (const list of [...ioctls, mappings(target)]) all.push([list.slice(0, 2), list.slice(2)]);
    all.push([unknown]);
  }
  return [
    interleave(all.map(([basics]) => basics)),
    interleave(all.flatMap(([, ...variations]) => variations)),
  ];
}
