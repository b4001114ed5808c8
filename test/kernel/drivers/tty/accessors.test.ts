import { expect, it } from "vitest";
import { Machine } from "../../../support/machine.ts";
import { start } from "../commands.ts";

it("names a terminal, holds it and has at least the room of Linux's pty", () => {
  const machine = new Machine();
  const text = `function init() {
    const tty = tty_kref_get(current.signal.tty);
    pr_info("%s, %s, %d, %d\\n", tty_name(tty), tty_name(null), tty_write_room(tty) === 8192, tty_kref_get(null) === null);
    tty_kref_put(tty);
    return 0;
  }`;
  start(machine, { verb: "insmod", file: "test.ts", args: [] }, text);
  expect([machine.dmesg, machine.findings]).toEqual([["pts0, NULL tty, 1, 1"], []]);
});
