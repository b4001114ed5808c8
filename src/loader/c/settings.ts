// What Kbuild and gcc's command line would say about a C module.
import { posix } from "node:path";
import type { Build, CSettings, FileFlags, ModuleSources } from "../object-code.ts";
import type { PreprocessorInput } from "./preprocessor/directives.ts";

/** The releases whose forms kmod's headers have. */
export const OLDEST_LINUX = "5.4";
export const NEWEST_LINUX = "6.12";
const MAX_NAME = 55;

export function isCSource(path: string): boolean {
  return path.endsWith(".c");
}

function codeOf(release: string): number {
  const [major = 0, minor = 0, patch = 0] = release.split(".").map(Number);
  return (major << 16) + (Math.min(minor, 255) << 8) + Math.min(patch, 255);
}

/** LINUX_VERSION_CODE for "5.15", or for `uname -r`, if kmod knows the release. */
export function linuxVersionCode(release: string): number | undefined {
  const numbers = /^v?(\d\.\d{1,2}(?:\.\d+)?)(?:[-+].*)?$/.exec(release)?.[1];
  const code = codeOf(numbers ?? "");
  return code >= codeOf(OLDEST_LINUX) && code <= codeOf(`${NEWEST_LINUX}.255`) ? code : undefined;
}

/** "my-driver.c" makes "my_driver". */
export function moduleNameOf(entry: string, { name }: CSettings = {}): string {
  return (name ?? posix.parse(entry).name).replace(/\W/g, "_").slice(0, MAX_NAME);
}

/** The settings for a module that this one depends on. */
export function sharedSettings(settings: CSettings | undefined): CSettings | undefined {
  const { includeDirectories, defines, linux } = settings ?? {};
  return (includeDirectories ?? defines ?? linux)
    ? { includeDirectories, defines, linux }
    : undefined;
}

/** The sources of a module that this one depends on, whose files it has too. */
export function sourcesOfDependency(sources: ModuleSources, entry: string): ModuleSources {
  return entry === sources.entry ? sources : { ...sources, entry, c: sharedSettings(sources.c) };
}

export function preprocessorInput(
  entry: string,
  settings: CSettings | undefined,
  read: PreprocessorInput["read"],
): PreprocessorInput {
  const { includeDirectories = [], defines = [], linux = NEWEST_LINUX } = settings ?? {};
  const linuxVersion = linuxVersionCode(linux) ?? codeOf(NEWEST_LINUX);
  const moduleName = moduleNameOf(entry, settings);
  return { read, includeDirectories, defines, linuxVersion, moduleName };
}

/** Stands for gcc's command line, which may include files before the one that it compiles. */
const COMMAND_LINE = "<command line>";

/** What to preprocess for one file of a module that a Makefile describes. */
export function builtUnit(
  { name, linux, files }: Build,
  file: string,
  read: PreprocessorInput["read"],
): [path: string, input: PreprocessorInput] {
  const { forced, ...flags } = files[file] as FileFlags;
  const lines = [...forced, file].map((path) => `#include "${path}"\n`).join("");
  const readAny = (path: string) => (path === COMMAND_LINE ? lines : read(path));
  return [
    forced.length > 0 ? COMMAND_LINE : file,
    preprocessorInput(file, { ...flags, name, linux }, readAny),
  ];
}

/** The words that say the same on the command line, after the module's first file. */
export function flagsOf(settings: CSettings | undefined): string[] | undefined {
  if (!settings) return undefined;
  const { sources = [], includeDirectories = [], defines = [], linux, name } = settings;
  return [
    ...sources,
    ...includeDirectories.map((directory) => `-I${directory}`),
    ...defines.map((definition) => `-D${definition}`),
    ...(linux ? ["--linux", linux] : []),
    ...(name ? ["--name", name] : []),
  ];
}
