import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { device, Shell } from "../support/shell.ts";

function withLibrary() {
  const shell = new Shell();
  shell.module("export const twice = EXPORT_SYMBOL((n) => 2 * n);", "library");
  shell.module(
    'import { twice } from "./library.ts";\nfunction init() { pr_info("%d\\n", twice(4)); }',
    "client",
  );
  return shell;
}

describe("insmod and modprobe", () => {
  it("runs the examples by name", async () => {
    const shell = new Shell();
    await shell.ok(
      "modprobe hello who=Ada",
      "modprobe hello",
      "modprobe mailbox",
      "write /dev/mailbox hi",
    );
    expect(await shell.ok("read /dev/mailbox 9", "rmmod hello", "dmesg -t")).toBe(
      "hi\nhello: hello, Ada\nhello: goodbye, Ada\n",
    );
    expect((await shell.run("modprobe hello times=11")).err).toBe(
      "modprobe: ERROR: could not insert 'hello': Invalid argument\n",
    );
    expect((await shell.run(`modprobe ${"x".repeat(300)}`)).err).toContain("not found");
    expect((await shell.run("modprobe nothing")).err).toMatch(
      /^modprobe: FATAL: Module nothing not found/,
    );
  });

  it("loads what a module imports, and unloads it with -r", async () => {
    const shell = withLibrary();
    expect(await shell.ok("modprobe client.ts", "dmesg -t")).toBe("8\n");
    expect(await shell.json("lsmod")).toMatchObject([
      { name: "client" },
      { name: "library", usedBy: ["client"] },
    ]);
    expect((await shell.run("modprobe -r library")).err).toBe(
      "modprobe: FATAL: Module library is in use.\n",
    );
    await shell.ok("modprobe -r client");
    expect(await shell.json("lsmod")).toEqual([]);
  });

  it("runs the new code of an edited file", async () => {
    const shell = new Shell();
    for (const word of ["one", "two", "one"]) {
      await shell.load(`function init() { pr_info("${word}\\n"); }`);
      await shell.ok("rmmod test");
    }
    expect(await shell.ok("dmesg -t")).toBe("one\ntwo\none\n");
  });

  it.for([
    ["a syntax error", "\nlet x = ;", 2],
    ["an invalid definition", '\nexport default defineModule({ name: "test" });', 2],
    ["an exception", '\nfunction init() { throw new Error("no"); }', 3],
  ])("shows the line of %s", async ([, body, status]) => {
    const shell = new Shell();
    shell.module(body);
    expect(await shell.run("insmod test.ts")).toEqual({
      status,
      out: "",
      err: expect.stringMatching(/test\.ts:2:\d+[\s\S]*> 2 \|/),
    });
  });
});

it.for(["my-mod", "my_mod", "my-mod.ts", "./file.ts", "file"])("rmmod takes %s", async (word) => {
  const shell = new Shell();
  shell.module('export default defineModule({ name: "my-mod", license: "GPL" });', "file");
  await shell.ok("insmod file.ts", `rmmod ${word}`);
  expect(await shell.json("lsmod")).toEqual([]);
});

describe("modinfo and build", () => {
  it("describes a module without loading it", async () => {
    const shell = withLibrary();
    expect(await shell.ok("modinfo hello")).toContain(
      "parm:           who:Whom to greet (charp)\n",
    );
    expect(await shell.json("modinfo client.ts")).toMatchObject({
      license: "GPL",
      depends: ["library"],
    });
    expect(await shell.ok("modinfo -F name client.ts")).toBe("client\n");
    expect(shell.host.running).toBe(false);
  });

  it("fails a build at a type error, which does not stop insmod", async () => {
    const shell = new Shell();
    shell.module('\nconst n: number = "one";');
    expect(await shell.run("build test.ts")).toMatchObject({
      status: 2,
      err: expect.stringContaining("test.ts:2:7"),
    });
    await shell.ok("insmod test.ts");
  });
});

describe("hints", () => {
  it.for([
    ["cat /dev/tset", "did you mean /dev/test?"],
    ["ls /sys/modul/test", "did you mean /sys/module/test?"],
    ["insmod tset.ts", "did you mean test.ts?"],
    ["insmod client.ts", "`kmod modprobe client.ts` loads library first"],
    ["modprobe hello times=two", "`two' invalid for parameter `times'"],
    ["rmmod test", "test is held by fd:3 (/dev/test)"],
    ["ioctl /dev/test 2 u32:0", "for FIGETBSZ"],
    ["dmesg", '"unfinished" is held back'],
    ["dmesg", "dyndbg=+p"],
  ])("%s advises a person, and not a script", async ([line, advice]) => {
    const shell = withLibrary();
    await shell.load(device('open() { pr_debug("hidden\\n"); pr_info("unfinished"); return 0; }'));
    await shell.ok("open /dev/test");
    expect((await shell.run(line, { terminal: true })).err).toContain(advice);
    expect((await shell.run(line)).err).not.toContain("hint");
  });

  it("shows a warning only on a terminal, and exits 0", async () => {
    const shell = new Shell();
    await shell.load("function init() { return 1; }");
    await shell.ok("rmmod test");
    expect(await shell.run("insmod test.ts", { terminal: true })).toMatchObject({
      status: 0,
      err: expect.stringContaining("warning[bad-init-result]"),
    });
    expect((await shell.json("findings")).findings).toMatchObject([
      { kind: "bad-init-result", count: 2 },
    ]);
  });
});

describe("a module's text", () => {
  it("cannot drive the terminal from the log or from a finding", async () => {
    const shell = new Shell();
    shell.module(
      'function init() { pr_info("é\\x1b[2J\\r\\u009b\\n"); throw new Error("\x1b[2J"); }',
    );
    expect((await shell.run("insmod test.ts")).err).not.toContain("\x1b");
    expect((await shell.run("dmesg -t", { terminal: true })).out).toMatch(
      /^é\\x1b\[2J\\x0d\\xc2\\x9b\n/,
    );
    expect((await shell.run("dmesg -t", { ascii: true })).out).toMatch(/^\\xc3\\xa9/);
  });

  it("gets a sentence when it is C in a .ts file", async () => {
    const shell = new Shell();
    writeFileSync(join(shell.cwd, "hello.ts"), "#include <linux/module.h>\n");
    expect(await shell.run("insmod hello.ts")).toMatchObject({
      status: 2,
      err: expect.stringContaining("must end in .c"),
    });
  });
});
