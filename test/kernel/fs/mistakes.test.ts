import { describe, expect, it } from "vitest";
import { ENOENT, ENOMEM } from "../../../src/kernel/core/errno.ts";
import { Machine } from "../../support/machine.ts";
import { bug, DEBUG, loaded } from "./session.ts";

const KOBJECT = `const kobj = kobject_create_and_add("k", kernel_kobj);`;

describe("a file that outlives", () => {
  it.each([
    ["/proc/f", `proc_create_single("f", 0, null, () => 0);`],
    [`${DEBUG}/f`, `debugfs_create_file("f", 0o444, null, null, { read: () => 0 });`],
    [`${DEBUG}/f`, `new Dir("f");`],
    [`${DEBUG}/metricfs/f/values`, `METRIC_EXPORT_INT("f", "", null, null, () => {}).init(null);`],
    ["/sys/kernel/f", `sysfs_create_file(kernel_kobj, __ATTR_RO("f", () => 0));`],
    ["/sys/kernel/k/f", `${KOBJECT} sysfs_create_file(kobj, __ATTR_RO("f", () => 0));`],
  ])("its module is named once and taken away: %s", (path, creation) => {
    const text = `function init() {\n${creation} // BUG\nreturn 0;\n}`;
    const machine = loaded(text);
    machine.rmmod();
    expect(machine.found).toEqual([bug("left-registered", text)]);
    expect(machine.cat(path)).toBe(-ENOENT);
    expect(machine.load(text)).toBe(0);
  });

  it.each([
    [
      `const f = debugfs_create_dir("f", null); debugfs_create_u32("v", 0o444, f, cast(u32, p));`,
      "debugfs_remove(f);",
    ],
    [`proc_create_data("f", 0, null, {}, p);`, `remove_proc_entry("f", null);`],
    [`kobject_init_and_add(cast(kobject, p), {}, kernel_kobj, "f");`, ""],
  ])("its memory is named once, at the free: %s", (creation, removal) => {
    const text = `function init() {
      const p = kzalloc(64, GFP_KERNEL);
      ${creation}
      kfree(p); // BUG
      ${removal}
    }`;
    const machine = new Machine();
    machine.load(text);
    machine.rmmod();
    expect(machine.found).toEqual([bug("freed-while-in-use", text)]);
  });
});

describe("a handler that removes its own file is named, and returns", () => {
  it.each([
    [
      `${DEBUG}/f`,
      `debugfs_lookup_and_remove("f", null)`,
      `debugfs_create_file("f", 0o200, null, null, { write: handler })`,
    ],
    [
      "/proc/f",
      `remove_proc_entry("f", null)`,
      `proc_create("f", 0o200, null, { proc_write: handler })`,
    ],
    [
      "/sys/kernel/f",
      "sysfs_remove_file(kernel_kobj, attr)",
      "sysfs_create_file(kernel_kobj, attr)",
    ],
  ])("%s", (path, removal, creation) => {
    const text = `function handler() {
      ${removal}; // BUG
      return 1;
    }
    const attr = __ATTR_WO("f", handler);
    function init() { ${creation}; }`;
    const machine = loaded(text);
    expect(machine.write(path, "x")).toBe(1);
    expect(machine.found).toEqual([bug("self-removal", text)]);
  });
});

describe("a seq_file", () => {
  it("whose next does not advance is named at the return, and still read", () => {
    const text = `const at = (i) => ["a", "b"][i] ?? null;
    function next(m, v, pos) {
      return at(pos.value + 1); // BUG
    }
    const ops = { start: (m, pos) => at(pos.value), next, stop() {}, show(m, v) { seq_puts(m, v); return 0; } };
    function init() { proc_create_seq("f", 0, null, ops); }`;
    const machine = loaded(text);
    expect(machine.cat("/proc/f")).toBe("ab");
    expect(machine.found).toEqual([bug("seq-position", text)]);
    expect(machine.dmesg.join("\n")).toMatch(/buggy .next function next.* did not update position/);
  });

  it.each([
    ["single_open(file, ops.show, null)", ""],
    ["single_open(file, ops.show, null)", "proc_release: seq_release"],
    ["single_open(file, ops.show, null)", "proc_release: () => 0"],
    ["single_open(file, ops.show, null) || -EIO", "proc_release: single_release"],
    ["seq_open(file, ops)", "proc_release: single_release"],
    ["seq_open_private(file, ops, 8)", ""],
  ])("from %s with {%s} is named where it is opened", (open, release) => {
    const text = `const ops = { start: () => null, next: () => null, stop() {}, show: () => 0 };
    function proc_open(inode, file) {
      return ${open}; // BUG
    }
    function init() { proc_create("f", 0, null, { proc_open, proc_read: seq_read, ${release} }); }
    function exit() { remove_proc_entry("f", null); }`;
    const machine = loaded(text);
    machine.cat("/proc/f");
    machine.rmmod();
    expect(machine.found).toEqual([bug("seq-mismatch", text)]);
  });

  it("that was never opened is named where its file was made", () => {
    const text = `function init() {\nproc_create("f", 0, null, { proc_read: seq_read }); // BUG\n}`;
    const machine = loaded(text);
    machine.cat("/proc/f");
    expect(machine.found).toEqual([bug("seq-mismatch", text)]);
  });
});

