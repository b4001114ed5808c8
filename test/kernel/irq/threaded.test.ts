import { expect } from "vitest";
import { raiseIrq } from "../../../src/kernel/drivers/gpio/board.ts";
import { table } from "../../support/table.ts";

table(
  "runs a thread after its handler, outside the interrupt",
  `const say = (result) => () => { pr_info("%d %d\\n", in_hardirq(), preemptible()); return result; };
  [request_threaded_irq(64, null, null, 0, "card", null), request_threaded_irq(64, say(IRQ_WAKE_THREAD), say(IRQ_HANDLED), 0, "card", null)] ⇒ -22 0`,
  "function exit() { free_irq(64, null); }",
  (machine) => {
    machine.run(raiseIrq(64));
    expect(machine.dmesg.slice(-2)).toEqual(["1 0", "0 1"]);
  },
);

table(
  "runs a high-priority tasklet first",
  `const order = [], job = struct({ id: int, tasklet: tasklet_struct }), low = variable(job, { id: 1 }), high = variable(job, { id: 2 });
  for (const { tasklet } of [low, high]) tasklet_setup(tasklet, (t) => { order.push(from_tasklet(job, t, "tasklet").id); });
  local_bh_disable(); tasklet_schedule(low.tasklet); tasklet_hi_schedule(high.tasklet); local_bh_enable();
  tasklet_kill(low.tasklet); tasklet_kill(high.tasklet);
  order ⇒ 2 1`,
);
