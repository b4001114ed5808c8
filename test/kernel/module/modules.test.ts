import { describe, expect, it } from "vitest";
import {
  EBUSY,
  EEXIST,
  EINVAL,
  ENODEV,
  ENOENT,
  ENOEXEC,
  ENOSPC,
  EWOULDBLOCK,
} from "../../../src/index.ts";
import { sys_init_module } from "../../../src/kernel/module/load.ts";
import { compile } from "../../../src/loader/compile.ts";
import { lineOf, Machine, moduleText } from "../../support/machine.ts";

function withParams(declarations: string, names: string, log: string) {
  return `${declarations}
    export default defineModule({
      name: "test", license: "GPL", params: { ${names} },
      init() { pr_info(${log}); return 0; }, exit() {},
    });`;
}

describe("loading", () => {
  it("gives each load fresh static data", () => {
    const machine = new Machine();
    const text = 'let loads = 0; function init() { pr_info("load %d\\n", ++loads); return 0; }';
    machine.load(text);
    expect(machine.load(text)).toBe(-EEXIST);
    machine.rmmod();
    machine.load(text);
    expect(machine.dmesg).toEqual(["load 1", "load 1"]);
  });

  it("names what a failed init left registered, and takes it back", () => {
    const machine = new Machine();
    const text = `const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "x", fops: {} });
      function init() {
        misc_register(misc);
        return -ENODEV;
      }`;
    expect(machine.load(text)).toBe(-ENODEV);
    expect(machine.findings[0].sites.map(({ line }) => line)).toEqual([3, 4]);
    expect(machine.found).toEqual(["left-registered:3"]);
    expect(machine.cat("/dev/x")).toBe(-ENOENT);
  });

  it("leaves nothing loaded, and says nothing more, after an oops in init", () => {
    const machine = new Machine();
    machine.load(`function init() {
      register_chrdev(240, "x", {});
      kmalloc(8, GFP_KERNEL);
      throw new Error("no");
    }`);
    expect(machine.found).toEqual(["exception:4"]);
    expect(machine.cat("/proc/modules")).toBe("");
    expect(machine.cat("/proc/devices")).not.toContain("240");
    expect(machine.cat("/proc/sys/kernel/tainted")).toBe(`${(1 << 7) | (1 << 12) | (1 << 13)}\n`);
  });

  it("keeps a module whose init returns a positive number, with a warning", () => {
    const machine = new Machine();
    expect(machine.load("function init() { return ENODEV; }")).toBe(0);
    expect(machine.findings).toMatchObject([{ kind: "bad-init-result", severity: "warning" }]);
    expect(machine.cat("/proc/modules")).toMatch(/^test \d+ 0 - Live 0xffffffffc0000000 \(OE\)\n$/);
  });

  it("shows a module as loading while its init sleeps, and refuses to remove it", () => {
    const machine = new Machine();
    const text = moduleText("function init() { msleep(1000); return 0; }");
    const insmod = machine.start(
      sys_init_module(compile({ entry: "t.ts", files: { "t.ts": text } }), []),
    );
    machine.settle();
    expect(machine.cat("/proc/modules")).toMatch(/ 1 - Loading /);
    expect(machine.rmmod()).toBe(-EBUSY);
    expect(machine.finish(insmod)).toBe(0);
  });

  it.each([
    ['{ name: "test" }', '"license" is missing'],
    ['{ name: "test", licence: "GPL" }', 'there is no "licence" (did you mean "license"?)'],
    ['{ name: "test", license: "GPL", init: 3 }', '"init" must be a function'],
    [
      '{ name: "test", license: "GPL", params: { n: 3 } }',
      '"params.n" must be the result of module_param()',
    ],
  ])("refuses defineModule(%s)", (definition, problem) => {
    const machine = new Machine();
    machine.load(`\nexport default defineModule(${definition});`);
    expect(machine.found).toEqual(["invalid-module:2"]);
    expect(machine.findings[0].message).toContain(problem);
  });
});

describe("unloading", () => {
  const pinned = "function init() { try_module_get(THIS_MODULE); return 0; }";

  it("refuses a module that is in use, unless forced, which taints the kernel", () => {
    const machine = new Machine();
    machine.load(pinned);
    expect(machine.rmmod()).toBe(-EWOULDBLOCK);
    expect(machine.rmmod("test", true)).toBe(0);
    expect(Number(machine.cat("/proc/sys/kernel/tainted")) & 8).toBe(8);
  });

  it("reports a module_put that has no try_module_get", () => {
    const machine = new Machine();
    machine.load("function init() { module_put(THIS_MODULE); return 0; }");
    expect(machine.found).toEqual(["module-put-underflow:1"]);
    expect(machine.rmmod()).toBe(0);
  });
});

