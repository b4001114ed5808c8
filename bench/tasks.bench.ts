// What a task switch costs, and whether sleepers, timers and a held CPU scale.
import { bootKernel } from "../src/kernel/boot.ts";
import { type Blocking, running } from "../src/kernel/core/context.ts";
import { DEFAULT_OPTIONS } from "../src/kernel/kernel.ts";
import { inspectDeferred } from "../src/kernel/timers/inspect.ts";
import { Machine } from "../test/support/machine.ts";
import { compare, type Row, tenfold, time } from "./measure.ts";

const SWITCHES = 1_000_000;

function* turns(count: number): Blocking<void> {
  for (let i = 0; i < count; i++) yield;
}

function resumeBareGenerators(): number {
  const pair = [turns(SWITCHES / 2), turns(SWITCHES / 2)];
  return time(() => {
    for (let i = 0; i < SWITCHES; i++) pair[i & 1]?.next();
  });
}

/** Each task yields at once, so every turn is a full pass through the scheduler. */
function switchTasks(tasks: number, holdCpu = false): number {
  const kernel = bootKernel();
  function* holder(): Blocking<void> {
    running.task.preemptCount++;
    while (kernel.scheduler.tasks.size > 1) yield;
    running.task.preemptCount--;
  }
  kernel.enter(() => {
    const options = { comm: "switcher", kind: "kthread" } as const;
    if (holdCpu) kernel.scheduler.spawn(options, holder());
    for (let i = 0; i < tasks; i++) kernel.scheduler.spawn(options, turns(SWITCHES / tasks));
  });
  return time(() => kernel.run());
}

const SLEEPERS = `
  function nap(i) {
    for (let round = 0; round < 5; round++) msleep(10 + (i * 7919) % 1000);
    return 0;
  }
  function start(count) {
    for (let i = 0; i < count; i++) kthread_run(nap, i, "nap");
  }`;

const TIMERS = `
  const item = struct({ timer: timer_list, left: int });
  const items = variable(array(item, 10000));
  function ring(timer) {
    if (--from_timer(item, timer, "timer").left > 0) mod_timer(timer, jiffies + HZ);
  }
  function start(count) {
    for (let i = 0; i < count; i++) {
      items[i].left = 5;
      timer_setup(items[i].timer, ring, 0);
      mod_timer(items[i].timer, jiffies + 1 + (i * 7919) % HZ);
    }
  }`;

/** Times the making of `count` of them, and five wake-ups of each. */
function runMany(module: string, count: number): number {
  const machine = new Machine(DEFAULT_OPTIONS);
  machine.load(`${module}
    const go = DECLARE_DELAYED_WORK(() => start(${count}));
    function init() { schedule_delayed_work(go, 1); return 0; }`);
  const milliseconds = time(() => machine.sleep(60_000));
  const { kernel, found } = machine;
  const left = kernel.scheduler.tasks.size + kernel.enter(inspectDeferred).length;
  if (left > 0 || found.length > 0) throw new Error(`the work did not finish cleanly: ${found}`);
  return milliseconds;
}

function scaling(what: string, module: string): Row {
  const row = { work: `10,000 ${what}`, baseline: "1,000 of them" };
  return tenfold(row, 1000, (count) => runMany(module, count));
}

export default function tasks(): Row[] {
  const row = {
    work: "a million task switches",
    baseline: "resuming a bare generator",
    target: 10,
  };
  return [
    compare(row, () => switchTasks(2), resumeBareGenerators),
    scaling("sleeping threads", SLEEPERS),
    scaling("timers", TIMERS),
    compare(
      { work: "10,000 runnable tasks, with one CPU held", baseline: "the same with none held" },
      () => switchTasks(10_000, true),
      () => switchTasks(10_000),
      3,
    ),
  ];
}
