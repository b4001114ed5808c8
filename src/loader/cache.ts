// Object code on the disk, by content hash. The cache is only ever a short cut: whatever is wrong
// with it, the module is compiled again.
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { macroArguments } from "../kernel/core/macro.ts";
import { LiveValue } from "../kernel/core/symbol.ts";
import { libraries } from "./kernel-exports.ts";
import type { ObjectCode } from "./object-code.ts";

export const MAX_CACHED_FILES = 256;
const ENTRY_NAME = /^[0-9a-f]{64}\.ko\.json/;

export function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

let build: string | undefined;

/** Changes with the compiler's own files and headers, and with whatever it asks about the kernel's exports. */
function fingerprintOfSources(here: string): string {
  const files = [here, join(here, "../../include")]
    .filter((directory) => fs.existsSync(directory))
    .flatMap((directory) => {
      const names = fs.readdirSync(directory, { recursive: true, encoding: "utf8" });
      return names.map((name) => join(directory, name));
    })
    .map((path) => fs.statSync(path))
    .filter((stats) => stats.isFile())
    .map(({ size, ctimeMs }) => [size, ctimeMs]);
  const symbols = Object.values(libraries)
    .flatMap((library) => Object.entries(library))
    .map(([name, symbol]) => [name, symbol instanceof LiveValue, macroArguments(symbol)]);
  return digest(JSON.stringify([files, symbols]));
}

/** A build leaves the hash of its code beside it. */
function buildId(): string {
  if (build) return build;
  const here = dirname(fileURLToPath(import.meta.url));
  const stamp = join(here, "build-id");
  build = fs.existsSync(stamp) ? fs.readFileSync(stamp, "utf8") : fingerprintOfSources(here);
  return build;
}

function entryPath(directory: string, key: string): string {
  return join(directory, `${digest(buildId() + key)}.ko.json`);
}

export function readCached(directory: string, key: string): ObjectCode | undefined {
  try {
    const [checksum, json = ""] = fs.readFileSync(entryPath(directory, key), "utf8").split("\n");
    return checksum === digest(key + json) ? JSON.parse(json) : undefined;
  } catch {
    return undefined;
  }
}

function evictOldest(directory: string): void {
  const names = fs.readdirSync(directory).filter((name) => ENTRY_NAME.test(name));
  if (names.length <= MAX_CACHED_FILES) return;
  const oldestFirst = names
    .map((name) => join(directory, name))
    .map((path) => ({ path, written: fs.statSync(path).mtimeMs }))
    .sort((a, b) => a.written - b.written);
  for (const { path } of oldestFirst.slice(0, MAX_CACHED_FILES / 2)) fs.rmSync(path);
}

/** A write that is cut short fails its checksum, so it needs no temporary file. */
export function writeCached(directory: string, key: string, object: ObjectCode): void {
  try {
    const json = JSON.stringify(object);
    fs.mkdirSync(directory, { recursive: true, mode: 0o700 });
    fs.writeFileSync(entryPath(directory, key), `${digest(key + json)}\n${json}`, { mode: 0o600 });
    evictOldest(directory);
  } catch {
    // A full or read-only disk costs the next load its short cut, and nothing more.
  }
}
