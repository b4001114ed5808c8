// Lets a script use the product's TypeScript, without a build.
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** Runs `lines` as a file in src/, and gives its exports. */
export async function loadSources(lines) {
  const { outputFiles } = await build({
    stdin: { contents: lines.join("\n"), resolveDir: join(root, "src") },
    ...{ bundle: true, platform: "node", format: "cjs", write: false, logLevel: "error" },
    define: { "import.meta.url": JSON.stringify(import.meta.url) },
  });
  const module = {};
  new Function("module", "require", outputFiles[0].text)(module, createRequire(import.meta.url));
  return module.exports;
}
