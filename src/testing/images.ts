// Finds and compiles the modules that a test names.
import { relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { isCSource, linuxVersionCode, NEWEST_LINUX, OLDEST_LINUX } from "../loader/c/settings.ts";
import { type CompiledModule, compile } from "../loader/compile.ts";
import { LoadError } from "../loader/load-error.ts";
import type { CSettings } from "../loader/object-code.ts";
import { readSources } from "../loader/sources.ts";
import { formatLoadError } from "../report/text.ts";

/**
 * A module's file, or its text. A path that starts with `./` or `../` is relative to the test's own
 * file, as an import is, and any other to the current directory.
 */
export type ModuleSource = ModulePath | ModuleText | CModule;
type ModulePath = string | URL;

/** What gcc's -I and -D, and kmod's --linux and --name, say on the command line. */
type CFlags = Omit<CSettings, "sources">;

/** It is C if `file` ends in ".c". */
interface ModuleText extends Omit<CFlags, "includeDirectories"> {
  source: string;
  file?: string;
}

interface CModule extends CFlags {
  files: ModulePath[];
}

/** Reads each file once, however many kernels load it. */
export class Images {
  private readonly known = new Map<string, CompiledModule>();

  constructor(
    /** That of the test's file. */
    private readonly directory: string,
    private readonly cwd = process.cwd(),
    /** For all the C that it loads. */
    private readonly defaults?: CSettings,
  ) {}

  get(module: ModuleSource): CompiledModule {
    try {
      if (typeof module === "string" || module instanceof URL) {
        return this.file(this.pathOf(module), this.defaults);
      }
      if (Array.isArray((module as CModule)?.files)) return this.files(module as CModule);
      if (typeof (module as ModuleText)?.source !== "string") {
        throw new TypeError("insmod takes a path, a file URL, { files } or { source }");
      }
      const { source, file = "module.ts", ...flags } = module as ModuleText;
      const c = isCSource(file) ? this.settingsOf(flags) : undefined;
      return compile({ entry: file, files: { [file]: source }, c });
    } catch (error) {
      throw error instanceof LoadError
        ? new Error(formatLoadError(error), { cause: error })
        : error;
    }
  }

  private pathOf(path: ModulePath): string {
    if (path instanceof URL) return relative(this.cwd, fileURLToPath(path));
    return relative(this.cwd, resolve(/^\.\.?(\/|$)/.test(path) ? this.directory : this.cwd, path));
  }

  private settingsOf({ includeDirectories = [], defines = [], linux, name }: CFlags): CSettings {
    const { defaults = {} } = this;
    if (linux !== undefined && linuxVersionCode(linux) === undefined) {
      throw new RangeError(`linux must be a release from "${OLDEST_LINUX}" to "${NEWEST_LINUX}"`);
    }
    const folders = includeDirectories.map((folder) => this.pathOf(folder) || ".");
    return {
      includeDirectories: [...folders, ...(defaults.includeDirectories ?? [])],
      defines: [...(defaults.defines ?? []), ...defines],
      linux: linux ?? defaults.linux,
      name,
    };
  }

  private files({ files, ...flags }: CModule): CompiledModule {
    const [entry, ...sources] = files.map((file) => this.pathOf(file));
    if (entry === undefined || ![entry, ...sources].every(isCSource)) {
      throw new TypeError("files must be the .c files of one module");
    }
    return this.file(entry, { ...this.settingsOf(flags), sources });
  }

  private file(path: string, settings: CSettings | undefined): CompiledModule {
    const key = JSON.stringify([path, settings]);
    const image = this.known.get(key) ?? compile(readSources(path, this.cwd, settings));
    this.known.set(key, image);
    return image;
  }
}
