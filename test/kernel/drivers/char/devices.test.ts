import { describe, expect, it } from "vitest";
import {
  _IO,
  _IOWR,
  EFAULT,
  EINTR,
  EINVAL,
  ENOSPC,
  ENOTTY,
  EPOLLIN,
  O_RDWR,
} from "../../../../src/index.ts";
import { sys_ioctl } from "../../../../src/kernel/fs/ioctl.ts";
import { lookup } from "../../../../src/kernel/fs/namei.ts";
import { sys_open } from "../../../../src/kernel/fs/open.ts";
import { sys_poll } from "../../../../src/kernel/fs/poll.ts";
import { sys_read } from "../../../../src/kernel/fs/read-write.ts";
import { sys_delete_module } from "../../../../src/kernel/module/load.ts";
import { UserBuffer } from "../../../../src/kernel/uaccess/user-memory.ts";
import { Machine, programs } from "../../../support/machine.ts";

/** A machine with /dev/x, whose methods start on the first line of the module. */
function withDevice(methods: string, declarations = "", owner = "THIS_MODULE") {
  const machine = new Machine();
  machine.load(`const fops = { owner: ${owner}, ${methods} }; ${declarations}
    const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "x", fops });
    export default defineModule({ name: "test", license: "GPL", ...module_misc_device(misc) });`);
  return machine;
}

describe("the mailbox", () => {
  function mailbox() {
    const machine = new Machine();
    machine.insmod("fixtures/linux/mailbox/mailbox.ts");
    return machine;
  }

  it("wakes a blocked reader when a message arrives", () => {
    const machine = mailbox();
    const reader = machine.start(programs.read("/dev/mailbox"));
    machine.settle();
    expect(reader.task.exited).toBe(false);
    machine.write("/dev/mailbox", "hello");
    expect(machine.finish(reader)).toBe("hello");
    expect(machine.rmmod("mailbox")).toBe(0);
    expect(machine.findings).toEqual([]);
  });

  it("turns a signal into EINTR", () => {
    const machine = mailbox();
    const reader = machine.start(programs.read("/dev/mailbox"));
    machine.settle();
    machine.kernel.enter(() => machine.kernel.scheduler.signal(reader.task, 2));
    expect(machine.finish(reader)).toBe(-EINTR);
  });

  it("wakes poll", () => {
    const machine = mailbox();
    const poller = machine.start(
      (function* () {
        return yield* sys_poll(yield* sys_open("/dev/mailbox", O_RDWR), EPOLLIN, -1);
      })(),
    );
    machine.settle();
    machine.write("/dev/mailbox", "x");
    expect(machine.finish(poller)).toBe(EPOLLIN);
  });
});

describe("file operations", () => {
  it("has /dev/null, /dev/zero and /dev/full", () => {
    const machine = new Machine();
    expect([machine.cat("/dev/null"), machine.write("/dev/null", "abc")]).toEqual(["", 3]);
    expect(machine.read("/dev/zero", 3)).toBe("\0\0\0");
    expect(machine.write("/dev/full", "a")).toBe(-ENOSPC);
  });

  it("counts the device of module_misc_device as the module's own", () => {
    const machine = withDevice("");
    expect(machine.kernel.enter(() => lookup("/dev/x").creator.name)).toBe("test");
  });

  it("reads through read_iter", () => {
    const machine = withDevice(`read_iter(iocb, to) {
      const copied = copy_to_iter("abcde".slice(iocb.ki_pos), 5 - iocb.ki_pos, to);
      iocb.ki_pos += copied;
      return copied;
    }`);
    expect(machine.cat("/dev/x", 2)).toBe("abcde");
    expect(machine.write("/dev/x", "a")).toBe(-EINVAL);
  });

  it("flushes at close, and then releases", () => {
    const machine = withDevice(
      'flush() { pr_info("flush\\n"); return 0; }, release() { pr_info("release\\n"); return 0; }',
    );
    expect(machine.ioctl("/dev/x", _IO("x", 1))).toBe(-ENOTTY);
    expect(machine.dmesg).toEqual(["flush", "release"]);
  });

  it("keeps ioctl number 2 from the driver, as Linux does", () => {
    const machine = withDevice("unlocked_ioctl: () => 77");
    expect([1, 2, 3].map((cmd) => machine.ioctl("/dev/x", cmd))).toEqual([77, -EFAULT, 77]);
  });

  it("follows a user pointer inside an ioctl's struct", () => {
    const machine = withDevice(
      `unlocked_ioctl(file, cmd, arg) {
        const request = variable(span);
        if (copy_from_user(request, u64_to_user_ptr(arg), sizeof(span))) return -EFAULT;
        return copy_to_user(u64_to_user_ptr(request.address), "hello", request.length) ? -EFAULT : 0;
      }`,
      "const span = struct({ address: u64, length: u32 });",
    );
    function* program() {
      const text = new UserBuffer(8);
      const request = Buffer.alloc(16);
      request.writeBigUInt64LE(BigInt(text.address + 1));
      request.writeUInt32LE(4, 8);
      const fd = yield* sys_open("/dev/x", O_RDWR);
      const result = yield* sys_ioctl(fd, _IOWR("x", 1, 16), new UserBuffer(request).address);
      return [result, Buffer.from(text.bytes(0, 6)).toString()];
    }
    expect(machine.run(program())).toEqual([0, "\0hell\0"]);
  });
});

