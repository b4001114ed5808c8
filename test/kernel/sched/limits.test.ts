import { describe, expect, it } from "vitest";
import { logOf, runInit } from "../../support/script.ts";

describe("workqueue_set_max_active", () => {
  const top = `const works = variable(array(work_struct, 2));
    function job() { printk("in\\n"); msleep(5); printk("out\\n"); }`;
  const runBoth = `for (const i of [0, 1]) { INIT_WORK(works[i], job); queue_work(wq, works[i]); }
    destroy_workqueue(wq);`;

  it("takes 0 for 1, and not for the default", () => {
    const setUp =
      'const wq = alloc_workqueue("q", WQ_UNBOUND, 0); workqueue_set_max_active(wq, 0);';
    expect(logOf(setUp + runBoth, { top }).slice(1)).toEqual(["in", "out", "in", "out"]);
  });

  it("leaves an ordered workqueue ordered, with a warning", () => {
    const setUp = 'const wq = alloc_ordered_workqueue("q", 0); workqueue_set_max_active(wq, 2);';
    const machine = runInit(setUp + runBoth, { top });
    expect(machine.findings.map(({ kind }) => kind)).toEqual(["kernel-warning"]);
    expect(machine.dmesg.slice(-4)).toEqual(["in", "out", "in", "out"]);
  });
});

it("names the cancel of delayed work whose timer was deleted by hand", () => {
  const machine = runInit(
    `schedule_delayed_work(later, 10); del_timer_sync(later.timer);
    cancel_delayed_work_sync(later);`,
    { top: "const later = DECLARE_DELAYED_WORK(() => {});" },
  );
  expect(machine.found).toEqual(["kernel-warning:2"]);
});

it.each(["wait_event_timeout(queue, () => false, -2)", "wait_for_completion_timeout(done, -2)"])(
  "%s logs its negative timeout, and gives 0",
  (wait) => {
    const top = "const queue = DECLARE_WAIT_QUEUE_HEAD(), done = DECLARE_COMPLETION();";
    expect(logOf(`printk("%ld\\n", ${wait});`, { top })).toEqual([
      "schedule_timeout: wrong timeout value fffffffffffffffe",
      "0",
    ]);
  },
);
