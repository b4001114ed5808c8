import { describe, expect, it } from "vitest";
import { EINVAL, ENOENT, ENOSPC } from "../../../src/kernel/core/errno.ts";
import { DEBUG, loaded, readAt, writeAt } from "./session.ts";

const FILE = `${DEBUG}/d/f`;

function withDir(body: string) {
  return loaded(`let dir;
    function init() { dir = new Dir("d"); ${body}; }
    function exit() { dir.dispose(); }`);
}

describe("owned debugfs", () => {
  it.each([
    ["u8", "255", "256"],
    ["s16", "-5", "five"],
    ["ulong", "18446744073709551615", "-1"],
    ["bool", "true", "maybe"],
    ["atomic_t", "-7", "2147483648"],
    ["array(char, 4)", "abc", "abcd"],
  ])("sets a %s to %s, and refuses %s", (type, good, bad) => {
    const machine = withDir(`dir.read_write_file("f", ${type})`);
    expect(machine.write(FILE, ` ${good}\n`)).toBe(good.length + 2);
    expect(machine.write(FILE, bad)).toBe(-EINVAL);
    expect(machine.cat(FILE)).toBe(`${good}\n`);
  });

  it("gives a file only the directions that it was made with", () => {
    const machine = withDir(`dir.read_only_file("f", u8, 1); dir.write_only_file("g", u8, 1)`);
    expect([machine.write(FILE, "2"), machine.cat(`${DEBUG}/d/g`)]).toEqual([-EINVAL, -EINVAL]);
  });

  it("moves the part of a binary file that exists, at any offset", () => {
    const machine = withDir(`dir.read_write_binary_file("f", array(u8, 6), "abcdef")`);
    expect(machine.run(writeAt(FILE, 4, "XYZ"))).toBe(2);
    expect(machine.run(readAt(FILE, 3))).toBe("dXY");
    for (const offset of [6, 2 ** 32 + 1, 2 ** 62]) {
      expect(machine.run(readAt(FILE, offset))).toBe("");
      expect(machine.run(writeAt(FILE, offset, "x"))).toBe(-ENOSPC);
    }
    expect(machine.run(readAt(FILE, 2 ** 63, 1))).toBe(-EINVAL);
    expect(machine.cat(FILE, 4)).toBe("abcdXY");
  });

  it("removes a file or a subdirectory by itself, also at the end of a using", () => {
    const machine = withDir(`dir.read_only_file("kept", u8).value = 3;
      dir.read_only_file("f", u8).dispose();
      using sub = dir.subdir("sub");
      sub.read_only_file("g", u8)`);
    expect([machine.ls(`${DEBUG}/d`), machine.cat(`${DEBUG}/d/kept`)]).toEqual([["kept"], "3\n"]);
    machine.rmmod();
    expect([machine.ls(`${DEBUG}/d`), machine.found]).toEqual([-ENOENT, []]);
  });

  it("keeps a value working when its file cannot be made", () => {
    const machine = withDir(
      `const f = dir.read_only_file("a/b", u32, 4); f.value++; pr_info("%u\\n", f.value)`,
    );
    expect([machine.dmesg.at(-1), machine.ls(`${DEBUG}/d`)]).toEqual(["5", []]);
  });
});
