import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";

const KERNEL = fileURLToPath(new URL("../../src/kernel", import.meta.url));
const folders = [".", ...readdirSync(KERNEL, { recursive: true, encoding: "utf8" })].filter(
  (path) => statSync(join(KERNEL, path)).isDirectory(),
);

it.each(folders)("introduces kernel/%s in a README whose files exist", (folder) => {
  const text = readFileSync(join(KERNEL, folder, "README.md"), "utf8");
  // The paths in the last paragraph are Linux's.
  const [ours, linux] = text.split("\nLinux: ");
  expect(linux).toBeDefined();
  const named = ours.match(/(?<=`)[\w./-]+(\.ts|\/)(?=`)/g) ?? [];
  expect(named).not.toEqual([]);
  expect(named.filter((path) => !existsSync(join(KERNEL, folder, path)))).toEqual([]);
});
