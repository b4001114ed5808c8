import { describe, expect, it } from "vitest";
import { inspectDeferred } from "../../../src/kernel/timers/inspect.ts";
import { lineOf, Machine } from "../../support/machine.ts";

const SEEDS = [1, 2, 3, 4, 5, 6];

function loaded(text, options = {}) {
  const machine = new Machine(options);
  machine.load(text);
  return machine;
}

const KINDS = [
  {
    type: "timer_list",
    setUp: "timer_setup(it, run, 0)",
    arm: "mod_timer(it, jiffies + 1)",
    stop: "del_timer_sync(it)",
  },
  {
    type: "hrtimer",
    setUp: "hrtimer_setup(it, run, CLOCK_MONOTONIC, HRTIMER_MODE_REL)",
    arm: "hrtimer_start(it, ms_to_ktime(4), HRTIMER_MODE_REL)",
    stop: "hrtimer_cancel(it)",
  },
  {
    type: "tasklet_struct",
    setUp: "tasklet_setup(it, run)",
    arm: "tasklet_schedule(it)",
    stop: "tasklet_kill(it)",
  },
  {
    type: "work_struct",
    setUp: "INIT_WORK(it, run)",
    arm: "schedule_work(it)",
    stop: "cancel_work_sync(it)",
  },
  {
    type: "delayed_work",
    setUp: "INIT_DELAYED_WORK(it, run)",
    arm: "schedule_delayed_work(it, 1)",
    stop: "cancel_delayed_work_sync(it)",
  },
];

describe.each(KINDS)("a $type", ({ type, setUp, arm, stop }) => {
  const module = ({ run = "", init = "", exit = "" }) => `
    let it, runs = 0;
    function run() {
      runs++;
      ${run} // run
      return 0;
    }
    function init() {
      it = cast(${type}, kzalloc(sizeof(${type}), GFP_KERNEL));
      ${setUp}; // set up
      ${init} // init
      return 0;
    }
    function exit() { ${exit} }`;
  // With one CPU and interrupts off, nothing can run until the mistake has been made.
  const whilePending = (mistake) =>
    module({ init: `local_irq_disable(); ${arm}; ${mistake}; local_irq_enable();` });

  it("that arms itself can be stopped, with no race and no report", () => {
    for (const seed of SEEDS) {
      const init = `${arm}; msleep(20); ${stop}; const seen = runs; msleep(20); pr_info("%d %d\\n", seen > 1, runs - seen);`;
      const machine = loaded(module({ run: arm, init, exit: "kfree(it);" }), { seed, races: true });
      machine.rmmod();
      expect([machine.dmesg, machine.found]).toEqual([["1 0"], []]);
    }
  });

  it("that arms itself is reported at unload, where it was set up, and stops", () => {
    const text = module({ run: arm, init: arm });
    const machine = loaded(text);
    machine.sleep(20);
    machine.rmmod();
    machine.sleep(20);
    expect(machine.found.filter((found) => !found.startsWith("memory-leak"))).toEqual([
      `left-registered:${lineOf(text, "// set up")}`,
    ]);
    expect(machine.kernel.enter(inspectDeferred)).toEqual([]);
  });

  it.each([
    ["freed-while-in-use", "kfree(it)"],
    ["reinitialized-while-active", setUp],
  ])("that is pending gives %s", (kind, mistake) => {
    const text = whilePending(mistake);
    const machine = loaded(text, { cpus: 1 });
    machine.sleep(20);
    expect(machine.found).toEqual([`${kind}:${lineOf(text, "// init")}`]);
  });

  it("may free itself", () => {
    const machine = loaded(module({ run: 'kfree(it); pr_info("freed\\n");', init: arm }));
    machine.sleep(20);
    machine.rmmod();
    expect([machine.dmesg, machine.found]).toEqual([["freed"], []]);
  });

  it.each([
    ["waits-for-itself", stop],
    ["lock-held-on-return", "preempt_disable(); return 0;"],
  ])("gives %s from its function", (kind, run) => {
    const text = module({ run, init: arm });
    const machine = loaded(text);
    machine.sleep(20);
    expect(machine.found).toEqual([`${kind}:${lineOf(text, "// run")}`]);
  });

  it("must be set up before it is armed", () => {
    const text = `const it = variable(${type});\nfunction init() { ${arm}; return 0; }`;
    expect(loaded(text).found).toEqual(["used-before-init:2"]);
  });
});

