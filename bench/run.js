// Bundles and runs each benchmark, and prints one Markdown table.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const all = readdirSync(`${root}bench`).flatMap(
  (file) => /^(.*)\.bench\.ts$/.exec(file)?.[1] ?? [],
);
const names = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = names.find((name) => !all.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${all.join(", ")}.`);
  process.exit(2);
}

spawnSync(process.execPath, [`${root}scripts/ensure.js`], { stdio: "inherit" });

async function rowsOf(name) {
  const outfile = `${root}dist/bench/${name}.js`;
  const contents = `
    import { writeSync } from "node:fs";
    import rows from "./${name}.bench.ts";
    writeSync(3, JSON.stringify(await rows()));`;
  const stdin = { contents, resolveDir: `${root}bench` };
  await build({
    stdin,
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    packages: "external",
    // The loader looks for the index of the C headers beside itself.
    define: { "import.meta.url": JSON.stringify(pathToFileURL(`${root}dist/index.js`)) },
  });
  const stdio = ["ignore", "inherit", "inherit", "pipe"];
  // Extra certificates slow every start of Node, which would flatter each ratio to `node -e 0`.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const { status, output } = spawnSync(process.execPath, ["--expose-gc", outfile], {
    cwd: root,
    env,
    stdio,
  });
  if (status === 0) return JSON.parse(output[3]);
  process.exitCode = 1;
  console.error(`The benchmark "${name}" failed.`);
  return [];
}

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}\n`);
console.log("| Work | Baseline | Ratio | Target | Measured |\n|---|---|---|---|---|");
for (const name of names) {
  for (const { work, baseline, ratio, target, detail } of await rowsOf(name)) {
    const verdict =
      target === undefined ? "" : `${+target.toPrecision(3)}x${ratio > target ? ", missed" : ""}`;
    console.log(`| ${work} | ${baseline} | ${+ratio.toPrecision(3)}x | ${verdict} | ${detail} |`);
  }
}
