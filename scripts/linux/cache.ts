// Built modules and archives are kept between runs, under a hash of all that went into them.
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";

const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "kmod-record");

export function inTemporaryFolder<T>(use: (folder: string) => T): T {
  const folder = fs.mkdtempSync(join(tmpdir(), "kmod-record-"));
  try {
    return use(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** Stands for a large file of the system in a key, and changes when that is upgraded. */
export function stamp(path: string): string {
  const { size, mtimeMs } = fs.statSync(path);
  return `${path} ${size} ${mtimeMs}`;
}

/** A folder that `fill` has filled, now or in an earlier run with the same key. */
export function cached(key: readonly string[], fill: (folder: string) => void): string {
  const folder = join(CACHE, createHash("sha256").update(JSON.stringify(key)).digest("hex"));
  if (fs.existsSync(folder)) return folder;
  fs.mkdirSync(CACHE, { recursive: true });
  const draft = fs.mkdtempSync(`${folder}.`);
  try {
    fill(draft);
    // Another run may have made the same meanwhile.
    if (!fs.existsSync(folder)) fs.renameSync(draft, folder);
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}