describe("timers", () => {
  it("fire 3600 times in an hour that costs few ticks", () => {
    const machine = loaded(`
      let rings = 0;
      const timer = DEFINE_TIMER(() => { rings++; mod_timer(timer, jiffies + HZ); });
      function init() { mod_timer(timer, jiffies + HZ); return 0; }
      function exit() { timer_shutdown_sync(timer); pr_info("%d\\n", rings); }`);
    machine.sleep(3_600_001);
    machine.rmmod();
    expect(machine.dmesg).toEqual(["3600"]);
    expect(machine.kernel.scheduler.ticks).toBeLessThan(2e6);
    expect(machine.kernel.run({ skipTo: Infinity })).toBe("idle");
  });

  it("cannot outrun the tick budget, however many there are", () => {
    const { kernel } = loaded(`
      const timers = variable(array(hrtimer, 500));
      function again(timer) { hrtimer_forward_now(timer, 1); return HRTIMER_RESTART; }
      function init() {
        for (const timer of timers) {
          hrtimer_setup(timer, again, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
          hrtimer_start(timer, 1000, HRTIMER_MODE_REL);
        }
        return 0;
      }`);
    const before = kernel.scheduler.ticks;
    expect(kernel.run({ ticks: 10_000, skipTo: Infinity })).toBe("budget");
    expect(kernel.scheduler.ticks - before).toBeLessThan(11_000);
  });

  it("report an hrtimer that restarts without moving on", () => {
    const machine = loaded(`const timer = variable(hrtimer);
      function init() {
        hrtimer_setup(timer, () => HRTIMER_RESTART, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
        hrtimer_start(timer, 1000, HRTIMER_MODE_REL);
        return 0;
      }`);
    machine.sleep(1000);
    expect(machine.found).toEqual(["interrupt-storm:3"]);
  });

  it("read the same date in every boot", () => {
    const machine = loaded(`function init() {
      const date = variable(tm), now = variable(timespec64);
      ssleep(1);
      ktime_get_real_ts64(now);
      time64_to_tm(now.tv_sec + 86400n * 59n, 3600, date);
      pr_info("%ld-%d-%d %d:%d:%d day %d\\n", date.tm_year + 1900, date.tm_mon + 1, date.tm_mday, date.tm_hour, date.tm_min, date.tm_sec, date.tm_yday);
      return 0;
    }`);
    expect(machine.dmesg).toEqual(["2025-3-1 1:0:1 day 59"]);
  });
});

