import { expect, it } from "vitest";
import { readLog } from "../../../src/kernel/core/log.ts";
import { Machine } from "../../support/machine.ts";

it.each([
  ['pr_emerg("a\\n"); pr_alert("b\\n"); pr_crit("c\\n");', ["0 a", "1 b", "2 c"]],
  ['pr_warn("%d\\n", 1); pr_notice("%d\\n", 2);', ["4 1", "5 2"]],
  ['for (const n of [1, 2]) pr_info_once("%d\\n", n);', ["6 1"]],
  [
    'print_hex_dump(KERN_ERR, "x: ", DUMP_PREFIX_OFFSET, 16, 4, "0123456789abcdefghij", 20, false);',
    ["3 x: 00000000: 33323130 37363534 62613938 66656463", "3 x: 00000010: 6a696867"],
  ],
])("logs %s", (statements, lines) => {
  const machine = new Machine();
  machine.load(`function init() { ${statements} return 0; }`);
  const log = machine.kernel.enter(readLog);
  expect(log.map(({ level, text }) => `${level} ${text}`)).toEqual(lines);
});
