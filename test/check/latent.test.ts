import { describe, expect, it } from "vitest";
import { check } from "../../src/check/check.ts";
import { replay } from "../../src/check/replay/replay.ts";
import { lineOf } from "../support/machine.ts";
import { checkFile, device, kindsIn, sourcesOf } from "./support.ts";

describe("the line to change comes first, with help that fits", () => {
  it.each([
    ["busy_after_failed_open.c", "error left-busy", "every path where open fails", 900],
    ["cdev_alloc_init.ts", "error memory-leak", "by hand", 20],
    ["class_before_device.ts", "error kernel-warning", "destroy it last", 20],
    ["ioctl_small_numbers.ts", "warning reserved-ioctl", "_IO", 150],
    ["no_poll_method.ts", "warning missing-poll", "poll method", 100],
    ["nonblock_two_steps.ts", "warning ignores-nonblock", "before each wait", 900],
    ["poll_without_wait.c", "error missed-wakeup", "Call poll_wait in poll", 2200],
    ["put_not_unregister.ts", "error left-registered", "only drops a reference", 20],
    ["seq_shared_cursor.ts", "error inconsistent-read", "from the position", 400],
    ["thread_error_kept.ts", "error error-pointer-dereference", "return the error", 400],
    ["wait_result_ignored.ts", "error soft-lockup", "-ERESTARTSYS", 400],
  ])("%s", { timeout: 60_000 }, (name, kind, help, steps) => {
    const path = `fixtures/bugs/contracts/${name}`;
    const result = checkFile(path, { steps });
    expect(kindsIn(result)).toEqual([kind]);
    const [finding] = result.findings;
    expect(finding.sites[0].line).toBe(lineOf(path, " BUG"));
    expect(finding.help).toContain(help);
    if (finding.kind !== "soft-lockup") expect(replay(finding.recording).same).toBe(true);
    expect(kindsIn(checkFile(path, { steps: Math.min(steps, 400), args: ["fixed=1"] }))).toEqual(
      [],
    );
  });

  it("names a devnode that trusts its mode", () => {
    const path = "fixtures/bugs/contracts/nomode.ts";
    const [{ kind, sites }] = checkFile(path, { steps: 20 }).findings;
    expect([kind, sites[0].line]).toEqual(["null-dereference", lineOf(path, " BUG")]);
  });
});

const found = (sources, steps = 400) => kindsIn(check(sources, { steps }));

function procFile(read: string, statics = "") {
  return sourcesOf(`${statics}
    const ops = { proc_read(f, buf, n, pos) { ${read} } };
    function init() { return proc_create("test", 0o444, null, ops) ? 0 : -ENOMEM; }
    function exit() { remove_proc_entry("test", null); }`);
}

describe("a file that is read in pieces", () => {
  const fromStart = `const length = Math.min(n, 12 - pos.value); if (length <= 0) return 0;
    if (copy_to_user(buf, "hello world\\n", length)) return -EFAULT;
    pos.value += length; return length;`;
  const once = fromStart.replace("length <= 0", "pos.value");
  const side = (test) =>
    `return simple_read_from_buffer(buf, n, pos, ${test} ? "heads" : "tails", 5);`;

  it("must go on from its position, even if it is a device", () => {
    expect(found(procFile(fromStart))).toEqual(["error inconsistent-read"]);
    expect(found(device(`read(f, buf, n, pos) { ${fromStart} }`))).toEqual([
      "error inconsistent-read",
    ]);
  });

  it("should not end early, unless it is a device with records", () => {
    expect(found(procFile(once))).toEqual(["warning inconsistent-read"]);
    expect(found(device(`read(f, buf, n, pos) { ${once} }`))).toEqual([]);
  });

  it("may change by chance, or with the number of reads", () => {
    expect(found(procFile(side("get_random_u32() & 1")))).toEqual([]);
    const counted = side("atomic_inc_return(reads) === 4");
    expect(found(procFile(counted, "const reads = ATOMIC_INIT(0);"))).toEqual([]);
  });
});