describe("symbols", () => {
  const provider = (exporter: string) => `export const answer = ${exporter}(() => 42);`;

  function loadUser(machine: Machine, license: string, exporter: string) {
    const user = `import { answer } from "./provider.ts";
      export default defineModule({ name: "user", license: "${license}", init: () => answer() - 42, exit() {} });`;
    const files = {
      "user.ts": moduleText(user),
      "provider.ts": moduleText(provider(exporter), "provider"),
    };
    machine.load(provider(exporter), { name: "provider" });
    return machine.run(sys_init_module(compile({ entry: "user.ts", files }), []));
  }

  it("hides a GPL-only symbol from a proprietary module", () => {
    const machine = new Machine();
    expect(loadUser(machine, "Proprietary", "EXPORT_SYMBOL_GPL")).toBe(-ENOENT);
    expect(machine.dmesg.at(-1)).toBe("user: Unknown symbol answer (err -2)");
    expect(machine.rmmod("provider")).toBe(0);
  });

  it("links only what went through EXPORT_SYMBOL", () => {
    expect(loadUser(new Machine(), "GPL", "")).toBe(-ENOENT);
    expect(loadUser(new Machine(), "GPL", "EXPORT_SYMBOL_GPL")).toBe(0);
  });

  it("refuses a second export of one name", () => {
    const machine = new Machine();
    machine.load(provider("EXPORT_SYMBOL"), { name: "one" });
    expect(machine.load(provider("EXPORT_SYMBOL"), { name: "two" })).toBe(-ENOEXEC);
    expect(machine.dmesg).toEqual(["two: exports duplicate symbol answer (owned by one)"]);
  });
});

describe("parameters", () => {
  const text = withParams(
    `const who = module_param(charp, "", 0o644), big_one = module_param(ulong, 0, 0o644);
     const tag = module_param_string(variable(array(char, 4), "ab"), 4, 0o444);
     const pair = module_param_array(int, [7, 8], 0o444);`,
    "who, big_one, tag, pair",
    '"%s|%lu|%s|%s|%d\\n", who.value, big_one.value, tag, pair.elements.join(), pair.count',
  );

  it.each([
    [[], "|0|ab|7,8|0"],
    [['who="Ada Lovelace"', "big-one=0x10"], "Ada Lovelace|16|ab|7,8|0"],
    [["tag=xyz pair=1"], "|0|xyz|1,8|1"],
  ])("parses %j", (args, line) => {
    const machine = new Machine();
    expect(machine.load(text, { args })).toBe(0);
    expect(machine.dmesg).toEqual([line]);
  });

  it.each([
    ["who", -EINVAL, "test: `' invalid for parameter `who'"],
    ["big_one=-1", -EINVAL, "test: `-1' invalid for parameter `big_one'"],
    ["tag=long", -ENOSPC, "test: `long' too large for parameter `tag'"],
  ])("refuses %s", (arg, error, line) => {
    const machine = new Machine();
    expect(machine.load(text, { args: [arg] })).toBe(error);
    expect(machine.dmesg.at(-1)).toBe(line);
  });

  it.each([
    ["int, 4, [1, 2]", "a.value[0] = 2 ** 32 + 5; a.value[1]++", "5,3"],
    ["int, 4, [1, 2]", "a.elements[1] = 9; a.value.push(7); a.value.sort()", "1,7,9"],
    ["int, 4, [1, 2]", "a.value.shift()", "2"],
    ["int, 3, null", "const kept = a.value; a.value[2] = 4; kept[0] = kept[2]", "4,0,4"],
    ["charp, ['x', 'y']", "a.value[1] = 'z'", "x,z"],
    ["ulong, [1, 2]", "a.value[0] = -1; a.value[1] += 1", "18446744073709551615,3"],
  ])("keeps a store into module_param_array(%s): %s", (details, code, shown) => {
    const machine = new Machine();
    const declared = `const a = module_param_array(${details}, 0o444); ${code};`;
    machine.load(withParams(declared, "a", '"%d\\n", Object.keys(a.value).length'));
    expect(machine.cat("/sys/module/test/parameters/a")).toBe(`${shown}\n`);
    expect([machine.dmesg, machine.found]).toEqual([[String(shown.split(",").length)], []]);
  });

  it.each([
    ["a.value[2] = 1", "out-of-bounds"],
    ["a.value.push(1)", "out-of-bounds"],
    ["a.elements.pop()", "bad-argument"],
    ["a.value[0] = 'text'", "bad-argument"],
  ])("names %s on a full array of two", (code, kind) => {
    const machine = new Machine();
    machine.load(`const a = module_param_array(int, [1, 2], 0);\n${code};`);
    expect(machine.found).toEqual([`${kind}:2`]);
  });

  it("shows as much of a long value as fits in a page", () => {
    const machine = new Machine();
    const long = 'const s = module_param_string("x".repeat(5000), 8192, 0o444);';
    machine.load(withParams(long, "s", '""'));
    expect(machine.cat("/sys/module/test/parameters/s")).toBe("x".repeat(4095));
  });

  it("runs a module's own setter", () => {
    const machine = new Machine();
    const own = withParams(
      `const level = variable(int);
       const set = (text, kp) => param_set_int(text, kp) || (level.value > 9 ? -EINVAL : 0);
       const limit = module_param_cb({ set, get: param_get_int }, level, 0o644);`,
      "limit",
      '"%d\\n", level.value',
    );
    expect(machine.load(own, { args: ["limit=10"] })).toBe(-EINVAL);
    expect(machine.load(own, { args: ["limit=9"] })).toBe(0);
    expect(machine.dmesg.at(-1)).toBe("9");
  });

  it("points out a permission written in decimal", () => {
    const machine = new Machine();
    const decimal = withParams("\nconst n = module_param(int, 0, 644);", "n", '""');
    machine.load(decimal);
    expect(machine.found).toEqual([`bad-argument:${lineOf(decimal, "644")}`]);
  });
});
