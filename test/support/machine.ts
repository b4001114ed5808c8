// A kernel in this process, for the project's own tests: load a module from text, make system
// calls on it, and look at the log and the findings.

import { readFileSync } from "node:fs";
import * as api from "../../src/index.ts";
import { bootKernel } from "../../src/kernel/boot.ts";
import { readLog } from "../../src/kernel/core/log.ts";
import { O_RDONLY, O_RDWR, O_WRONLY } from "../../src/kernel/fs/flags.ts";
import { sys_ioctl } from "../../src/kernel/fs/ioctl.ts";
import { lookup } from "../../src/kernel/fs/namei.ts";
import { sys_open } from "../../src/kernel/fs/open.ts";
import { sys_read, sys_write } from "../../src/kernel/fs/read-write.ts";
import type { Kernel } from "../../src/kernel/kernel.ts";
import { sys_delete_module, sys_init_module } from "../../src/kernel/module/load.ts";
import { UserBuffer } from "../../src/kernel/uaccess/user-memory.ts";
import { startProcess } from "../../src/kernel/user-process.ts";
import { compile } from "../../src/loader/compile.ts";
import { readSources } from "../../src/loader/sources.ts";

const REPOSITORY = new URL("../..", import.meta.url).pathname;

/**
 * Completes a module's text without moving its lines: it imports each kernel name that the text
 * uses and does not declare, and if there is no default export, makes one of `init` and `exit`.
 */
export function moduleText(body: string, name = "test") {
  const declared = (word) => new RegExp(`\\b(const|let|function|class) ${word}\\b`).test(body);
  const hooks = `${declared("init") ? "init, " : ""}${declared("exit") ? "exit" : "exit() {}"}`;
  const text = body.includes("export default")
    ? body
    : `${body}\nexport default defineModule({ name: "${name}", license: "GPL", ${hooks} });`;
  if (text.includes('from "kmod"')) return text;
  const words = [...new Set(text.match(/\w+/g))].filter(
    (word) => word in api && word !== "yield" && !declared(word),
  );
  return `import { ${words.join(", ")} } from "kmod"; ${text}`;
}

/** The line of a text, or of a file in the repository, that holds `marker`. */
export function lineOf(textOrPath: string, marker: string) {
  const text = textOrPath.includes("\n")
    ? textOrPath
    : readFileSync(REPOSITORY + textOrPath, "utf8");
  const index = text.split("\n").findIndex((line) => line.includes(marker));
  if (index < 0) throw new Error(`no line holds ${marker}`);
  return index + 1;
}

/** Whole programs, for `Machine.start`. Each gives a negative errno when a call fails. */
export const programs = {
  *read(path: string, count = 4096, flags = 0) {
    const fd = yield* sys_open(path, O_RDONLY | flags);
    if (fd < 0) return fd;
    const buffer = new UserBuffer(count);
    const length = yield* sys_read(fd, buffer.pointer, count);
    return length < 0 ? length : Buffer.from(buffer.bytes(0, length)).toString("latin1");
  },

  *cat(path: string, chunk = 4096) {
    const fd = yield* sys_open(path, O_RDONLY);
    if (fd < 0) return fd;
    const buffer = new UserBuffer(chunk);
    for (let text = ""; ; ) {
      const length = yield* sys_read(fd, buffer.pointer, chunk);
      if (length <= 0) return length < 0 ? length : text;
      text += Buffer.from(buffer.bytes(0, length)).toString("latin1");
    }
  },

  /** One write. */
  *write(path: string, data: string | Uint8Array, flags = 0) {
    const fd = yield* sys_open(path, O_WRONLY | flags);
    if (fd < 0) return fd;
    const buffer = new UserBuffer(Buffer.from(data));
    return yield* sys_write(fd, buffer.pointer, buffer.size);
  },

  /** Bytes are passed by pointer, and hold what the driver left there afterwards. */
  *ioctl(path: string, cmd: number, arg: number | Uint8Array = 0) {
    const fd = yield* sys_open(path, O_RDWR);
    if (fd < 0) return fd;
    if (typeof arg === "number") return yield* sys_ioctl(fd, cmd, arg);
    const buffer = new UserBuffer(arg);
    const result = yield* sys_ioctl(fd, cmd, buffer.address);
    arg.set(buffer.bytes(0, arg.length));
    return result;
  },
};

export class Machine {
  readonly kernel: Kernel;

  constructor(options = {}) {
    this.kernel = bootKernel({ lockupTicks: 5_000_000, ...options });
  }

  /** Starts a process without running it. Its `result` stays undefined if it oopses. */
  start(program, comm = "kmod") {
    const process: any = {};
    function* body() {
      process.result = yield* program;
    }
    process.task = this.kernel.enter(() => startProcess(comm, body()));
    return process;
  }

  /** Runs until the process ends, skipping up to a minute of sleep, then lets the rest settle. */
  finish(process) {
    const skipTo = this.kernel.clock.now + 60e9;
    this.kernel.run({ until: () => process.task.exited, skipTo, ticks: 1e9 });
    if (!process.task.exited) throw new Error(`still waiting for ${process.task.waitingFor?.what}`);
    this.settle();
    return process.result;
  }

  run(program, comm = "kmod") {
    return this.finish(this.start(program, comm));
  }

  settle() {
    this.kernel.run({ ticks: 1e6 });
  }

  sleep(milliseconds: number) {
    const end = this.kernel.clock.now + milliseconds * 1e6;
    this.kernel.run({ skipTo: end, until: () => this.kernel.clock.now > end });
  }

  /** Loads a module from its text, as NAME.ts: see `moduleText`. */
  load(body: string, { name = "test", args = [] } = {}) {
    const entry = `${name}.ts`;
    const image = compile({ entry, files: { [entry]: moduleText(body, name) } });
    return this.run(sys_init_module(image, args), "insmod");
  }

  /** Loads a file of the repository. */
  insmod(path: string, ...args: string[]) {
    return this.run(sys_init_module(compile(readSources(path, REPOSITORY)), args), "insmod");
  }

  rmmod(name = "test", force = false) {
    return this.run(sys_delete_module(name, force), "rmmod");
  }

  read(path: string, count?: number, flags?: number) {
    return this.run(programs.read(path, count, flags));
  }

  cat(path: string, chunk?: number) {
    return this.run(programs.cat(path, chunk));
  }

  write(path: string, data: string | Uint8Array, flags?: number) {
    return this.run(programs.write(path, data, flags));
  }

  ioctl(path: string, cmd: number, arg?: number | Uint8Array) {
    return this.run(programs.ioctl(path, cmd, arg));
  }

  ls(path: string) {
    return this.kernel.enter(() => {
      const node = lookup(path);
      return typeof node === "number" ? node : [...node.children.keys()].sort();
    });
  }

  get dmesg() {
    return this.kernel.enter(() => readLog().map(({ text }) => text));
  }

  get findings() {
    return [...this.kernel.findings.values()];
  }

  /** Each finding as `kind:LINE`, with the line of its first site. */
  get found() {
    return this.findings.map(({ kind, sites }) => `${kind}:${sites[0]?.line}`);
  }
}
