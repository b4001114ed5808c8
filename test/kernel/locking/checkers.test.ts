import { describe, expect, it } from "vitest";
import { reportHungTasks } from "../../../src/kernel/locking/lockdep/deadlock.ts";
import { heldLocks, locksHeldBy } from "../../../src/kernel/locking/lockdep/inspect.ts";
import { programs } from "../../support/machine.ts";
import { findingsOf, load, marks } from "./scenario.ts";

const LOCKS = `const a = DEFINE_MUTEX(); const b = DEFINE_MUTEX(); const c = DEFINE_MUTEX();
  const spin = DEFINE_SPINLOCK(); const inner = DEFINE_SPINLOCK(); const rw = DEFINE_RWLOCK();
  const sem = DECLARE_RWSEM(); const done = DECLARE_COMPLETION();
  const account = struct({ lock: mutex, spin: spinlock_t });
  function make() { const p = cast(account, kzalloc(sizeof(account), GFP_KERNEL)); mutex_init(p.lock); return p; }
  function both(x, y) { mutex_lock(x); mutex_lock(y); mutex_unlock(y); mutex_unlock(x); }`;

function inInit(body: string) {
  return findingsOf(`${LOCKS} function init() { ${body}\n return 0; }`);
}

/** A device whose ioctl N runs the Nth body. */
function device(...bodies: string[]) {
  return `${LOCKS} const fops = { owner: THIS_MODULE, unlocked_ioctl(file, cmd) {
    ${bodies.map((body, i) => `if (cmd === ${100 + i}) { ${body}\n }`).join("\n")} return 0; } };
    const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "d", fops });
    function init() { return misc_register(misc); } function exit() { misc_deregister(misc); }`;
}

function begin(machine, n: number) {
  const process = machine.start(programs.ioctl("/dev/d", 100 + n));
  machine.settle();
  return process;
}

describe("lock order", () => {
  it("is reported from one run with no deadlock, with the lines on both sides", () => {
    expect(
      inInit(`mutex_lock(a); // a1
      mutex_lock(b); // b2
      mutex_unlock(b); mutex_unlock(a);
      mutex_lock(b); // b1
      mutex_lock(a); // a2
      mutex_unlock(a); mutex_unlock(b);`),
    ).toEqual(["lock-order a2 b2 b1 a1"]);
  });

  it.each([
    ["a circle of three", "both(a, b); both(b, c); both(c, a);"],
    ["other objects of a class", "both(a, make().lock); both(make().lock, a);"],
    [
      "two objects of one class",
      "const [x, y] = [make(), make()]; both(x.lock, y.lock); both(y.lock, x.lock);",
    ],
    [
      "read locks, once there is a writer",
      `down_read(sem); both(a, b); up_read(sem); mutex_lock(a); down_read(sem); up_read(sem); mutex_unlock(a);
      down_write(sem); up_write(sem);`,
    ],
    [
      "a wait for SRCU readers that want the lock",
      `const s = DEFINE_SRCU(); { using _ = guard("srcu", s); mutex_lock(a); mutex_unlock(a); }
      mutex_lock(a); synchronize_srcu(s); mutex_unlock(a);`,
    ],
  ])("is reported for %s", (_, body) => {
    expect(new Set(inInit(body))).toEqual(new Set(["lock-order"]));
  });

  it.each([
    ["a trylock", "both(a, b); mutex_lock(b); mutex_trylock(a); mutex_unlock(a); mutex_unlock(b);"],
    [
      "objects in one order",
      "const [x, y, z] = [make(), make(), make()]; both(x.lock, y.lock); both(y.lock, z.lock); both(x.lock, z.lock);",
    ],
    [
      "an object with a class of its own",
      "const x = make(); lockdep_set_class(x.lock, variable(lock_class_key)); both(a, make().lock); both(x.lock, a);",
    ],
    [
      "nesting levels",
      `const [x, y] = [make(), make()];
      for (const [p, q] of [[x, y], [y, x]]) { mutex_lock(p.lock); mutex_lock_nested(q.lock, 1); mutex_unlock(q.lock); mutex_unlock(p.lock); }`,
    ],
    [
      "objects inside a nest lock",
      `const [x, y] = [make(), make()]; using _ = guard(mutex, a);
      for (const [p, q] of [[x, y], [y, x]]) { mutex_lock(p.lock); mutex_lock_nest_lock(q.lock, a); mutex_unlock(q.lock); mutex_unlock(p.lock); }`,
    ],
    [
      "read locks with no writer",
      "down_read(sem); both(a, b); up_read(sem); mutex_lock(a); down_read(sem); up_read(sem); mutex_unlock(a);",
    ],
  ])("is not reported for %s", (_, body) => {
    expect(inInit(body)).toEqual([]);
  });

  it("is reported for a wait for a work item under a lock that it takes", () => {
    expect(
      inInit(`const work = DECLARE_WORK(() => { mutex_lock(a); mutex_unlock(a); }); // work
      schedule_work(work); flush_work(work); mutex_lock(a);
      cancel_work_sync(work); // wait
      mutex_unlock(a);`),
    ).toEqual(["lock-order wait work"]);
  });

  it("is forgotten when the module is unloaded", () => {
    const machine = load(`${LOCKS} function init() { both(a, b); return 0; }`);
    machine.rmmod();
    machine.load(`${LOCKS} function init() { both(b, a); return 0; }`);
    expect(machine.found).toEqual([]);
  });
});

