// What close() makes of a driver's flush and release. Linux: fs/open.c.
import { expect, it } from "vitest";
import { EBADF, EINTR, EIO, ERESTARTSYS } from "../../../src/index.ts";
import { sys_close, sys_open } from "../../../src/kernel/fs/open.ts";
import { loaded } from "./session.ts";

function* closeTwice() {
  const fd = yield* sys_open("/dev/d", 0);
  return [yield* sys_close(fd), yield* sys_close(fd)];
}

it.each([
  ["gives the error of flush", -EIO, 0, -EIO],
  ["is not restarted", -ERESTARTSYS, 0, -EINTR],
  ["ignores the error of release", 0, -EIO, 0],
])("close %s, and the file is closed all the same", (_, flush, release, expected) => {
  const machine = loaded(`const fops = {
      flush() { pr_info("flush\\n"); return ${flush}; },
      release() { pr_info("release\\n"); return ${release}; },
    };
    const misc = { minor: MISC_DYNAMIC_MINOR, name: "d", fops };
    const init = () => misc_register(misc);`);
  expect(machine.run(closeTwice())).toEqual([expected, -EBADF]);
  expect(machine.dmesg.slice(-2)).toEqual(["flush", "release"]);
});
