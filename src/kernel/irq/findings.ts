import { defineFinding } from "../debug/finding.ts";

export const BAD_FREE_IRQ = defineFinding({
  kind: "bad-free-irq",
  severity: "error",
  summary: "free_irq named a line and a cookie that no handler was requested with.",
  linux: "Linux would warn and free nothing, so the handler would outlive its module.",
  help: "Pass free_irq the same line and the same last argument as request_irq, once.",
  wrong: 'request_irq(irq, handler, IRQF_SHARED, "card", card);\nfree_irq(irq, null);',
  right: 'request_irq(irq, handler, IRQF_SHARED, "card", card);\nfree_irq(irq, card);',
});

export const UNBALANCED_ENABLE = defineFinding({
  kind: "unbalanced-enable",
  severity: "error",
  summary: "An interrupt line, a tasklet or a work item was enabled more often than disabled.",
  linux: "Linux would warn for a line or a work item; a tasklet would never run again.",
  help: "Pair each enable with one earlier disable. A line starts enabled when it is requested.",
  wrong: 'request_irq(irq, handler, 0, "card", card);\nenable_irq(irq);',
  right: 'request_irq(irq, handler, IRQF_NO_AUTOEN, "card", card);\nenable_irq(irq);',
});

export const BAD_HANDLER_RESULT = defineFinding({
  kind: "bad-handler-result",
  severity: "error",
  summary: "An interrupt handler or an hrtimer's function returned a value that it may not.",
  linux: "Linux would log a bogus return value, or act on whatever was in the register.",
  help: "Return IRQ_HANDLED or IRQ_NONE, or IRQ_WAKE_THREAD if there is a thread to wake.",
  wrong: "function handler() {\n  return -EIO;\n}",
  right: "function handler() {\n  return IRQ_HANDLED;\n}",
});

export const INTERRUPT_STORM = defineFinding({
  kind: "interrupt-storm",
  severity: "error",
  summary: "An interrupt came 100,000 times in a row with no pause, or with nobody handling it.",
  linux: "Linux would spend the CPU on nothing else, and disable a line that nobody handles.",
  help: "Deal with the cause before returning: acknowledge the device, or move the timer on.",
  wrong: "function tick(timer: hrtimer) {\n  return HRTIMER_RESTART;\n}",
  right:
    "function tick(timer: hrtimer) {\n  hrtimer_forward_now(timer, period);\n  return HRTIMER_RESTART;\n}",
});

/** Interrupts in a row that make a storm. */
export const STORM = 100_000;
