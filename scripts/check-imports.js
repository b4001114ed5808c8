// Lints the shape of src/: the kernel's floors, as the table in docs/architecture.md gives them,
// the size of its folders, and circles of imports. Biome checks the layers above the kernel.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path/posix";
import { fileURLToPath } from "node:url";

const KERNEL = "src/kernel";
const MAX_FOLDER_FILES = 30;
const MAX_CIRCLE_FILES = 20;
const IMPORT =
  /^(?:import|export)( type)?\s*(?:\{[^}]*\}|\*(?: as \w+)?|\w+)?\s*(from )?"(\.[^"]+)";/gm;
const DYNAMIC_IMPORT = /\bimport\("(\.[^"]+)"\)/g;

/** The kernel's folders from the lowest to the highest, with its own top level last. */
function readFloors(root) {
  const page = readFileSync(join(root, "docs/architecture.md"), "utf8");
  const table = page.split("## The kernel's floors")[1].split("\n## ")[0];
  const cells = [...table.matchAll(/^\| *\d+ *\|[^|]*\|([^|]*)\|/gm)].map(([, cell]) => cell);
  const folders = cells.flatMap((cell) => [...cell.matchAll(/`([^`]+)\/`/g)]);
  return [...folders.map(([, folder]) => join(KERNEL, folder)), KERNEL];
}

function importsOf(root, file) {
  const text = readFileSync(join(root, file), "utf8");
  const resolve = (specifier) => join(dirname(file), specifier);
  return [
    ...[...text.matchAll(IMPORT)].map(([, type, from, specifier]) => ({
      target: resolve(specifier),
      kind: type ? "type" : from ? "value" : "effect",
    })),
    ...[...text.matchAll(DYNAMIC_IMPORT)].map(([, to]) => ({ target: resolve(to), kind: "value" })),
  ];
}

/** The sets of files that all reach one another, by Tarjan's algorithm. */
function circlesIn(graph) {
  const circles = [];
  const stack = [];
  const lowest = new Map();
  function visit(file) {
    const depth = stack.push(file) - 1;
    lowest.set(file, depth);
    for (const { target } of graph.get(file) ?? []) {
      if (!lowest.has(target)) visit(target);
      lowest.set(file, Math.min(lowest.get(file), lowest.get(target)));
    }
    if (lowest.get(file) < depth) return;
    const circle = stack.splice(depth);
    for (const member of circle) lowest.set(member, Infinity);
    if (circle.length > 1) circles.push(circle);
  }
  for (const file of graph.keys()) if (!lowest.has(file)) visit(file);
  return circles;
}

function* floorProblems(graph, floors) {
  const sizes = new Map();
  for (const [file, imports] of graph) {
    if (!file.startsWith(`${KERNEL}/`)) continue;
    const folder = dirname(file);
    sizes.set(folder, (sizes.get(folder) ?? 0) + 1);
    for (const { target, kind } of imports) {
      if (kind === "effect") yield `${file} imports ${target} for its effect: use boot.ts`;
      if (kind === "value" && floors.indexOf(dirname(target)) > floors.indexOf(folder)) {
        yield `${file} imports a value from ${target}, which is above it`;
      }
    }
  }
  for (const [folder, size] of sizes) {
    if (!floors.includes(folder)) yield `${folder} is on no floor in docs/architecture.md`;
    if (size > MAX_FOLDER_FILES) yield `${folder} has ${size} files, over ${MAX_FOLDER_FILES}`;
  }
  for (const folder of floors) if (!sizes.has(folder)) yield `${folder} has a floor, but no files`;
}

/** What is wrong with the project at `root`, a line each. */
export function importProblems(root) {
  const files = readdirSync(join(root, "src"), { recursive: true })
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => join("src", file));
  const graph = new Map(files.map((file) => [file, importsOf(root, file)]));
  const tangles = circlesIn(graph).filter((circle) => circle.length > MAX_CIRCLE_FILES);
  return [
    ...floorProblems(graph, readFloors(root)),
    ...tangles.map((circle) => `${circle.length} files import one another: ${circle.join(" ")}`),
  ];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const problems = importProblems(fileURLToPath(new URL("..", import.meta.url)));
  for (const problem of problems) console.error(problem);
  process.exitCode = problems.length > 0 ? 1 : 0;
}