describe("misuse", () => {
  it.each([
    ["double-lock again first", "mutex_lock(a); // first\n mutex_lock(a); // again"],
    ["double-lock again first", "spin_lock(spin); // first\n spin_lock(spin); // again"],
    ["double-lock again first", "read_lock(rw); // first\n write_lock(rw); // again"],
    [
      "double-lock again first",
      "down_read(sem); // first\n down_read(sem); // again\n up_read(sem); up_read(sem);",
    ],
    [
      "bad-unlock again last",
      "mutex_lock(a); mutex_unlock(a); // last\n mutex_unlock(a); // again",
    ],
    [
      "bad-unlock other taken",
      "mutex_lock(a); // taken\n together(() => mutex_unlock(a)); // other\n mutex_unlock(a);",
    ],
    ["bad-unlock wrong taken", "down_read(sem); // taken\n up_write(sem); // wrong"],
    ["bad-unlock wrong", "spin_lock(spin);\n spin_unlock_bh(spin); // wrong"],
    ["bad-unlock wrong", "rcu_read_unlock(); // wrong"],
    ["bad-unlock wrong", "preempt_enable(); // wrong"],
    [
      "uninitialized-lock used",
      "const p = make();\n spin_lock(p.spin); // used\n spin_unlock(p.spin);",
    ],
    [
      "uninitialized-lock used",
      "const p = make(); memset(p, 0, sizeof(p));\n mutex_lock(p.lock); // used\n mutex_unlock(p.lock);",
    ],
    ["uninitialized-lock used", "mutex_destroy(a);\n mutex_lock(a); // used\n mutex_unlock(a);"],
    [
      "held-lock-freed freed taken",
      "const p = make(); mutex_lock(p.lock); // taken\n kfree(p); // freed",
    ],
    [
      "held-lock-freed freed taken",
      "const p = make(); spin_lock_init(p.spin); spin_lock(p.spin); // taken\n kfree(p); // freed",
    ],
    ["held-lock-freed again taken", "mutex_lock(a); // taken\n mutex_init(a); // again"],
    ["lock-held-on-return out taken", "spin_lock_irq(spin); // taken\n return 0; // out"],
    [
      "lock-held-on-return out off",
      "spin_lock_irqsave(spin); // off\n spin_unlock(spin);\n return 0; // out",
    ],
    ["lock-held-on-return out began", "rcu_read_lock(); // began\n return 0; // out"],
    [
      "lock-held-on-return out taken",
      'kthread_run(() => { mutex_lock(a); // taken\n return 0; }, null, "t"); // out\n msleep(1); both(a, b);',
    ],
    [
      "sleep-in-atomic sleep taken",
      "spin_lock(spin); // taken\n mutex_lock(a); // sleep\n mutex_unlock(a); spin_unlock(spin);",
    ],
    [
      "sleep-in-atomic sleep off",
      "local_irq_disable(); // off\n msleep(1); // sleep\n local_irq_enable();",
    ],
    [
      "sleep-in-atomic sleep began",
      "rcu_read_lock(); // began\n synchronize_rcu(); // sleep\n rcu_read_unlock();",
    ],
    [
      "nested-sleep inner",
      "set_current_state(TASK_INTERRUPTIBLE);\n mutex_lock(a); // inner\n __set_current_state(TASK_RUNNING); mutex_unlock(a);",
    ],
    [
      "bad-unlock other taken",
      "mutex_lock(a); // taken\n together(() => mutex_unlock(a)); // other",
    ],
    [
      "held-lock-freed again taken",
      "mutex_lock(a); // taken\n mutex_init(a); // again\n mutex_unlock(a);",
    ],
    ["lock-not-held asserted", "lockdep_assert_held(a); // asserted"],
    ["lock-not-held read", "let p = null; rcu_dereference(p); // read"],
    ["preemptible-per-cpu used", "this_cpu_ptr(DEFINE_PER_CPU(int)).value++; // used"],
    [
      "double-call-rcu again first",
      'const p = cast(struct({ rcu: rcu_head }), kmalloc(16, GFP_KERNEL));\n kfree_rcu(p, "rcu"); // first\n kfree_rcu(p, "rcu"); // again',
    ],
    [
      "bad-argument flags",
      "let flags = 0; spin_lock_irqsave(spin, flags);\n spin_unlock_irqrestore(spin, flags); // flags",
    ],
    ["bad-argument type", "mutex_lock(spin); // type"],
    ["bad-argument order", "atomic_add(ATOMIC_INIT(0), 1); // order"],
  ])("is one %s", (expected, body) => {
    expect(inInit(body)).toEqual([expected]);
  });

  it.each([
    ["returns with", "mutex_lock(a); spin_lock_irq(spin); return -EINVAL;", "lock-held-on-return"],
    [
      "oopses with",
      "mutex_lock(a); spin_lock_bh(spin); const p = null; p.x = 1;",
      "null-dereference",
    ],
  ])("carries on after a call %s locks held", (_, body, kind) => {
    const text = device(body, "both(a, b); spin_lock(spin); spin_unlock(spin); return 7;");
    const machine = load(text);
    machine.ioctl("/dev/d", 100);
    expect(machine.ioctl("/dev/d", 101)).toBe(7);
    expect(marks(machine, text)).toEqual([kind]);
  });

  it("reports a lock that one call takes and another releases once", () => {
    const text = device("mutex_lock(a);", "mutex_unlock(a);");
    const machine = load(text);
    machine.ioctl("/dev/d", 100);
    machine.ioctl("/dev/d", 101);
    expect(marks(machine, text)).toEqual(["lock-held-on-return"]);
  });

  it("ends the write of a seqlock that was left held, so that readers get through", () => {
    const text = `const seq = DEFINE_SEQLOCK(); ${device("write_seqlock(seq);", "return read_seqbegin(seq);")}`;
    const machine = load(text);
    machine.ioctl("/dev/d", 100);
    expect(machine.ioctl("/dev/d", 101)).toBe(2);
  });

  it("reports a callback that outlives its module, unless exit has an rcu_barrier", () => {
    const unload = (wait) => {
      const text = `const head = variable(rcu_head);
        function exit() { call_rcu(head, () => pr_info("%d\\n", in_serving_softirq())); // queued
          ${wait}; }`;
      const machine = load(text);
      machine.rmmod();
      machine.sleep(100);
      return [...marks(machine, text), ...machine.dmesg.filter((line) => line === "1")];
    };
    expect(unload("synchronize_rcu()")).toEqual(["rcu-callback-after-unload queued"]);
    expect(unload("rcu_barrier()")).toEqual(["1"]);
  });
});

