// A built module: NAME.ko. It holds the module's sources and flags rather than code, so that every
// later release can load it, and so that a finding can show its lines. It is one line of JSON.
import { existsSync, readFileSync } from "node:fs";
import { posix, resolve } from "node:path";
import * as z from "zod/mini";
import { digest } from "../cache.ts";
import { LoadError } from "../load-error.ts";
import type { Build, ModuleSources } from "../object-code.ts";
import { buildSchema, providerSchema } from "../sources-schema.ts";

const FORMAT = "kmod-module";
const VERSION = 1;
const ELF = "\x7fELF";
const HOW_TO_BUILD =
  "Build it for kmod: run `kmod enter -- make`, or `kmod build FOLDER`. Its .c files load as they are, too.";

/** Its paths are from the folder that the file is in. */
const contentsSchema = z.object({
  build: buildSchema,
  files: z.record(z.string(), z.string()),
  providers: z.array(providerSchema),
});
export type Contents = z.infer<typeof contentsSchema>;

const fileSchema = z.object({
  format: z.literal(FORMAT),
  version: z.int(),
  checksum: z.string(),
  contents: z.unknown(),
});

export function isBuiltModule(path: string): boolean {
  return path.endsWith(".ko");
}

export function encodeModule(contents: Contents): string {
  const checksum = digest(JSON.stringify(contents));
  return `${JSON.stringify({ format: FORMAT, version: VERSION, checksum, contents })}\n`;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    return undefined;
  }
}

export function decodeModule(text: string, file: string): Contents {
  const refuse = (message: string): LoadError =>
    new LoadError(message, { file, help: HOW_TO_BUILD });
  if (text.startsWith(ELF))
    throw refuse("this is a module built for a real kernel, whose machine code kmod cannot run");
  const { data } = fileSchema.safeParse(parseJson(text));
  if (!data)
    throw refuse(
      text.includes(FORMAT)
        ? "this module is damaged or cut short"
        : "this is no module that kmod built",
    );
  if (data.version > VERSION)
    throw refuse(`this is version ${data.version} of the format, from a later kmod`);
  const contents = contentsSchema.safeParse(data.contents).data;
  if (!contents || digest(JSON.stringify(data.contents)) !== data.checksum)
    throw refuse("this module is damaged");
  return contents;
}

/** The same, with each path put through `move`. */
export function relocated(
  { build, files, providers }: Contents,
  move: (path: string) => string,
): Contents {
  const rekey = <Value>(table: Record<string, Value>, change = (value: Value): Value => value) =>
    Object.fromEntries(Object.entries(table).map(([path, value]) => [move(path), change(value)]));
  const flags = rekey(build.files, ({ includeDirectories, defines, forced }) => ({
    includeDirectories: includeDirectories.map(move),
    defines,
    forced: forced.map(move),
  }));
  return {
    build: { ...build, files: flags },
    files: rekey(files),
    providers: providers.map((provider) => ({ ...provider, file: move(provider.file) })),
  };
}

/** The sources of the module `entry`, with those of each that it needs and `find` can give. */
export function linked(
  entry: string,
  own: Contents,
  find: (file: string) => Contents | undefined,
): ModuleSources {
  const modules = new Map([[entry, own]]);
  const providers = [];
  for (const user of modules.values()) {
    for (const provider of user.providers) {
      const contents = modules.get(provider.file) ?? find(provider.file);
      if (contents) modules.set(provider.file, contents);
      providers.push(contents ? provider : { ...provider, file: "" });
    }
  }
  const files = Object.assign({}, ...[...modules.values()].reverse().map((each) => each.files));
  const builds: Record<string, Build> = Object.fromEntries(
    Array.from(modules, ([file, { build }]) => [file, build]),
  );
  return { entry, files, builds, providers };
}

function contentsAt(file: string, text: string): Contents {
  const folder = posix.dirname(file);
  return relocated(decodeModule(text, file), (path) => posix.join(folder, path));
}

/** The built module at a path, unless there is none or it cannot be used. */
export function builtModuleAt(file: string, cwd: string): Contents | undefined {
  try {
    return contentsAt(file, readFileSync(resolve(cwd, file), "utf8"));
  } catch {
    return undefined;
  }
}

/** `text` is the file's. What it needs is looked for where it was built, and then beside it. */
export function sourcesOfBuilt(file: string, text: string, cwd: string): ModuleSources {
  const beside = (path: string): string => posix.join(posix.dirname(file), posix.basename(path));
  const find = (path: string) =>
    builtModuleAt(existsSync(resolve(cwd, path)) ? path : beside(path), cwd);
  return linked(file, contentsAt(file, text), find);
}
