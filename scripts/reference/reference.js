// The one source of `kmod explain` and of the reference pages: doc comments, and kinds of finding.
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { readCForms } from "./c-forms.js";
import { readExports } from "./exports.js";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** Runs the two libraries, and every file that defines a kind of finding. */
async function loadKernel() {
  const definers = fs
    .readdirSync(join(root, "src"), { recursive: true })
    .filter((path) => path.endsWith(".ts"))
    .filter((path) => fs.readFileSync(join(root, "src", path), "utf8").includes("defineFinding("));
  const contents = [
    'export * as kmod from "./index.ts";',
    'export * as legacy from "./legacy.ts";',
    'export { findingKinds } from "./kernel/core/finding.ts";',
    ...definers.map((path) => `import ${JSON.stringify(`./${path}`)};`),
  ].join("\n");
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: join(root, "src") },
    ...{ bundle: true, platform: "node", format: "cjs", write: false, logLevel: "error" },
  });
  const module = {};
  new Function("module", "require", outputFiles[0].text)(module, createRequire(import.meta.url));
  return module.exports;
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
  const { kmod, legacy, findingKinds } = await loadKernel();
  const libraries = {
    kmod: { entry: join(root, "src/index.ts"), values: kmod },
    "kmod/legacy": { entry: join(root, "src/legacy.ts"), values: legacy },
  };
  const cForms = readCForms();
  const symbols = readExports(root, libraries).map((symbol) => {
    const value = libraries[symbol.library].values[symbol.name];
    const c = cForms.get(symbol.name);
    // A kernel object also has members that are the emulator's own business.
    const isShown = ({ name }) =>
      symbol.kind !== "kernel object" || !c?.members || c.members.includes(name);
    return {
      ...symbol,
      members: symbol.members?.filter(isShown),
      sleeps: symbol.kind === "function" ? sleeps(symbol.doc, value) : undefined,
      c: c && { form: c.form, header: c.header },
    };
  });
  const findings = [...findingKinds().values()].sort((a, b) => (a.kind < b.kind ? -1 : 1));
  return { symbols, findings };
}