describe.each(SEEDS)("under seed %i", (seed) => {
  it("a tasklet runs inside local_bh_enable", () => {
    const machine = loaded(
      `const tasklet = DECLARE_TASKLET(() => pr_info("tasklet\\n"));
      function init() {
        local_bh_disable(); tasklet_schedule(tasklet); pr_info("off\\n"); local_bh_enable();
        pr_info("on\\n");
        return 0;
      }`,
      { seed },
    );
    expect(machine.dmesg).toEqual(["off", "tasklet", "on"]);
  });

  it("a workqueue keeps to max_active, and an item never overlaps itself", () => {
    const machine = loaded(
      `const items = variable(array(work_struct, 6));
      let inside = 0, most = 0, runs = 0;
      const lock = DEFINE_MUTEX();
      function count(step) { mutex_lock(lock); inside += step; most = Math.max(most, inside); mutex_unlock(lock); }
      function run() { count(1); msleep(10); count(-1); }
      const again = DECLARE_WORK(() => { if (++runs < 4) schedule_work(again); run(); });
      function init() {
        const queue = alloc_workqueue("q", WQ_UNBOUND, 2);
        for (const item of items) { INIT_WORK(item, run); queue_work(queue, item); }
        destroy_workqueue(queue);
        pr_info("%d\\n", most);
        most = 0;
        schedule_work(again);
        while (flush_work(again));
        pr_info("%d %d\\n", most, runs);
        return 0;
      }`,
      { seed, races: true },
    );
    expect([machine.dmesg, machine.found]).toEqual([["2", "1 4"], []]);
  });

  it("work that one task queues starts in order", () => {
    const machine = loaded(
      `const items = variable(array(work_struct, 3));
      function init() {
        for (let i = 0; i < 3; i++) {
          INIT_WORK(items[i], () => pr_info("%d\\n", i));
          schedule_work(items[i]);
        }
        flush_workqueue(system_wq);
        return 0;
      }`,
      { seed },
    );
    expect(machine.dmesg).toEqual(["0", "1", "2"]);
  });
});

it("reports delayed work that outlives its workqueue", () => {
  const machine = loaded(`const later = DECLARE_DELAYED_WORK(() => {});
    function init() {
      const queue = create_singlethread_workqueue("q");
      queue_delayed_work(queue, later, HZ);
      destroy_workqueue(queue);
      return 0;
    }`);
  machine.sleep(2000);
  expect(machine.found).toEqual(["stale-workqueue:5"]);
});

it("reports a race between two work items, though one ran after the other", () => {
  const machine = loaded(
    `let n = 0;
    const first = DECLARE_WORK(() => { n++; }), second = DECLARE_WORK(() => { n++; });
    function init() { schedule_work(first); schedule_work(second); return 0; }`,
    { races: true },
  );
  expect(machine.found).toEqual(["data-race:2"]);
});

it("reports cancelling work under a lock that it takes, though it was not running", () => {
  const machine = loaded(`const lock = DEFINE_MUTEX();
    const work = DECLARE_WORK(() => { mutex_lock(lock); mutex_unlock(lock); });
    function init() {
      schedule_work(work); flush_work(work);
      mutex_lock(lock); cancel_work_sync(work); mutex_unlock(lock);
      return 0;
    }`);
  expect(machine.found).toEqual(["lock-order:5"]);
});

it("holds back disabled work and tasklets, and runs a soft hrtimer in a softirq", () => {
  const machine = loaded(`
    const work = DECLARE_WORK(() => pr_info("work\\n"));
    const tasklet = DECLARE_TASKLET(() => pr_info("tasklet\\n"));
    const timer = variable(hrtimer);
    function soft() { pr_info("softirq %d\\n", !!in_serving_softirq()); return HRTIMER_NORESTART; }
    function init() {
      disable_work_sync(work);
      tasklet_disable(tasklet);
      tasklet_schedule(tasklet);
      pr_info("queued %d\\n", schedule_work(work));
      hrtimer_setup(timer, soft, CLOCK_MONOTONIC, HRTIMER_MODE_REL_SOFT);
      hrtimer_start(timer, 1000, HRTIMER_MODE_REL_SOFT);
      msleep(10);
      tasklet_enable(tasklet);
      tasklet_kill(tasklet);
      enable_work(work);
      schedule_work(work);
      flush_work(work);
      for (const task of for_each_process()) if (task === current) pr_info("%s %d\\n", task.comm, current_uid().val);
      return 0;
    }`);
  expect(machine.dmesg).toEqual(["queued 0", "softirq 1", "tasklet", "work", "insmod 0"]);
  expect(machine.cat("/proc/softirqs")).toMatch(/ HRTIMER: +1 +0\n/);
  expect(machine.found).toEqual([]);
});
