// The examples in C, against their twins in TypeScript.
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parse } from "shell-quote";
import { describe, expect, it } from "vitest";
import { findModule } from "../../../src/cli/module-files.ts";
import { Shell } from "../../support/shell.ts";

const EXAMPLES = resolve("modules");
const names = readdirSync(EXAMPLES).flatMap((file) => /^(.*)\.c$/.exec(file)?.[1] ?? []);

/** The commands that an example's first comment says to try. */
function commandsOf(name) {
  const [comment] = readFileSync(join(EXAMPLES, `${name}.c`), "utf8").split("*/");
  return Array.from(comment.matchAll(/(?: {3}|; )kmod ([^;\n]+)/g), ([, line]) => parse(line));
}

async function outputs(name, extension) {
  const shell = new Shell();
  const results = [];
  await shell.ok("boot --clock manual");
  for (const words of commandsOf(name)) {
    const argv = words.map((word) => word.replace(/^modules(.*)\.c$/, `${EXAMPLES}$1${extension}`));
    const { status, out, err } = await shell.run(argv[0] === "dmesg" ? [...argv, "-t"] : argv);
    expect([status, err], argv.join(" ")).toEqual([0, ""]);
    results.push(String(out));
  }
  return results;
}

describe.each(names)("%s.c", (name) => {
  it("does what its twin does", async () => {
    const results = await outputs(name, ".c");
    expect(results.join("")).not.toBe("");
    expect(results).toEqual(await outputs(name, ".ts"));
  });

  it("leaves the bare name to its twin", () => {
    expect(findModule(name, EXAMPLES)).toBe(join(EXAMPLES, `${name}.ts`));
  });
});
