import { describe, expect, it } from "vitest";
import { EAGAIN, ERESTARTSYS } from "../../../src/kernel/core/errno.ts";
import { inspectTasks } from "../../../src/kernel/sched/inspect.ts";
import { lineOf, Machine } from "../../support/machine.ts";

const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8];

function loaded(text, options = {}) {
  const machine = new Machine(options);
  machine.load(text);
  return machine;
}

const COUNTERS = `
  let n = 0;
  const done = DECLARE_COMPLETION();
  function add() {
    for (let i = 0; i < 1000; i++) n++;
    kthread_complete_and_exit(done, 0);
  }
  function init() {
    for (let i = 0; i < 2; i++) kthread_run(add, null, "add/%d", i);
    for (let i = 0; i < 2; i++) wait_for_completion(done);
    pr_info("%d\\n", n);
    return 0;
  }`;

describe("threads", () => {
  it("lose updates to an unlocked counter, the same ones for the same seed", () => {
    const totals = () => SEEDS.map((seed) => Number(loaded(COUNTERS, { seed }).dmesg.at(-1)));
    const first = totals();
    expect(Math.max(...first)).toBeLessThan(2000);
    expect(new Set(first).size).toBeGreaterThan(1);
    expect(totals()).toEqual(first);
  });

  it("run the same way wherever the budget stops them", () => {
    const outcome = (ticks) => {
      const machine = new Machine();
      const run = machine.kernel.run.bind(machine.kernel);
      machine.kernel.run = (limits) => {
        while (run({ ...limits, ticks }) === "budget");
        return "done";
      };
      machine.load(COUNTERS);
      return [machine.dmesg, machine.kernel.scheduler.ticks, machine.kernel.clock.now];
    };
    expect(outcome(7)).toEqual(outcome(1e9));
  });

  it("reports stopping a thread that has exited", () => {
    const text = `
      let task;
      function init() { task = kthread_run(() => 0, null, "brief"); return 0; }
      function exit() {
        kthread_stop(task);
      }`;
    const machine = loaded(text);
    machine.rmmod();
    expect(machine.found).toEqual([`stale-task:${lineOf(text, "kthread_stop")}`]);
  });

  it.each([
    "msleep(10)",
    "schedule()",
    "{ const wait = DEFINE_WAIT(); prepare_to_wait(queue, wait, TASK_IDLE); schedule(); finish_wait(queue, wait); }",
  ])("reports and ends one left looping on %s", (pause) => {
    const text = `
      const queue = DECLARE_WAIT_QUEUE_HEAD();
      function loop() { while (!kthread_should_stop()) ${pause}; return 0; }
      function init() { kthread_run(loop, null, "left"); return 0; }`;
    const machine = loaded(text);
    machine.rmmod();
    expect(machine.found).toEqual([`left-registered:${lineOf(text, "kthread_run")}`]);
    expect(machine.kernel.scheduler.tasks.size).toBe(0);
  });

  it.each(SEEDS)("lets one on its last lines leave before the module goes (seed %i)", (seed) => {
    const machine = loaded(
      `const go = DECLARE_COMPLETION(), done = DECLARE_COMPLETION();
      let spins = 0;
      function last() { wait_for_completion(go); complete(done); while (spins < 50) spins++; return 0; }
      function init() { kthread_run(last, null, "last"); return 0; }
      function exit() { complete(go); wait_for_completion(done); }`,
      { seed },
    );
    machine.rmmod();
    expect(machine.found).toEqual([]);
  });

  it.each(SEEDS)("parks, binds and takes allowed signals (seed %i)", (seed) => {
    const machine = loaded(
      `let turns = 0;
      function loop() {
        allow_signal(SIGUSR1);
        while (!signal_pending(current)) {
          if (kthread_should_park()) kthread_parkme();
          turns++;
          schedule_timeout_interruptible(1);
        }
        return raw_smp_processor_id();
      }
      function init() {
        const task = get_task_struct(kthread_run_on_cpu(loop, null, 1, "loop/%u"));
        msleep(10);
        kthread_park(task);
        const before = turns;
        send_sig(SIGTERM, task, 1);
        msleep(100);
        pr_info("%d turns parked, pending %d\\n", turns - before, signal_pending(task));
        kthread_unpark(task);
        send_sig(SIGUSR1, task, 1);
        msleep(10);
        pr_info("dead %d, cpu %d\\n", task.__state === TASK_DEAD, kthread_stop_put(task));
        return 0;
      }`,
      { seed, races: true },
    );
    expect(machine.dmesg).toEqual(["0 turns parked, pending 0", "dead 1, cpu 1"]);
    expect(machine.found).toEqual([]);
  });

  it("cannot be created past the limit on tasks", () => {
    const machine = loaded(`
      function init() {
        for (let made = 0; ; made++) {
          const task = kthread_create(() => 0, null, "many");
          if (IS_ERR(task)) { pr_info("%d %d\\n", made, PTR_ERR(task)); return 0; }
        }
      }`);
    expect(machine.dmesg).toEqual([`32767 ${-EAGAIN}`]);
  });
});

