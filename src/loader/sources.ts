// Gathers a module's files from the disk. Nothing after this step reads them again.
import { readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import { constants } from "node:os";
import { dirname, extname, posix, resolve } from "node:path";
import { decodeText } from "./decode.ts";
import { MAX_SOURCE_BYTES, MAX_SOURCE_FILES } from "./limits.ts";
import { LoadError } from "./load-error.ts";
import type { ModuleSources } from "./object-code.ts";
import { candidatePaths } from "./resolve.ts";

const WHAT_LOADS = "kmod loads modules written in TypeScript (.ts, .mts or .js)";
const OTHER_KINDS: Record<string, string> = {
  ".c": "C source",
  ".h": "a C header",
  ".rs": "Rust source",
  ".o": "an object file",
  ".ko": "a module built for a real kernel",
};
const REASONS: Record<string, string> = {
  ENOENT: "No such file or directory",
  EACCES: "Permission denied",
  ENOTDIR: "Not a directory",
  ELOOP: "Too many levels of symbolic links",
  ENAMETOOLONG: "File name too long",
};
const TOO_BIG = `a module may have ${MAX_SOURCE_BYTES >> 20} MiB of source, and this one has more`;
const TOO_MANY = `a module may have ${MAX_SOURCE_FILES} files at most`;
/** In one file. It leaves room for other spellings of a path, and for imports in comments. */
const MAX_IMPORTS = 4 * MAX_SOURCE_FILES;

/**
 * Finds imports with no parser, which a cached module never loads. It also matches in comments, so
 * a file that is missing is left for the compiler to report.
 */
const RELATIVE_IMPORT = /\b(?:from|import)\s*(?:\/\*[^*]*\*\/\s*)?(["'])(\.\.?(?:\/[^\n]*?)?)\1/g;

function wrongKind(stats: Stats, file: string): string | undefined {
  if (stats.isDirectory()) return "a directory";
  if (!stats.isFile()) return "not a regular file";
  return OTHER_KINDS[extname(file.replace(/\.(xz|gz|zst)$/, ""))];
}

function readText(location: string, file: string): string {
  const stats = statSync(location);
  const kind = wrongKind(stats, file);
  if (kind) throw new LoadError(`this is ${kind}: ${WHAT_LOADS}`, { file });
  if (stats.size > MAX_SOURCE_BYTES) throw new LoadError(TOO_BIG, { file });
  return decodeText(readFileSync(location), file);
}

function read(location: string, file: string, isEntry: boolean): string {
  try {
    return readText(location, file);
  } catch (error) {
    if (error instanceof LoadError) throw error;
    const code = (error as NodeJS.ErrnoException).code as keyof typeof constants.errno;
    const errno = isEntry ? (constants.errno[code] ?? constants.errno.EINVAL) : undefined;
    throw new LoadError(REASONS[code] ?? `this file cannot be read (${code})`, { file, errno });
  }
}

function isFile(location: string): boolean {
  try {
    return statSync(location, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

interface Found {
  /** As the user would type it, which is how reports name it. */
  readonly file: string;
  /** Where it is read from. */
  readonly location: string;
}

/** The files that `text` imports, of those that exist. */
function importsOf({ file, location }: Found, text: string, cwd: string): Found[] {
  // The neighbours of a symbolic link's target come first, as in Node, and then the link's own.
  const directories = [...new Set([dirname(realpathSync(location)), dirname(location)])];
  function places(candidate: string): Found[] {
    const step = posix.relative(resolve(cwd, dirname(file)), resolve(cwd, candidate));
    return directories.map((from) => ({ file: candidate, location: resolve(from, step) }));
  }
  const specifiers = new Set(Array.from(text.matchAll(RELATIVE_IMPORT), (match) => match[2]));
  if (specifiers.size > MAX_IMPORTS) throw new LoadError(TOO_MANY, { file });
  return [...specifiers].flatMap((specifier) => {
    const candidates = candidatePaths(file, specifier as string).flatMap(places);
    return candidates.find((candidate) => isFile(candidate.location)) ?? [];
  });
}

/** Reads a module and every file that it imports. It throws a LoadError if one is unreadable. */
export function readSources(path: string, cwd: string = process.cwd()): ModuleSources {
  const entry = { file: path, location: resolve(cwd, path) };
  const found = new Map([[posix.normalize(path), entry]]);
  const files: [string, string][] = [];
  let size = 0;

  for (const { file, location } of found.values()) {
    const text = read(location, file, file === path);
    files.push([file, text]);
    size += Buffer.byteLength(text);
    if (size > MAX_SOURCE_BYTES) throw new LoadError(TOO_BIG, { file: path });
    if (found.size > MAX_SOURCE_FILES) {
      throw new LoadError(TOO_MANY, { file: path });
    }
    for (const imported of importsOf({ file, location }, text, cwd)) {
      if (!found.has(imported.file)) found.set(imported.file, imported);
    }
  }
  return { entry: path, files: Object.fromEntries(files) };
}
