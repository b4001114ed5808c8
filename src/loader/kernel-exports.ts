import * as kmod from "../index.ts";
import * as legacy from "../legacy.ts";

export type Library = "kmod" | "kmod/legacy";

/** What a module can import, by specifier. */
export const libraries: Record<Library, Readonly<Record<string, unknown>>> = {
  kmod,
  "kmod/legacy": legacy,
};

export function isLibrary(specifier: string): specifier is Library {
  return Object.hasOwn(libraries, specifier);
}

export function exportsName(library: Library, name: string): boolean {
  return Object.hasOwn(libraries[library], name);
}
