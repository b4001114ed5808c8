import { expect, it } from "vitest";
import { EIO } from "../../../src/kernel/core/errno.ts";
import { sys_ioctl } from "../../../src/kernel/fs/ioctl.ts";
import { sys_open } from "../../../src/kernel/fs/open.ts";
import { sys_poll } from "../../../src/kernel/fs/poll.ts";
import { UserBuffer } from "../../../src/kernel/uaccess/user-memory.ts";
import { DEBUG, loaded } from "./session.ts";

const FIOASYNC = 0x5452;

it("kill_fasync signals the process that asked, until it closes the file", () => {
  const machine = loaded(`const listeners = variable(ptr(fasync_struct));
    const fops = {
      fasync: (fd, file, on) => fasync_helper(fd, file, on, listeners),
      write() { kill_fasync(listeners, SIGIO, POLL_IN); return listeners.value ? 1 : -EIO; },
    };
    function init() { debugfs_create_file_unsafe("f", 0o644, null, null, fops); }`);
  const listener = machine.start(
    (function* () {
      const fd = yield* sys_open(`${DEBUG}/f`, 0);
      yield* sys_ioctl(fd, FIOASYNC, new UserBuffer(Uint8Array.of(1, 0, 0, 0)).address);
      yield* sys_poll(fd, 0, -1);
    })(),
  );
  machine.settle();
  expect(listener.task.exited).toBe(false);
  machine.write(`${DEBUG}/f`, "x");
  expect([listener.task.exited, listener.task.signals]).toEqual([true, 1 << 28]);
  expect(machine.write(`${DEBUG}/f`, "x")).toBe(-EIO);
});

it("leaves FASYNC to the driver, which is not told at close if it never set it", () => {
  const machine = loaded(`const fops = { fasync: (fd, file, on) => (pr_info("%d\\n", on), 0) };
    function init() { debugfs_create_file_unsafe("f", 0o644, null, null, fops); }`);
  expect(machine.ioctl(`${DEBUG}/f`, FIOASYNC, Uint8Array.of(1, 0, 0, 0))).toBe(0);
  expect(machine.dmesg).toEqual(["1"]);
});