describe("a lock shared with an interrupt", () => {
  const softirq = (body) => `const timer = DEFINE_TIMER(() => { ${body} }); // interrupt
    mod_timer(timer, jiffies + 1); msleep(20);\n`;
  const hardirq = (
    body,
  ) => `const timer = variable(hrtimer); hrtimer_init(timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
    timer.function = () => { ${body} return HRTIMER_NORESTART; }; // interrupt
    hrtimer_start(timer, 1000, HRTIMER_MODE_REL); msleep(20);\n`;
  const plain = "spin_lock(spin); spin_unlock(spin);";
  const bh = "spin_lock_bh(spin); spin_unlock_bh(spin);";
  const irq = "spin_unlock_irqrestore(spin, spin_lock_irqsave(spin));";
  const reading = "read_lock(rw); read_unlock(rw);";

  it.each([
    ["a timer and a plain lock", softirq(plain), plain],
    ["a handler and a _bh lock", hardirq(plain), bh],
    ["a reading timer and a writer", softirq(reading), "write_lock(rw); write_unlock(rw);"],
    [
      "interrupts that an inner unlock turns on",
      hardirq(plain),
      "spin_lock_irq(spin); spin_lock_irq(inner); spin_unlock_irq(inner); spin_unlock(spin);",
    ],
    [
      "a lock taken inside it",
      hardirq("spin_lock(spin); spin_lock(inner); spin_unlock(inner); spin_unlock(spin);"),
      "spin_lock(inner); spin_unlock(inner);",
    ],
  ])("is reported for %s", (_, interrupt, task) => {
    expect(new Set(inInit(`${interrupt} ${task} // task`))).toEqual(
      new Set(["irq-unsafe-lock task interrupt"]),
    );
  });

  it.each([
    ["a timer and a _bh lock", softirq(plain), bh],
    ["a timer and an _irqsave lock", softirq(plain), irq],
    ["a handler and an _irqsave lock", hardirq(plain), irq],
    ["readers on both sides", softirq(reading), reading],
    ["a trylock in the handler", hardirq("if (spin_trylock(spin)) spin_unlock(spin);"), plain],
  ])("is not reported for %s", (_, interrupt, task) => {
    expect(inInit(interrupt + task)).toEqual([]);
  });

  it("really deadlocks when the timer lands on the holder's CPU, and the kernel carries on", () => {
    const text = `${LOCKS} const timer = DEFINE_TIMER(() => { ${plain} });
      function init() { mod_timer(timer, jiffies + 1); spin_lock(spin); mdelay(20); spin_unlock(spin); pr_info("on\\n"); return 0; }`;
    const machine = load(text, { cpus: 1 });
    expect(marks(machine, text)).toEqual(["irq-unsafe-lock", "deadlock"]);
    expect(machine.dmesg.at(-1)).toBe("on");
  });
});

