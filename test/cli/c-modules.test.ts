// Modules in C, through each command as a user would run it.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Shell } from "../support/shell.ts";

function shellWith(files: Record<string, string | Buffer>) {
  const shell = new Shell();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(shell.cwd, path)), { recursive: true });
    writeFileSync(join(shell.cwd, path), text);
  }
  return shell;
}

const module = (top: string, init = "") => `#include <linux/module.h>
${top}
static int __init start(void) { ${init}; return 0; }
static void __exit stop(void) {}
module_init(start);
module_exit(stop);
MODULE_LICENSE("GPL");
`;

const PARTS = {
  "main.c": module(
    "#include <sum.h>\nstatic int n = 1;\nmodule_param(n, int, 0444);",
    'pr_info("%s %d %x\\n", KBUILD_MODNAME, sum(n), LINUX_VERSION_CODE)',
  ),
  "sum.c": "#define HEADER <sum.h>\n#include HEADER\nint sum(int n) { return n + BASE; }",
  "inc/sum.h": "int sum(int n);",
};
const FLAGS = "main.c sum.c -Iinc -D BASE=40 --linux 5.15 --name my-sum";
const LIBRARY = `#include <linux/module.h>
int twice(int n);
int twice(int n) { return 2 * n; }
EXPORT_SYMBOL(twice);
MODULE_LICENSE("GPL");`;

const DEVICE = module(
  `#include <linux/fs.h>
#include <linux/miscdevice.h>
#define DIVIDE _IO('d', 1)
static long command(struct file *file, unsigned int cmd, unsigned long arg)
{
	return cmd == DIVIDE ? SIZE / arg : -ENOTTY;
}
static const struct file_operations fops = { .owner = THIS_MODULE, .unlocked_ioctl = command };
static struct miscdevice misc = { .minor = MISC_DYNAMIC_MINOR, .name = "div", .fops = &fops };`,
  "return misc_register(&misc)",
).replace("stop(void) {}", "stop(void) { misc_deregister(&misc); }");

describe("a module of several files", () => {
  it.each(["insmod", "modprobe"])("loads with %s, its flags and its parameters", async (verb) => {
    const shell = shellWith(PARTS);
    expect(await shell.ok(`${verb} ${FLAGS} n=2`, "dmesg -t")).toContain("my_sum 42 50f00\n");
    await shell.ok("rmmod my-sum");
  });

  it("is described and built", async () => {
    const shell = shellWith(PARTS);
    expect(await shell.json(`modinfo ${FLAGS}`)).toMatchObject({
      name: "my_sum",
      license: "GPL",
      parameters: [{ name: "n", type: "int" }],
    });
    await shell.ok(`build ${FLAGS}`, "build sum.c main.c -I inc -DBASE");
    const alone = await shell.run("build main.c -I inc");
    expect(alone).toMatchObject({ status: 2, err: expect.stringContaining('"sum" is undefined') });
  });

  it("comes back from a killed host and from a saved kernel, with its files gone", async () => {
    const shell = shellWith(PARTS);
    await shell.ok(`insmod ${FLAGS}`, "save kernel.kmod");
    for (const file of Object.keys(PARTS)) rmSync(join(shell.cwd, file));
    shell.killHost();
    expect((await shell.run("dmesg -t")).out).toContain("my_sum 41");
    expect(await shell.ok("reboot", "restore kernel.kmod", "dmesg -t")).toContain("my_sum 41");
  });

  it("is reloaded when a header is saved", async () => {
    const shell = shellWith({ "m.c": module('#include "m.h"', "pr_info(WORD)"), "m.h": "" });
    const interrupt = new AbortController();
    onTestFinished(() => interrupt.abort());
    let text = "";
    const print = async (data) => void (text += data);
    void shell.run("insmod -w m.c", { signal: interrupt.signal, out: print, err: print });
    await vi.waitFor(() => expect(text).toContain("waiting for a change"), { timeout: 30_000 });
    writeFileSync(join(shell.cwd, "m.h"), '#define WORD "saved\\n"');
    await vi.waitFor(() => expect(text).toContain("] saved"), { timeout: 30_000 });
  });

  it.each([
    ["insmod main.c --linux 4.19", 2, "from 5.4 to 6.12"],
    ["insmod main.c -D 1x", 2, "NAME or NAME=VALUE"],
    ["insmod m.ts sum.c", 2, "is for a module in C"],
    ["insmod main.c none.c", 1, "could not load module none.c: No such file"],
    ["insmod inc/sum.h", 2, "this is a C header"],
    ["insmod OLD.C", 2, "because of the capital letter"],
    ["insmod main.c", 2, "-I"],
  ])("refuses %s", async (line, status, message) => {
    expect(await shellWith({ ...PARTS, "OLD.C": module("") }).run(line)).toMatchObject({
      status,
      err: expect.stringContaining(message),
    });
  });
});

