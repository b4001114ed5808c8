// A kretprobe's pool of instances. Linux: pre_handler_kretprobe() in kernel/kprobes.c.
import { table } from "../../support/table.ts";

table(
  "takes an instance back both at a return and when the entry handler declines",
  `register_kretprobe(probe);
  for (let i = 0; i < 6; i++) twice(i);
  [entries, returns, probe.nmissed] ⇒ 6 3 0
  unregister_kretprobe(probe);`,
  `function twice(n) { return 2 * n; }
  let entries = 0, returns = 0;
  const probe = {
    kp: { symbol_name: "twice" },
    maxactive: 1,
    entry_handler: () => entries++ % 2,
    handler() { returns++; return 0; },
  };`,
);
