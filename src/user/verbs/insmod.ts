// insmod and modprobe, with the messages of the real tools.
import * as z from "zod/mini";
import { type Blocking, running } from "../../kernel/core/context.ts";
import { EEXIST, EINVAL, ENOENT, ENOEXEC, ESRCH } from "../../kernel/core/errno.ts";
import type { ModuleImage } from "../../kernel/core/image.ts";
import { readLog } from "../../kernel/core/log.ts";
import { loadedModules, normalizeModuleName } from "../../kernel/core/module.ts";
import { strerror } from "../../kernel/core/strerror.ts";
import { sys_init_module } from "../../kernel/module/load.ts";
import { exportedSymbols } from "../../kernel/module/symbols.ts";
import { commandLine } from "../command-line.ts";
import type { Process } from "../process.ts";
import { defineVerb } from "../verb.ts";

const INSMOD_ERRORS = new Map([
  [ENOEXEC, "Invalid module format"],
  [ENOENT, "Unknown symbol in module"],
  [ESRCH, "Module has wrong symbol version"],
  [EINVAL, "Invalid parameters"],
]);
const MODPROBE_ERRORS = new Map([
  [ENOENT, "Unknown symbol in module, or unknown parameter (see dmesg)"],
]);

function advise(file: string, image: ModuleImage, error: number, since: number) {
  const name = normalizeModuleName(image.name);
  if (error === EEXIST && loadedModules().has(name)) {
    return `${name} is already loaded: \`kmod rmmod ${name}\` first`;
  }
  const missing = image.undefinedSymbols.find((symbol) => !exportedSymbols().has(symbol.name));
  if (error === ENOENT && missing) {
    const command = commandLine("modprobe", file);
    const provider = missing.from || "a module beside it that does";
    return `no loaded module exports ${missing.name}: \`${command}\` loads ${provider} first`;
  }
  const records = readLog().filter(({ time }) => time >= since);
  const logged = records.map(({ text }) => Buffer.from(text, "latin1").toString());
  const shown = error === 0 ? logged.filter((line) => /unknown parameter/.test(line)) : logged;
  if (shown.length > 0) return `the kernel logged:\n  ${shown.slice(-4).join("\n  ")}`;
  return INSMOD_ERRORS.has(error) ? `init returned -${error} (${strerror(error)})` : undefined;
}

/** Gives 0 or a positive errno. */
function* insert(file: string, args: readonly string[], process: Process): Blocking<number> {
  const image = process.environment.module(file);
  const since = running.kernel.clock.now;
  const error = Math.abs(yield* sys_init_module(image, args));
  process.deliverSignals();
  process.hint(() => advise(file, image, error, since));
  return error;
}

const moduleFields = { file: z.string(), args: z.optional(z.array(z.string())) };

export const insmod = defineVerb({
  schema: z.object({
    verb: z.literal("insmod"),
    ...moduleFields,
    /** The further files and the flags that a C module was compiled with, only to be shown. */
    flags: z.optional(z.array(z.string())),
  }),
  comm: "insmod",
  format: ({ file, flags, args }) => commandLine("insmod", file, flags, args),
  *run({ file, args = [] }, process) {
    const error = yield* insert(file, args, process);
    if (error === 0) return;
    const reason = INSMOD_ERRORS.get(error) ?? strerror(error);
    process.fail(`insmod: ERROR: could not insert module ${file}: ${reason}`);
  },
});

export const modprobe = defineVerb({
  schema: z.object({
    verb: z.literal("modprobe"),
    ...moduleFields,
    /** The files of the modules that it needs, in the order in which to load them. */
    dependencies: z.array(z.string()),
  }),
  comm: "modprobe",
  format: ({ file, args }) => commandLine("modprobe", file, args),
  *run({ file, args = [], dependencies }, process) {
    const nameOf = (path: string) => normalizeModuleName(process.environment.module(path).name);
    for (const next of [...dependencies, file]) {
      if (loadedModules().has(nameOf(next))) continue;
      const error = yield* insert(next, next === file ? args : [], process);
      if (error === 0) continue;
      const reason = MODPROBE_ERRORS.get(error) ?? strerror(error);
      process.fail(`modprobe: ERROR: could not insert '${nameOf(file)}': ${reason}`);
    }
  },
});
