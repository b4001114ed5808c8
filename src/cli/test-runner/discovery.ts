// Which files `kmod test` runs, and as what.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { causeOf, Misuse } from "../../host/refusal.ts";
import { decodeText } from "../../loader/decode.ts";
import { MAX_SOURCE_BYTES } from "../../loader/limits.ts";

export type TestKind = "transcript" | "scenario" | "suite";

const SOURCE = /\.(m?[jt]s|c)$/;
const SCENARIO = /\.scenario\.m?[jt]s$/;
/** A call at the start of a statement, so that a comment that mentions one does not count. */
const DECLARES_SUITE = /^\s*(export\s+default\s+)?(\w+\.)?kunit_test_(init_section_)?suites?\s*\(/m;
const IMPORTS_TESTING = /\bfrom\s*["']kmod\/testing["']/;

/** A file that cannot be read is left for its runner to explain. */
function mentions(pattern: RegExp, path: string): boolean {
  try {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size > MAX_SOURCE_BYTES) return false;
    return pattern.test(decodeText(readFileSync(path), path));
  } catch {
    return false;
  }
}

export function kindOf(file: string, cwd: string): TestKind {
  if (/\.t$/i.test(file)) return "transcript";
  return SCENARIO.test(file) || mentions(IMPORTS_TESTING, resolve(cwd, file))
    ? "scenario"
    : "suite";
}

/** Links to folders are not followed, so no circle is either. */
function testsBelow(folder: string, cwd: string): string[] {
  const entries = readdirSync(resolve(cwd, folder), { withFileTypes: true });
  return entries
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return testsBelow(path, cwd);
      if (/\.t$/i.test(path) || SCENARIO.test(path)) return path;
      return SOURCE.test(path) && mentions(DECLARES_SUITE, resolve(cwd, path)) ? path : [];
    });
}

/** Each file once. It throws a Refusal for a folder with no tests, which must not count as a pass. */
export function findTests(words: readonly string[], cwd: string): string[] {
  const found = words.flatMap((word) => {
    let files: string[];
    try {
      if (!statSync(resolve(cwd, word), { throwIfNoEntry: false })?.isDirectory()) return word;
      files = testsBelow(word, cwd);
    } catch (error) {
      throw new Misuse(`${(error as NodeJS.ErrnoException).path ?? word}: ${causeOf(error)}`);
    }
    if (files.length > 0) return files;
    const wanted = "*.t, *.scenario.ts, or a module that calls kunit_test_suite()";
    throw new Misuse(`${word} has no tests: ${wanted}`);
  });
  return [...new Map(found.map((file) => [resolve(cwd, file), file])).values()];
}
