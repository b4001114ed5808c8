// From what the user calls a module to its compiled code.
import { existsSync, readdirSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { compileSubject } from "../check/subject.ts";
import { homePath, MODULES } from "../host/home.ts";
import { normalizeModuleName } from "../kernel/core/module.ts";
import { sharedSettings } from "../loader/c/settings.ts";
import { type CompiledModule, type CompileOptions, compile } from "../loader/compile.ts";
import { installed } from "../loader/installation.ts";
import { readWithProviders } from "../loader/providers.ts";
import { readSources } from "../loader/sources.ts";
import { nearest } from "../user/suggest.ts";
import type { ModuleRequest } from "./c-options.ts";

const SOURCE_FILE = /\.(?:m?ts|m?js|c)$/;

export function examplesDirectory(): string {
  return installed("modules");
}

function sourcesIn(directory: string): string[] {
  try {
    return readdirSync(directory)
      .filter((name) => SOURCE_FILE.test(name))
      .sort();
  } catch {
    return [];
  }
}

/** The bundled examples' files, by module name. Of twins, it has the one in TypeScript. */
export function exampleModules(): Map<string, string> {
  const directory = examplesDirectory();
  return new Map(
    sourcesIn(directory).map((file) => [
      normalizeModuleName(file.replace(SOURCE_FILE, "")),
      join(directory, file),
    ]),
  );
}

/** A word with a dot or a slash is a file. A bare name is an example's, or else a file in `cwd`. */
export function findModule(word: string, cwd: string): string | undefined {
  if (/[./]/.test(word)) return word;
  const own = [`${word}.ts`, `${word}.c`].find((file) => existsSync(resolve(cwd, file)));
  return installedModule(word) ?? exampleModules().get(normalizeModuleName(word)) ?? own;
}

/** One that `make modules_install` has put in KMOD_HOME. */
function installedModule(name: string): string | undefined {
  const folder = join(homePath(), MODULES);
  const files = existsSync(folder)
    ? readdirSync(folder, { recursive: true, encoding: "utf8" })
    : [];
  const isNamed = (file: string) =>
    normalizeModuleName(basename(file)) === `${normalizeModuleName(name)}.ko`;
  const found = files.sort().findLast(isNamed);
  return found && join(folder, found);
}

/** Advice on a module that was not found. */
export function adviseOnModule(word: string, cwd: string): string | undefined {
  const cut = word.lastIndexOf("/") + 1;
  const [directory, name] = [word.slice(0, cut), word.slice(cut)];
  const stem = (file: string) => file.replace(/\.\w+$/, "");
  const files = new Map(sourcesIn(resolve(cwd, directory)).map((file) => [stem(file), file]));
  const near = nearest(stem(name), [...files.keys()]);
  if (near) return `did you mean ${directory}${files.get(near)}?`;
  const example = nearest(stem(name), [...exampleModules().keys()]);
  return example && `\`kmod modprobe ${example}\` loads the example of that name`;
}

/** It throws a LoadError for a file that cannot be read or compiled. */
export function compileFile(
  { file, c }: ModuleRequest,
  cwd: string,
  options?: CompileOptions,
): CompiledModule {
  return compile(readSources(file, cwd, c), options);
}

/** A module, after all those that it imports symbols from. */
export function compileWithDependencies(
  request: ModuleRequest,
  cwd: string,
  options?: CompileOptions,
): CompiledModule[] {
  const seen = new Set<string>();
  function visit({ file, c }: ModuleRequest): CompiledModule[] {
    if (seen.has(resolve(cwd, file))) return [];
    seen.add(resolve(cwd, file));
    const module = compile(readWithProviders(file, cwd, c, options), options);
    // What has been built comes with all that it needs.
    if (module.sources.builds) return [...compileSubject(module.sources, options).modules.values()];
    const needed = module.dependencies.map((each) => ({ file: each, c: sharedSettings(c) }));
    return [...needed.flatMap(visit), module];
  }
  return visit(request);
}
