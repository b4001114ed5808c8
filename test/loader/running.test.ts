import { expect, it } from "vitest";
import { Machine } from "../support/machine.ts";

it("runs a module's init", () => {
  const machine = new Machine();
  machine.load(
    `let n = 0; function init() { for (const x of [1, 2]) n += x; pr_info("%d\\n", n); }`,
  );
  expect(machine.dmesg).toContain("3");
});