describe("waiting", () => {
  it("gives Linux's results from timed waits", () => {
    const machine = loaded(`
      const queue = DECLARE_WAIT_QUEUE_HEAD(), lock = DEFINE_SPINLOCK();
      let ready = false;
      const timer = DEFINE_TIMER(() => { ready = true; wake_up(queue); });
      function init() {
        pr_info("%ld %ld\\n", wait_event_timeout(queue, () => true, 9), wait_event_timeout(queue, () => true, 0));
        pr_info("%ld %d\\n", wait_event_timeout(queue, () => false, 9), wait_event_hrtimeout(queue, () => false, 500));
        mod_timer(timer, jiffies + 10);
        pr_info("%ld\\n", wait_event_interruptible_timeout(queue, () => ready, 25));
        ready = false;
        mod_timer(timer, jiffies + 5);
        spin_lock_irq(lock);
        pr_info("%ld held %d\\n", wait_event_lock_irq_timeout(queue, () => ready, lock, 25), spin_is_locked(lock));
        spin_unlock_irq(lock);
        return 0;
      }`);
    expect(machine.dmesg).toEqual(["9 1", "0 -62", "15", "20 held 1"]);
    expect(machine.found).toEqual([]);
  });

  it("sleeps on a bit and on a variable", () => {
    const machine = loaded(`
      const flags = variable(ulong, 1 << 9), users = variable(int, 1);
      const first = DEFINE_TIMER(() => { clear_bit(9, flags); wake_up_bit(flags, 9); });
      const second = DEFINE_TIMER(() => { users.value = 0; wake_up_var(users); });
      function init() {
        const start = jiffies;
        mod_timer(first, start + 3);
        mod_timer(second, start + 7);
        pr_info("%d %ld\\n", wait_on_bit(flags, 9, TASK_KILLABLE), jiffies - start);
        wait_var_event(users, () => users.value === 0);
        const name = variable(array(char, TASK_COMM_LEN));
        pr_info("%ld %s %c\\n", jiffies - start, get_task_comm(name, current), task_state_to_char(current));
        return 0;
      }`);
    expect(machine.dmesg).toEqual(["0 3", "7 insmod R"]);
  });

  it("ends a killable wait at a signal", () => {
    const machine = loaded(`
      const queue = DECLARE_WAIT_QUEUE_HEAD();
      function init() {
        send_sig(SIGTERM, current, 0);
        pr_info("%d\\n", wait_event_killable(queue, () => false));
        return 0;
      }`);
    expect(machine.dmesg).toEqual([`${-ERESTARTSYS}`]);
  });

  it("shows where a sleeper waits, and for what", () => {
    const text = `
      const queue = DECLARE_WAIT_QUEUE_HEAD();
      function nap() {
        wait_event_interruptible(queue, () => kthread_should_stop());
        return 0;
      }
      function init() { kthread_run(nap, null, "napper"); return 0; }`;
    expect(loaded(text).kernel.enter(inspectTasks)).toMatchObject([
      {
        comm: "napper",
        state: "S",
        waitingFor: 'wait queue "queue"',
        at: `test.ts:${lineOf(text, "wait_event")}`,
      },
    ]);
  });

  it.each([
    ["used-before-init", "wake_up(variable(wait_queue_head_t));"],
    ["bad-argument", "wait_event(queue, false);"],
    [
      "reinitialized-while-active",
      "add_wait_queue(queue, entry); init_waitqueue_head(queue); remove_wait_queue(queue, entry);",
    ],
  ])("reports %s", (kind, mistake) => {
    const text = `
      const queue = DECLARE_WAIT_QUEUE_HEAD();
      function init() {
        const entry = DECLARE_WAITQUEUE(current);
        ${mistake} // here
        return 0;
      }`;
    expect(loaded(text).found).toEqual([`${kind}:${lineOf(text, "// here")}`]);
  });

  it("reports a return that skips finish_wait", () => {
    const text = `
      const queue = DECLARE_WAIT_QUEUE_HEAD();
      function init() {
        const wait = DEFINE_WAIT();
        prepare_to_wait(queue, wait, TASK_INTERRUPTIBLE);
        return 0;
      }`;
    expect(loaded(text).found).toEqual([`freed-while-in-use:${lineOf(text, "return 0")}`]);
  });
});

describe("busy waits", () => {
  const withRealLimit = { lockupTicks: 300_000_000 };

  it.each([";", "cpu_relax();", "schedule();", "cond_resched();", "udelay(5);"])(
    "get through two seconds in few ticks with %s",
    (body) => {
      const machine = loaded(
        `function init() { const end = jiffies + 2 * HZ; while (time_before(jiffies, end)) ${body} return 0; }`,
        withRealLimit,
      );
      expect(machine.found).toEqual([]);
      expect(machine.kernel.clock.now).toBeGreaterThanOrEqual(2e9);
      expect(machine.kernel.scheduler.ticks).toBeLessThan(40e6);
    },
  );

  it.each(["cpu_relax()", "mdelay(10)"])("are a soft lockup if they never end: %s", (body) => {
    const text = `function init() {\n while (true) ${body};\n }`;
    expect(loaded(text, withRealLimit).found).toEqual(["soft-lockup:2"]);
  });

  it("let a periodic timer fire on time", () => {
    const machine = loaded(`
      let rings = 0;
      const timer = DEFINE_TIMER(() => { rings++; mod_timer(timer, timer.expires + 25); });
      function init() {
        mod_timer(timer, jiffies + 25);
        mdelay(1050);
        pr_info("%d %d\\n", del_timer_sync(timer), rings);
        return 0;
      }`);
    expect(machine.dmesg).toEqual(["1 10"]);
  });
});
