import { defineFinding } from "../../core/finding.ts";

export const BAD_HANDLER_RESULT = defineFinding({
  kind: "bad-handler-result",
  severity: "error",
  summary: "An interrupt handler or an hrtimer's function returned a value that it may not.",
  linux: "Linux would log a bogus return value, or act on whatever was in the register.",
  help: "Return IRQ_HANDLED or IRQ_NONE, or IRQ_WAKE_THREAD if there is a thread to wake.",
  wrong: "function handler() {\n  return -EIO;\n}",
  right: "function handler() {\n  return IRQ_HANDLED;\n}",
  c: {
    wrong: "static irqreturn_t handler(int irq, void *card) { return -EIO; }",
    right: "static irqreturn_t handler(int irq, void *card) { return IRQ_HANDLED; }",
  },
});

/** Interrupts in a row that make a storm. */
export const STORM = 100_000;

export const INTERRUPT_STORM = defineFinding({
  kind: "interrupt-storm",
  severity: "error",
  summary: "An interrupt came 100,000 times in a row with no pause, or with nobody handling it.",
  linux: "Linux would spend the CPU on nothing else, and disable a line that nobody handles.",
  help: "Deal with the cause before returning: acknowledge the device, or move the timer on.",
  wrong: "function tick(timer: hrtimer) {\n  return HRTIMER_RESTART;\n}",
  right:
    "function tick(timer: hrtimer) {\n  hrtimer_forward_now(timer, period);\n  return HRTIMER_RESTART;\n}",
  c: {
    wrong: "return HRTIMER_RESTART;",
    right: "hrtimer_forward_now(timer, period);\nreturn HRTIMER_RESTART;",
  },
});
