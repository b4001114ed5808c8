import { expect, it, onTestFinished, vi } from "vitest";
import { Shell } from "../support/shell.ts";

it.each(["check --steps 1 test.ts", "test test.ts", "shell -c clear"])(
  "kmod %s moves the cursor, except on a dumb terminal",
  async (line) => {
    const shell = new Shell();
    shell.module("function init() { return 0; }");
    onTestFinished(() => vi.unstubAllEnvs());
    vi.stubEnv("KMOD_HOME", shell.home);
    for (const term of ["xterm", "dumb"]) {
      vi.stubEnv("TERM", term);
      const { out, err } = await shell.run(line, { terminal: true });
      expect((out + err).includes("\x1b"), term).toBe(term === "xterm");
    }
  },
);

it("advises dyndbg=+p until the module that needs it is loaded with it", async () => {
  const shell = new Shell();
  const advice = async () => (await shell.run("dmesg", { terminal: true })).err;
  for (const name of ["one", "two"]) {
    shell.module('function init() { pr_debug("x\\n"); return 0; } function exit() {}', name);
    await shell.ok(`insmod ${name}.ts`, `rmmod ${name}`);
  }
  expect(await advice()).toContain("hid 2 lines");
  await shell.ok("insmod one.ts dyndbg=+p");
  expect(await advice()).toContain("hid 1 line:");
  await shell.ok("insmod two.ts dyndbg=+p");
  expect(await advice()).toBe("");
});
