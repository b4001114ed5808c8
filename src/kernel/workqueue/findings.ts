import { defineFinding } from "../core/finding.ts";

export const UNBALANCED_ENABLE = defineFinding({
  kind: "unbalanced-enable",
  severity: "error",
  summary: "An interrupt line, a tasklet or a work item was enabled more often than disabled.",
  linux: "Linux would warn for a line or a work item; a tasklet would never run again.",
  help: "Pair each enable with one earlier disable. A line starts enabled when it is requested.",
  wrong: 'request_irq(irq, handler, 0, "card", card);\nenable_irq(irq);',
  right: 'request_irq(irq, handler, IRQF_NO_AUTOEN, "card", card);\nenable_irq(irq);',
});

export const STALE_WORKQUEUE = defineFinding({
  kind: "stale-workqueue",
  severity: "error",
  summary: "A workqueue was destroyed while work could still be queued on it.",
  linux: "Linux would warn and drop the work, or queue it on freed memory and oops.",
  help: "Stop whatever queues work, and cancel delayed work, before destroy_workqueue().",
  wrong: "queue_delayed_work(queue, poll, HZ);\ndestroy_workqueue(queue);",
  right: "cancel_delayed_work_sync(poll);\ndestroy_workqueue(queue);",
  c: {
    wrong: "queue_delayed_work(queue, &poll, HZ);\ndestroy_workqueue(queue);",
    right: "cancel_delayed_work_sync(&poll);\ndestroy_workqueue(queue);",
  },
});
