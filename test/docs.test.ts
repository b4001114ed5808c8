// The manual is run: its modules load, its commands print what it says, and its links lead somewhere.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { HOST_COMMANDS, LOCAL_COMMANDS } from "../src/cli/table.ts";
import { runSteps } from "../src/testing/transcript.ts";
import { Machine } from "./support/machine.ts";

const root = join(import.meta.dirname, "..");
const pages = [
  "README.md",
  ...readdirSync(join(root, "docs"), { recursive: true }).map((name) => `docs/${name}`),
]
  .filter((page) => page.endsWith(".md"))
  .map((page) => {
    const text = readFileSync(join(root, page), "utf8");
    const blocks = [...text.matchAll(/^```(\w*)\n(.*?)^```$/gms)].map(([, language, body]) => ({
      language,
      body,
    }));
    return { page, text, blocks };
  });

/** A block of code whose first line names a file writes it; a console block is commands and output. */
function stepsOf({ language, body }) {
  const file = /^\/\/ (\S+\.(?:ts|c))\n/.exec(body)?.[1];
  if (file) return [{ command: [`cat > ${file} <<'END'`, `${body}END`], expected: "" }];
  if (language !== "console") return [];
  return body
    .split(/^\$ /m)
    .slice(1)
    .map((step) => {
      const [command, ...output] = step.split("\n");
      return { command: [command], expected: output.join("\n") };
    });
}

/** `...` stands for the rest of its line, or by itself for any lines. */
function pattern(expected: string) {
  const literal = expected.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  return new RegExp(
    `^${literal.replace(/^\\\.\\\.\\\.\n/gm, "(?:.*\n)*?").replaceAll("\\.\\.\\.", ".*")}$`,
  );
}

describe.each(pages)("$page", ({ page, text, blocks }) => {
  it("has no broken link", () => {
    const targets = [...text.matchAll(/\]\((?!https?:|#)([^)#\s]+)[^)]*\)/g)].map(
      ([, target]) => target,
    );
    expect(targets.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([]);
  });

  it("has no padded table", () => {
    const rows = text.replace(/^```.*?^```$/gms, "").match(/^\|.*/gm) ?? [];
    expect(rows.filter((row) => / {2}\||\| {2}|\| ?:?-{4}/.test(row))).toEqual([]);
  });

  const modules = blocks.filter(
    ({ language, body }) =>
      language === "ts" && /^import[^;]*"kmod";.*^export default defineModule/ms.test(body),
  );
  const hasCommands = blocks.some(({ language }) => language === "console");
  if (modules.length > 0 && !hasCommands) {
    it("has modules that load and unload", () => {
      for (const { body } of modules) {
        const machine = new Machine();
        expect(machine.load(body), body).toBe(0);
        expect(machine.rmmod(machine.cat("/proc/modules").split(" ")[0]), body).toBe(0);
        expect(machine.findings, body).toEqual([]);
      }
    });
  }

  // The tutorial's commands name the files in C, and must work for their twins as well.
  const extensions = page === "docs/tutorial.md" ? [".c", ".ts"] : [".c"];
  if (hasCommands) {
    it.each(extensions)("has commands that print what it says (%s)", async (extension) => {
      const steps = blocks.flatMap(({ language, body }) =>
        stepsOf({
          language,
          body: language === "console" ? body.replace(/\.c\b/g, extension) : body,
        }),
      );
      const transcript = steps.map(({ command }) => ({ command, output: [], prose: [], line: 0 }));
      const results = await runSteps(transcript, root, { bin: join(root, "bin") });
      for (const [index, { actual }] of results.entries()) {
        const printed = actual.filter((line) => !/^\[\d+\]$/.test(line)).map((line) => `${line}\n`);
        expect(printed.join(""), steps[index].command[0]).toMatch(pattern(steps[index].expected));
      }
    });
  }
});

it("lists every command in a table of commands.md", () => {
  const text = readFileSync(join(root, "docs/commands.md"), "utf8");
  const firstCells = text.match(/^\| `.*?` \|/gm).join("\n");
  const names = Object.keys({ ...HOST_COMMANDS, ...LOCAL_COMMANDS });
  expect(names.filter((name) => !new RegExp(`(\\| |, )\`${name}[ \`]`).test(firstCells))).toEqual(
    [],
  );
});
