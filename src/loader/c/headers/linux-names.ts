// What Linux has and kmod's headers do not, so that its use is not taken for the user's mistake.
import { existsSync, readFileSync } from "node:fs";
import type { NameSpace } from "../preprocessed.ts";
import { includePath } from "./library.ts";

/** By the path of each of Linux's headers, names that it gives, with spaces between them. */
type LinuxNames = Record<string, string>;

let names: LinuxNames | undefined;

/** Only a module that needs more than kmod has makes it read the file. */
function linuxNames(): LinuxNames {
  const path = includePath("kmod/linux-names.json");
  names ??= existsSync(path) ? (JSON.parse(readFileSync(path, "utf8")) as LinuxNames) : {};
  return names;
}

export function isLinuxHeader(path: string): boolean {
  return Object.hasOwn(linuxNames(), path);
}

export function linuxHeadersWith(name: string, _space: NameSpace): string[] {
  const headers = Object.entries(linuxNames());
  return headers.filter(([, all]) => ` ${all} `.includes(` ${name} `)).map(([path]) => path);
}
