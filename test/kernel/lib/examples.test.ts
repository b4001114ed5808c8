import { describe, expect, it } from "vitest";
import {
  _IO,
  _IOR,
  _IOW,
  array,
  EINVAL,
  EMSGSIZE,
  ENODATA,
  ENOSPC,
  O_RDWR,
  s64,
} from "../../../src/index.ts";
import { sys_ioctl } from "../../../src/kernel/fs/ioctl.ts";
import { sys_open } from "../../../src/kernel/fs/open.ts";
import { UserBuffer } from "../../../src/kernel/uaccess/user-memory.ts";
import { Machine } from "../../support/machine.ts";

describe("the fifo example", () => {
  const [SAVE, RESTORE] = [4, 5].map((nr) => _IOW("f", nr, array(s64, 2)));

  function fifoOf(...args) {
    const machine = new Machine();
    expect(machine.insmod("modules/fifo.ts", ...args)).toBe(0);
    const value = Buffer.alloc(8);
    function* checkpoint(cmd, bytes) {
      const data = new UserBuffer(bytes);
      const where = new UserBuffer(
        new Uint8Array(BigUint64Array.of(BigInt(bytes.length), BigInt(data.address)).buffer),
      );
      const result = yield* sys_ioctl(yield* sys_open("/dev/fifo", O_RDWR), cmd, where.address);
      bytes.set(data.bytes(0, bytes.length));
      return result;
    }
    return {
      machine,
      push: (number) =>
        machine.ioctl(
          "/dev/fifo",
          _IOW("f", 1, s64),
          new Uint8Array(BigInt64Array.of(number).buffer),
        ),
      pop: () => machine.ioctl("/dev/fifo", _IOR("f", 2, s64), value) || value.readBigInt64LE(),
      length: () => machine.ioctl("/dev/fifo", _IO("f", 3)),
      checkpoint: (cmd, bytes) => machine.run(checkpoint(cmd, bytes)),
    };
  }

  it.each([
    ["u8", 300n, 44n],
    ["s8", 200n, -56n],
    ["u32", -1n, 4294967295n],
    ["s64", -(2n ** 63n), -(2n ** 63n)],
  ])("cuts a value down to %s", (type, pushed, popped) => {
    const { push, pop } = fifoOf(`type=${type}`);
    expect([push(pushed), pop(), pop()]).toEqual([0, popped, -ENODATA]);
  });

  it("restores what it saved, and keeps its contents when it refuses a checkpoint", () => {
    const { machine, push, pop, length, checkpoint } = fifoOf("type=u16", "depth=2");
    expect([1n, 2n, 3n].map(push)).toEqual([0, 0, -ENOSPC]);
    const saved = new Uint8Array(4);
    expect([checkpoint(SAVE, new Uint8Array(3)), checkpoint(SAVE, saved), pop()]).toEqual([
      -EMSGSIZE,
      4,
      1n,
    ]);
    expect([3, 6].map((size) => checkpoint(RESTORE, new Uint8Array(size)))).toEqual([
      -EINVAL,
      -ENOSPC,
    ]);
    expect([length(), checkpoint(RESTORE, saved), pop(), pop()]).toEqual([1, 0, 1n, 2n]);
    expect([machine.rmmod("fifo"), machine.found]).toEqual([0, []]);
  });

  it("refuses a type that it does not know", () => {
    expect(new Machine().insmod("modules/fifo.ts", "type=float")).toBe(-EINVAL);
  });
});

it("counts words in order, and forgets the one unused for longest", () => {
  const machine = new Machine();
  machine.insmod("modules/wordcount.ts", "capacity=3");
  machine.write("/dev/wordcount", "to be or to be not\n");
  expect(machine.cat("/proc/wordcount")).toBe("be 2\nnot 1\nto 2\n");
  expect([machine.rmmod("wordcount"), machine.found]).toEqual([0, []]);
});
