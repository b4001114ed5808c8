import { describe, expect, it } from "vitest";
import { Machine } from "../../support/machine.ts";
import { load, SEEDS } from "./scenario.ts";

/** The values that `show` was given while `body` ran in init. */
function shown(body: string, top = "", options = {}) {
  const machine = load(
    `${top}; function show(...values) { pr_info("= %s\\n", values.map(String).join(" ")); }
    function init() { ${body}; return 0; }`,
    options,
  );
  expect(machine.findings.map(({ message }) => message)).toEqual([]);
  return machine.dmesg
    .filter((line) => line.startsWith("= "))
    .map((line) => line.slice(2))
    .join(", ");
}

describe("atomics", () => {
  it("start from ATOMIC_INIT, as a variable or as an initialiser", () => {
    const top = `const alone = ATOMIC_INIT(3); const whole = variable(atomic_t, ATOMIC_INIT(4));
      const dev = variable(struct({ n: atomic64_t }), { n: ATOMIC64_INIT(5) })`;
    expect(shown("show(atomic_read(alone), atomic_read(whole), atomic64_read(dev.n))", top)).toBe(
      "3 4 5",
    );
  });

  it("keep all the bits of a long", () => {
    const body = `const v = ATOMIC_LONG_INIT(2 ** 40); atomic_long_or(2 ** 33 + 1, v); atomic_long_andnot(2 ** 40, v);
      show(atomic_long_dec_return(v))`;
    expect(shown(body)).toBe(String(2 ** 33));
  });

  it("update the expected value when try_cmpxchg fails", () => {
    const body = `const v = ATOMIC_INIT(5); let old = 1; const cell = variable(int, 0);
      show(atomic_try_cmpxchg(v, old, 9), old); show(atomic_try_cmpxchg(v, old, 9), atomic_read(v));
      show(atomic_try_cmpxchg(v, cell, 1), cell.value); show(try_cmpxchg(n, old, 3), old, try_cmpxchg(n, old, 3), n)`;
    expect(shown(body, "let n = 2")).toBe("false 5, true 9, false 9, false 2 true 3");
  });

  it("take the lock only for the last reference", () => {
    const body = `for (let i = 0; i < 2; i++) show(atomic_dec_and_lock(users, lock), spin_is_locked(lock));
      spin_unlock(lock)`;
    expect(shown(body, "const users = ATOMIC_INIT(2); const lock = DEFINE_SPINLOCK()")).toBe(
      "0 false, 1 true",
    );
  });

  it("exchange variables, fields and what pointers lead to", () => {
    const top = `let n = 1; const plain = { n: 1 }; const word = variable(u32, -1);
      const s = struct({ n: u64, next: ptr() }); const p = variable(s)`;
    const body = `show(xchg(n, 2), n, cmpxchg(plain.n, 0, 5), cmpxchg(plain.n, 1, 5), plain.n);
      show(cmpxchg(word, -1, 7), READ_ONCE(word), cmpxchg(p.n, 0, 8), xchg(address_of(p, "n"), 9n), p.n);
      show(cmpxchg(p.next, null, word), cmpxchg(p.next, word.add(0), null) === word, p.next)`;
    expect(shown(body, top)).toBe("1 2 1 1 5, 4294967295 7 0 8 9, null true null");
  });
});

