import { defineFinding } from "../core/finding.ts";

export const BAD_FREE_IRQ = defineFinding({
  kind: "bad-free-irq",
  severity: "error",
  summary: "free_irq named a line and a cookie that no handler was requested with.",
  linux: "Linux would warn and free nothing, so the handler would outlive its module.",
  help: "Pass free_irq the same line and the same last argument as request_irq, once.",
  wrong: 'request_irq(irq, handler, IRQF_SHARED, "card", card);\nfree_irq(irq, null);',
  right: 'request_irq(irq, handler, IRQF_SHARED, "card", card);\nfree_irq(irq, card);',
  c: {
    wrong: 'request_irq(irq, handler, IRQF_SHARED, "card", card);\nfree_irq(irq, NULL);',
    right: 'request_irq(irq, handler, IRQF_SHARED, "card", card);\nfree_irq(irq, card);',
  },
});
