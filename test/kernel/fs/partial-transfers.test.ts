// Attributes that are read or written in pieces. Linux: fs/libfs.c and fs/sysfs/file.c.
import { describe, expect, it } from "vitest";
import { EFBIG, EIO } from "../../../src/index.ts";
import { DEBUG, loaded, readAt, writeAt } from "./session.ts";

it("asks a simple attribute for its value once, however small the reads", () => {
  const machine = loaded(`let next = 111;
    function get(data, value) { value.value = next; next += 111; return 0; }
    const fops = DEFINE_SIMPLE_ATTRIBUTE(get, null, "%llu\\n");
    function init() { debugfs_create_file("f", 0o444, null, null, fops); }`);
  expect([machine.cat(`${DEBUG}/f`, 1), machine.cat(`${DEBUG}/f`, 2)]).toEqual(["111\n", "222\n"]);
});

describe("a binary attribute of 4 bytes", () => {
  const FILE = "/sys/kernel/f";
  const attribute = (methods) =>
    loaded(`const attr = { attr: { name: "f", mode: 0o644 }, size: 4, ${methods} };
      const init = () => sysfs_create_bin_file(kernel_kobj, attr);`);
  const METHODS = `write: (file, kobj, attr, buf, offset, count) => count,
    read(file, kobj, attr, buf, offset, count) { memset(buf, 48 + offset, count); return count; }`;

  it("cuts a write short at its end, and refuses one from there on", () => {
    const machine = attribute(METHODS);
    const written = [0, 3, 4, 5].map((offset) => machine.run(writeAt(FILE, offset, "abc")));
    expect(written).toEqual([3, 1, -EFBIG, -EFBIG]);
  });

  it("cuts a read short at its end, and has nothing from there on", () => {
    const machine = attribute(METHODS);
    const read = [0, 3, 4, 5].map((offset) => machine.run(readAt(FILE, offset, 3)));
    expect(read).toEqual(["000", "3", "", ""]);
  });

  it("fails reads and writes within its size if it can only be mapped", () => {
    const machine = attribute("mmap: () => 0");
    expect([0, 4].map((offset) => machine.run(readAt(FILE, offset)))).toEqual([-EIO, ""]);
    expect([0, 4].map((offset) => machine.run(writeAt(FILE, offset, "a")))).toEqual([-EIO, -EFBIG]);
  });
});