describe("symbols", () => {
  it("are found in a neighbour in C or in TypeScript", async () => {
    const user = module("int twice(int);\nint thrice(int);", 'pr_info("%d\\n", twice(thrice(7)))');
    const shell = shellWith({ "user.c": user, "lib.c": LIBRARY });
    shell.module("export const thrice = EXPORT_SYMBOL((n: number) => 3 * n);", "other");
    expect((await shell.run("insmod user.c")).err).toContain("Unknown symbol in module");
    expect(await shell.ok("modinfo -F depends user.c")).toMatch(/^(lib,other|other,lib)\n$/);
    expect(await shell.ok("modprobe user", "dmesg -t")).toContain("42\n");
    expect(await shell.ok("modprobe -r user", "lsmod")).not.toMatch(/lib|other/);
  });

  it.each([
    ["lib.c", LIBRARY.replace("EXPORT_SYMBOL(twice)", "EXPORT_SYMBOL_NS(twice, SUMS)")],
    ["lib.c", LIBRARY.replace("EXPORT_SYMBOL(twice)", "EXPORT_SYMBOL_NS_GPL(twice, SUMS)")],
    ["lib.ts", 'export const twice = EXPORT_SYMBOL_NS((n: number) => 2 * n, "SUMS");'],
    ["lib.ts", 'export const twice = EXPORT_SYMBOL_NS_GPL((n: number) => 2 * n, "SUMS");'],
  ])("in a namespace of %s need MODULE_IMPORT_NS", async (file, text) => {
    const user = module("int twice(int);", 'pr_info("%d\\n", twice(21))');
    const shell = shellWith({ "bad.c": user, "good.c": `${user}MODULE_IMPORT_NS(SUMS);` });
    if (file === "lib.c") writeFileSync(join(shell.cwd, file), text);
    else shell.module(text, "lib");
    await shell.ok(`insmod ${file}`);
    expect((await shell.run("insmod bad.c")).err).toContain("Invalid parameters");
    expect(await shell.ok("insmod good.c", "dmesg -t", "modinfo -F import_ns good.c")).toContain(
      "bad: module uses symbol (twice) from namespace SUMS, but does not import it.\n" +
        "bad: Unknown symbol twice (err -22)\n42\nSUMS\n",
    );
  });

  it("of C can be imported by TypeScript", async () => {
    const shell = shellWith({ "lib.c": LIBRARY });
    shell.module(
      'import { twice } from "./lib.c"; const init = () => void pr_info("%d\\n", twice(4));',
    );
    expect(await shell.ok("modprobe test.ts", "dmesg -t", "lsmod")).toMatch(/^8$.*^lib .* test$/ms);
  });
});

describe("the compiler's messages", () => {
  it("give several errors, each with its includes and macros", async () => {
    const shell = shellWith({
      "m.c": module('#include "a.h"', "prnitk(1)"),
      "a.h": '#include "b.h"',
      "b.h": "#define NEXT(n) ((n) + missing)\nstatic int f(void) { return NEXT(1); }",
    });
    const { status, err } = await shell.run("insmod m.c");
    expect(status).toBe(2);
    expect(err.split("\n").filter((line) => !line.includes("|") && line)).toEqual([
      "In file included from a.h:1,",
      "                 from m.c:2:",
      expect.stringMatching(/^b.h:1:24: error: 'missing' undeclared/),
      "b.h:2:29: note: in expansion of macro 'NEXT'",
      expect.stringMatching(/^m.c:3:33: error: implicit declaration of function 'prnitk'/),
      "  help: Did you mean 'printk'?",
    ]);
  });

  it("warn a person and a build, but not a script", async () => {
    const shell = shellWith({ "m.c": module("#warning careful") });
    const warning = { status: 0, err: expect.stringContaining("m.c:2:2: warning: #warning care") };
    await shell.ok("insmod m.c", "rmmod m");
    expect(await shell.run("insmod m.c", { terminal: true })).toMatchObject(warning);
    expect(await shell.run("build m.c")).toMatchObject(warning);
    expect(await shell.run("check m.c", { terminal: true })).toMatchObject(warning);
    expect((await shell.run("check m.c")).err).toBe("");
  });

  it("show a line once for a warning within one of kmod's macros", async () => {
    const shell = shellWith({ "m.c": module("", "int n = 1; return min(n, sizeof(n)) - 1") });
    const { err } = await shell.run("build m.c");
    expect(err).toContain("note: in expansion of macro 'min'");
    expect(err.match(/^ *> 3 \|/gm)).toHaveLength(1);
  });

  it("offer --linux for a form that it brings back, and for no other", async () => {
    const shell = shellWith({
      "class.c": module("#include <linux/device.h>", 'class_create(THIS_MODULE, "x")'),
      "proc.c": module("#include <linux/proc_fs.h>\nstruct proc_dir_entry *p;", "p->read_proc = 0"),
    });
    expect((await shell.run("insmod class.c")).err).toMatch(/Linux 6\.4 .*--linux/s);
    const { err } = await shell.run("insmod proc.c");
    expect(err).toContain("Linux 3.10 removed read_proc");
    expect(err).not.toContain("--linux");
  });

  it("are all in check's JSON and SARIF", async () => {
    const shell = shellWith({ "m.c": module("int a = b;\n#error early") });
    const { status, out } = await shell.run("check --json m.c");
    expect(status).toBe(2);
    expect(JSON.parse(out).modules[0].error).toMatchObject({ line: 2, others: [{ line: 3 }] });
    expect(out).not.toContain("MODULE_LICENSE");
    const { results } = JSON.parse((await shell.run("check --format sarif m.c")).out).runs[0];
    const lines = results.map(({ locations }) => locations[0].physicalLocation.region.startLine);
    expect(lines).toEqual([2, 3]);
  });
});

