import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { heldBackLine, hiddenDebugLines, MAX_RECORDS } from "../../../src/kernel/core/log.ts";
import { Machine } from "../../support/machine.ts";
import { logOf, runInit } from "../../support/script.ts";

describe("formats", () => {
  it.each([
    ['"%lx %lu %x", -1, -1, -1', "ffffffffffffffff 18446744073709551615 ffffffff"],
    [
      '"%lu %ld %lld", ULONG_MAX, LONG_MAX, LLONG_MIN',
      "18446744073709551615 9223372036854775807 -9223372036854775808",
    ],
    ['"%d %d %d %c%c", true, 7n, 7 / 2, "a", 98', "1 7 3 ab"],
    ['"%5s|%.2s", "é", "éa"', "   \xc3\xa9|\xc3\xa9"],
    [
      '"%s %p %pe %px", null, null, ERR_PTR(-ENOMEM), ERR_PTR(-1)',
      "(null) 0000000000000000 -ENOMEM ffffffffffffffff",
    ],
    ['"%pI4 %pi4 %pI4h", b, b, b', "1.2.3.4 001.002.003.004 4.3.2.1"],
    [
      '"%pM %pMR %pMF %pm", b, b, b, b',
      "01:02:03:04:00:00 00:00:04:03:02:01 01-02-03-04-00-00 010203040000",
    ],
    ['"%pI6 %pI6c", b, b', "0102:0304:0000:0000:0000:0000:0000:00ff 102:304::ff"],
    [
      '"%pUb %pUL", b, b',
      "01020304-0000-0000-0000-0000000000ff 04030201-0000-0000-0000-0000000000FF",
    ],
    ['"%*pb %*pbl %pa", 36, b, 36, b, b', "0,04030201 0,9,16-17,26 0x0000000004030201"],
    ['"%*pE %*pEhp", 4, "a\\n\\x01b", 2, "a\\n"', "a\\n\\001b a\\x0a"],
    ['"%ps %pS", init, init', "init [test] init+0x0/0x40 [test]"],
    [
      '"%pR %pr", { start: 0xd000, end: 0xd0ff, flags: 0x200 }, { start: 5, end: 5, flags: 0x400 }',
      "[mem 0x0000d000-0x0000d0ff] [irq 5 flags 0x400]",
    ],
  ])("prints %s", (args, text) => {
    const bytes = "const b = variable(array(u8, 16), [1, 2, 3, 4]); b[15] = 255;";
    expect(logOf(`${bytes} printk(${args}); pr_cont("\\n");`)).toEqual([text]);
  });

  it("hashes %p from the seed", () => {
    const hash = (seed) => logOf('const v = variable(int); printk("%p\\n", v);', { seed })[0];
    expect(hash(1)).toMatch(/^0{8}[\da-f]{8}$/);
    expect(hash(1)).toBe(hash(1));
    expect(hash(2)).not.toBe(hash(1));
  });

  it.each([
    ['"%d %d\\n", 1', '"%d" has no argument'],
    ['"%d\\n", 1, 2', "uses 1 of its 2 arguments"],
    ['"%s\\n", 5', '"%s" takes a string, but got 5'],
    ['"%d\\n", variable(int, 1)', "in TypeScript a .value?"],
    ['"%f\\n", 1.5', 'no conversion "%f"'],
  ])("warns of pr_info(%s)", (args, message) => {
    expect(runInit(`pr_info(${args});`).findings).toMatchObject([
      { kind: "bad-format", severity: "warning", message: expect.stringContaining(message) },
    ]);
  });

  it("catches %s of bytes with no NUL", () => {
    expect(runInit('pr_info("%s", variable(array(u8, 2), "ab"));').found).toEqual([
      "out-of-bounds:1",
    ]);
  });

  it("survives any format, for printing and for scanning", () => {
    const pieces = fc.constantFrom(..."%%%%%-+ #0*.19hlzdiuxXoscpnf[]^eEbIMUSR46é\n");
    const text = fc.string({ unit: pieces, maxLength: 12 });
    const value = fc.constantFrom(
      "0",
      "-3",
      "2n ** 70n",
      "1e300",
      "NaN",
      "null",
      "undefined",
      '"ab"',
      "buffer",
      "init",
      "{}",
    );
    const cases = fc.sample(fc.tuple(text, text, fc.array(value, { maxLength: 3 })), {
      seed: 1,
      numRuns: 400,
    });
    const calls = cases.flatMap(([format, input, args]) => [
      `() => snprintf(null, 0, ${[JSON.stringify(format), ...args]})`,
      `() => sscanf(${JSON.stringify(input)}, ${JSON.stringify(format)}, buffer, buffer)`,
    ]);
    const machine = new Machine();
    machine.load(`const buffer = variable(array(u8, 64)); const calls = [${calls.join(",\n")}];
      const fops = { owner: THIS_MODULE, unlocked_ioctl: (_f, _c, arg) => calls[arg]() };
      const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "fuzz", fops });
      function init() { return misc_register(misc); }`);
    const results = calls.map((_, i) => machine.ioctl("/dev/fuzz", 0x6601, i));
    expect(results.filter((result) => result >= 0).length).toBeGreaterThan(700);
    const expected = ["bad-format", "out-of-bounds"];
    expect(
      machine.findings.filter(({ kind }) => !expected.includes(kind)).map(({ message }) => message),
    ).toEqual([]);
  });
});

