import { table } from "../../support/table.ts";

table(
  "finds the line that interrupts while it is probed, among those with no handler",
  `request_irq(3, () => IRQ_HANDLED, 0, "taken", null); let mask = probe_irq_on();
  [mask.toString(16), irq_inject_interrupt(3), irq_inject_interrupt(7), probe_irq_off(mask)] ⇒ fff6 0 0 7
  irq_inject_interrupt(7) ⇒ -22
  probe_irq_off(probe_irq_on()) ⇒ 0
  mask = probe_irq_on(); irq_inject_interrupt(65); irq_inject_interrupt(5);
  probe_irq_off(mask) ⇒ -5
  free_irq(3, null);`,
);
