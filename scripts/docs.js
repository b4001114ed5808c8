// Writes docs/api.md, docs/api/ and docs/findings.md.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { referencePages } from "./reference/pages.js";
import { buildReference } from "./reference/reference.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const pages = referencePages(await buildReference());
rmSync("docs/api", { recursive: true, force: true });
mkdirSync("docs/api");
for (const [path, text] of pages) writeFileSync(path, text);