describe("locks", () => {
  it("have Linux's sizes", () => {
    const types =
      "[mutex, spinlock_t, rwlock_t, seqlock_t, semaphore, rw_semaphore, rcu_head, struct({ a: spinlock_t, n: int })]";
    expect(shown(`show(...${types}.map(sizeof))`)).toBe("32 4 8 8 24 40 16 8");
  });

  it("are separate when copied from one initialiser", () => {
    const top = `const s = struct({ m: mutex, s: spinlock_t, sem: semaphore });
      const fresh = { m: __MUTEX_INITIALIZER(), s: __SPIN_LOCK_UNLOCKED(), sem: __SEMAPHORE_INITIALIZER(1) };
      const x = variable(s, fresh); const y = variable(s, fresh)`;
    const body = `using _m = guard(mutex, x.m); using _s = guard(spinlock, x.s); down_trylock(x.sem);
      show(mutex_is_locked(y.m), spin_is_locked(y.s), down_trylock(y.sem), down_trylock(y.sem))`;
    expect(shown(body, top)).toBe("false false 0 1");
  });

  it("set the context that their form says", () => {
    const body = `const state = () => show(preempt_count().toString(16), irqs_disabled(), in_interrupt(), in_task());
      spin_lock(lock); state(); spin_unlock(lock); spin_lock_bh(lock); state(); spin_unlock_bh(lock);
      const outer = local_irq_save(); spin_unlock_irqrestore(lock, spin_lock_irqsave(lock)); state();
      local_irq_restore(outer); state()`;
    expect(shown(body, "const lock = DEFINE_SPINLOCK()")).toBe(
      "1 false false true, 201 false true true, 0 true false true, 0 false false true",
    );
  });

  it("are released by a guard on every path", () => {
    const top = `const m = DEFINE_MUTEX(); const s = DEFINE_SPINLOCK();
      function early() { using _ = guard(mutex)(m); using _s = guard("spinlock_irqsave", s); return irqs_disabled(); }`;
    const body = `show(early(), mutex_is_locked(m), irqs_disabled());
      show(scoped_guard(mutex, m, () => { using again = guard("mutex_try", m); return again; }), mutex_is_locked(m))`;
    expect(shown(body, top)).toBe("true false false, null false");
  });

  it("keep the sleep state of a task that spins before it schedules", () => {
    const body = `together(() => { spin_lock(lock); while (!spin_is_contended(lock)) cpu_relax(); spin_unlock(lock); },
      () => { while (!spin_is_locked(lock)) cpu_relax();
        set_current_state(TASK_INTERRUPTIBLE); spin_lock(lock); spin_unlock(lock); show(schedule_timeout(10)); })`;
    expect(shown(body, "const lock = DEFINE_SPINLOCK()")).toBe("0");
  });

  it("hold a timer off with softirqs, and let it in afterwards", () => {
    const top = "let fired = false; const timer = DEFINE_TIMER(() => WRITE_ONCE(fired, true))";
    const body = `local_bh_disable(); mod_timer(timer, jiffies + 1); mdelay(20); show(READ_ONCE(fired));
      local_bh_enable(); mdelay(1); show(READ_ONCE(fired)); del_timer_sync(timer)`;
    for (const seed of SEEDS) expect(shown(body, top, { cpus: 1, seed })).toBe("false, true");
  });

  it("show in a trace", () => {
    const machine = new Machine();
    const events = [];
    machine.kernel.traced.subscribe(
      (event) => event.type.startsWith("lock-") && events.push(`${event.type} ${event.name}`),
    );
    machine.load(`const pad = variable(struct({ n: int, lock: mutex }));
      function init() { mutex_init(pad.lock); mutex_lock(pad.lock); mutex_unlock(pad.lock); return 0; }`);
    expect(events).toEqual(["lock-acquire pad.lock", "lock-release pad.lock"]);
  });
});

it("a grace period waits for earlier readers, and not for later ones", () => {
  const top = `const domain = DEFINE_SRCU();
    const reader = (name, start, length) => () => { msleep(start); using _ = guard("srcu", domain); msleep(length); show(name); }`;
  const body = `together(reader("earlier", 0, 100), reader("later", 50, 200),
    () => { msleep(20); synchronize_srcu(domain); show("updater"); })`;
  expect(shown(body, top)).toBe("earlier, updater, later");
});

it("each CPU has its own copy of per-CPU data", () => {
  const body = `const stats = alloc_percpu(struct({ a: int, sent: u64 })); const n = DEFINE_PER_CPU(int, 5);
    const cpu = get_cpu(); this_cpu_add(stats.sent, 3); this_cpu_dec(n); put_cpu();
    show(per_cpu_ptr(stats, cpu).sent, per_cpu_ptr(stats, 1 - cpu).sent, per_cpu(n, cpu).value, per_cpu(n, 1 - cpu).value);
    free_percpu(stats)`;
  expect(shown(body)).toBe("3 0 4 5");
});