describe("a free", () => {
  const freeing = (allocate, free) =>
    found(sourcesOf(`function init() { ${free}(${allocate}(16, GFP_KERNEL)); return 0; }`), 20);

  it("must match kvmalloc whatever the size", () => {
    expect(freeing("kvzalloc", "kfree")).toEqual(["error mismatched-free"]);
    expect(freeing("kvzalloc", "kvfree")).toEqual([]);
    expect(freeing("kzalloc", "kvfree")).toEqual([]);
  });
});

describe("a refused open", () => {
  const exclusive = (undo) =>
    device(
      `open() { if (atomic_dec_and_test(free)) return 0; ${undo} return -EBUSY; },
       release() { atomic_inc(free); return 0; }`,
      "const free = ATOMIC_INIT(1);",
    );

  it("must put its count back", () => {
    expect(found(exclusive(""))).toEqual(["error left-busy"]);
    expect(found(exclusive("atomic_inc(free);"))).toEqual([]);
  });
});

describe("a reader of a seqlock", () => {
  const reader = (body) =>
    device(
      `read(f, buf, n, pos) { let seq, copy; ${body} return simple_read_from_buffer(buf, n, pos, copy ? "1" : "0", 1); },
       write(f, b, n) { write_seqlock(lock); WRITE_ONCE(total, n); write_sequnlock(lock); return n; }`,
      "const lock = DEFINE_SEQLOCK(); let total = 0;",
    );
  const section = "seq = read_seqbegin(lock); copy = READ_ONCE(total);";
  const locked = "read_seqlock_excl(lock); copy = total; read_sequnlock_excl(lock);";

  it.each([
    [section, ["error unretried-read"]],
    [`${section} read_seqretry(lock, seq);`, ["warning unretried-read"]],
    [`do { ${section} } while (read_seqretry(lock, seq));`, []],
    [`${section} if (read_seqretry(lock, seq)) { ${locked} }`, []],
  ])("%s", (body, kinds) => {
    expect(found(reader(body), kinds.length > 0 ? 2400 : 1200)).toEqual(kinds);
  });
});

describe("a reader under RCU", () => {
  const reader = (inside, after) =>
    device(
      `read() { rcu_read_lock(); const seen = rcu_dereference(active); let rate = 0;
         ${inside} rcu_read_unlock(); ${after} return rate < 0 ? -EIO : 0; },
       write(f, b, n) { const next = cast(settings, kzalloc(settings.size, GFP_KERNEL));
         if (!next) return -ENOMEM;
         kfree_rcu(xchg(active, next), "rcu"); return n; },
       release: () => 0`,
      `const settings = struct({ rate: int, rcu: rcu_head }); let active = null;`,
    );
  const use = "if (seen) rate = seen.rate;";
  const errors = (sources) => found(sources).filter((kind) => kind !== "error memory-leak");

  it("may use an object only until it unlocks", () => {
    expect(errors(reader("", use))).toEqual(["error use-after-rcu-unlock"]);
    expect(errors(reader(use, ""))).toEqual([]);
  });
});

describe("a user's text", () => {
  const logging = (call) =>
    device(`write(f, buf, n) { const text = memdup_user_nul(buf, Math.min(n, 32));
      if (IS_ERR(text)) return PTR_ERR(text);
      ${call}; kfree(text); return n; }`);

  it("may be an argument, but not a format", () => {
    expect(found(logging("printk(text)"))).toEqual(["error user-format"]);
    expect(found(logging('printk("%s", text)'))).toEqual([]);
  });
});

describe("an ioctl number of the kernel's", () => {
  const ioctl = (body) =>
    found(device(`unlocked_ioctl(f, cmd, arg) { ${body} return -ENOTTY; }`), 150);

  it("is named only where the method really compares its command with it", () => {
    expect(ioctl("switch (cmd) { case 2: return 0; }")).toEqual(["warning reserved-ioctl"]);
    expect(ioctl("if (f) return -EIO; switch (cmd) { case 2: return 0; }")).toEqual([]);
    expect(ioctl("if (arg === 2 || _IOC_NR(cmd) === 2) return 0;")).toEqual([]);
  });
});
