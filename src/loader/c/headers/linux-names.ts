// What Linux has and kmod's headers do not, so that its use is not taken for the user's mistake.
import { readFileSync } from "node:fs";
import { includePath, installedLibrary } from "./library.ts";

/** `npm run linux-names` writes it. Each list is one string, with spaces between its items. */
interface LinuxNames {
  /** By the headers of kmod's that they make visible, Linux's other headers. */
  readonly headers: Record<string, string>;
  /** By the path of a header of Linux's, names that it gives. */
  readonly names: Record<string, string>;
}

/** Headers that Linux has dropped: the first release without each, and where its names went. */
const DROPPED = new Map<string, [linuxVersion: number, successor: string]>([
  ["stdarg.h", [0x050f00, "linux/stdarg.h"]],
  ["linux/genhd.h", [0x051200, "linux/blkdev.h"]],
  ["asm/unaligned.h", [0x060c00, "linux/unaligned.h"]],
]);

/** What to tell someone who includes a header that Linux has dropped. */
export function adviseOnDropped(path: string): string | undefined {
  const dropped = DROPPED.get(path);
  if (!dropped) return undefined;
  const [version, successor] = dropped;
  const release = `${version >> 16}.${(version >> 8) & 0xff}`;
  return `Linux ${release} dropped <${path}>. Since then, write #include <${successor}>`;
}

let known: LinuxNames | undefined;

/** Only a module that needs more than kmod has makes it read the file. */
function keysWith(table: keyof LinuxNames, item: string): string[] {
  known ??= JSON.parse(readFileSync(includePath("kmod/linux-names.json"), "utf8")) as LinuxNames;
  const lists = Object.entries(known[table]);
  return lists.filter(([, list]) => ` ${list} `.includes(` ${item} `)).map(([key]) => key);
}

/** The headers of kmod's that stand in for one of Linux's. Nothing, if Linux has no such header. */
export function visibleThrough(path: string, linuxVersion: number): string[] | undefined {
  const dropped = DROPPED.get(path);
  if (dropped) return linuxVersion < dropped[0] ? [dropped[1]] : undefined;
  const plain = path.replace(/^uapi\//, "");
  if (plain !== path && installedLibrary().has(plain)) return [plain];
  return keysWith("headers", plain)[0]?.split(" ");
}

export function linuxHeadersWith(name: string): string[] {
  return keysWith("names", name);
}