describe("a stuck task", () => {
  it("in a deadlock is reported with who waits for whom, and the other goes on", () => {
    const text = device(
      "mutex_lock(a); msleep(10);\n mutex_lock(b); // one\n mutex_unlock(b); mutex_unlock(a);",
      "mutex_lock(b); msleep(10);\n mutex_lock(a); // two\n mutex_unlock(a); mutex_unlock(b);",
    );
    const machine = load(text);
    const calls = [begin(machine, 0), begin(machine, 1)];
    machine.sleep(50);
    const deadlock = machine.findings.find(({ kind }) => kind === "deadlock");
    expect(deadlock.message).toMatch(
      /^(kmod\/\d+) waits for mutex [ab], held by (kmod\/\d+); \2 waits for mutex [ab], held by \1$/,
    );
    expect(marks(machine, text).at(-1)).toMatch(/^deadlock (one two|two one)$/);
    expect(calls.map(({ result }) => result).sort()).toEqual([0, undefined]);
  });

  it("is found when it waits for a work item that needs its lock", () => {
    const found = inInit(`const work = DECLARE_WORK(() => both(a, b));
      mutex_lock(a); schedule_work(work); flush_work(work); // flush
      mutex_unlock(a);`);
    expect(found).toContain("deadlock flush");
  });

  it("is found when it spins on the only CPU for a lock whose holder slept", () => {
    const machine = load(device("spin_lock(spin); msleep(10); spin_unlock(spin);"), { cpus: 1 });
    const calls = [begin(machine, 0), begin(machine, 0)];
    machine.sleep(50);
    expect(machine.findings.map(({ kind }) => kind)).toEqual(["sleep-in-atomic", "deadlock"]);
    expect(calls.map(({ task }) => task.exited)).toEqual([true, true]);
  });

  it("is hung after 120 seconds, and sets no alarm meanwhile", () => {
    const text = device("wait_for_completion(done); // wait");
    const machine = load(text);
    begin(machine, 0);
    expect(machine.kernel.clock.nextDue).toBe(Infinity);
    machine.sleep(119_000);
    expect(machine.found).toEqual([]);
    machine.sleep(2000);
    expect(marks(machine, text)).toEqual(["hung-task wait"]);
  });

  it("can be asked for at the end of a run", () => {
    const machine = load(device("wait_for_completion(done);"));
    begin(machine, 0);
    expect(reportHungTasks(machine.kernel).map(({ kind }) => kind)).toEqual(["hung-task"]);
  });

  it.each([
    ["a reader that waits for input", "wait_for_completion_interruptible(done);"],
    ["a long sleep", "msleep(500000);"],
    [
      "an idle thread",
      'kthread_run(() => { wait_for_completion(done); return 0; }, null, "idle");',
    ],
  ])("is not %s", (_, body) => {
    const machine = load(device(body));
    begin(machine, 0);
    machine.sleep(200_000);
    reportHungTasks(machine.kernel);
    expect(machine.found).toEqual([]);
  });

  it("is not one that waits for a thread that is still busy", () => {
    const machine = load(
      device("together(() => { for (let i = 0; i < 1e9; i++) cond_resched(); });"),
    );
    begin(machine, 0);
    expect(reportHungTasks(machine.kernel)).toEqual([]);
  });

  it("is not a read in a plain wait_event", () => {
    const machine = load(`const wq = DECLARE_WAIT_QUEUE_HEAD();
      const fops = { read() { wait_event(wq, () => false); return 0; } };
      function init() { return misc_register(misc); }
      const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "d", fops });`);
    const reader = machine.start(programs.read("/dev/d"));
    machine.sleep(200_000);
    expect([reader.task.exited, machine.found]).toEqual([false, []]);
  });

  it("shows with its lock's holder", () => {
    const machine = load(device("mutex_lock(a); wait_for_completion(done); mutex_unlock(a);"));
    const [holder, waiter] = [begin(machine, 0), begin(machine, 0)];
    expect(locksHeldBy(holder.task)).toMatchObject([{ name: "a", type: "mutex", at: "test.ts:7" }]);
    expect(heldLocks(machine.kernel)).toMatchObject([
      { name: "a", holders: [{ pid: holder.task.pid }], waiters: [{ pid: waiter.task.pid }] },
    ]);
  });
});
