// Where a call leaves the file position. Linux: fs/read_write.c and fs/libfs.c.
import { describe, expect, it } from "vitest";
import { EFAULT, EIO, O_RDWR, SEEK_CUR } from "../../../src/index.ts";
import { sys_open } from "../../../src/kernel/fs/open.ts";
import {
  sys_lseek,
  sys_pread,
  sys_pwrite,
  sys_read,
  sys_write,
} from "../../../src/kernel/fs/read-write.ts";
import { UserBuffer } from "../../../src/kernel/uaccess/user-memory.ts";
import { loaded } from "./session.ts";

function device(method) {
  return loaded(`const data = variable(array(u8, 16), []);
    const fops = { llseek: default_llseek, ${method} };
    const misc = { minor: MISC_DYNAMIC_MINOR, name: "d", fops };
    const init = () => misc_register(misc);`);
}

/** Makes one call of 8 bytes at position 2, and gives its result and the position after it. */
function* resultAndPosition(syscall, { offset = undefined, mapped = 8 } = {}) {
  const fd = yield* sys_open("/dev/d", O_RDWR);
  yield* sys_lseek(fd, 2, 0);
  const buffer = new UserBuffer(mapped);
  const result = yield* syscall(fd, buffer.pointer, 8, ...(offset ? [offset] : []));
  return [result, yield* sys_lseek(fd, 0, SEEK_CUR)];
}

describe.each([
  ["read", "(file, buf, count, ppos)", "ppos.value", sys_read, sys_pread],
  ["write", "(file, buf, count, ppos)", "ppos.value", sys_write, sys_pwrite],
  ["read_iter", "(iocb, to)", "iocb.ki_pos", sys_read, sys_pread],
  ["write_iter", "(iocb, from)", "iocb.ki_pos", sys_write, sys_pwrite],
])("the position that %s sets", (name, parameters, position, plain, positioned) => {
  const returning = (result) =>
    device(`${name}${parameters} { ${position} += 5; return ${result}; }`);

  it("is kept after a success, whatever the count", () => {
    expect(returning(3).run(resultAndPosition(plain))).toEqual([3, 7]);
  });

  const atZero = name === "write_iter" ? "dropped" : "kept";
  it(`is ${atZero} after a result of 0`, () => {
    expect(returning(0).run(resultAndPosition(plain))).toEqual([0, atZero === "kept" ? 7 : 2]);
  });

  it("is dropped after a failure", () => {
    expect(returning(-EIO).run(resultAndPosition(plain))).toEqual([-EIO, 2]);
  });

  it("is dropped when the caller gave an offset", () => {
    expect(returning(3).run(resultAndPosition(positioned, { offset: 9 }))).toEqual([3, 2]);
  });
});

describe.each([
  ["read", "simple_read_from_buffer(buf, count, ppos, data, 16)", sys_read],
  ["write", "simple_write_to_buffer(data, 16, ppos, buf, count)", sys_write],
])("a %s by libfs", (name, copy, syscall) => {
  it.each([
    [8, [8, 10]],
    [3, [3, 5]],
    [0, [-EFAULT, 2]],
  ])("advances by what it copied when %d bytes are mapped", (mapped, expected) => {
    const machine = device(`${name}: (file, buf, count, ppos) => ${copy}`);
    expect(machine.run(resultAndPosition(syscall, { mapped }))).toEqual(expected);
  });
});
