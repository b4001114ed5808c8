import { expect, it } from "vitest";
import { EMFILE, O_RDONLY } from "../../src/index.ts";
import { MAX_FINDINGS } from "../../src/kernel/core/report.ts";
import { MAX_DESCRIPTORS } from "../../src/kernel/fs/descriptors.ts";
import { sys_close, sys_open } from "../../src/kernel/fs/open.ts";
import { Machine } from "../support/machine.ts";

it("refuses a descriptor past the limit, and gives the lowest free one again", () => {
  const machine = new Machine();
  machine.load(`const ops = { proc_open: () => (pr_info("opened\\n"), 0) };
    function init() { proc_create("f", 0, null, ops); }`);
  function* program() {
    for (let i = 0; i < MAX_DESCRIPTORS; i++) yield* sys_open("/dev/null", O_RDONLY);
    const refused = yield* sys_open("/proc/f", O_RDONLY);
    yield* sys_close(9);
    return [refused, yield* sys_open("/dev/null", O_RDONLY)];
  }
  expect([machine.run(program()), machine.dmesg]).toEqual([[-EMFILE, 9], []]);
});

it("keeps no more findings than the limit, however often a module is edited and loaded", () => {
  const machine = new Machine();
  const warnings = "WARN_ON(true);\n".repeat(MAX_FINDINGS + 5);
  for (const edit of ["", "// edited"]) {
    expect(machine.load(`function init() {\n${warnings} return 0; } ${edit}`)).toBe(0);
    machine.rmmod();
    expect(machine.findings).toHaveLength(MAX_FINDINGS);
  }
});

it("refuses a variable past the limit at its line", () => {
  const machine = new Machine();
  machine.load("\nconst huge = variable(array(u8, 2 ** 40));");
  expect(machine.found).toEqual(["bad-argument:2"]);
});
