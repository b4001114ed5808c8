import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { EACCES, ENOENT, EPERM } from "../../../src/index.ts";
import { sys_execve } from "../../../src/kernel/probes/exec.ts";
import { lineOf, Machine } from "../../support/machine.ts";
import { device, Shell } from "../../support/shell.ts";

function loaded(text) {
  const machine = new Machine({ races: true });
  machine.load(text);
  return machine;
}

function probing(symbol, handler, top = "") {
  return `${top}
    const kp = { symbol_name: "${symbol}", pre_handler(_, regs) { ${handler} } };
    const init = () => register_kprobe(kp);
    const exit = () => unregister_kprobe(kp);`;
}

const TABLE = `const table = cast(sys_call_ptr_t, kallsyms_lookup_name("sys_call_table"));
  const original = table[__NR_openat];
  function patch(entry) { write_cr0(read_cr0() & ~X86_CR0_WP);
    table[__NR_openat] = entry; // stored
    write_cr0(read_cr0() | X86_CR0_WP); }`;

describe("the examples", () => {
  it.each([
    ["stopwatch", (m) => m.read("/dev/zero", 4), /^stopwatch: ksys_read returned 4 after \d+ ns$/],
    ["openwatch", (m) => m.read("/dev/zero", 4), /^openwatch: kmod opens \/dev\/zero$/],
    [
      "execwatch",
      (m) => m.run(sys_execve("/bin/ls", ["ls"])),
      /^execwatch: kmod starts \/bin\/ls$/,
    ],
  ])("%s sees a call, and none once it has gone", (name, act, line) => {
    const machine = new Machine({ races: true });
    const unwatched = act(machine);
    expect(machine.insmod(`modules/${name}.ts`)).toBe(0);
    expect(act(machine)).toBe(unwatched);
    expect(machine.rmmod(name)).toBe(0);
    act(machine);
    expect(machine.dmesg.filter((each) => line.test(each))).toHaveLength(1);
    expect(machine.findings).toEqual([]);
  });
});

describe("kprobes", () => {
  it("finds a system call's registers behind the first argument of its entry point", () => {
    const handler = 'pr_info("%d %d\\n", cast(pt_regs, regs.di).orig_ax, regs.di.dx); return 0;';
    const machine = loaded(probing("__x64_sys_read", handler));
    machine.read("/dev/zero", 7);
    expect(machine.dmesg.at(-1)).toBe("0 7");
  });

  it("can change an argument, or skip the function", () => {
    expect(loaded(probing("ksys_read", "regs.dx = 2; return 0;")).read("/dev/zero")).toBe("\0\0");
    const refuse =
      "regs_set_return_value(regs, -EPERM); override_function_with_return(regs); return 1;";
    expect(loaded(probing("do_sys_openat2", refuse)).read("/dev/zero")).toBe(-EPERM);
  });

  it("counts a call from inside a handler as missed", () => {
    const machine = loaded(`function twice(n) { return 2 * n; }
      const kp = variable(kprobe, { addr: twice, pre_handler: () => twice(0) });
      function init() { register_kprobe(kp); pr_info("%d %d\\n", twice(4), kp.nmissed); return 0; }`);
    expect(machine.dmesg.at(-1)).toBe("8 1");
  });

  it("misses the returns of calls beyond maxactive", () => {
    const machine = loaded(`const down = (n) => (n ? down(n - 1) : 0); let seen = 0;
      const rp = { kp: { symbol_name: "test:down" }, maxactive: 2, handler: () => seen++ };
      function init() { register_kretprobe(rp); down(4); pr_info("%d %d\\n", seen, rp.nmissed); return 0; }`);
    expect(machine.dmesg.at(-1)).toBe("2 3");
  });

  it("refuses what is no function of this kernel's own, with Linux's errno", () => {
    const machine = loaded(`const nap = msleep, data = variable(u32); function f() {}
      const tries = [{}, { symbol_name: "nap" }, { symbol_name: "data" }, { symbol_name: "f", addr: f }, { addr: msleep }];
      const init = () => { pr_info("%s\\n", tries.map((kp) => register_kprobe(kp)).join()); return 0; };`);
    expect(machine.dmesg.at(-1)).toBe("-22,-2,-22,-22,-2");
  });

  it("gives kallsyms_lookup_name's address, as modules have got it since Linux 5.7", () => {
    const machine = loaded(`function init() {
      const kp = { symbol_name: "kallsyms_lookup_name" }, name = variable(array(char, 64));
      register_kprobe(kp); const lookup = kp.addr; unregister_kprobe(kp);
      sprint_symbol(name, lookup("sys_call_table") + 8); pr_info("%s\\n", name); return 0; }`);
    expect(machine.dmesg.at(-1)).toBe("sys_call_table+0x8/0xe78");
    expect(machine.cat("/proc/kallsyms")).toContain("ffffffff82200000 D sys_call_table\n");
  });
});

