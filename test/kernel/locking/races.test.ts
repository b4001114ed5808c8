import { describe, expect, it } from "vitest";
import { MAX_RESTING_SLOTS, slots } from "../../../src/kernel/races/timeline.ts";
import { findingsOf, load, marks, SEEDS } from "./scenario.ts";

function messages(text: string, options = {}) {
  return load(text, options).findings.map(({ message }) => message);
}

describe("a data race", () => {
  const counter = `let n = 0;
    function count() { for (let i = 0; i < 1000; i++) n++; }
    function init() { together(count, count); pr_info("%d\\n", n); return 0; }`;

  it("really loses updates, the same ones for the same seed", () => {
    const total = (seed) => Number(load(counter, { seed, races: false }).dmesg.at(-1));
    const totals = SEEDS.map(total);
    expect(Math.max(...totals)).toBeLessThan(2000);
    expect(new Set(totals).size).toBeGreaterThan(1);
    expect(SEEDS.map(total)).toEqual(totals);
  });

  it("is reported once, and only when the detector is on", () => {
    expect(load(counter).found).toEqual(["data-race:2"]);
    expect(load(counter, { races: false }).found).toEqual([]);
  });

  it("needs no lucky timing, and names the variable, both lines and both tasks", () => {
    const text = `let level = 0;
      function early() { level = 1; } // first
      function late() { msleep(500); return level; } // second
      function init() { together(early, late); return 0; }`;
    const machine = load(text);
    expect(marks(machine, text)).toEqual(["data-race second first"]);
    expect(machine.findings[0].message).toMatch(
      /^level was read by t1\/\d+ and written by t0\/\d+/,
    );
  });

  it("blames the side that took no lock", () => {
    expect(
      findingsOf(`const lock = DEFINE_MUTEX(); let n = 0;
      function careless() { n = 1; } // careless
      function careful() { msleep(5); mutex_lock(lock); n = 2; mutex_unlock(lock); } // careful
      function init() { together(careless, careful); return 0; }`),
    ).toEqual(["data-race careless careful"]);
  });

  it.each([
    ["stats.sent", "const stats = { sent: 0 };", "stats.sent++"],
    ["queue", "const queue = [];", "queue.push(1)"],
    ["slots[1]", "const slots = [0, 0];", "slots[1] = 2"],
    ["hits", "const hits = variable(u32);", "hits.value++"],
    ["dev.b", "const s = struct({ a: u32, b: u32 }); const dev = variable(s);", "dev.b++"],
    [
      "b in a struct s",
      "const s = struct({ a: u32, b: u32 }); const dev = cast(s, kzalloc(8, GFP_KERNEL));",
      "dev.b++",
    ],
    [
      'byte 0 of the 256-byte variable "buf"',
      "const buf = variable(array(u8, 256));",
      "memset(buf, 1, 256)",
    ],
  ])("is found on %s", (name, declaration, statement) => {
    const found = messages(`${declaration}
      function work() { ${statement}; }
      function init() { together(work, work); return 0; }`);
    expect(found.map((message) => message.split(" was ")[0])).toEqual([name]);
  });

  it.each([
    ["two different locks", "spin_lock(locks[id]); n++; spin_unlock(locks[id]);"],
    ["a read lock", "read_lock(rw); n++; read_unlock(rw);"],
    ["preemption off, with two CPUs", "preempt_disable(); n++; preempt_enable();"],
    ["interrupts off, with two CPUs", "local_irq_disable(); n++; local_irq_enable();"],
    ["an RCU read section", "rcu_read_lock(); n++; rcu_read_unlock();"],
    ["an unrelated counter", "atomic_inc(calls); n++; atomic_inc(calls);"],
  ])("is not hidden by %s", (_, body) => {
    const text = `const locks = [DEFINE_SPINLOCK(), DEFINE_SPINLOCK()]; const rw = DEFINE_RWLOCK();
      const calls = ATOMIC_INIT(0); let n = 0;
      function work(id) { msleep(id * 10); ${body} } // here
      function init() { together(() => work(0), () => work(1)); return 0; }`;
    expect(findingsOf(text)).toEqual(["data-race here"]);
  });

  it.each([
    ["after it has published its earlier turns", "complete(go);", "wait_for_completion(go);"],
    ["as its first write to a byte that it has only read", "", "", "b[i]"],
  ])("is found on a loop over bytes %s", (_, publish, follow, first = "b[i] = 1") => {
    const text = `const b = variable(array(u8, 16)), go = DECLARE_COMPLETION();
      function loop() {
        for (let turn = 0; turn < 3; turn++) for (let i = 0; i < 16; i++) ${first};
        ${publish}
        b[5] = 2; } // write
      function reader() { ${follow} msleep(5); return b[5]; } // read
      function init() { together(loop, reader); return 0; }`;
    expect(findingsOf(text)).toEqual(["data-race read write"]);
  });

  it("is found between a plain read and a marked write", () => {
    expect(
      findingsOf(`let stop = false;
      function writer() { WRITE_ONCE(stop, true); } // write
      function reader() { return stop; } // read
      function init() { together(writer, reader); return 0; }`),
    ).toEqual(["data-race read write"]);
  });

  it("is found on data that is written after its flag", () => {
    expect(
      findingsOf(`let ready = false; let data = 0;
      function writer() { smp_store_release(ready, true);
        data = 1; } // write
      function reader() { msleep(5); if (smp_load_acquire(ready)) return data; } // read
      function init() { together(writer, reader); return 0; }`),
    ).toEqual(["data-race read write"]);
  });

  it("is found between a use and a free that only happened to come later", () => {
    expect(
      findingsOf(`let p;
      function user() { return p[0]; } // use
      function freer() { msleep(5); kfree(p); } // free
      function init() { p = kzalloc(8, GFP_KERNEL); together(user, freer); return 0; }`),
    ).toEqual(["data-race free use"]);
  });

  it("is found on an unaligned 64-bit field even when both sides are marked", () => {
    const text = (packed) => `const s = struct({ tag: u8, wide: u64 }, { packed: ${packed} });
      const v = variable(s);
      function init() { together(() => WRITE_ONCE(v.wide, 1n), () => READ_ONCE(v.wide)); return 0; }`;
    expect(messages(text(true))).toEqual([expect.stringMatching(/^v\.wide .* can tear$/)]);
    expect(messages(text(false))).toEqual([]);
  });

  it("is found between a task with preemption off and a timer, on one CPU", () => {
    expect(
      findingsOf(
        `let n = 0;
      const timer = DEFINE_TIMER(() => { n++; }); // timer
      function init() { mod_timer(timer, jiffies + 1);
        preempt_disable(); n++; preempt_enable(); // task
        msleep(20); del_timer_sync(timer); return 0; }`,
        { cpus: 1 },
      ),
    ).toEqual(["data-race timer task"]);
  });
});

