// Debian's headers for Linux 6.12 on amd64, and how to compile against them as Kbuild does.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

function findHeaders() {
  const names = existsSync("/usr/src") ? readdirSync("/usr/src") : [];
  const newest = names
    .filter((name) => /^linux-headers-6\.12\.[^-]*-amd64$/.test(name))
    .sort((a, b) => b.localeCompare(a, "en", { numeric: true }))[0];
  if (newest) return join("/usr/src", newest);
  console.error("This needs Linux's headers: apt install gcc linux-headers-6.12-amd64");
  process.exit(2);
}

/** What the build generated. */
export const amd64 = findHeaders();
const common = amd64.replace(/-amd64$/, "-common");

/** In the order in which they are searched. */
export const DIRECTORIES = ["", "/uapi"].flatMap((part) =>
  ["arch/x86/include", "include"].flatMap((directory) => [
    join(common, directory, part),
    join(amd64, directory, directory === "include" && !part ? "" : "generated", part),
  ]),
);

/** The file that `#include <path>` reads, if there is one. */
export function resolveHeader(path) {
  return DIRECTORIES.map((directory) => join(directory, path)).find(existsSync);
}

/** Runs a program that must be installed. Its status is left to the caller. */
export function run(program, args, input) {
  const result = spawnSync(program, args, { input, encoding: "utf8", maxBuffer: Infinity });
  if (result.error?.code !== "ENOENT") return result;
  console.error(`This needs ${program}, which is not installed.`);
  process.exit(2);
}

// __NO_FORTIFY leaves the string functions as functions.
const FLAGS = `-nostdinc -std=gnu11 -O2 -funsigned-char -fshort-wchar -fno-PIE -mcmodel=kernel
  -D__KERNEL__ -DMODULE -D__NO_FORTIFY -DCC_USING_FENTRY -DKBUILD_MODNAME="m" -DKBUILD_BASENAME="m"
  -include linux/compiler-version.h -include linux/kconfig.h -include linux/compiler_types.h`;

export function gcc(flags, source) {
  const search = DIRECTORIES.map((directory) => `-I${directory}`);
  return run("gcc", [...FLAGS.split(/\s+/), ...search, ...flags, "-x", "c", "-"], source);
}
