// From what the user calls a module to its compiled code.
import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { installed } from "../host/installation.ts";
import { normalizeModuleName } from "../kernel/core/module.ts";
import { type CompiledModule, type CompileOptions, compile } from "../loader/compile.ts";
import { readSources } from "../loader/sources.ts";
import { nearest } from "../user/suggest.ts";

const SOURCE_FILE = /\.(?:m?ts|m?js)$/;

export function examplesDirectory(): string {
  return installed("modules");
}

function sourcesIn(directory: string): string[] {
  try {
    return readdirSync(directory).filter((name) => SOURCE_FILE.test(name));
  } catch {
    return [];
  }
}

/** The bundled examples' files, by module name. */
export function exampleModules(): Map<string, string> {
  const directory = examplesDirectory();
  return new Map(
    sourcesIn(directory).map((file) => [
      normalizeModuleName(file.replace(SOURCE_FILE, "")),
      join(directory, file),
    ]),
  );
}

/** A word with a dot or a slash is a file. A bare name is an example's, or else NAME.ts in `cwd`. */
export function findModule(word: string, cwd: string): string | undefined {
  if (/[./]/.test(word)) return word;
  const own = existsSync(resolve(cwd, `${word}.ts`)) ? `${word}.ts` : undefined;
  return exampleModules().get(normalizeModuleName(word)) ?? own;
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
export function compileFile(file: string, cwd: string, options?: CompileOptions): CompiledModule {
  return compile(readSources(file, cwd), options);
}

/** A module, after all those that it imports symbols from. */
export function compileWithDependencies(
  file: string,
  cwd: string,
  options?: CompileOptions,
): CompiledModule[] {
  const seen = new Set<string>();
  function visit(path: string): CompiledModule[] {
    if (seen.has(resolve(cwd, path))) return [];
    seen.add(resolve(cwd, path));
    const module = compileFile(path, cwd, options);
    return [...module.dependencies.flatMap(visit), module];
  }
  return visit(file);
}
