import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { project } from "../support/project.ts";
import { Shell } from "../support/shell.ts";

describe.each([
  ["save FILE", "kmod-kernel"],
  ["trace -o FILE -- ls /", "traceEvents"],
  ["check --steps 1 test.ts --lcov FILE", "end_of_record"],
])("kmod %s", (line, mark) => {
  function setUp() {
    const shell = new Shell();
    shell.module("function init() { return 0; }");
    vi.stubEnv("KMOD_HOME", shell.home);
    onTestFinished(() => vi.unstubAllEnvs());
    const path = (name: string) => join(shell.cwd, name);
    const read = (name: string) => fs.readFileSync(path(name), "utf8");
    return { path, read, run: (file: string) => shell.run(line.replace("FILE", file)) };
  }

  it("replaces another kind of file only with --force, and its own kind freely", async () => {
    const { path, read, run } = setUp();
    fs.writeFileSync(path("hello.ts"), "mine");
    expect(await run("hello.ts")).toMatchObject({
      status: 1,
      err: expect.stringMatching(/hello.ts: it exists and is not .* --force/),
    });
    expect(read("hello.ts")).toBe("mine");
    expect((await run("hello.ts --force")).status).toBe(0);
    expect((await run("hello.ts")).status).toBe(0);
    expect(read("hello.ts")).toContain(mark);
  });

  it("follows a link, even to nothing, and keeps the file's mode", async () => {
    const { path, read, run } = setUp();
    fs.symlinkSync("target", path("link"));
    await run("link");
    fs.chmodSync(path("target"), 0o640);
    fs.truncateSync(path("target"));
    await run("link");
    expect(fs.readlinkSync(path("link"))).toBe("target");
    expect(read("target")).toContain(mark);
    expect(fs.statSync(path("target")).mode & 0o777).toBe(0o640);
  });

  it("does not write to the real /sys", async () => {
    expect((await setUp().run("/sys/absent/x")).err).toContain("your real machine's");
  });
});

it("writes a trace to the user's standard output, and not to the host's", async () => {
  const out = await new Shell().ok("trace -o /dev/stdout -- write /dev/null x");
  expect(JSON.parse(out).traceEvents.length).toBeGreaterThan(1);
});

it("keeps a saved kernel that the disk has no room to replace", () => {
  const old = '{"format":"kmod-kernel"}\n';
  const { sh, read, cwd } = project({ "k.kmod": old });
  const { err } = sh(
    "(ulimit -f 2; kmod boot); kmod modprobe mailbox; kmod save k.kmod; kmod halt",
  );
  expect(err).toContain("kmod save: k.kmod: File too large");
  expect([read("k.kmod"), fs.readdirSync(cwd).sort()]).toEqual([old, [".home", "k.kmod"]]);
});
