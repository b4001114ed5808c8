import { readdirSync } from "node:fs";
import { check } from "../../src/check/check.ts";
import { readWithProviders } from "../../src/loader/providers.ts";
import { moduleText } from "../support/machine.ts";

export const REPOSITORY = new URL("../..", import.meta.url).pathname;

export function filesIn(folder: string, extension = ".ts") {
  const names = readdirSync(REPOSITORY + folder).filter((name) => name.endsWith(extension));
  return names.map((name) => `${folder}/${name}`);
}

export function checkFile(path: string, options = {}) {
  return check(readWithProviders(path, REPOSITORY), options);
}

/** A module from its text: see `moduleText`. */
export function sourcesOf(body: string) {
  return { entry: "test.ts", files: { "test.ts": moduleText(body) } };
}

/** A misc device with these methods, which start on the line after `statics`. */
export function device(methods: string, statics = "") {
  return sourcesOf(`${statics}
    const fops = { owner: THIS_MODULE, ${methods} };
    const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "test", fops });
    export default defineModule({ name: "test", license: "GPL", ...module_misc_device(misc) });`);
}

/** Each finding as `severity kind`. */
export function kindsIn({ findings }) {
  return findings.map(({ severity, kind }) => `${severity} ${kind}`);
}