const ring = (load, store, before, after) => `
  const slots = variable(array(u8, 4)); let head = 0; let tail = 0; let sum = 0;
  function producer() {
    for (let i = 1; i <= 40; i++) {
      while (head - ${load}(tail) === 4) cond_resched();
      slots[head % 4] = i; ${before}; ${store}(head, head + 1);
    }
  }
  function consumer() {
    for (let i = 1; i <= 40; i++) {
      while (${load}(head) === tail) cond_resched();
      ${after}; sum += slots[tail % 4]; ${before}; ${store}(tail, tail + 1);
    }
  }
  function init() { together(producer, consumer); pr_info("%d\\n", sum === 820); return 0; }`;

const guardedBy = (declaration, lock, unlock) => `${declaration}; let n = 0;
  function work() { for (let i = 0; i < 30; i++) { ${lock}; n++; ${unlock}; } }
  function init() { together(work, work, work); pr_info("%d\\n", n === 90); return 0; }`;

/** Each logs 1 last if it worked. */
const CORRECT = {
  "a ring with acquire and release": ring("smp_load_acquire", "smp_store_release", "", ""),
  "a ring with READ_ONCE and barriers": ring("READ_ONCE", "WRITE_ONCE", "smp_wmb()", "smp_rmb()"),
  "a kfifo with one reader and one writer": `const fifo = DEFINE_KFIFO(u8, 8); let sum = 0;
    function writer() { for (let i = 1; i <= 40; i++) while (!kfifo_put(fifo, i)) cond_resched(); }
    function reader() { const got = variable(u8);
      for (let i = 0; i < 40; i++) { while (!kfifo_get(fifo, got)) cond_resched(); sum += got.value; } }
    function init() { together(writer, reader); pr_info("%d\\n", sum === 820); return 0; }`,
  "an atomic flag": guardedBy(
    "const busy = ATOMIC_INIT(0)",
    "while (atomic_cmpxchg(busy, 0, 1)) cpu_relax()",
    "atomic_set_release(busy, 0)",
  ),
  "xchg on a variable": guardedBy(
    "let busy = 0",
    "while (xchg(busy, 1)) cpu_relax()",
    "smp_store_release(busy, 0)",
  ),
  "a bit lock": guardedBy(
    "const bits = variable(ulong)",
    "while (test_and_set_bit_lock(0, bits)) cpu_relax()",
    "clear_bit_unlock(0, bits)",
  ),
  "a semaphore": guardedBy("const sem = DEFINE_SEMAPHORE(1)", "down(sem)", "up(sem)"),
  "a trylock": guardedBy(
    "const lock = DEFINE_MUTEX()",
    "while (!mutex_trylock(lock)) cond_resched()",
    "mutex_unlock(lock)",
  ),
  "a plain flag in a wait_event": `const wq = DECLARE_WAIT_QUEUE_HEAD(); let ready = false; let data = 0;
    function waiter() { wait_event(wq, () => ready); pr_info("%d\\n", data); }
    function waker() { data = 1; ready = true; cond_resched(); wake_up(wq); }
    function init() { together(waiter, waker); return 0; }`,
  data_race: `let hint = 0;
    function init() { together(() => { hint = 1; }, () => data_race(hint + 1)); pr_info("%d\\n", hint); return 0; }`,
  "neighbouring bytes": `const b = variable(array(u8, 2));
    function init() { together(() => b[0]++, () => b[1]++); pr_info("%d\\n", b[0] & b[1]); return 0; }`,
  "the last user of a counted object": `const s = struct({ users: atomic_t, a: int, b: int }); let p;
    function put() { if (atomic_dec_and_test(p.users)) { pr_info("%d\\n", p.a & p.b); kfree(p); } }
    function init() { p = cast(s, kzalloc(sizeof(s), GFP_KERNEL)); atomic_set(p.users, 2);
      together(() => { p.a = 1; put(); }, () => { p.b = 1; put(); }); return 0; }`,
  "an RCU pointer": `const s = struct({ a: int, b: int, rcu: rcu_head }); let now = null; let ok = true;
    function retire(head) { const old = container_of(head, s, "rcu"); old.a = -1; kfree(old); }
    function updater() { for (let i = 0; i < 21; i++) {
      const fresh = cast(s, kmalloc(sizeof(s), GFP_KERNEL)); fresh.a = i; fresh.b = i;
      const old = rcu_replace_pointer(now, fresh, true);
      if (i % 3 === 0) { synchronize_rcu(); kfree(old); }
      else if (i % 3 === 1) kfree_rcu(old, "rcu");
      else { call_rcu(old.rcu, retire); rcu_barrier(); } } }
    function reader() { for (let i = 0; i < 60; i++) { const preempt = i % 2;
      preempt ? preempt_disable() : rcu_read_lock();
      const p = rcu_dereference(now); if (p && p.a !== p.b) ok = false;
      preempt ? preempt_enable() : rcu_read_unlock(); } }
    function init() { together(updater, reader, reader); pr_info("%d\\n", ok); return 0; }`,
  ...Object.fromEntries(
    [
      ["list", "LIST_HEAD", "list_head", "list_add_rcu"],
      ["hlist", "HLIST_HEAD", "hlist_node", "hlist_add_head_rcu"],
    ].map(([list, head, node, add]) => [
      `an RCU ${list}`,
      `const s = struct({ node: ${node}, n: int }); const all = ${head}(); let ok = true;
      function make() { const e = cast(s, kmalloc(sizeof(s), GFP_KERNEL)); e.n = 7; return e; }
      function updater() { for (let i = 0; i < 15; i++) {
        const [a, b, c] = [make(), make(), make()]; ${add}(a.node, all); ${add}(b.node, all);
        ${list}_replace_rcu(a.node, c.node); ${list}_del_rcu(b.node); synchronize_rcu(); kfree(a); kfree(b); } }
      function reader() { for (let i = 0; i < 30; i++) { using _ = guard(rcu);
        for (const e of ${list}_for_each_entry_rcu(all, s, "node")) if (e.n !== 7) ok = false; } }
      function init() { together(updater, reader, reader); pr_info("%d\\n", ok); return 0; }`,
    ]),
  ),
  "SRCU with readers that sleep": `const domain = DEFINE_SRCU(); let now = null; let ok = true;
    function updater() { for (let i = 0; i < 10; i++) { const old = rcu_replace_pointer(now, kzalloc(4, GFP_KERNEL), true);
      synchronize_srcu(domain); kfree(old); usleep_range(50, 50); } }
    function reader() { for (let i = 0; i < 10; i++) { const index = srcu_read_lock(domain);
      const p = srcu_dereference(now, domain); usleep_range(90, 90); if (p && p[0]) ok = false; srcu_read_unlock(domain, index); } }
    function init() { together(updater, reader, reader); pr_info("%d\\n", ok); return 0; }`,
  "a seqlock": `const lock = DEFINE_SEQLOCK(); const text = variable(array(u8, 64)); let n = 0; let ok = true;
    function writer() { for (let i = 0; i < 30; i++) { write_seqlock(lock); memset(text, ++n, 64); write_sequnlock(lock); } }
    function reader() { const copy = variable(array(u8, 64)); for (let i = 0; i < 30; i++) { let start, seen;
      do { start = read_seqbegin(lock); seen = n; memcpy(copy, text, 64); } while (read_seqretry(lock, start));
      if (copy[63] !== seen) ok = false; } }
    function init() { together(writer, writer, reader); pr_info("%d\\n", ok); return 0; }`,
  "per-CPU data": `const hits = DEFINE_PER_CPU(int); const plain = [0, 0];
    function work() { for (let i = 0; i < 30; i++) {
      preempt_disable(); this_cpu_ptr(hits).value++; preempt_enable();
      plain[get_cpu()]++; put_cpu(); this_cpu_inc(hits); } }
    function init() { together(work, work, work); let sum = 0;
      for (const cpu of for_each_possible_cpu()) sum += per_cpu(hits, cpu).value + plain[cpu];
      pr_info("%d\\n", sum === 270); return 0; }`,
};

