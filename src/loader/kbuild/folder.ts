// Builds the modules of a folder in memory, and matches what each uses with what the others export,
// as Kbuild's modpost does.
import { readFileSync, statSync } from "node:fs";
import { posix, relative, resolve } from "node:path";
import { moduleNameOf } from "../c/settings.ts";
import { type CompiledModule, compile } from "../compile.ts";
import { gatherBuild } from "../gathering.ts";
import { LoadError } from "../load-error.ts";
import type { CSettings, ModuleSources, Provider } from "../object-code.ts";
import { describeFolder, makeFileIn, type Target } from "./describe.ts";
import { builtModuleAt, type Contents, linked, relocated } from "./ko-file.ts";

export interface BuiltModule {
  /** Where its .ko belongs, as the user would type it. So are the paths of its contents. */
  readonly file: string;
  readonly contents: Contents;
  readonly image: CompiledModule;
  readonly warningsAreErrors: boolean;
}

export interface BuiltFolder {
  readonly modules: readonly BuiltModule[];
  /** Why each of the other .ko files cannot be made. */
  readonly failures: ReadonlyMap<string, LoadError>;
}

export function isModuleFolder(path: string, cwd: string): boolean {
  const location = resolve(cwd, path);
  try {
    return statSync(location).isDirectory() && makeFileIn(location) !== undefined;
  } catch {
    return false;
  }
}

/** The lines of a Module.symvers: a checksum, the symbol, and its module's path without ".ko". */
function providersIn(symbolFile: string, cwd: string): Provider[] {
  let text: string;
  try {
    text = readFileSync(symbolFile, "utf8");
  } catch {
    const help = "KBUILD_EXTRA_SYMBOLS names it. Build the module that it comes from first.";
    throw new LoadError("this file cannot be read", { file: symbolFile, help });
  }
  return Array.from(text.matchAll(/^\w+\t(\w+)\t([^\t\n]+)/gm), ([, symbol = "", path = ""]) => ({
    symbol,
    file: `${relative(cwd, resolve(symbolFile, "..", path))}.ko`,
    module: moduleNameOf(`${path}.ko`),
  }));
}

function buildTarget(
  target: Target,
  folder: string,
  cwd: string,
  settings: CSettings = {},
): BuiltModule {
  const file = posix.join(folder, target.path);
  const empty = {
    build: { name: target.name, files: target.files, linux: settings.linux },
    files: {},
    providers: [],
  };
  const { build } = relocated(empty, (path) => posix.join(folder, path));
  for (const flags of Object.values(build.files)) {
    flags.includeDirectories.push(...(settings.includeDirectories ?? []));
    flags.defines.push(...(settings.defines ?? []));
  }
  const contents = { build, files: gatherBuild(file, build, cwd), providers: [] };
  const image = compile(linked(file, contents, () => undefined));
  return { file, contents, image, warningsAreErrors: target.warningsAreErrors };
}

/**
 * It throws a LoadError if the Makefile cannot be read. A module that does not compile holds up no
 * other: a course's one Makefile often has an example that needs a real processor.
 */
export function buildFolder(folder: string, cwd: string, settings?: CSettings): BuiltFolder {
  const { targets, symbolFiles } = describeFolder(folder, cwd);
  const modules: BuiltModule[] = [];
  const failures = new Map<string, LoadError>();
  for (const target of targets) {
    try {
      modules.push(buildTarget(target, folder, cwd, settings));
    } catch (error) {
      if (!(error instanceof LoadError)) throw error;
      failures.set(posix.join(folder, target.path), error);
    }
  }
  const offered = [
    ...modules.flatMap(({ file, image }) =>
      image.exports.map((symbol) => ({ symbol, file, module: image.name })),
    ),
    ...symbolFiles.flatMap((path) => providersIn(path, cwd)),
  ];
  for (const { contents, image } of modules) {
    contents.providers = image.undefinedSymbols.flatMap(
      ({ name }) => offered.find(({ symbol }) => symbol === name) ?? [],
    );
  }
  return { modules, failures };
}

/** The one module of a folder that `settings.name` names, or else that no other there needs. */
export function sourcesOfFolder(
  folder: string,
  cwd: string,
  settings: CSettings = {},
): ModuleSources {
  const { modules, failures } = buildFolder(folder, cwd, settings);
  const isNeeded = ({ file }: BuiltModule): boolean =>
    modules.some(({ contents }) => contents.providers.some((provider) => provider.file === file));
  const wanted = settings.name && moduleNameOf("", settings);
  const [chosen, ...others] = modules.filter((each) =>
    wanted ? each.image.name === wanted : !isNeeded(each),
  );
  const isWhole = chosen?.contents.providers.length === chosen?.image.undefinedSymbols.length;
  const [, failure] =
    [...failures].find(([file]) => moduleNameOf(file) === wanted) ?? [...failures][0] ?? [];
  if (failure && !(wanted && chosen && isWhole)) throw failure;
  if (!chosen || others.length > 0) {
    const names = modules.map(({ image }) => image.name).join(", ");
    throw new LoadError(`this folder builds ${names}`, {
      file: folder,
      help: "Choose one with --name.",
    });
  }
  const find = (file: string) =>
    modules.find((each) => each.file === file)?.contents ?? builtModuleAt(file, cwd);
  return {
    ...linked(folder, chosen.contents, find),
    c: Object.values(settings).some(Boolean) ? settings : undefined,
  };
}
