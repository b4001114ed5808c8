import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { importProblems } from "../scripts/check-imports.js";

const FLOORS = "## The kernel's floors\n\n| 1 | Ground | `low/` |\n| 2 | Upstairs | `high/` |\n";

function problemsOf(files) {
  const root = mkdtempSync(join(tmpdir(), "kmod-floors-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const kernel = { "boot.ts": "", "low/a.ts": "", "high/b.ts": "", ...files };
  const all = Object.entries(kernel).map(([path, text]) => [`src/kernel/${path}`, text]);
  for (const [path, text] of [...all, ["docs/architecture.md", FLOORS]]) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return importProblems(root);
}

const many = (count, text) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`low/${i}.ts`, text(i)]));
const circle = (count) => many(count, (i) => `import type { T } from "./${(i + 1) % count}.ts";`);

it("lets values come from below, and types from anywhere", () => {
  const files = {
    "low/a.ts": 'import type { B } from "../high/b.ts";',
    "high/b.ts": 'import {\n  a,\n} from "../low/a.ts";',
  };
  expect(problemsOf({ ...files, ...circle(20) })).toEqual([]);
});

it.each([
  ["a value from above", { "low/a.ts": 'export * from "../high/b.ts";' }, "which is above it"],
  ["wiring by import", { "high/b.ts": 'import "../low/a.ts";' }, "for its effect"],
  ["a folder with no floor", { "new/c.ts": "" }, "src/kernel/new is on no floor"],
  ["a crowded folder", many(30, () => ""), "src/kernel/low has 31 files"],
  ["a large circle of types", circle(21), "21 files import one another"],
])("names %s", (_, files, problem) => {
  expect(problemsOf(files)).toEqual([expect.stringContaining(problem)]);
});