describe("the log", () => {
  it("takes the level as an argument of its own", () => {
    expect(logOf('printk(KERN_INFO, "%d\\n", 5);')).toEqual(["5"]);
  });

  it("knows what a reader cannot see", () => {
    const machine = runInit('pr_debug("hidden\\n"); pr_info("open");');
    expect(machine.kernel.enter(() => [heldBackLine(), hiddenDebugLines()])).toEqual(["open", 1]);
  });

  it("prints pr_debug after dyndbg=+p", () => {
    const machine = new Machine();
    machine.load('function init() { pr_debug("shown\\n"); return 0; }', { args: ["dyndbg=+p"] });
    expect(machine.dmesg).toContain("shown");
  });

  it("drops the oldest lines, and cuts a long one", () => {
    const lines = logOf(
      `for (let i = 0; i < 20000; i++) pr_info("%d\\n", i); pr_info("%2000d", 1); pr_info("end\\n");`,
    );
    expect(lines).toHaveLength(MAX_RECORDS);
    expect(lines.slice(-3).map((line) => line.length)).toEqual([5, 1021, 3]);
  });

  it("lets ten messages through in five seconds, and counts the rest", () => {
    const lines = logOf(
      'for (let i = 0; i < 14; i++) { if (i === 13) msleep(5100); pr_info_ratelimited("%d\\n", i); }',
    );
    expect(lines.slice(9)).toEqual(["9", "init: 3 callbacks suppressed", "13"]);
  });

  it("dumps the stack with lines", () => {
    expect(logOf("const inner = () => dump_stack();\ninner();")).toContain(" init (test.ts:2)");
  });
});

describe("assertions", () => {
  it.each([
    ["BUG_ON(1)", "kernel-bug", "kernel BUG at test.ts:1!", false],
    ['panic("no %s", "luck")', "kernel-panic", "Kernel panic - not syncing: no luck", false],
    ['WARN(1, "odd %d\\n", 3)', "kernel-warning", "odd 3", true],
  ])("reports %s", (statement, kind, line, carriesOn) => {
    const machine = runInit(`${statement}; pr_info("after\\n");`);
    expect(machine.found).toEqual([`${kind}:1`]);
    expect(machine.dmesg).toContain(line);
    expect(machine.dmesg.includes("after")).toBe(carriesOn);
  });

  it("fires WARN_ON_ONCE once, and returns the condition each time", () => {
    const machine = runInit('for (const n of [0, 1, 2]) pr_info("%d\\n", WARN_ON_ONCE(n));');
    expect(machine.findings).toMatchObject([{ count: 1 }]);
    expect(machine.dmesg.filter((line) => line.length === 1)).toEqual(["0", "1", "1"]);
  });
});
