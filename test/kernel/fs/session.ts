import { expect } from "vitest";
import { O_RDWR } from "../../../src/kernel/fs/flags.ts";
import { sys_open } from "../../../src/kernel/fs/open.ts";
import { sys_pread, sys_pwrite } from "../../../src/kernel/fs/read-write.ts";
import { UserBuffer } from "../../../src/kernel/uaccess/user-memory.ts";
import { lineOf, Machine } from "../../support/machine.ts";

export const DEBUG = "/sys/kernel/debug";

/** A machine with the race detector on and this module loaded. */
export function loaded(text: string, options = {}) {
  const machine = new Machine({ races: true, ...options });
  expect([machine.load(text), machine.findings.map(({ message }) => message)]).toEqual([0, []]);
  return machine;
}

/** What `Machine.found` gives for a finding on the line that ends in `// BUG`. */
export function bug(kind: string, text: string) {
  return `${kind}:${lineOf(text, "// BUG")}`;
}

export function* readFrom(fd: number, offset: number, count = 4096) {
  const buffer = new UserBuffer(count);
  const length = yield* sys_pread(fd, buffer.pointer, count, offset);
  return length < 0 ? length : Buffer.from(buffer.bytes(0, length)).toString("latin1");
}

export function* readAt(path: string, offset: number, count?: number) {
  return yield* readFrom(yield* sys_open(path, 0), offset, count);
}

export function* writeAt(path: string, offset: number, text: string) {
  const buffer = new UserBuffer(Buffer.from(text));
  return yield* sys_pwrite(yield* sys_open(path, O_RDWR), buffer.pointer, buffer.size, offset);
}
