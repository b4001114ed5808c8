// An input device as text: its files in sysfs, its uevent, and /proc/bus/input/devices.

import { perKernel } from "../../core/context.ts";
import { acquire, marked } from "../../data/accesses.ts";
import { stringOf } from "../../data/cstring.ts";
import { builtin } from "../../fs/builtin.ts";
import { directory, type Inode } from "../../fs/inode.ts";
import { directoryOf } from "../../fs/sysfs/files.ts";
import { valueFile } from "../../fs/sysfs/value-file.ts";
import { textFile } from "../../fs/text-file.ts";
import { bitsIn, bytesOf, codesOf, FAMILIES, hasBit } from "./capabilities.ts";
import { EV_KEY } from "./codes/events.ts";
import { KEY_MIN_INTERESTING } from "./codes/synonyms.ts";
import type { Bitmap, InputState, input_dev } from "./types.ts";

const TEXTS = ["name", "phys", "uniq"] as const;
const IDS = ["bustype", "vendor", "product", "version"] as const;

/** The registered devices, oldest first. */
export const inputDevices = perKernel(() => new Set<InputState>());

/** In words of 64 bits, highest first, without the empty ones at the top. */
function formatBitmap(bits: Bitmap): string {
  const bytes = bytesOf(bits);
  const words = Array.from({ length: bits.length }, (_, i) =>
    bytes.readBigUInt64LE(8 * i).toString(16),
  );
  return words
    .reverse()
    .join(" ")
    .replace(/^(0 )+/, "");
}

function formatId(dev: input_dev, field: (typeof IDS)[number]): string {
  return dev.id[field].toString(16).padStart(4, "0");
}

function bitmaps(dev: input_dev): string[] {
  const present = [...FAMILIES].filter(([type]) => hasBit(dev.evbit, type));
  const names = ["prop", "ev", ...present.map(([, { name }]) => name)] as const;
  return names.map((name) => `${name.toUpperCase()}=${formatBitmap(dev[`${name}bit`])}`);
}

/** What udev would match drivers against: the ids, then a letter and the codes of each type. */
function modalias(dev: input_dev): string {
  const [bus, vendor, product, version] = IDS.map((field) => formatId(dev, field).toUpperCase());
  const list = (codes: number[]) =>
    codes.map((code) => `${code.toString(16).toUpperCase()},`).join("");
  const families = [...FAMILIES].map(([type, { name, max }]) => {
    const lowest = type === EV_KEY ? KEY_MIN_INTERESTING : 0;
    const codes = codesOf(dev, type).filter((code) => code >= lowest && code < max);
    return (name === "sw" ? "w" : name[0]) + list(codes);
  });
  const types = list(bitsIn(bytesOf(dev.evbit)));
  return `input:b${bus}v${vendor}p${product}e${version}-e${types}${families.join("")}`;
}

export function sysfsPath(dev: input_dev): string {
  return (directoryOf(dev.dev.kobj) as Inode).path.slice("/sys".length);
}

export function ueventVariables(dev: input_dev): string[] {
  return marked(() => [
    `PRODUCT=${IDS.map((field) => dev.id[field].toString(16)).join("/")}`,
    ...TEXTS.flatMap((field) =>
      dev[field] ? `${field.toUpperCase()}="${stringOf(dev[field])}"` : [],
    ),
    ...bitmaps(dev),
    `MODALIAS=${modalias(dev)}`,
  ]);
}

function look(input: InputState, describe: () => string): string {
  acquire(input);
  return marked(describe);
}

export function addAttributes(input: InputState): void {
  const { dev } = input;
  const home = directoryOf(dev.dev.kobj) as Inode;
  const add = (parent: Inode, name: string, value: () => string) =>
    parent.add(
      name,
      valueFile(() => look(input, value)),
    );
  for (const field of TEXTS) add(home, field, () => stringOf(dev[field] ?? ""));
  add(home, "modalias", () => modalias(dev));
  add(home, "properties", () => formatBitmap(dev.propbit));
  home.add("id", directory()).populate = (ids) => {
    for (const field of IDS) add(ids, field, () => formatId(dev, field));
  };
  home.add("capabilities", directory()).populate = (capabilities) => {
    for (const { name } of [{ name: "ev" } as const, ...FAMILIES.values()]) {
      add(capabilities, name, () => formatBitmap(dev[`${name}bit`]));
    }
  };
}

function paragraph({ dev, handles }: InputState): string {
  const [bus, vendor, product, version] = IDS.map((field) => formatId(dev, field));
  const [name, phys, uniq] = TEXTS.map((field) => stringOf(dev[field] ?? ""));
  const handlers = handles.toReversed().map((handle) => `${handle.name} `);
  const lines = [
    `I: Bus=${bus} Vendor=${vendor} Product=${product} Version=${version}`,
    `N: Name="${name}"`,
    `P: Phys=${phys}`,
    `S: Sysfs=${sysfsPath(dev)}`,
    `U: Uniq=${uniq}`,
    `H: Handlers=${handlers.join("")}`,
    ...bitmaps(dev).map((line) => `B: ${line}`),
  ];
  return `${lines.join("\n")}\n\n`;
}

/** Makes /proc/bus/input/devices. */
export function initProcInput(): void {
  builtin("/proc/bus/input/devices", () =>
    textFile(() =>
      [...inputDevices()].map((input) => look(input, () => paragraph(input))).join(""),
    ),
  );
}
