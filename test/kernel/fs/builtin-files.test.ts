import { expect, it } from "vitest";
import { O_NONBLOCK, SEEK_END } from "../../../src/kernel/fs/flags.ts";
import { sys_open } from "../../../src/kernel/fs/open.ts";
import { sys_lseek, sys_read } from "../../../src/kernel/fs/read-write.ts";
import { UserBuffer } from "../../../src/kernel/uaccess/user-memory.ts";
import { Machine } from "../../support/machine.ts";

it("tells the version and the uptime", () => {
  const machine = new Machine();
  machine.load("function init() { msleep(2500); return 0; }");
  expect(machine.cat("/proc/version")).toMatch(/^Linux version 6\.12\.0\S* \(.*\) \(.*\) #1 .*\n$/);
  expect(machine.cat("/proc/uptime")).toMatch(/^2\.5\d \d+\.\d\d\n$/);
});

it.each(["/dev/random", "/dev/urandom"])("fills a read of %s from the seed", (path) => {
  const [first, again, other] = [1, 1, 2].map((seed) => new Machine({ seed }).read(path, 9000));
  expect([first.length, new Set(first).size, again]).toEqual([9000, 256, first]);
  expect(other).not.toBe(first);
  expect(new Machine().write(path, "salt")).toBe(4);
});

it("adds a record for each write to /dev/kmsg, and gives one for each read", () => {
  const machine = new Machine();
  expect(machine.read("/dev/kmsg", 100, O_NONBLOCK)).toBe(-11);
  expect([machine.write("/dev/kmsg", "<3>a\tb\\\n"), machine.dmesg]).toEqual([8, ["a\tb\\"]]);
  expect(machine.read("/dev/kmsg")).toMatch(/^11,0,\d+,-;a\\x09b\\x5c\n$/);
  expect([machine.read("/dev/kmsg", 5), machine.write("/dev/kmsg", "x".repeat(1025))]).toEqual([
    -22, -22,
  ]);
});

it("makes a reader of /dev/kmsg wait for the next line", () => {
  function* follow() {
    const fd = yield* sys_open("/dev/kmsg", 0);
    yield* sys_lseek(fd, 0, SEEK_END);
    const buffer = new UserBuffer(99);
    return Buffer.from(buffer.bytes(0, yield* sys_read(fd, buffer.pointer, 99))).toString();
  }
  const machine = new Machine();
  machine.write("/dev/kmsg", "old");
  const reader = machine.start(follow());
  machine.settle();
  machine.write("/dev/kmsg", "new");
  expect(machine.finish(reader)).toMatch(/^12,1,\d+,-;new\n$/);
});
