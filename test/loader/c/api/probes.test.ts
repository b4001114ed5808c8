import { describe, expect, it } from "vitest";
import { EACCES } from "../../../../src/index.ts";
import { runC } from "../../../support/c.ts";

const run = (body) => runC(body, { includes: ["kprobes", "uaccess", "error-injection"] });

describe("probes in C", () => {
  it("give a function one address, as a pointer, as a number and in kallsyms", () => {
    const machine = run(`noinline int twice(int n) { return 2 * n; }
      int counter = 5;
      int init(void) {
        unsigned long address = kallsyms_lookup_name("twice"), other = (unsigned long)strlen;
        char name[KSYM_SYMBOL_LEN];

        sprint_symbol_no_offset(name, (unsigned long)twice);
        pr_info("%s %d %d %d\\n", name, address == (unsigned long)twice, (void *)address == twice,
          ((int (*)(int))address)(4));
        pr_info("%d %zu\\n", *(int *)kallsyms_lookup_name("counter"), ((typeof(&strlen))other)("abc"));
        return 0;
      }`);
    expect(machine.dmesg.slice(-2)).toEqual(["twice [test] 1 1 8", "5 3"]);
    expect(machine.found).toEqual([]);
  });

  it("read and change registers", () => {
    const machine =
      run(`static noinline long add(long a, const char *text, long c) { return a + c; }
      static int before(struct kprobe *probe, struct pt_regs *regs) {
        pr_info("%ld %s %lu %lu %lu\\n", (long)regs->di, (char *)regs->si, regs->dx,
          regs->ip - (unsigned long)probe->addr, instruction_pointer(regs) - regs->ip);
        regs->dx = -100;
        return 0;
      }
      static int entered(struct kretprobe_instance *instance, struct pt_regs *regs) {
        *(long *)instance->data = 1000;
        return 0;
      }
      static int after(struct kretprobe_instance *instance, struct pt_regs *regs) {
        regs->ax = regs_return_value(regs) + *(long *)instance->data;
        return 0;
      }
      static struct kprobe probe = { .addr = (kprobe_opcode_t *)add, .pre_handler = before };
      static struct kprobe *probes[] = { &probe };
      static struct kretprobe back = { .kp.symbol_name = "add", .entry_handler = entered,
        .handler = after, .data_size = sizeof(long) };
      int init(void) {
        int error = register_kprobes(probes, 1) ?: register_kretprobe(&back);
        pr_info("%ld\\n", add(-3, "text", 0));
        return error;
      }
      void done(void) {
        unregister_kprobes(probes, 1);
        unregister_kretprobe(&back);
      }`);
    expect(machine.dmesg.slice(-2)).toEqual(["-3 text 0 1 0", "897"]);
    expect([machine.rmmod(), machine.found]).toEqual([0, []]);
  });

  it("see the path of a system call, and make it fail", () => {
    const machine = run(`static int before(struct kprobe *probe, struct pt_regs *regs) {
        const struct pt_regs *call = (struct pt_regs *)regs->di;

        pr_info("%d %lu %d\\n", (int)call->di, call->orig_ax, access_ok((char __user *)call->si, 1));
        regs->ax = -EACCES;
        override_function_with_return(regs);
        return 1;
      }
      static struct kprobe probe = { .symbol_name = "__x64_sys_openat", .pre_handler = before };
      int init(void) { return register_kprobe(&probe); }
      void done(void) { unregister_kprobe(&probe); }`);
    expect(machine.cat("/proc/modules")).toBe(-EACCES);
    expect(machine.dmesg.at(-1)).toBe("-100 257 1");
    expect([machine.rmmod(), machine.found]).toEqual([0, []]);
  });

  it.each(["unsigned long", "unsigned long *"])("hook sys_call_table as an array of %s", (type) => {
    const machine = run(`typedef ${type} entry;
      static entry *table;
      static long (*original)(const struct pt_regs *);
      static long hook(const struct pt_regs *regs) {
        char path[32];

        if (strncpy_from_user(path, (char __user *)regs->si, sizeof(path)) > 0) pr_info("%s\\n", path);
        return original(regs);
      }
      static void patch(entry routine) {
        write_cr0(read_cr0() & ~X86_CR0_WP);
        table[__NR_openat] = routine;
        write_cr0(read_cr0() | X86_CR0_WP);
      }
      int init(void) {
        struct kprobe probe = { .symbol_name = "kallsyms_lookup_name" };
        unsigned long (*lookup)(const char *);

        register_kprobe(&probe);
        lookup = (void *)probe.addr;
        unregister_kprobe(&probe);
        table = (entry *)lookup("sys_call_table");
        original = (void *)table[__NR_openat];
        patch((entry)hook);
        return 0;
      }
      void done(void) { patch((entry)original); }`);
    expect(machine.cat("/proc/modules")).toMatch(/^test /);
    expect(machine.dmesg.at(-1)).toBe("/proc/modules");
    expect([machine.rmmod(), machine.found]).toEqual([0, []]);
  });
});
