// The one source of `kmod explain` and of the reference pages: doc comments, and kinds of finding.
import * as fs from "node:fs";
import { join } from "node:path";
import { loadSources, root } from "../load-sources.js";
import { cFormsIn, declarationsOnlyIn } from "./c-forms.js";
import { readExports } from "./exports.js";

/** Runs the two libraries, and every file that defines a kind of finding. */
function loadKernel() {
  const definers = fs
    .readdirSync(join(root, "src"), { recursive: true })
    .filter((path) => path.endsWith(".ts"))
    .filter((path) => fs.readFileSync(join(root, "src", path), "utf8").includes("defineFinding("));
  return loadSources([
    'export * as kmod from "./index.ts";',
    'export * as legacy from "./legacy.ts";',
    'export { findingKinds } from "./kernel/core/finding.ts";',
    'export { kernelStructs } from "./kernel/data/kernel-struct.ts";',
    'export { definitionsIn, libraryIn } from "../scripts/headers/catalog.ts";',
    ...definers.map((path) => `import ${JSON.stringify(`./${path}`)};`),
  ]);
}

/**
 * "may", "never", or nothing if the doc comment leaves it open. Only a function that has a generator
 * can give up the CPU, so silence about any other means "never".
 */
function sleeps(doc, value) {
  if (/May sleep|\b(so|and) may sleep/.test(doc)) return "may";
  if (/never sleeps|(does|do) not sleep/i.test(doc)) return "never";
  return value.$body ? undefined : "never";
}

/** Gives the `Reference` of src/cli/explain/reference.ts. */
export async function buildReference() {
  const { kmod, legacy, findingKinds, kernelStructs, definitionsIn, libraryIn } =
    await loadKernel();
  const libraries = {
    kmod: { entry: join(root, "src/index.ts"), values: kmod },
    "kmod/legacy": { entry: join(root, "src/legacy.ts"), values: legacy },
  };
  const definitions = definitionsIn(libraryIn(join(root, "include")));
  const cFormOf = cFormsIn(definitions);
  const symbols = readExports(root, libraries).map((symbol) => {
    const value = libraries[symbol.library].values[symbol.name];
    const struct = symbol.library === "kmod" && kernelStructs().get(`struct ${symbol.name}`);
    // A kernel object also has members that are the emulator's own business.
    const isShown = ({ name }) =>
      symbol.kind !== "kernel object" || !struct || struct.members.has(name);
    return {
      ...symbol,
      members: symbol.members?.filter(isShown),
      sleeps: symbol.kind === "function" ? sleeps(symbol.doc, value) : undefined,
      c: cFormOf(symbol),
    };
  });
  const findings = [...findingKinds().values()].sort((a, b) => (a.kind < b.kind ? -1 : 1));
  return { symbols, findings, declarations: declarationsOnlyIn(definitions, symbols) };
}
