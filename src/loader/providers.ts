// Finds the modules that export what a C module uses, as depmod would. C does not say where a symbol
// comes from, so they are looked for beside it.
import { readdirSync } from "node:fs";
import { posix, resolve } from "node:path";
import { isCSource, sharedSettings, sourcesOfDependency } from "./c/settings.ts";
import { type CompileOptions, compile } from "./compile.ts";
import { peekAt } from "./gathering.ts";
import type { CSettings, ModuleSources, Provider } from "./object-code.ts";
import { readSources } from "./sources.ts";

/** `EXPORT_SYMBOL(name)`, or TypeScript's `const name = EXPORT_SYMBOL(...)`. */
const EXPORT = /\bconst (\w+)[^=;]{0,200}=\s*EXPORT_SYMBOL|\bEXPORT_SYMBOL\w{0,20}\s*\(\s*(\w+)/g;
const MODULE_FILE = /\.(c|m?[jt]s)$/;

/** By symbol, the file beside `user` that exports it. One in C is preferred. */
function exportsBeside(user: ModuleSources, cwd: string): Map<string, string> {
  const directory = posix.dirname(user.entry);
  const own = [user.entry, ...(user.c?.sources ?? [])].map((file) => posix.normalize(file));
  const neighbours = readdirSync(resolve(cwd, directory))
    .filter((name) => MODULE_FILE.test(name))
    .sort((a, b) => Number(isCSource(a)) - Number(isCSource(b)) || (a < b ? 1 : -1))
    .map((name) => posix.join(directory, name))
    .filter((file) => !own.includes(file));
  return new Map(
    neighbours.flatMap((file) => {
      const matches = peekAt(resolve(cwd, file)).matchAll(EXPORT);
      return Array.from(matches, ([, bound, given]) => [(bound ?? given) as string, file] as const);
    }),
  );
}

/** As `readSources`, with the files of every module that it depends on. It compiles them all. */
export function readWithProviders(
  path: string,
  cwd: string,
  settings?: CSettings,
  options?: CompileOptions,
): ModuleSources {
  const sources = readSources(path, cwd, settings);
  if (sources.builds) return sources;
  const providers = new Map<string, Provider>();
  const modules = new Map([[path, sources]]);
  let { files } = sources;

  for (const user of modules.values()) {
    const { dependencies, undefinedSymbols } = compile(user, options);
    for (const file of dependencies) {
      if (!modules.has(file)) modules.set(file, sourcesOfDependency(user, file));
    }
    const unplaced = undefinedSymbols.filter(({ from }) => !from);
    const exported = unplaced.length > 0 ? exportsBeside(user, cwd) : undefined;
    for (const { name: symbol } of unplaced) {
      const file = exported?.get(symbol);
      if (!file) continue;
      const provider = modules.get(file) ?? readSources(file, cwd, sharedSettings(sources.c));
      modules.set(file, provider);
      files = { ...provider.files, ...files };
      providers.set(symbol, { symbol, file, module: compile(provider, options).name });
    }
  }
  return providers.size > 0 ? { ...sources, files, providers: [...providers.values()] } : sources;
}
