import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { device, Shell } from "../support/shell.ts";

function watch(shell: Shell) {
  const interrupt = new AbortController();
  let text = "";
  const print = async (data) => void (text += data);
  const ended = shell.run("insmod --watch test.ts", {
    signal: interrupt.signal,
    out: print,
    err: print,
  });
  onTestFinished(() => interrupt.abort());
  /** Gives what was printed since the last time. */
  async function until(wanted: string) {
    await vi.waitFor(() => expect(text).toContain(wanted), { timeout: 30_000 });
    const seen = text;
    text = "";
    return seen;
  }
  return { until, ended, interrupt };
}

const greeter = (word: string) =>
  `const init = () => { pr_info("${word}\\n"); }; const exit = () => { pr_info("bye\\n"); };`;

describe("kmod insmod --watch", () => {
  it("reloads at each save, and keeps the old module through a compile error", async () => {
    const shell = new Shell();
    shell.module(greeter("one"));
    const { until, ended, interrupt } = watch(shell);
    expect(await until("loaded test")).toContain("] one\n");
    shell.module("const init = (");
    expect(await until("the old test stays loaded")).toMatch(/test\.ts:\d+:\d+: error/);
    expect(await shell.ok("dmesg")).not.toContain("bye");
    shell.module(greeter("two"));
    expect(await until("reloaded test")).toMatch(/^[^\n]*bye\n[^\n]*two\n/);
    interrupt.abort();
    expect((await ended).status).toBe(130);
    expect(await shell.ok("lsmod")).toContain("test");
  });

  it("sees an imported file replaced by a rename", async () => {
    const shell = new Shell();
    const save = (word: string) => {
      writeFileSync(join(shell.cwd, "new"), `export const word = "${word}";`);
      renameSync(join(shell.cwd, "new"), join(shell.cwd, "word.ts"));
    };
    save("one");
    shell.module(
      'import { word } from "./word.ts"; const init = () => { pr_info("%s\\n", word); }; const exit = () => {};',
    );
    const { until } = watch(shell);
    await until("loaded test");
    for (const word of ["two", "three"]) {
      save(word);
      expect(await until("reloaded test")).toContain(`] ${word}\n`);
    }
  });

  it("waits for a module that is in use, and prints what other commands run into", async () => {
    const shell = new Shell();
    shell.module(device("read: () => 0"));
    const { until } = watch(shell);
    await until("loaded test");
    const fd = (await shell.ok("open /dev/test")).trim();
    shell.module(device('read() { throw new Error("no"); }'));
    await until("is replaced once it is free");
    await shell.ok(`close ${fd}`);
    await until("reloaded test");
    await shell.run("cat /dev/test");
    expect(await until("error[exception]")).toContain("test.ts:");
  });

  it("ends when the kernel halts, and at once for a file that is not there", async () => {
    const shell = new Shell();
    expect(await shell.run("insmod --watch test.ts")).toMatchObject({
      status: 1,
      err: expect.stringContaining("No such file"),
    });
    shell.module(greeter("one"));
    const { until, ended } = watch(shell);
    await until("loaded test");
    await shell.ok("halt");
    expect((await ended).status).toBe(1);
    await until("the kernel was halted");
  });
});