it("keeps a literal's own bytes, however the file was saved", async () => {
  const text = module("", 'pr_info("%zu %x\\n", sizeof("é"), "é"[0])');
  const shell = shellWith({
    "latin.c": Buffer.from(text.trimEnd().replaceAll("\n", "\r\n"), "latin1"),
    "utf8.c": `\ufeff${text}`,
  });
  await shell.ok("insmod latin.c", "insmod utf8.c");
  shell.killHost();
  expect((await shell.run("dmesg -t")).out).toMatch(/^2 e9\n3 c3$/m);
});

describe("a driver", () => {
  it("takes an ioctl by its macro's name", async () => {
    const shell = shellWith({ "div.c": DEVICE });
    expect(await shell.ok("insmod div.c -DSIZE=12", "ioctl /dev/div DIVIDE 4")).toBe("3\n");
  });

  it("is checked, with coverage and a replay file that needs no source", async () => {
    const shell = shellWith({ "div.c": DEVICE });
    const check = "check div.c -DSIZE=12 --steps 300 --lcov out.info --replays . --json";
    const [finding] = JSON.parse((await shell.run(check)).out).findings;
    expect(finding.sites[0]).toMatchObject({ file: "div.c", line: 7 });
    expect(JSON.stringify(finding.steps[0])).toContain("kmod insmod div.c -DSIZE=12");
    expect(readFileSync(join(shell.cwd, "out.info"), "utf8")).toMatch(
      /SF:.*div.c\n.*FN:5,command/s,
    );

    const replay = finding.replay.replace("kmod ", "");
    writeFileSync(
      join(shell.cwd, "div.c"),
      DEVICE.replace("cmd == DIVIDE", "cmd == DIVIDE && arg"),
    );
    expect((await shell.run(`${replay} --current`)).status).toBe(0);
    rmSync(join(shell.cwd, "div.c"));
    expect(await shell.run(replay)).toMatchObject({
      status: 1,
      out: expect.stringContaining("div.c:7"),
    });
  });

  it("is loaded by a scenario, with the flags of `kmod test`", async () => {
    const shell = shellWith({
      ...PARTS,
      "sum.scenario.ts": `import { scenario } from "kmod/testing";
        export default scenario((kernel) => {
          kernel.insmod({ files: ["./main.c", "./sum.c"], includeDirectories: ["./inc"] });
        });`,
    });
    expect(await shell.ok("test . -DBASE=2")).toContain("sum.scenario.ts");
    expect((await shell.run("test .")).status).toBe(1);
  });

  it("has its KUnit suite discovered", async () => {
    const shell = shellWith({
      ...PARTS,
      "suite.c": `#include <kunit/test.h>
static void adds(struct kunit *test) { KUNIT_EXPECT_EQ(test, BASE + 1, 3); }
static struct kunit_case cases[] = { KUNIT_CASE(adds), {} };
static struct kunit_suite suite = { .name = "sums", .test_cases = cases };
kunit_test_suite(suite);
MODULE_LICENSE("GPL");`,
    });
    expect(await shell.ok("test . -DBASE=2")).toContain("PASS suite.c: 1 passed");
    expect((await shell.run("test suite.c -DBASE=1")).status).toBe(1);
  });
});
