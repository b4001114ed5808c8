// All that include/ gives a module for one release of Linux, as kmod's own preprocessor sees it.
import { Diagnostics } from "../../src/loader/c/diagnostics.ts";
import type { Entry, Header } from "../../src/loader/c/headers/header-index.ts";
import { indexDirectory } from "../../src/loader/c/headers/indexer.ts";
import { Library } from "../../src/loader/c/headers/library.ts";
import { Preprocessor } from "../../src/loader/c/preprocessor/directives.ts";

export const CURRENT_RELEASE = 0x060c00;

export type Kind =
  | "constant macro"
  | "function macro"
  | "prototype"
  | "inline function"
  | "variable"
  | "typedef"
  | "enumerator"
  | "tag";

export interface Definition {
  readonly name: string;
  readonly kind: Kind;
  /** "linux/fs.h" */
  readonly header: string;
  /** As it is written, on one line and without comments. A macro's starts at its name. */
  readonly text: string;
  /** A function macro's. The last of a variadic one is "__VA_ARGS__". */
  readonly parameters?: readonly string[];
}

export function libraryIn(directory: string): Library {
  return new Library(indexDirectory(directory));
}

/** A C file that includes every header. */
export function includingAll(library: Library): string {
  return library.headers.map(({ path }) => `#include <${path}>\n`).join("");
}

/** Within a declaration, the older form comes first. Those of every release are left out. */
function withoutOlderForms(text: string): string {
  return text
    .replace(/^#if LINUX_VERSION_CODE <[^#]*#(else|endif)$/gm, "")
    .replace(/\b__const_\d+_\d+\b/g, "const");
}

function kindOf(name: string, text: string): Kind {
  if (/^(typedef )?enum\b[^{]*\{/.test(text) && !text.endsWith(` ${name};`)) return "enumerator";
  if (text.startsWith("typedef ")) return "typedef";
  if (/\bstatic\b/.test(text) || !/;$/.test(text)) return "inline function";
  if (text.startsWith("extern ")) return "variable";
  // What a macro declares is not spelt out.
  return new RegExp(`\\b${name}\\(`).test(text) ? "prototype" : "inline function";
}

export function definitionsIn(library: Library, linuxVersion = CURRENT_RELEASE): Definition[] {
  const read = () => includingAll(library);
  const input = { read, includeDirectories: [], defines: [], linuxVersion, moduleName: "all" };
  const preprocessor = new Preprocessor("all.c", input, library, new Diagnostics());
  preprocessor.run();
  const { headers } = preprocessor;

  function written([number, start, end]: Entry) {
    const { path, text } = library.headers[number] as Header;
    const bare = withoutOlderForms(text.slice(start, end)).replace(/\/\*.*?\*\/|\\\n/gs, " ");
    return { header: path, text: bare.replace(/^#.*/gm, "").replace(/\s+/g, " ").trim() };
  }

  const definitions: Definition[] = [];
  for (const [name, entries] of library.entries.macro) {
    const macro = headers.macro(name);
    const entry = macro && entries.find((each) => library.tokensOf(each)[1] === macro.name);
    if (!entry) continue;
    const { header, text } = written(entry);
    if (name === `_${header.toUpperCase().replace(/\W/g, "_")}`) continue;
    const { parameters } = macro;
    const kind = parameters ? "function macro" : "constant macro";
    definitions.push({ name, kind, header, text: text.replace(/^define /, ""), parameters });
  }
  for (const space of ["ordinary", "tag"] as const) {
    for (const name of library.entries[space].keys()) {
      const entry = headers.declaration(name, space);
      if (!entry) continue;
      const { header, text } = written(entry);
      definitions.push({ name, kind: space === "tag" ? "tag" : kindOf(name, text), header, text });
    }
  }
  return definitions;
}

/** The headers that including `path` makes visible, itself among them. */
export function reachOf(library: Library, path: string): Set<string> {
  const reached = new Set([path]);
  for (const each of reached) {
    const steps = library.headers[library.numbers.get(each) ?? -1]?.steps ?? [];
    for (const step of steps) if ("include" in step) reached.add(step.include);
  }
  return reached;
}
