// Bundles and runs the recorder, which shares the product's TypeScript. See docs/recording.md.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

// npm runs a script in the package's root, but the paths that it is given start where it was typed.
const cwd = process.env.INIT_CWD ?? process.cwd();
process.chdir(fileURLToPath(new URL("..", import.meta.url)));

await build({
  absWorkingDir: process.cwd(),
  entryPoints: ["scripts/linux/record.ts"],
  outfile: "dist/record/record.js",
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
});
const { record } = await import("../dist/record/record.js");
process.exitCode = await record(process.argv.slice(2), cwd);
