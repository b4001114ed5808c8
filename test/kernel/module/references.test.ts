// Pinning a module at each stage of its life. Linux: try_module_get() in kernel/module/main.c.
import { expect, it } from "vitest";
import { Machine } from "../../support/machine.ts";

it("pins a module that is coming, but not one that is going", () => {
  const machine = new Machine();
  machine.load(`function pin(stage) {
      const pinned = try_module_get(THIS_MODULE);
      pr_info("%s %d\\n", stage, pinned);
      if (pinned) module_put(THIS_MODULE);
    }
    function init() { pin("init"); return 0; }
    function exit() { pin("exit"); }`);
  expect(machine.rmmod()).toBe(0);
  expect(machine.dmesg.slice(-2)).toEqual(["init 1", "exit 0"]);
  expect(machine.found).toEqual([]);
});
