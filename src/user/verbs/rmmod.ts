// rmmod and modprobe -r, with the messages of the real tools.
import * as z from "zod/mini";
import { type Blocking, running } from "../../kernel/core/context.ts";
import { loadedModules, type Module, normalizeModuleName } from "../../kernel/core/module.ts";
import { strerror } from "../../kernel/core/strerror.ts";
import { builtinNode } from "../../kernel/fs/builtin.ts";
import { sys_delete_module } from "../../kernel/module/load.ts";
import { commandLine, option } from "../command-line.ts";
import { heldFiles } from "../handles.ts";
import { Exit, type Process } from "../process.ts";
import { nearest } from "../suggest.ts";
import { defineVerb, field } from "../verb.ts";

function stem(path: string): string {
  return normalizeModuleName(path.replace(/^.*\/|\.(?:[cm]?[jt]s|ko)$/g, ""));
}

/** A module is named as in lsmod, with dashes or not, or by its file. */
function moduleName(word: string): string {
  const name = stem(word);
  if (loadedModules().has(name)) return name;
  const modules = [...loadedModules().values()];
  return modules.find(({ image }) => stem(image.site.source.path) === name)?.name ?? name;
}

function adviseOnUsers(module: Module): string {
  const handles = [...heldFiles()].filter(([, file]) => file.pinned.includes(module));
  const blocked = [...running.kernel.scheduler.tasks].filter(
    (task) => task.kind === "user" && task.module === module,
  );
  const users = [
    ...[...module.holders].map(({ name }) => `the module ${name}`),
    ...handles.map(([handle, file]) => `${handle} (${file.f_inode.path})`),
    ...blocked.map(({ pid, waitingFor }) => `pid ${pid} (${waitingFor?.what ?? "running"})`),
    ...(module.ownReferences > 0 ? ["a try_module_get() with no module_put()"] : []),
  ];
  const listed = users.length > 6 ? [...users.slice(0, 5), `${users.length - 5} more`] : users;
  return `${module.name} is held by ${listed.join(", ") || "an open file"}`;
}

/** Why rmmod will not even try. */
function objection(name: string, process: Process): string | undefined {
  const module = loadedModules().get(name);
  if (!module) {
    if (builtinNode("/sys/module").children.has(name)) return "is builtin.";
    process.hint(() => {
      const near = nearest(name, [...loadedModules().keys()]);
      return near && `did you mean ${near}?`;
    });
    return "is not currently loaded";
  }
  if (module.refcount === 0) return undefined;
  process.hint(() => adviseOnUsers(module));
  const holders = [...module.holders].map((holder) => holder.name).reverse();
  return holders.length > 0 ? `is in use by: ${holders.join(" ")}` : "is in use";
}

/** Gives what went wrong, if anything did. */
function* remove(name: string, force: boolean, process: Process): Blocking<string | undefined> {
  const error = yield* sys_delete_module(name, force);
  process.deliverSignals();
  if (error === 0) return undefined;
  if (loadedModules().get(name)?.permanent) {
    process.hint(() => `${name} has an init but no exit, so only \`kmod rmmod -f\` unloads it`);
  }
  return strerror(-error);
}

export const rmmod = defineVerb({
  schema: z.object({ verb: z.literal("rmmod"), names: z.array(z.string()), force: field.flag }),
  comm: "rmmod",
  format: ({ names, force }) => commandLine("rmmod", option("-f", force), names),
  *run({ names, force = false }, process) {
    let failed = false;
    for (const word of names) {
      const name = moduleName(word);
      const refusal = force ? undefined : objection(name, process);
      const error = refusal ? undefined : yield* remove(name, force, process);
      if (!refusal && !error) continue;
      const problem = refusal
        ? `Module ${name} ${refusal}`
        : `could not remove module ${word}: ${error}`;
      process.environment.err(`rmmod: ERROR: ${problem}\n`);
      failed = true;
    }
    if (failed) throw new Exit(1);
  },
});

function* removeWithDependencies(module: Module, process: Process): Blocking<void> {
  const error = yield* remove(module.name, false, process);
  if (error) process.fail(`modprobe: ERROR: could not remove '${module.name}': ${error}`);
  for (const used of [...module.dependencies].reverse()) {
    const unused = used.state === "live" && used.refcount === 0 && !used.permanent;
    if (unused) yield* removeWithDependencies(used, process);
  }
}

export const modprobeRemove = defineVerb({
  schema: z.object({ verb: z.literal("modprobe -r"), names: z.array(z.string()) }),
  comm: "modprobe",
  format: ({ names }) => commandLine("modprobe", "-r", names),
  *run({ names }, process) {
    for (const name of names.map(moduleName)) {
      const module = loadedModules().get(name);
      if (!module) continue;
      if (objection(name, process)) process.fail(`modprobe: FATAL: Module ${name} is in use.`);
      yield* removeWithDependencies(module, process);
    }
  },
});
