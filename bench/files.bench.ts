import { bootKernel } from "../src/kernel/boot.ts";
import "../src/index.ts";
import type { Blocking } from "../src/kernel/core/context.ts";
import { sys_open } from "../src/kernel/fs/open.ts";
import { sys_read } from "../src/kernel/fs/read-write.ts";
import { sys_delete_module, sys_init_module } from "../src/kernel/module/load.ts";
import { UserBuffer } from "../src/kernel/uaccess/user-memory.ts";
import { startProcess } from "../src/kernel/user-process.ts";
import { compile } from "../src/loader/compile.ts";
import { type Row, tenfold, time } from "./measure.ts";

function moduleOf(body: string) {
  const text = `import * as k from "kmod";
    const count = k.module_param(k.int, 0, 0);
    ${body}
    export default k.defineModule({ name: "bench", license: "GPL", params: { count }, init, exit });`;
  return compile({ entry: "bench.ts", files: { "bench.ts": text } });
}

const RECORDS = `const at = (pos) => (pos.value < count.value ? pos : null);
  const ops = {
    start: (m, pos) => at(pos),
    next: (m, v, pos) => (pos.value++, at(pos)),
    stop() {},
    show: (m, v) => (k.seq_printf(m, "record %6d\\n", v.value), 0),
  };
  function init() { k.proc_create_seq("records", 0, null, ops); }
  function exit() { k.remove_proc_entry("records", null); }`;

const FILES = {
  debugfs: `const value = k.variable(k.u32);
    let dir;
    function init() {
      dir = k.debugfs_create_dir("many", null);
      for (let i = 0; i < count.value; i++) k.debugfs_create_u32("f" + i, 0o644, dir, value);
    }
    function exit() { k.debugfs_remove(dir); }`,
  "/proc": `const ops = { proc_read: () => 0 };
    function init() { for (let i = 0; i < count.value; i++) k.proc_create("f" + i, 0, null, ops); }
    function exit() { for (let i = 0; i < count.value; i++) k.remove_proc_entry("f" + i, null); }`,
};

function* readRecords(count: number): Blocking<void> {
  const fd = yield* sys_open("/proc/records", 0);
  const buffer = new UserBuffer(65_536);
  let total = 0;
  for (let length = 1; length > 0; total += length) {
    length = yield* sys_read(fd, buffer.pointer, buffer.size);
  }
  if (total !== count * "record 000000\n".length) throw new Error(`read ${total} bytes`);
}

/** Times a load of the module, `use` and an unload, at both sizes. */
function scale(work: string, body: string, use?: (count: number) => Blocking<void>): Row {
  const image = moduleOf(body);
  function* program(count: number): Blocking<void> {
    if (yield* sys_init_module(image, [`count=${count}`])) throw new Error("the load failed");
    if (use) yield* use(count);
    yield* sys_delete_module("bench", false);
  }
  function round(count: number): number {
    const kernel = bootKernel();
    kernel.enter(() => startProcess("bench", program(count)));
    const milliseconds = time(() => kernel.run());
    for (const { message } of kernel.findings.values()) throw new Error(message);
    return milliseconds;
  }
  return tenfold({ work, baseline: "10,000" }, 10_000, round);
}

export default function files(): Row[] {
  return [
    scale("Reading a seq_file of 100,000 records", RECORDS, readRecords),
    ...Object.entries(FILES).map(([name, body]) =>
      scale(`Creating and removing 100,000 files in ${name}`, body),
    ),
  ];
}
