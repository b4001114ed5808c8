import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import ts from "typescript";
import { describe, expect, it, vi } from "vitest";
import { project } from "../support/project.ts";
import { Shell } from "../support/shell.ts";

const TEMPLATES = readdirSync("templates").filter((name) => name !== "Makefile");

describe("kmod new", () => {
  describe.each([
    ["ts", ""],
    ["c", "--c"],
  ])("in .%s", (extension, flag) => {
    it.each(TEMPLATES)("writes a %s module that passes build, check and test", async (template) => {
      const shell = new Shell();
      const module = `my-pad/my-pad.${extension}`;
      vi.stubEnv("KMOD_HOME", shell.home);
      await shell.ok(`new my-pad --template ${template} ${flag}`, `build ${module}`);
      const checked = await shell.run(`check --json ${module}`);
      const tested = await shell.run("test my-pad/my-pad.t");
      vi.unstubAllEnvs();
      expect(JSON.parse(checked.out).findings).toEqual([]);
      expect([checked.status, tested.status], tested.out + tested.err).toEqual([0, 0]);
    });
  });

  it("writes C for a name that ends in .c, with a Makefile and the way to the headers", async () => {
    const shell = new Shell();
    await shell.ok("new my-pad.c");
    const folder = join(shell.cwd, "my-pad");
    const text = (file) => readFileSync(join(folder, file), "utf8");
    const files = ["Makefile", "compile_flags.txt", "my-pad.c", "my-pad.t"];
    expect(readdirSync(folder).sort()).toEqual(files);
    expect(text("Makefile")).toContain("obj-m := my-pad.o\n");
    expect(text("compile_flags.txt").split("\n")).toEqual(
      expect.arrayContaining([`-I${resolve("include")}`, '-DKBUILD_MODNAME="my_pad"']),
    );
  });

  it('writes a tsconfig with which an editor knows "kmod"', async () => {
    const shell = new Shell();
    await shell.ok("new pad");
    const folder = join(shell.cwd, "pad");
    writeFileSync(join(folder, "wrong.ts"), 'import { msleep } from "kmod";\nmsleep("long");\n');
    const config = JSON.parse(readFileSync(join(folder, "tsconfig.json"), "utf8"));
    const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
    const errors = ts.getPreEmitDiagnostics(ts.createProgram(fileNames, options));
    expect(errors.map(({ file, code }) => [file?.fileName, code])).toEqual([
      [join(folder, "wrong.ts"), 2345],
    ]);
  });

  it("writes nothing if one of its files is there", async () => {
    const shell = new Shell();
    mkdirSync(join(shell.cwd, "pad"));
    writeFileSync(join(shell.cwd, "pad/pad.t"), "mine");
    expect(await shell.run("new pad")).toMatchObject({
      status: 1,
      err: expect.stringContaining("overwrite pad/pad.t"),
    });
    expect(readdirSync(join(shell.cwd, "pad"))).toEqual(["pad.t"]);
    expect(readFileSync(join(shell.cwd, "pad/pad.t"), "utf8")).toBe("mine");
  });

  it("leaves nothing behind when a file cannot be written whole", () => {
    const { sh, cwd } = project({});
    const { status, err } = sh("ulimit -f 0; kmod new labs/pad");
    expect([status, err]).toEqual([1, "kmod new: labs/pad: File too large\n"]);
    expect(readdirSync(cwd)).toEqual([]);
  });

  it.each([
    ["new 'my pad'", "must begin with a letter"],
    ["new null --template misc", "has /dev/null already"],
    ["new pad --template usb", "hello, misc, chardev"],
  ])("refuses %s", async (line, cause) => {
    const shell = new Shell();
    expect(await shell.run(line)).toMatchObject({ status: 2, err: expect.stringContaining(cause) });
    expect(readdirSync(shell.cwd)).toEqual(["home"]);
  });
});
