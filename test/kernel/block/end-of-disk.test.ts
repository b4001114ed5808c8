// Transfers that meet the end of a disk. Linux: block/fops.c.
import { expect, it } from "vitest";
import { ENOSPC, O_RDWR, SEEK_CUR, SEEK_END } from "../../../src/index.ts";
import { sys_open } from "../../../src/kernel/fs/open.ts";
import { sys_lseek, sys_read, sys_write } from "../../../src/kernel/fs/read-write.ts";
import { UserBuffer } from "../../../src/kernel/uaccess/user-memory.ts";
import { Machine } from "../../support/machine.ts";

const SIZE = 512 * 1024;

it.each([
  ["read", sys_read, 0],
  ["write", sys_write, -ENOSPC],
])("a %s across the end is cut short, and leaves the position there", (_, syscall, atEnd) => {
  const machine = new Machine();
  machine.insmod("modules/ramdisk.ts", "kib=512");
  function* crossEnd() {
    const fd = yield* sys_open("/dev/ramdisk0", O_RDWR);
    const { pointer } = new UserBuffer(100);
    yield* sys_lseek(fd, -10, SEEK_END);
    const results = [yield* syscall(fd, pointer, 100), yield* syscall(fd, pointer, 100)];
    return [...results, yield* sys_lseek(fd, 0, SEEK_CUR)];
  }
  expect(machine.run(crossEnd())).toEqual([10, atEnd, SIZE]);
});
