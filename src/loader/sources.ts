// From the path that names a module to all that is needed to compile it.

import { resolve } from "node:path";
import { isCSource } from "./c/settings.ts";
import { gather, read } from "./gathering.ts";
import { isModuleFolder, sourcesOfFolder } from "./kbuild/folder.ts";
import { isBuiltModule, sourcesOfBuilt } from "./kbuild/ko-file.ts";
import type { CSettings, ModuleSources } from "./object-code.ts";

/** `path` is a source file, a built module or a folder with a Makefile. It may throw a LoadError. */
export function readSources(
  path: string,
  cwd: string = process.cwd(),
  settings?: CSettings,
): ModuleSources {
  if (isBuiltModule(path)) {
    return sourcesOfBuilt(path, read({ file: path, location: resolve(cwd, path) }, true), cwd);
  }
  if (isModuleFolder(path, cwd)) return sourcesOfFolder(path, cwd, settings);
  const files = gather(path, cwd, settings);
  return settings && Object.keys(files).some(isCSource)
    ? { entry: path, files, c: settings }
    : { entry: path, files };
}
