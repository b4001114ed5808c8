// Finds and compiles the modules that a test names.
import { relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { type CompiledModule, compile } from "../loader/compile.ts";
import { LoadError } from "../loader/load-error.ts";
import { readSources } from "../loader/sources.ts";
import { formatLoadError } from "../report/text.ts";

/**
 * A module's file, or its text. A path that starts with `./` or `../` is relative to the test's own
 * file, as an import is, and any other to the current directory.
 */
export type ModuleSource = string | URL | { source: string; file?: string };

/** Reads each file once, however many kernels load it. */
export class Images {
  private readonly byPath = new Map<string, CompiledModule>();

  constructor(
    /** That of the test's file. */
    private readonly directory: string,
    private readonly cwd = process.cwd(),
  ) {}

  get(module: ModuleSource): CompiledModule {
    try {
      if (typeof module === "string") {
        return this.file(resolve(/^\.\.?\//.test(module) ? this.directory : this.cwd, module));
      }
      if (module instanceof URL) return this.file(fileURLToPath(module));
      if (typeof module?.source !== "string") {
        throw new TypeError("insmod takes a path, a file URL or { source }");
      }
      const { source, file = "module.ts" } = module;
      return compile({ entry: file, files: { [file]: source } });
    } catch (error) {
      throw error instanceof LoadError
        ? new Error(formatLoadError(error), { cause: error })
        : error;
    }
  }

  private file(path: string): CompiledModule {
    const image = this.byPath.get(path) ?? compile(readSources(relative(this.cwd, path), this.cwd));
    this.byPath.set(path, image);
    return image;
  }
}
