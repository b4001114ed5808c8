// Gathers a module's files from the disk. Nothing after this step reads them again.
import {
  closeSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  type Stats,
  statSync,
} from "node:fs";
import { constants } from "node:os";
import { dirname, extname, posix, resolve } from "node:path";
import { possibleIncludes, readIncludes } from "./c/includes.ts";
import { builtUnit, isCSource, preprocessorInput } from "./c/settings.ts";
import { decodeC, decodeText } from "./decode.ts";
import { isBuiltModule } from "./kbuild/ko-file.ts";
import { MAX_SOURCE_BYTES, MAX_SOURCE_FILES } from "./limits.ts";
import { LoadError } from "./load-error.ts";
import type { Build, CSettings } from "./object-code.ts";
import { candidatePaths } from "./resolve.ts";

const WHAT_LOADS = "kmod loads modules written in C (.c) or TypeScript (.ts, .mts or .js)";
const OTHER_KINDS: Record<string, string> = {
  ".C": "C++ source to gcc, because of the capital letter",
  ".cpp": "C++ source",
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
  if (stats.isDirectory()) return "a directory with no Makefile or Kbuild file";
  if (!stats.isFile()) return "not a regular file";
  if (isBuiltModule(file)) return undefined;
  return OTHER_KINDS[extname(file.replace(/\.(xz|gz|zst)$/, ""))];
}

/** JSON may take several bytes for each of the source's. A real module may be far larger still. */
function readBuiltModule(location: string): string {
  const bytes = Buffer.alloc(Math.min(statSync(location).size, 8 * MAX_SOURCE_BYTES));
  const fd = openSync(location, "r");
  try {
    return bytes.toString("utf8", 0, readSync(fd, bytes));
  } finally {
    closeSync(fd);
  }
}

function readText({ location, file, isHeader }: Found): string {
  const stats = statSync(location);
  const kind = isHeader ? undefined : wrongKind(stats, file);
  if (kind) throw new LoadError(`this is ${kind}: ${WHAT_LOADS}`, { file });
  if (isBuiltModule(file) && !isHeader) return readBuiltModule(location);
  if (stats.size > MAX_SOURCE_BYTES) throw new LoadError(TOO_BIG, { file });
  return (isHeader || isCSource(file) ? decodeC : decodeText)(readFileSync(location), file);
}

export function read(found: Found, isEntry: boolean): string {
  const { file } = found;
  try {
    return readText(found);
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
  /** Whether C includes it, whatever its name. */
  readonly isHeader?: boolean;
}

/** A source's text, for a look at what it mentions. There is none if it cannot be read. */
export function peekAt(location: string): string {
  try {
    return readText({ file: location, location });
  } catch {
    return "";
  }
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

/** A module's files, as they are gathered. */
class Gathering {
  /** By normalised path. */
  readonly texts = new Map<string, [file: string, text: string]>();
  /** Whether a macro makes the name of a header, so that only the preprocessor can tell it. */
  hasComputedInclude = false;
  private size = 0;

  constructor(
    private readonly entry: string,
    private readonly cwd: string,
    private readonly settings: CSettings | undefined,
  ) {}

  add(found: Found, isEntry = false): string {
    const { file, isHeader } = found;
    const known = this.texts.get(posix.normalize(file));
    if (known) return known[1];
    const text = read(found, isEntry);
    this.texts.set(posix.normalize(file), [file, text]);
    this.size += Buffer.byteLength(text);
    if (this.size > MAX_SOURCE_BYTES) throw new LoadError(TOO_BIG, { file: this.entry });
    if (this.texts.size > MAX_SOURCE_FILES) throw new LoadError(TOO_MANY, { file: this.entry });
    if (isHeader || isCSource(file)) this.addIncludes(file, text);
    else for (const imported of importsOf(found, text, this.cwd)) this.add(imported);
    return text;
  }

  readonly addHeader = (file: string): string | undefined => {
    const location = resolve(this.cwd, file);
    const exists = this.texts.has(posix.normalize(file)) || isFile(location);
    return exists ? this.add({ file, location, isHeader: true }) : undefined;
  };

  private addIncludes(file: string, text: string): void {
    const paths = possibleIncludes(file, text, this.settings?.includeDirectories ?? []);
    this.hasComputedInclude ||= !paths;
    for (const path of paths ?? []) this.addHeader(path);
  }
}

/** The files of a module, and all that they import or include. */
export function gather(
  path: string,
  cwd: string,
  settings: CSettings | undefined,
): Record<string, string> {
  const gathering = new Gathering(path, cwd, settings);
  for (const file of [path, ...(settings?.sources ?? [])]) {
    gathering.add({ file, location: resolve(cwd, file) }, true);
  }
  const units = Array.from(gathering.texts.values(), ([file]) => file).filter(isCSource);
  for (const unit of gathering.hasComputedInclude ? units : []) {
    readIncludes(unit, preprocessorInput(path, settings, gathering.addHeader));
  }
  return Object.fromEntries(gathering.texts.values());
}

/** The same for a module that a Makefile describes, in which each file has flags of its own. */
export function gatherBuild(entry: string, build: Build, cwd: string): Record<string, string> {
  const gathering = new Gathering(entry, cwd, undefined);
  for (const file of Object.keys(build.files)) {
    if (!isFile(resolve(cwd, file))) {
      throw new LoadError(`there is no such file, but the Makefile lists it for ${build.name}`, {
        file,
      });
    }
    gathering.add({ file, location: resolve(cwd, file) });
    readIncludes(...builtUnit(build, file, gathering.addHeader));
  }
  return Object.fromEntries(gathering.texts.values());
}
