// A kernel in this process, for the project's own tests: load a module from text, make system
// calls on it, and look at the log and the findings.

import { readFileSync } from "node:fs";
import * as api from "../../src/index.ts";
import { bootKernel } from "../../src/kernel/boot.ts";
import { readLog } from "../../src/kernel/core/log.ts";
import { O_RDONLY, O_RDWR, O_WRONLY } from "../../src/kernel/fs/flags.ts";
import { lookup } from "../../src/kernel/fs/namei.ts";
import type { Kernel } from "../../src/kernel/kernel.ts";
import { sys_delete_module, sys_init_module } from "../../src/kernel/module/load.ts";
import { UserBuffer } from "../../src/kernel/uaccess/user-memory.ts";
import { startProcess } from "../../src/kernel/user-process.ts";
import { compile } from "../../src/loader/compile.ts";
import { readSources } from "../../src/loader/sources.ts";
import { runUntil, settle } from "../../src/user/settle.ts";
import * as sys from "../../src/user/syscalls.ts";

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

function* withOpen(path: string, flags: number, work) {
  const fd = yield* sys.open(path, flags);
  return fd < 0 ? fd : yield* work(fd);
}

function* readText(fd: number, buffer: UserBuffer) {
  const length = yield* sys.read(fd, buffer);
  return length < 0 ? length : Buffer.from(sys.bytesRead(buffer, length)).toString("latin1");
}

/** Whole programs, for `Machine.start`. Each gives a negative errno when a call fails. */
export const programs = {
  read: (path: string, count = 4096, flags = 0) =>
    withOpen(path, O_RDONLY | flags, (fd) => readText(fd, new UserBuffer(count))),

  cat: (path: string, chunk = 4096) =>
    withOpen(path, O_RDONLY, function* (fd) {
      const buffer = new UserBuffer(chunk);
      for (let text = ""; ; ) {
        const more = yield* readText(fd, buffer);
        if (typeof more === "number") return more;
        if (more === "") return text;
        text += more;
      }
    }),

  /** One write. */
  write: (path: string, data: string | Uint8Array, flags = 0) =>
    withOpen(path, O_WRONLY | flags, (fd) => sys.write(fd, new UserBuffer(Buffer.from(data)))),

  ioctl: (path: string, cmd: number, arg?: number | Uint8Array) =>
    withOpen(path, O_RDWR, (fd) => sys.ioctl(fd, cmd, arg)),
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

  /** Runs until the process ends, skipping time, then lets the rest settle. */
  finish(process) {
    if (runUntil(this.kernel, () => process.task.exited, { ticks: 1e9 })) return process.result;
    throw new Error(`still waiting for ${process.task.waitingFor?.what}`);
  }

  run(program, comm = "kmod") {
    return this.finish(this.start(program, comm));
  }

  settle() {
    settle(this.kernel);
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
