// /proc/modules.

import { loadedModules, type Module, type ModuleState } from "../core/module.ts";
import { longAddress } from "../data/addresses.ts";
import { builtin } from "../fs/builtin.ts";
import { textFile } from "../fs/text-file.ts";
import { module_refcount } from "./references.ts";

/** The word for a module that is not live, and the sign that follows its taints. */
const STATES: Partial<Record<ModuleState, [word: string, sign: string]>> = {
  coming: ["Loading", "+"],
  going: ["Unloading", "-"],
};

/** The modules that lsmod shows, newest first. */
export function listModules(): Module[] {
  return [...loadedModules().values()].filter(({ state }) => state !== "unformed").reverse();
}

function describe(module: Module): string {
  const users = [...module.holders].reverse().map(({ name }) => `${name},`);
  if (module.permanent) users.push("[permanent],");
  const [state, sign] = STATES[module.state] ?? ["Live", ""];
  const address = `0x${longAddress(module.address).toString(16)}`;
  const fields = [module.name, module.size, module_refcount(module), users.join("") || "-", state];
  return `${fields.join(" ")} ${address} (${module.taints}${sign})\n`;
}

/** Makes /proc/modules. */
export function initProcModules(): void {
  builtin("/proc/modules", () => textFile(() => listModules().map(describe).join("")));
}