describe("correct code gets no report", () => {
  it.each(Object.entries(CORRECT))("%s", (_, text) => {
    for (const seed of SEEDS) {
      const machine = load(text, { seed });
      expect(machine.findings.map(({ message }) => message)).toEqual([]);
      expect(machine.dmesg.at(-1)).toBe("1");
    }
  });

  it("data shared with an interrupt under local_irq_disable, but only on one CPU", () => {
    const text = `let n = 0; let ticks = 0; const timer = variable(hrtimer);
      function init() { hrtimer_init(timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
        timer.function = () => { n++; ticks++; hrtimer_forward_now(timer, 20000); return HRTIMER_RESTART; };
        hrtimer_start(timer, 1000, HRTIMER_MODE_REL);
        for (let i = 0; i < 50; i++) { local_irq_disable(); const old = n; udelay(5); n = old + 1; local_irq_enable(); }
        hrtimer_cancel(timer); pr_info("%d\\n", ticks > 2 && n === ticks + 50); return 0; }`;
    const machine = load(text, { cpus: 1 });
    expect([machine.found, machine.dmesg.at(-1)]).toEqual([[], "1"]);
    expect(load(text).findings[0].kind).toBe("data-race");
  });
});

it("keeps clocks short while tasks and interrupts come and go", () => {
  const machine = load(`let ticks = 0; const hits = ATOMIC_INIT(0);
    const timer = DEFINE_TIMER(() => { if (++ticks < 500) mod_timer(timer, jiffies + 1); });
    function init() { mod_timer(timer, jiffies + 1);
      for (let i = 0; i < 300; i++) { kthread_run(() => { atomic_inc(hits); return 0; }, null, "brief"); msleep(8); }
      del_timer_sync(timer); return 0; }`);
  expect(machine.found).toEqual([]);
  expect(machine.kernel.enter(() => slots().count)).toBeLessThan(MAX_RESTING_SLOTS + 8);
});
