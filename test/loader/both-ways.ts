// Runs one program as a module and as plain JavaScript. Each reports what it sees through `log`.

import ts from "typescript";
import { bootKernel } from "../../src/kernel/boot.ts";
import { sys_init_module } from "../../src/kernel/module/load.ts";
import { compile } from "../../src/loader/compile.ts";
import { Machine } from "../support/machine.ts";

const PRELUDE = `const seen = [];
function log(...values) {
  seen.push(JSON.stringify(values, (_, v) => (typeof v === "bigint" || v === undefined || v !== v ? "" + v : v)));
  return values[0];
}`;

export function plainly(program: string) {
  const options = { target: ts.ScriptTarget.ES2022 };
  const code = ts.transpile(`${PRELUDE}\n${program}`, options);
  return new Function(`"use strict";${code};return seen`)();
}

/** With a second task to run and slices of zero, the module is switched at every checkpoint. */
export function compiled(program: string) {
  const text = `import { defineModule } from "kmod"; ${PRELUDE}\n${program}
    export { seen }; export default defineModule({ name: "test", license: "GPL" });`;
  const image = compile({ entry: "test.ts", files: { "test.ts": text } });
  let exports: any;
  function* evaluate(module) {
    exports = yield* image.evaluate(module);
    return exports;
  }
  const machine = new Machine();
  const policy = { slice: () => 0, choose: (tasks, last) => tasks.find((task) => task !== last) };
  Object.assign(machine, { kernel: bootKernel({ races: true }, policy) });
  const loading = machine.start(sys_init_module({ ...image, evaluate }, []));
  machine.start(
    (function* () {
      while (!loading.task.exited) yield;
    })(),
  );
  machine.finish(loading);
  return exports?.seen ?? machine.findings.map(({ message }) => message);
}
