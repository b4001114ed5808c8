// Which of the user's files a C file may include, for those who gather a module's sources.
import { CompilationStopped, Diagnostics } from "./diagnostics.ts";
import { candidateFiles } from "./preprocessor/header-name.ts";
import { type PreprocessorInput, preprocess } from "./preprocessor/preprocess.ts";

/** It also matches in comments and under `#if 0`, which only costs a look at the disk. */
const INCLUDE =
  /(?:(?:#|%:|\*\/)[ \t]*|__has_)include(?:_next)?\b[ \t(]*("[^"\n]{0,255}"|<[^>\n]{0,255}>)?/g;
const MAX_NAMES = 1000;

/** Every path that an `#include` may mean, unless it takes the preprocessor to tell. */
export function possibleIncludes(
  file: string,
  text: string,
  includeDirectories: readonly string[],
): string[] | undefined {
  const names = new Set(Array.from(text.matchAll(INCLUDE), ([, name]) => name));
  if (names.has(undefined) || names.size > MAX_NAMES) return undefined;
  return [...(names as Set<string>)].flatMap((name) => {
    const header = { path: name.slice(1, -1), quoted: name[0] === '"' };
    return candidateFiles(header, file, includeDirectories);
  });
}

/** Asks `input` for each file that compiling `path` would read. Errors are left to the compiler. */
export function readIncludes(path: string, input: PreprocessorInput): void {
  try {
    preprocess(path, input, new Diagnostics());
  } catch (error) {
    if (!(error instanceof CompilationStopped)) throw error;
  }
}
