// What `make modules`, `make clean` and `make modules_install` do for a folder.
import { copyFileSync, existsSync, mkdirSync, rmSync } from "node:fs";
import { basename, join, posix, resolve } from "node:path";
import { homePath, MODULES, secureHome } from "../host/home.ts";
import { causeOf, Refusal } from "../host/refusal.ts";
import type { Terminal } from "../host/terminal.ts";
import { describeFolder } from "../loader/kbuild/describe.ts";
import { type BuiltModule, buildFolder } from "../loader/kbuild/folder.ts";
import { encodeModule, relocated } from "../loader/kbuild/ko-file.ts";
import type { CSettings } from "../loader/object-code.ts";
import { replaceFile } from "../report/replace-file.ts";
import { formatLoadError, formatProblems } from "../report/text.ts";
import { Status } from "../user/status.ts";

const SYMBOLS = "Module.symvers";
const ORDER = "modules.order";

/** Prints a step, as Kbuild does. */
export type Say = (step: string, path: string) => void;

function changeFiles(path: string, change: () => void): void {
  try {
    change();
  } catch (error) {
    throw new Refusal(`${path}: ${causeOf(error)}`);
  }
}

function undefinedSymbols({ file, image, contents }: BuiltModule): string[] {
  const missing = image.undefinedSymbols.filter(
    ({ name }) => !contents.providers.some(({ symbol }) => symbol === name),
  );
  return missing.map(({ name }) => `modpost: "${name}" [${file}] undefined!\n`);
}

export function makeModules(
  folder: string,
  settings: CSettings | undefined,
  terminal: Terminal,
  say: Say,
): number {
  const { cwd, stderr } = terminal;
  const { modules, failures } = buildFolder(folder, cwd, settings);
  const write = (path: string, text: string): void =>
    changeFiles(path, () => replaceFile(resolve(cwd, path), text));
  for (const { contents, image, warningsAreErrors } of modules) {
    for (const source of Object.keys(contents.build.files))
      say("CC [M]", source.replace(/c$/, "o"));
    terminal.err(formatProblems(image.warnings, stderr));
    if (warningsAreErrors && image.warnings.length > 0) {
      throw new Refusal("all warnings are errors here, because of -Werror", Status.usage);
    }
  }

  for (const error of failures.values()) terminal.err(formatLoadError(error, stderr));
  if (modules.length === 0 && failures.size > 0) return Status.usage;

  say("MODPOST", posix.join(folder, SYMBOLS));
  const missing = modules.flatMap(undefinedSymbols);
  const isFatal = missing.length > 0 && !process.env.KBUILD_MODPOST_WARN;
  for (const line of missing) terminal.err(`${isFatal ? "ERROR" : "WARNING"}: ${line}`);
  if (isFatal) return Status.usage;
  const stemOf = (file: string): string => resolve(cwd, file).replace(/\.ko$/, "");
  const symbols = modules.flatMap(({ file, image }) =>
    image.exports.map((symbol) => `0x00000000\t${symbol}\t${stemOf(file)}\tEXPORT_SYMBOL\t\n`),
  );
  write(posix.join(folder, SYMBOLS), symbols.join(""));
  write(posix.join(folder, ORDER), modules.map(({ file }) => `${stemOf(file)}.o\n`).join(""));

  for (const { file, contents } of modules) {
    const home = resolve(cwd, file, "..");
    say("LD [M]", file);
    write(
      file,
      encodeModule(relocated(contents, (path) => posix.relative(home, resolve(cwd, path)) || ".")),
    );
  }
  if (failures.size === 0) return Status.ok;
  const unmade = [...failures.keys()].map((file) => basename(file)).join(", ");
  throw new Refusal(`could not build ${unmade}; the other modules are built`, Status.usage);
}

function builtFiles(folder: string, cwd: string): string[] {
  return describeFolder(folder, cwd).targets.map(({ path }) => posix.join(folder, path));
}

export function makeClean(folder: string, cwd: string, say: Say): number {
  const made = [...builtFiles(folder, cwd), posix.join(folder, SYMBOLS), posix.join(folder, ORDER)];
  for (const file of made.filter((each) => existsSync(resolve(cwd, each)))) {
    say("CLEAN", file);
    changeFiles(file, () => rmSync(resolve(cwd, file)));
  }
  return Status.ok;
}

/** They go where `modprobe` looks, which inside `kmod enter` is /lib/modules/$(uname -r). */
export function installModules(folder: string, cwd: string, say: Say): number {
  const target = join(homePath(), MODULES, basename(process.env.INSTALL_MOD_DIR || "updates"));
  secureHome(homePath());
  for (const file of builtFiles(folder, cwd)) {
    say("INSTALL", join(target, basename(file)));
    changeFiles(file, () => {
      mkdirSync(target, { recursive: true });
      copyFileSync(resolve(cwd, file), join(target, basename(file)));
    });
  }
  return Status.ok;
}