describe("a show", () => {
  it.each([
    ["writes past its page", `return sprintf(buf, "%5000d", 1);`, /out-of-bounds/],
    ["claims more than its page", `return snprintf(buf, PAGE_SIZE, "%5000d", 1);`, /bad-result/],
    ["emits in the middle of its page", `return sysfs_emit(buf.add(2), "x");`, /warning/],
  ])("that %s is named", (_, body, kind) => {
    const text = `function show(kobj, attr, buf) {
      ${body} // BUG
    }
    function init() { sysfs_create_file(kernel_kobj, __ATTR_RO("f", show)); }`;
    const machine = loaded(text);
    machine.cat("/sys/kernel/f");
    expect(machine.found).toEqual([expect.stringMatching(/:2$/)]);
    expect(machine.found[0]).toMatch(kind);
  });
});

describe("a call that is wrong in itself", () => {
  it.each([
    [
      "wrong-operations",
      `proc_create("f", 0, null, { owner: THIS_MODULE, read: () => 0 })`,
      /remove owner, rename read to proc_read/,
    ],
    [
      "wrong-operations",
      `debugfs_create_file("f", 0, null, null, { proc_lseek: () => 0 })`,
      /rename proc_lseek to llseek/,
    ],
    ["bad-argument", `__ATTR("f", 0o666, null, null)`, /lets anyone write/],
    ["bad-argument", `__ATTR("f", 644, null, null)`, /in octal/],
    ["bad-argument", `debugfs_create_u32("f", 0o644, null, 5)`, /variable\(\) or address_of/],
    ["bad-argument", `debugfs_create_u64("f", 0o644, null, variable(u32, 0))`, /64 bits/],
    ["bad-argument", `debugfs_create_dir("f", proc_mkdir("d", null))`, /not in debugfs/],
    ["bad-argument", `proc_mkdir("f", "driver")`, /proc_dir_entry/],
    ["bad-argument", `new Dir("d").read_only_file("f", struct({ a: u8 }))`, /no text form/],
    [
      "removed-entry",
      `const d = debugfs_create_dir("d", null), f = debugfs_create_dir("f", d); debugfs_remove(d); debugfs_remove(f)`,
      /d\/f, which had been removed/,
    ],
    [
      "removed-entry",
      `const d = proc_mkdir("d", null); proc_remove(d); proc_remove(d)`,
      /had been removed/,
    ],
    ["duplicate-name", `kobject_create_and_add("debug", kernel_kobj)`, /exists already/],
    [
      "kernel-warning",
      `proc_mkdir("driver", null)`,
      /proc_dir_entry '\/proc\/driver' already registered/,
    ],
    ["kernel-warning", `remove_proc_entry("nothing", null)`, /name 'nothing'/],
    ["kernel-warning", `remove_proc_entry("modules", null)`, /permanent/],
    [
      "kernel-warning",
      `proc_mkdir("d", null); proc_mkdir("d/e", null); remove_proc_entry("d", null)`,
      /leaking at least 'e'/,
    ],
    [
      "use-after-free",
      `const d = new Dir("d"), f = d.read_only_file("f", u8); d.dispose(); f.value++`,
      /freed/,
    ],
  ])("is a %s: %s", (kind, call, words) => {
    const text = `function init() {\n${call}; // BUG\n}`;
    const machine = new Machine();
    machine.load(text);
    expect(machine.found).toEqual([bug(kind, text)]);
    expect(`${machine.findings[0].message} ${machine.findings[0].help}`).toMatch(words);
  });
});

it("names a lookup that is never put", () => {
  const text = `function init() { debugfs_create_dir("d", null); }
  function exit() {
    debugfs_remove(debugfs_lookup("d", null)); // BUG
  }`;
  const machine = loaded(text);
  machine.rmmod();
  expect(machine.found).toEqual([bug("left-registered", text)]);
});

it("names a string file whose string no allocator gave, once it is written", () => {
  const text = `const label = variable(charp, "literal");
  function init() {
    debugfs_create_str("f", 0o644, null, label); // BUG
  }`;
  const machine = loaded(text);
  expect(machine.cat(`${DEBUG}/f`)).toBe("literal\n");
  machine.write(`${DEBUG}/f`, "new");
  expect(machine.found).toEqual([bug("invalid-free", text)]);
});

it("refuses files past the limit, and takes them again once some have gone", {
  timeout: 60_000,
}, () => {
  const text = `function init() {
    const dir = debugfs_create_dir("d", null);
    let made = 1, last;
    while (!IS_ERR(last = debugfs_create_dir(String(made), dir))) made++; // BUG
    debugfs_remove(dir);
    pr_info("%d %d %d\\n", made, PTR_ERR(last), PTR_ERR_OR_ZERO(debugfs_create_dir("d", null)));
  }`;
  const machine = new Machine({ lockupTicks: 1e9 });
  machine.load(text);
  expect(machine.dmesg.at(-1)).toBe(`250000 ${-ENOMEM} 0`);
  expect(machine.found).toEqual([bug("too-many-files", text)]);
});
