// The flags that say how C is compiled, which every command that takes a module has.
import { resolve } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { Misuse } from "../host/refusal.ts";
import { isCSource, linuxVersionCode, NEWEST_LINUX, OLDEST_LINUX } from "../loader/c/settings.ts";
import { peekAt } from "../loader/gathering.ts";
import { describeFolder } from "../loader/kbuild/describe.ts";
import { isModuleFolder } from "../loader/kbuild/folder.ts";
import type { CSettings } from "../loader/object-code.ts";

export interface COptions {
  includeDirectory?: string[];
  define?: string[];
  linux?: string;
  name?: string;
}

/** A module as the command line names it. */
export interface ModuleRequest {
  readonly file: string;
  readonly c?: CSettings;
}

const HAS_INIT =
  /^[ \t]*(module_init|module_\w+_(driver|device)|\w+_initcall|kunit_test_\w*suites?|int\s+(__init\s+)?init_module)\s*\(/m;

function addDefinition(text: string, earlier: string[] = []): string[] {
  if (/^[A-Za-z_$][\w$]*(\([^)]*\))?(=.*)?$/.test(text)) return [...earlier, text];
  throw new InvalidArgumentError("It must be NAME or NAME=VALUE.");
}

function parseRelease(text: string): string {
  if (linuxVersionCode(text) !== undefined) return text;
  throw new InvalidArgumentError(`It must be a release from ${OLDEST_LINUX} to ${NEWEST_LINUX}.`);
}

function parseName(text: string): string {
  if (/^[\w-]{1,55}$/.test(text)) return text;
  throw new InvalidArgumentError("It must be up to 55 letters, digits, dashes and underscores.");
}

export function withCOptions(command: Command): Command {
  const add = (folder: string, earlier: string[] = []) => [...earlier, folder];
  return command
    .option("-I, --include-directory <dir>", "C: look for headers there too", add)
    .option("-D, --define <macro>", "C: define NAME or NAME=VALUE", addDefinition)
    .option("--linux <release>", `C: take its forms (default: ${NEWEST_LINUX})`, parseRelease)
    .option("--name <name>", "C: the module's name, or which of a folder's modules", parseName);
}

/** There are none if no flag was given, so that such a module is the same in every command. */
export function settingsOf(options: COptions, sources?: string[]): CSettings | undefined {
  const { includeDirectory: includeDirectories, define: defines, linux, name } = options;
  const settings = { sources, includeDirectories, defines, linux, name };
  return Object.values(settings).some(Boolean) ? settings : undefined;
}

/** Takes any further C files out of the words after a module, and leaves its parameters. */
export function oneModule(
  file: string,
  words: readonly string[],
  options: COptions,
): [ModuleRequest, args: string[]] {
  const isFile = (word: string) => isCSource(word) && !word.includes("=");
  const sources = [...new Set(words.filter(isFile))];
  if (!isCSource(file) && (sources.length > 0 || (options.name && /\.m?[jt]s$/.test(file)))) {
    throw new Misuse(`${sources[0] ?? "--name"} is for a module in C, and ${file} is none`);
  }
  const further = sources.filter((source) => source !== file);
  const c = settingsOf(options, further.length > 0 ? further : undefined);
  return [{ file, c }, words.filter((word) => !isFile(word))];
}

function isWholeModule(text: string): boolean {
  return HAS_INIT.test(text) || (/\bMODULE_LICENSE\b/.test(text) && /\bEXPORT_SYMBOL/.test(text));
}

/** A folder stands for each module that its Makefile lists, unless --name has chosen one. */
function modulesOf(file: string, options: COptions, cwd: string): ModuleRequest[] {
  if (!isModuleFolder(file, cwd)) return manyModules([file], options, cwd);
  const { targets } = describeFolder(file, cwd);
  const names =
    options.name || targets.length === 1 ? [options.name] : targets.map(({ name }) => name);
  return names.map((name) => ({ file, c: settingsOf({ ...options, name }) }));
}

/**
 * For a command that takes many modules. C files are the parts of one if --name says so, or if just
 * one of them could be a module by itself.
 */
export function manyModules(
  files: readonly string[],
  options: COptions,
  cwd: string,
): ModuleRequest[] {
  if (files.some((file) => isModuleFolder(file, cwd))) {
    return files.flatMap((file) => modulesOf(file, options, cwd));
  }
  const [first, ...rest] = files.filter(isCSource);
  const wholes = () =>
    files.filter(isCSource).filter((file) => isWholeModule(peekAt(resolve(cwd, file))));
  if (options.name && !first) throw new Misuse("--name is for a module in C");
  const joined = first !== undefined && rest.length > 0 && (options.name || wholes().length === 1);
  return files
    .filter((file) => !joined || !rest.includes(file))
    .map((file) => {
      if (!isCSource(file)) return { file, c: settingsOf({ ...options, name: undefined }) };
      return { file, c: settingsOf(options, joined ? rest : undefined) };
    });
}
