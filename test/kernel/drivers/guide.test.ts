import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { Machine } from "../../support/machine.ts";
import { start } from "./commands.ts";

const root = join(import.meta.dirname, "../../..");
const page = readFileSync(join(root, "docs/guide.md"), "utf8");
const topics = page
  .split("\n## ")[0]
  .split("\n")
  .filter((line) => line.startsWith("| "))
  .slice(2);
const examplesIn = (text) =>
  [...text.matchAll(/\(\.\.\/modules\/(\w+)\.ts\)/g)].map(([, name]) => name);

it("gives each topic an example that exists", () => {
  expect(topics.length).toBeGreaterThan(20);
  expect(topics.filter((row) => examplesIn(row).length === 0)).toEqual([]);
  expect(examplesIn(page).filter((name) => !existsSync(join(root, `modules/${name}.ts`)))).toEqual(
    [],
  );
});

it("links only to modules that a test names", () => {
  const tests = readdirSync(join(root, "test"), { recursive: true })
    .filter((path) => path.endsWith(".test.ts"))
    .map((path) => readFileSync(join(root, "test", path), "utf8"))
    .join("\n");
  const isModule = (name) =>
    readFileSync(join(root, `modules/${name}.ts`), "utf8").includes("defineModule");
  const named = (name) => new RegExp(`["/]${name}(\\.ts|")`).test(tests);
  expect(examplesIn(page).filter((name) => isModule(name) && !named(name))).toEqual([]);
});

it("lets a sleeper look at its pending signals, as the guide's chapter on sleeping does", () => {
  const machine = new Machine();
  machine.load(`const queue = DECLARE_WAIT_QUEUE_HEAD();
    const signals = () => current.pending.signal.sig[_NSIG_WORDS - 1] & ~current.blocked.sig[0];
    function init() {
      proc_create("nap", 0o444, null, { proc_open() {
        const before = signals();
        wait_event_interruptible(queue, () => false);
        pr_info("%d %d by %d\\n", before, signals(), __kuid_val(current_uid()));
        return -EINTR;
      } });
      return 0;
    }`);
  start(machine, { verb: "cat", files: ["/proc/nap"] }).job.signal(2);
  machine.settle();
  expect(machine.dmesg).toEqual(["0 2 by 0"]);
});