describe("a mistake in a method", () => {
  it.each([
    ["exception", 'throw new RangeError("no");'],
    ["null-dereference", "return file.f_inode.i_private.count;"],
    ["null-dereference", "try { return file.f_inode.i_private.count; } catch { return 0; }"],
    ["stack-overflow", "const f = (n) => f(n + 1) + 1; return f(0);"],
    ["soft-lockup", "while (true) {}"],
    ["soft-lockup", "[1].forEach(() => { for (;;) {} });"],
    ["sleep-in-callback", "[1].forEach((ms) => msleep(ms));"],
    ["user-dereference", "return buf[0];"],
    ["out-of-bounds", "return variable(array(u8, 4), [])[4];"],
    ["use-after-free", "const p = kzalloc(4, GFP_KERNEL); kfree(p); return p[0];"],
    ["double-free", "const p = kzalloc(4, GFP_KERNEL); kfree(p); kfree(p); return 0;"],
    ["bad-argument", "return copy_to_user(variable(u8), buf, 1);"],
    ["bad-result", "return EINVAL;"],
    ["bad-result", "if (count === 0) return 0; }, fsync() {"],
    ["user-buffer-overflow", 'copy_to_user(buf, "too long", 8); return 4;'],
    ["info-leak", "copy_to_user(buf, variable(u32), 4); return 4;"],
  ])("is reported as %s at its line: %s", (kind, code) => {
    const machine = withDevice(
      `write(file, buf, count) { return ++writes; },\nread(file, buf, count) { ${code} }`,
      "let writes = 0;",
    );
    expect(machine.write("/dev/x", "abcd")).toBe(1);
    machine.read("/dev/x", 4);
    expect(machine.found).toEqual([`${kind}:2`]);
    expect(machine.write("/dev/x", "abcd")).toBe(2);
    expect(machine.rmmod()).toBe(0);
  });

  it("blames the endless loop, and not one that it calls", () => {
    const machine = withDevice(
      "read() {\nfor (;;) sum();\n}",
      "function sum() { let n = 0; for (let i = 0; i < 100; i++) n += i; return n; }",
    );
    machine.read("/dev/x");
    expect(machine.found).toEqual(["soft-lockup:2"]);
  });

  it("catches a call into a module that was unloaded while its file was open", () => {
    const machine = withDevice("\nread() { return 0; }", "", "null");
    machine.run(
      (function* () {
        const fd = yield* sys_open("/dev/x", O_RDWR);
        yield* sys_delete_module("test", false);
        yield* sys_read(fd, new UserBuffer(1).pointer, 1);
      })(),
    );
    expect(machine.found).toEqual(["call-after-unload:2"]);
  });

  it("catches a device whose memory is freed while it is registered", () => {
    const machine = new Machine();
    machine.load(`function init() {
      const device = cast(cdev, kzalloc(sizeof(cdev), GFP_KERNEL));
      cdev_init(device, {});
      cdev_add(device, MKDEV(240, 0), 1);
      kfree(device);
      return 0;
    }`);
    machine.rmmod();
    expect(machine.found).toEqual(["freed-while-in-use:5"]);
  });
});
