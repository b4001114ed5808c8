// Installs and builds whatever is missing or out of date, so that a fresh clone needs no set-up.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function run(program, ...args) {
  const { status } = spawnSync(program, args, { stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

function modified(path) {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

const { dependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const packages = Object.keys({ ...dependencies, ...devDependencies });
if (!packages.every((name) => existsSync(join("node_modules", name)))) {
  run("npm", "ci", "--include=dev", "--no-audit", "--no-fund");
}

const sources = ["src", "scripts", "include"]
  .filter(existsSync)
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path)));
const built = Math.min(modified("dist/build-id"), modified("dist/types/index.d.ts"));
if (sources.some((path) => modified(path) > built)) run(process.execPath, "scripts/build.js");