describe("the system-call table", () => {
  it("lets a hook read the argv of an execve, which renames its caller", () => {
    const machine = loaded(`${TABLE.replaceAll("__NR_openat", "__NR_execve")}
      function hook(regs) {
        const word = variable(array(char, 16)), address = variable(ulong);
        get_user(address, cast(ulong, regs.si).add(1));
        strncpy_from_user(word, u64_to_user_ptr(address.value), 16);
        const result = original(regs); pr_info("%s %s\\n", current.comm, word); return result;
      }
      const init = () => patch(hook);`);
    expect(machine.run(sys_execve("/bin/ls", ["ls", "-l"]))).toBe(0);
    expect(machine.dmesg.at(-1)).toBe("ls -l");
    expect(machine.run(sys_execve("/dev/zero", ["", ""]))).toBe(-EACCES);
  });

  it("opens the path that a hook has left in user memory", () => {
    const machine = loaded(`${TABLE}
      const init = () => patch((regs) => { copy_to_user(regs.si, "/dev/null", 10); return original(regs); });`);
    expect(machine.read("/dev/zero")).toBe("");
  });
});

describe("mistakes", () => {
  const JPROBE = `import { register_jprobe, unregister_jprobe } from "kmod/legacy";
    const jp = { kp: { symbol_name: "sys_openat" }, entry() { return 0; } };
    const init = () => register_jprobe(jp); const exit = () => unregister_jprobe(jp);`;

  it.each([
    [
      "left-registered",
      "// stored",
      `${TABLE}\nconst init = () => patch((regs) => original(regs));`,
    ],
    ["write-protected", "= init", `${TABLE}\nfunction init() { table[0] = init; }`],
    ["left-registered", "write_cr0", "\nconst init = () => write_cr0(0);"],
    [
      "left-registered",
      "register_kprobe",
      probing("sys_close", "return 0;").replace(/const exit.*/, ""),
    ],
    [
      "sleep-in-atomic",
      "GFP_KERNEL",
      probing("sys_close", "kfree(kmalloc(1, GFP_KERNEL)); return 0;"),
    ],
    ["bad-result", "return 1", probing("sys_close", "return 1;")],
    ["missing-jprobe-return", "entry()", JPROBE],
  ])("names %s at `%s`, and carries on", (kind, marker, text) => {
    const machine = loaded(text);
    machine.read("/dev/zero", 1);
    machine.rmmod();
    expect([machine.read("/dev/zero", 1), machine.read("/none")]).toEqual(["\0", -ENOENT]);
    expect(machine.found).toEqual([`${kind}:${lineOf(text, marker)}`]);
  });

  it("can still unload a module whose hook crashes", () => {
    const machine = loaded(`${TABLE}\nconst init = () => patch((regs) => regs.si[0]);
      const exit = () => patch(original);`);
    expect([machine.read("/dev/zero", 1), machine.rmmod()]).toEqual([undefined, 0]);
    expect(machine.read("/dev/zero", 1)).toBe("\0");
    expect(machine.findings.map(({ kind }) => kind)).toEqual(["user-dereference"]);
  });
});

describe("kmod trace", () => {
  async function withDevice() {
    const shell = new Shell();
    const read = "read() { mutex_lock(lock); msleep(1); mutex_unlock(lock); return -EIO; }";
    await shell.load(device(read, "const lock = DEFINE_MUTEX();"));
    return shell;
  }

  it("shows calls, locks and switches in order, and keeps the command's status", async () => {
    const { status, err } = await (await withDevice()).run("trace -- kmod read /dev/test 4");
    expect(status).toBe(1);
    expect(err).toMatch(
      /openat\("\/dev\/test", 0\).*read\(3, 0x\w+, 4\).*read\(\) \{ +test.ts:2.* lock lock .*sleeps.*unlock lock.*\}.*read = -EIO/s,
    );
  });

  it("writes a Chrome trace whose spans all end", async () => {
    const shell = await withDevice();
    await shell.run("trace -o t.json -- read /dev/test 4");
    const { traceEvents } = JSON.parse(readFileSync(join(shell.cwd, "t.json"), "utf8"));
    const times = traceEvents.filter(({ cat }) => cat).map(({ ts }) => ts);
    expect(times).toEqual(times.toSorted((a, b) => a - b));
    expect(new Set(times).size).toBeGreaterThan(5);
    const spans = traceEvents
      .filter(({ ph }) => /[be]/i.test(ph))
      .map(({ ph, name }) => `${ph} ${name}`);
    expect(spans.join()).toBe(
      "B openat,E openat,B read,B read,b lock,e lock,E read,E read,B close,E close",
    );
  });

  it("passes output through, and stops tracing afterwards", async () => {
    const shell = new Shell();
    const { out, err } = await shell.run("trace --only syscalls --limit 1 read /dev/zero 2");
    expect([out, err.split("\n")[1]]).toEqual([
      "\0\0",
      "kmod: left out the last 5 events: see --limit",
    ]);
    expect(shell.host.current(() => {}).peek(({ traced }) => Number(traced.hasListeners))).toBe(0);
  });

  it.each([
    ["trace -- make all", 2, 'cannot trace "make"'],
    ["trace --only nope ls /", 2, "Choose from syscalls"],
    ["trace -o no/such.json -- exec /bin/ls -l", 1, "no/such.json: No such file or directory"],
  ])("refuses `%s`", async (line, status, message) => {
    expect(await new Shell().run(line)).toMatchObject({
      status,
      err: expect.stringContaining(message),
    });
  });
});
