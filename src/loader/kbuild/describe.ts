// Asks make what a folder's Makefile or Kbuild file says to build, and how.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix, relative, resolve } from "node:path";
import { UTS_RELEASE } from "../../kernel/lib/version.ts";
import { installed } from "../installation.ts";
import { LoadError } from "../load-error.ts";
import type { Build, FileFlags } from "../object-code.ts";

const MAKE_FILES = ["Kbuild", "Makefile"];
const MAKE_SECONDS = 30;
const MAX_DEPTH = 8;
/** How far down to look for modules, if the folder's own Makefile only calls others. */
const SEARCH_DEPTH = 2;

/** A module that a Makefile lists. Its paths are from the folder that was asked about. */
export interface Target extends Build {
  /** Where its .ko goes. */
  readonly path: string;
  readonly warningsAreErrors: boolean;
}

export interface Description {
  readonly targets: Target[];
  /** The Module.symvers files of KBUILD_EXTRA_SYMBOLS. */
  readonly symbolFiles: string[];
}

export function makeFileIn(folder: string): string | undefined {
  return MAKE_FILES.find((name) => existsSync(join(folder, name)));
}

/** What the headers say of the kernel's configuration, for `dials-$(CONFIG_DEBUG_FS)`. */
function configuration(): Record<string, string> {
  const options = readFileSync(installed("include/linux/kconfig.h"), "utf8").matchAll(
    /^#define (CONFIG_\w+) (\w+)$/gm,
  );
  return Object.fromEntries(
    Array.from(options, ([, name, value]) => [name, value === "1" ? "y" : value]),
  );
}

/** The lists that describe.mk prints, each with its "@" word first. */
function runMake(root: string, folder: string, shown: string): string[][] {
  const args = [
    "-s",
    "-r",
    "-f",
    installed("inside/kbuild/describe.mk"),
    `obj=${folder}`,
    `M=${root}`,
    "kmod-describe",
  ];
  // The variables of a make that called this are passed on, and its jobs are not.
  const MAKEFLAGS = /(?:^| )(-- .*)/s.exec(process.env.MAKEFLAGS ?? "")?.[1] ?? "";
  const env = {
    ...process.env,
    ...configuration(),
    MAKEFLAGS,
    KERNELRELEASE: UTS_RELEASE,
    KBUILD_EXTMOD: root,
    PWD: root,
  };
  const { error, status, stderr, output } = spawnSync("make", args, {
    cwd: root,
    env,
    stdio: ["ignore", "ignore", "pipe", "pipe"],
    timeout: MAKE_SECONDS * 1000,
  });
  const file = posix.join(shown, folder, makeFileIn(join(root, folder)) ?? "Makefile");
  if ((error as NodeJS.ErrnoException | undefined)?.code === "ENOENT") {
    throw new LoadError("reading this takes make, which is not installed", {
      file,
      help: "Install make, or name the module's .c files.",
    });
  }
  if (error)
    throw new LoadError(`make did not finish with this in ${MAKE_SECONDS} seconds`, { file });
  if (status !== 0)
    throw new LoadError(`make cannot read this: ${`${stderr}`.trim().split("\n")[0]}`, { file });
  const lists: string[][] = [];
  for (const word of `${output[3]}`.split("\0").slice(0, -1)) {
    if (/^@[a-z]+$/.test(word)) lists.push([]);
    lists.at(-1)?.push(word);
  }
  return lists;
}

/** The flags that decide what the preprocessor sees. The rest are about code that gcc would write. */
function flagsIn(words: readonly string[], root: string): FileFlags {
  const flags = {
    includeDirectories: [] as string[],
    defines: [] as string[],
    forced: [] as string[],
  };
  const fromRoot = (path: string): string => relative(root, resolve(root, path)) || ".";
  for (let index = 0; index < words.length; index++) {
    const [, option, attached] =
      /^-(I|iquote|isystem|idirafter|include|D|U)(.*)/s.exec(words[index] as string) ?? [];
    const value = option && (attached || words[++index]);
    if (!value) continue;
    if (option === "U")
      flags.defines = flags.defines.filter((each) => each.split(/[=(]/)[0] !== value);
    else if (option === "D") flags.defines.push(value);
    else (option === "include" ? flags.forced : flags.includeDirectories).push(fromRoot(value));
  }
  return flags;
}

function describeInto(
  found: Description,
  root: string,
  folder: string,
  shown: string,
  inherited: string[],
): void {
  if (folder.split("/").length > MAX_DEPTH)
    throw new LoadError("its folders lead in a circle", { file: shown });
  const lists = runMake(root, folder, shown);
  const listed = (key: string): string[] => lists.find(([first]) => first === key)?.slice(1) ?? [];
  for (const [key, object = "", ...words] of lists) {
    const stem = posix.join(folder, object).replace(/\.o$/, "");
    const target = found.targets.at(-1) as Target;
    if (key === "@module") {
      found.targets.push({
        path: `${stem}.ko`,
        name: posix.basename(stem),
        files: {},
        warningsAreErrors: false,
      });
    } else if (key === "@part") {
      const all = [...inherited, ...words];
      target.files[`${stem}.c`] = flagsIn(all, root);
      // Which of our warnings a -Wno- flag would silence is not known.
      const isStrict = all.includes("-Werror") && !all.some((word) => /^-(w$|Wno-)/.test(word));
      Object.assign(target, { warningsAreErrors: isStrict });
    }
  }
  found.symbolFiles.push(...listed("@symbols").map((path) => resolve(root, path)));
  for (const below of listed("@folders")) {
    describeInto(found, root, posix.join(folder, below, "."), shown, [
      ...inherited,
      ...listed("@inherited"),
    ]);
  }
}

function foldersWithModules(root: string, folder: string, depth: number): string[] {
  const entries = readdirSync(join(root, folder), { withFileTypes: true });
  const below = entries.filter((entry) => entry.isDirectory() && !entry.name.startsWith("."));
  return below
    .map(({ name }) => posix.join(folder, name))
    .sort()
    .flatMap((path) => {
      const file = makeFileIn(join(root, path));
      if (file && /^\s*obj-/m.test(readFileSync(join(root, path, file), "latin1"))) return [path];
      return depth > 1 ? foldersWithModules(root, path, depth - 1) : [];
    });
}

/** `shown` is the folder as the user gave it. It throws a LoadError if there is no module in it. */
export function describeFolder(shown: string, cwd: string): Description {
  const root = resolve(cwd, shown);
  const found: Description = { targets: [], symbolFiles: [] };
  describeInto(found, root, ".", shown, []);
  for (const folder of found.targets.length === 0
    ? foldersWithModules(root, ".", SEARCH_DEPTH)
    : []) {
    describeInto(found, root, folder, shown, []);
  }
  if (found.targets.length > 0) return found;
  const file = posix.join(shown, makeFileIn(root) as string);
  throw new LoadError("this lists no module", {
    file,
    help: "Add a line such as `obj-m += hello.o`, for hello.c.",
  });
}
