import { expect, it } from "vitest";
import { compile } from "../../src/loader/compile.ts";
import { parse } from "../../src/loader/compiler/parse.ts";
import { withDeadline } from "../../src/loader/deadline.ts";
import { MAX_SITES } from "../../src/loader/limits.ts";
import { LoadError } from "../../src/loader/load-error.ts";

const END = 'export default defineModule({ name: "m", license: "GPL" });';

function compileLine(line: string, end = END) {
  const text = `import { defineModule } from "kmod";\n${line}\n${end}`;
  return compile({ entry: "m.ts", files: { "m.ts": text, "part.ts": "export const count = 1;" } });
}

function refusal(line: string, end?: string) {
  try {
    compileLine(line, end);
  } catch (error) {
    expect(error).toBeInstanceOf(LoadError);
    return error;
  }
  throw new Error("it compiled");
}

it.each([
  ["let x = ;", /syntax error: unexpected token/],
  ["const mode = 0644;", /0o644/],
  ["mutex_lock(&lock);", /address_of/],
  ["goto out;", /early returns/],
  ["let x; let x;", /already been declared/],
  ["/(/.test('');", /invalid regular expression/],
  ["#include <linux/module.h>", /C source/],
  ['import fs from "node:fs";', /Node's "node:fs".*misc_register/],
  ['import { setTimeout } from "timers/promises";', /Node's.*msleep/],
  ['import "lodash";', /cannot import "lodash".*"kmod"/],
  ['export * from "kmod/testing";', /cannot import "kmod\/testing"/],
  ['import { x } from "./missing";', /cannot find ".\/missing"/],
  ['import { cuont } from "./part"; cuont;', /part.ts does not export "cuont".*"count"/],
  ['import { count } from "./part"; import { EIO } from "kmod"; EIO = 1;', /cannot be assigned/],
  ['import { count } from "./part"; count++;', /cannot be assigned/],
  ['import { kmaloc } from "kmod"; kmaloc(1);', /"kmaloc".*did you mean "kmalloc"/],
  ['import * as k from "kmod"; k.pr_inf("");', /did you mean "pr_info"/],
  ['import k from "kmod"; k.x;', /no default export/],
  [
    'import { create_proc_entry } from "kmod"; create_proc_entry();',
    /in "kmod\/legacy".*proc_create/,
  ],
  ['import { init_timer } from "kmod";', /removed.*timer_setup/],
  ['import { strlcpy } from "kmod"; strlcpy();', /strscpy/],
  ['MODULE_LICENSE("GPL");', /`license` in `export default defineModule/],
  ["let p = NULL;", /`null`/],
  ['function f() { pr_info("x"); }', /pr_info is not imported/],
  ['import { READ_ONCE } from "kmod"; [1].map(READ_ONCE);', /macro/],
  ['console.log("x");', /console.*pr_info/],
  ["async function f() {}", /async.*msleep/],
  ["const o = { async m() {} };", /async/],
  ["await 1;", /await/],
  ["function f() { await g(); }", /await/],
  ["for await (const x of []);", /await/],
  ["Promise.resolve();", /Promise.*wait_event/],
  ['import("./part");', /import\(\)/],
  ["import.meta.url;", /import\.meta/],
  ['require("fs");', /require/],
  ['import fs = require("fs");', /import \.\.\. =/],
  ['eval("1");', /eval/],
  ['new Function("");', /Function/],
  ["setTimeout(() => {}, 1);", /mod_timer/],
  ["Date.now();", /ktime_get/],
  ["Math.random();", /get_random_u32/],
  ['const r = Math["random"];', /get_random_u32/],
  ["typeof process;", /module_param/],
  ["declare const process: any; process.exit();", /process/],
  ["fetch('/');", /fetch/],
  ["globalThis.x = 1;", /globalThis/],
  ["new WeakRef({});", /kref/],
  ["new Intl.Collator();", /locale/],
  ["(1).toLocaleString();", /locale/],
  ["class A { @sealed m() {} }", /decorators/],
  ['export { kmaloc as get } from "kmod"; import { get } from "./m"; get();', /mean "kmalloc"/],
  ['export { a } from "./m"; import { a } from "./m"; a;', /in a circle/],
  ["function* g() { class A { [yield]() {} } }", /yield here/],
  ['import { data_race } from "kmod"; function* g() { data_race(yield); }', /yield here/],
  ["using x = null;", /belongs in a function/],
  ["const fops: file_operations = { ioctl() {} };", /unlocked_ioctl/],
  ["const fops = { ioctl: null } satisfies file_operations;", /unlocked_ioctl/],
  [
    'import { register_chrdev } from "kmod"; const f = { ioctl() {} }; register_chrdev(0, "x", f);',
    /unlocked_ioctl/,
  ],
  [
    'import { variable, miscdevice } from "kmod"; variable(miscdevice, { fops: { ioctl() {} } });',
    /unlocked_ioctl/,
  ],
])("refuses %s at its line", (line, expected) => {
  const error = refusal(line);
  expect(`${error.message} ${error.help}`).toMatch(expected);
  expect(error).toMatchObject({ file: "m.ts", line: 2, text: expect.stringContaining(line) });
});

it.each([
  'const n: number = "type errors do not matter";',
  'import type { Stats } from "node:fs"; import { type Ptr, file_operations } from "kmod";',
  "function f(Date, process) { return { console: Date.now(), fetch: process }.console; }",
  "let later: Promise<Date> | typeof setTimeout;",
  "const ops: block_device_operations = { ioctl() {} };",
  `let n = 0; ${"if (n) n++; else ".repeat(300)} n--;`,
  `const table = [${"[n(), 1],".repeat(20000)}]; function n() {}`,
])("accepts case %#", (line) => {
  expect(compileLine(line).name).toBe("m");
});

it("refuses what is over V8's own limits", () => {
  expect(refusal(`Math.max(${"1,".repeat(70_000)});`).message).toMatch(/cannot be compiled/);
});

it("refuses a module with too many operations", () => {
  const line = `function f() { ${"f();".repeat(MAX_SITES)} }`;
  expect(refusal(line)).toMatchObject({ message: expect.stringMatching(/operations/), line: 2 });
});

it("finds a syntax error behind a million blank lines", () => {
  expect(refusal(`${"\n".repeat(1_000_000)}let x = ;`).line).toBe(1_000_002);
});

it("can interrupt a parse that would take years", () => {
  const line = `${"<T>(".repeat(60)}1${")".repeat(60)}`;
  parse({ path: "m.ts", text: "// loads the parser" });
  expect(withDeadline(50, () => parse({ path: "m.ts", text: line }))).toBe("time");
});

it("refuses a file with no default export", () => {
  expect(refusal("", "")).toMatchObject({
    message: expect.stringMatching(/no default export/),
    file: "m.ts",
  });
});

it.each([
  `${"[".repeat(500)}${"]".repeat(500)}`,
  `${"(".repeat(100_000)}1${")".repeat(100_000)}`,
  `1${"+1".repeat(100_000)}`,
  `${"{".repeat(100_000)}${"}".repeat(100_000)}`,
  `${"()=>".repeat(500)}1`,
])("refuses deep nesting, case %#", (line) => {
  expect(refusal(line).message).toMatch(/nested too deeply/);
});
