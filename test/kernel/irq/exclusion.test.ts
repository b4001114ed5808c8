// When a handler or a tasklet must not run. Linux: kernel/irq/manage.c and kernel/softirq.c.
import { expect, it } from "vitest";
import { runRows, table } from "../../support/table.ts";

const COUNTING = `const runs = ATOMIC_INIT(0);
  function settled() { msleep(5); return atomic_read(runs); }`;

table(
  "holds an interrupt back until every disable is undone",
  `request_irq(64, handler, IRQF_TRIGGER_RISING, "card", runs);
  disable_irq(64); disable_irq_nosync(64); irq_inject_interrupt(64); enable_irq(64);
  settled() ⇒ 0
  enable_irq(64);
  settled() ⇒ 1
  free_irq(64, runs);`,
  `${COUNTING} function handler() { atomic_inc(runs); return IRQ_HANDLED; }`,
);

table(
  "holds a tasklet back until every disable is undone",
  `tasklet_disable(tasklet); tasklet_disable_nosync(tasklet);
  tasklet_schedule(tasklet); tasklet_enable(tasklet);
  settled() ⇒ 0
  tasklet_enable(tasklet);
  settled() ⇒ 1
  tasklet_kill(tasklet);`,
  `${COUNTING} const tasklet = DECLARE_TASKLET(() => atomic_inc(runs));`,
);

it("runs a tasklet that another CPU schedules meanwhile afterwards, never beside itself", () => {
  for (let seed = 1; seed <= 4; seed++) {
    const machine = runRows(
      `smp_call_function_single(0, raise, null, 0);
      while (!atomic_read(runs)) cpu_relax();
      smp_call_function_single(1, raise, null, 0);
      msleep(50);
      [atomic_read(runs), atomic_read(overlaps)] ⇒ 2 0
      tasklet_kill(tasklet);`,
      `const runs = ATOMIC_INIT(0), inside = ATOMIC_INIT(0), overlaps = ATOMIC_INIT(0);
      const raise = () => tasklet_schedule(tasklet);
      const tasklet = DECLARE_TASKLET(() => {
        if (atomic_inc_return(inside) > 1) atomic_inc(overlaps);
        atomic_inc(runs);
        for (let i = 0; i < 20; i++) cpu_relax();
        atomic_dec(inside);
      });`,
      { seed },
    );
    expect(machine.rmmod()).toBe(0);
  }
});
