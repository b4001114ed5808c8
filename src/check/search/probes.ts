// Single commands that poke at one file, from the ordinary to the hostile.
import type { Command, CommandOf } from "../../user/command.ts";
import type { Step } from "../trial/scenario.ts";
import type { FileTarget } from "./discovery.ts";
import { ioctlArguments } from "./ioctl-arguments.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** No two bytes alike, so that a comparison shows which of them it is about. */
export const TELLTALE_TEXT = "qwzjxkvy\n";
/** Nobody's number, with a type and a number unlike anything else that a driver compares. */
export const TELLTALE_IOCTL = 0xa7d3;

const FAR_OFFSETS = [1, 5, 4096, 2 ** 31, 2 ** 32 + 1];

export function write(file: string, data: string, more: Partial<CommandOf<"write">> = {}): Command {
  return { verb: "write", file, data, once: true, ...more };
}

export function read(file: string, count: number, more: Partial<CommandOf<"read">> = {}): Command {
  return { verb: "read", file, count, ...more };
}

export function steps(commands: readonly Command[]): Step[] {
  return commands.map((command) => ({ command }));
}

/** The first of each list, then the second of each, and so on. */
export function interleave<Item>(lists: readonly (readonly Item[])[]): Item[] {
  const longest = Math.max(0, ...lists.map(({ length }) => length));
  return Array.from({ length: longest }, (_, i) =>
    lists.flatMap((list) => list.slice(i, i + 1)),
  ).flat();
}

function reads({ path, kind }: FileTarget, { lengths }: Vocabulary): Step[][] {
  if (kind === "attribute") {
    return [steps([read(path, 4096), read(path, 1, { offset: 1 }), read(path, 0)])];
  }
  const basic = [read(path, 4096), read(path, 1), read(path, 0), read(path, 4)];
  const hostile = [read(path, 4096, { badAddress: true }), read(path, 4096, { nonblock: true })];
  const poll: Command = { verb: "poll", file: path, timeout: -1 };
  return [
    [...steps([...basic, ...hostile, poll]), { command: read(path, 4096), interrupted: true }],
    steps(lengths.map((count) => read(path, count))),
    steps([...FAR_OFFSETS, ...lengths.slice(0, 12)].map((offset) => read(path, 4096, { offset }))),
  ];
}

function writes({ path, kind }: FileTarget, { lengths, numbers, words }: Vocabulary): Step[][] {
  const texts = (all: readonly string[]) => steps(all.map((data) => write(path, data)));
  const common = [
    texts([
      "1\n",
      TELLTALE_TEXT,
      "a",
      "",
      "\n",
      "1",
      "1 2\n",
      "a=1\n",
      "a b c\n",
      "\0\0\0\0",
      "%s%n",
    ]),
    texts(words.map((word) => `${word}\n`)),
    texts(words.flatMap((word) => [word, `${word.trimEnd()} 1\n`])),
    texts(numbers.map((number) => `${number}\n`)),
    texts(lengths.map((length) => "a".repeat(length))),
  ];
  if (kind === "attribute") return common;
  const hostile = [{ badAddress: true }, { nonblock: true }, { append: true }];
  return [
    ...common,
    [
      ...steps(hostile.map((more) => write(path, "1\n", more))),
      { command: write(path, "1\n"), interrupted: true },
    ],
    steps(
      [...FAR_OFFSETS, ...lengths.slice(0, 12)].map((offset) => write(path, "abcd", { offset })),
    ),
  ];
}

function mappings({ path: file, kind }: FileTarget): Step[] {
  const variants = [
    { length: 4096 },
    { length: 4096, write: "a" },
    { length: 8192 },
    { length: 4096, offset: 4096 },
    { length: 65_536 * 4 },
    { length: 4096, offset: 2 ** 30 },
  ];
  return kind === "attribute"
    ? []
    : steps(variants.map((each) => ({ verb: "mmap", file, ...each })));
}

export function ioctlProbes(file: string, request: number, vocabulary: Vocabulary): Step[] {
  const base = { verb: "ioctl", file, request } as const;
  const [first, ...others] = ioctlArguments(vocabulary, request).map((argument) => ({
    ...base,
    argument,
  }));
  const usual = first as Command & CommandOf<"ioctl">;
  return [
    ...steps([usual, ...others.slice(0, 3), { ...base, badAddress: true }]),
    ...steps([
      { ...usual, compat: true },
      { ...usual, mode: "r" },
    ]),
    { command: usual, interrupted: true },
    ...steps(others.slice(3)),
  ];
}

export function probesOf(target: FileTarget, vocabulary: Vocabulary): Step[] {
  const { path: file, kind, readable, writable } = target;
  const requests = kind === "attribute" ? [] : vocabulary.ioctls;
  const unknown: Command[] =
    kind === "attribute" ? [] : [{ verb: "ioctl", file, request: TELLTALE_IOCTL }];
  return interleave([
    ...(writable ? writes(target, vocabulary) : []),
    ...(readable ? reads(target, vocabulary) : []),
    ...requests.map((request) => ioctlProbes(file, request, vocabulary)),
    steps(unknown),
    mappings(target),
  ]);
}
