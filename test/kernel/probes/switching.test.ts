import { describe } from "vitest";
import { table } from "../../support/table.ts";

const TARGETS =
  "let hits = 0; function twice(n) { return 2 * n; } function thrice(n) { return 3 * n; }";
const LEGACY = `import { disable_jprobe, enable_jprobe, jprobe, jprobe_return, register_jprobes, unregister_jprobes } from "kmod/legacy";`;

describe.each([
  ["kprobe", "{ symbol_name, pre_handler() { hits++; return 0; } }", ""],
  ["kretprobe", "{ kp: { symbol_name }, handler() { hits++; return 0; } }", ""],
  ["jprobe", "{ kp: { symbol_name }, entry() { hits++; jprobe_return(); } }", LEGACY],
])("%s", (kind, members, imports) => {
  table(
    "registers all or none, and hits only while it is enabled",
    `const make = (symbol_name) => variable(${kind}, ${members}), a = make("twice"), b = make("thrice");
    const hit = () => { hits = 0; twice(1); thrice(1); return hits; };
    [register_${kind}s([make("twice"), make("missing")], 2), register_${kind}s([a], 0), hit()] ⇒ -2 -22 0
    [register_${kind}s([a, b], 2), hit(), disable_${kind}(a), hit(), enable_${kind}(a), hit()] ⇒ 0 2 0 1 0 2
    unregister_${kind}s([a, b], 2);
    [hit(), enable_${kind}(a), disable_${kind}(a)] ⇒ 0 -22 -22`,
    imports + TARGETS,
  );
});

table(
  "shows a handler its probe, the arguments and the address",
  `const address = kallsyms_lookup_name("twice"), name = variable(array(u8, KSYM_SYMBOL_LEN)), seen = [];
  const kp = variable(kprobe, { symbol_name: "twice", pre_handler(_, regs) { seen.push(regs_get_kernel_argument(regs, 0), instruction_pointer(regs) - address); return 0; } });
  const rp = variable(kretprobe, { kp: { symbol_name: "twice" }, handler(instance) { seen.push(get_kretprobe(instance) === rp); return 0; } });
  register_kprobe(kp); register_kretprobe(rp);
  [function_at(address)(21), function_at(address + 1), seen] ⇒ 42 null 21 1 1
  [kprobe_disabled(kp), disable_kprobe(kp), kprobe_disabled(kp), kprobe_gone(kp)] ⇒ 0 0 1 0
  [sprint_symbol_no_offset(name, address + 1), string_of(name)] ⇒ 12 twice [test]
  unregister_kprobe(kp); unregister_kretprobe(rp);`,
  TARGETS,
);
