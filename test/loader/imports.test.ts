import { expect, it } from "vitest";
import { sys_init_module } from "../../src/kernel/module/load.ts";
import { compile } from "../../src/loader/compile.ts";
import { Machine } from "../support/machine.ts";

function moduleOf(imports: string, init: string, name = '"main"') {
  return `import { defineModule, pr_info } from "kmod"; ${imports}
    const say = (...all) => pr_info("%s\\n", all.join(" "));
    export default defineModule({ name: ${name}, license: "GPL", init() { ${init} }, exit() {} });`;
}

function insmod(machine: Machine, files, entry = "main.ts") {
  return machine.run(sys_init_module(compile({ entry, files }), []));
}

function lastLine(files) {
  const machine = new Machine();
  expect([insmod(machine, files), machine.findings]).toEqual([0, []]);
  return machine.dmesg.at(-1);
}

it("takes kernel names renamed, through a namespace and through another file", () => {
  const imports = `import * as k from "kmod"; import { ENOMEM as NO, file_operations } from "kmod";
    import { once, jiffies, all } from "./kernel.js"; let n = 1; const fops: file_operations = {};`;
  const init = `const { EIO } = k; const start = k.jiffies; k.WRITE_ONCE(n, 2); k.msleep(40);
    say(NO, EIO, once(n), jiffies > start, all.EPERM);`;
  const kernel =
    'export { READ_ONCE as once } from "kmod"; export * from "kmod"; export * as all from "kmod";';
  expect(lastLine({ "main.ts": moduleOf(imports, init), "kernel.ts": kernel })).toBe(
    "12 5 2 true 1",
  );
});

it("compiles in files that are no modules, with live bindings and cycles", () => {
  const files = {
    "main.ts": moduleOf(
      'import twice, { count, bump as up } from "./lib"; import * as lib from "./lib/index.ts"; import K from "./k.mts"; const step = 100;',
      "up(); say(count, twice(step), lib.count, Object.keys(lib).sort(), K.name);",
    ),
    "lib/index.ts": `import { step } from "../step.js"; export let count = 0; export interface Unused {}
      export function bump() { count += step; } export default function (n) { return n * 2; }`,
    "step.js": 'import twice from "./lib"; export const step = twice(2);',
    "k.mts": "export default class K {}",
  };
  expect(lastLine(files)).toBe("4 200 4 bump,count,default K");
});

it("gives each load fresh state", () => {
  const files = {
    "main.ts": moduleOf('import { list } from "./state";', "say(list.push(1));"),
    "state.ts": "export const list = [];",
  };
  const machine = new Machine();
  insmod(machine, files);
  machine.rmmod("main");
  insmod(machine, files);
  expect(machine.dmesg.slice(-2)).toEqual(["1", "1"]);
});

it("reports a fault in an imported file at that file's line", () => {
  const machine = new Machine();
  insmod(machine, {
    "main.ts": moduleOf('import { fail } from "./part";', "fail(null);"),
    "part.ts": "export function fail(p) {\n  return p.x;\n}",
  });
  expect(machine.findings[0].sites[0]).toMatchObject({ file: "part.ts", line: 2, column: 10 });
});

it("links against a loaded module instead of compiling it in", () => {
  const files = {
    "main.ts": moduleOf(
      'import { next, Shape } from "./core"; import * as core from "./core"; let s: Shape;',
      "say(next(), core.next());",
    ),
    "core.ts": moduleOf(
      'import { EXPORT_SYMBOL } from "kmod"; let n = 0; export interface Shape {} export const next = EXPORT_SYMBOL(() => ++n);',
      "next();",
      '"the-core"',
    ),
  };
  const sources = { entry: "main.ts", files };
  expect(compile(sources).dependencies).toEqual(["core.ts"]);
  expect(compile(sources).undefinedSymbols).toMatchObject([
    { name: "next", from: "the-core", site: { line: 1 } },
  ]);
  const machine = new Machine();
  expect(insmod(machine, files)).toBe(-2);
  expect([insmod(machine, files, "core.ts"), insmod(machine, files)]).toEqual([0, 0]);
  expect(machine.dmesg.at(-1)).toBe("2 3");
});

it.each([
  ['const NAME = "one" as const;', "NAME", "one"],
  ['import { NAME } from "./names";', 'NAME + "_dev"', "two_dev"],
  ['import * as names from "./names";', `\`my-\${names.NAME}\``, "my-two"],
  ["const a = b, b = a;", "a", "main"],
  ["", '"x".repeat(2)', "main"],
])("finds the name after %s in %s", (imports, name, expected) => {
  const files = {
    "main.ts": moduleOf(imports, "", name),
    "names.ts": 'export const NAME = "two";',
  };
  expect(compile({ entry: "main.ts", files }).name).toBe(expected);
});
