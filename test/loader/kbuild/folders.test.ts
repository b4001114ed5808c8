import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { sys_init_module } from "../../../src/kernel/module/load.ts";
import { compile } from "../../../src/loader/compile.ts";
import { decodeModule } from "../../../src/loader/kbuild/ko-file.ts";
import { readSources } from "../../../src/loader/sources.ts";
import { Machine } from "../../support/machine.ts";
import { REPOSITORY, Workplace } from "../../support/unprivileged.ts";

const HEAD = '#include <linux/module.h>\nMODULE_LICENSE("GPL");\n';
const LIBRARY = `${HEAD}int answer(void) { return 42; }\nEXPORT_SYMBOL(answer);\n`;
const USER = `${HEAD}int answer(void);
static int start(void) { pr_info("%d %s\\n", answer(), WORD); return 0; }\nmodule_init(start);\n`;
const PAIR = {
  Makefile: "obj-m := user.o library.o\nCFLAGS_user.o := -DWORD='\"a b\"'\n",
  "user.c": USER,
  "library.c": LIBRARY,
};

describe("a folder with a Makefile", () => {
  it("loads with what it needs, and is checked module by module", async () => {
    const place = new Workplace(undefined, PAIR);
    expect(await place.outside("kmod insmod . && kmod dmesg -t | tail -1")).toBe("42 a b\n");
    expect((await place.outside("kmod check --steps 50 .")).match(/user|library/g)).toContain(
      "library",
    );
  });

  it("builds .ko files that load with no sources, install, and are cleaned", async () => {
    const place = new Workplace(undefined, PAIR);
    expect(await place.outside("kmod build .")).toMatch(
      /CC \[M\] +user\.o\n.*MODPOST.*LD \[M\] +library\.ko\n$/s,
    );
    const use =
      "kmod build -q --install . && rm *.c && kmod modinfo -F depends user.ko && kmod build -q --clean . && kmod modprobe user && kmod dmesg -t | tail -1; ls";
    expect(await place.outside(use)).toBe("library\n42 a b\nMakefile\nhome\n");
  });

  it("builds the other modules when one does not compile, and fails", async () => {
    const place = new Workplace(undefined, {
      ...PAIR,
      Makefile: `${PAIR.Makefile}obj-m += ring0.o\n`,
      "ring0.c": `${HEAD}void halt(void) { asm("hlt"); }\n`,
    });
    expect(await place.outside("kmod build -q .")).toMatch(
      /ring0\.c:3:.*inline assembly.*could not build ring0\.ko; the other modules are built\n\[2\]$/s,
    );
    expect(await place.outside("ls *.ko; kmod modinfo -F depends --name user .")).toBe(
      "library.ko\nuser.ko\nlibrary\n",
    );
    expect(await place.outside("kmod insmod --name ring0 .")).toMatch(/inline assembly/);
  });

  it("finds another folder's symbols through KBUILD_EXTRA_SYMBOLS, and refuses without", async () => {
    const place = new Workplace(undefined, {
      ...PAIR,
      Makefile: "obj-m := user.o\nccflags-y := -include word.h\n",
      "word.h": '#define WORD "c"\n',
    });
    const build =
      "mkdir lib; mv library.c lib; echo obj-m := library.o > lib/Kbuild; kmod build -q lib; kmod build -q .";
    expect(await place.outside(build)).toBe('ERROR: modpost: "answer" [user.ko] undefined!\n[2]');
    const again =
      "KBUILD_EXTRA_SYMBOLS=$PWD/lib/Module.symvers kmod build -q . && kmod modprobe user.ko && kmod dmesg -t | tail -1";
    expect(await place.outside(again)).toBe("42 c\n");
  });

  it.each([
    ["all:\n", /lists no module/],
    ["obj-m := gone.o\n", /gone\.c.*no such file, but the Makefile lists it/s],
    ["all:\n    echo spaces\n", /make cannot read this.*missing separator/],
  ])("says what is wrong with %j", async (Makefile, problem) => {
    const output = await new Workplace(undefined, { Makefile }).outside("kmod build .");
    expect(output).toMatch(problem);
    expect(output).toMatch(/\[2\]$/);
  });
});

describe("a .ko file", () => {
  const stored = "fixtures/built/version-1.ko";
  const text = () => readFileSync(REPOSITORY + stored, "utf8");

  it("of version 1 loads", () => {
    const machine = new Machine();
    expect(machine.run(sys_init_module(compile(readSources(stored, REPOSITORY)), []))).toBe(0);
    expect(machine.dmesg).toEqual(["built with 3 and a header"]);
  });

  it("opens as an editor or git may have saved it", () => {
    expect(decodeModule(`\uFEFF${text().trim()}\r\n`, "a.ko")).toEqual(
      decodeModule(text(), "a.ko"),
    );
  });

  it.each([
    ["\x7fELF\x02\x01", /built for a real kernel/],
    ["", /no module that kmod built/],
    [text().slice(0, 200), /damaged or cut short/],
    [text().replace("a header", "a footer"), /damaged/],
    [text().replace('"version":1', '"version":99'), /version 99.*later kmod/],
  ])("is refused with the cause, and the way to build one (%#)", (contents, cause) => {
    const { folder } = new Workplace();
    writeFileSync(`${folder}/a.ko`, contents, "latin1");
    const help = expect.stringContaining("kmod enter -- make");
    expect(() => readSources("a.ko", folder)).toThrow(
      expect.objectContaining({ message: expect.stringMatching(cause), help }),
    );
  });
});
