import { describe, expect, it } from "vitest";
import { Machine } from "../../support/machine.ts";
import { table } from "../../support/table.ts";

describe("notifier chains", () => {
  for (const kind of ["raw", "atomic", "blocking"]) {
    const KIND = kind.toUpperCase();
    table(
      `calls a ${kind} chain by priority until a callback stops it`,
      `const add = (block) => ${kind}_notifier_chain_register(head, block), remove = (block) => ${kind}_notifier_chain_unregister(head, block);
      const tell = (action) => { seen = "-"; return [${kind}_notifier_call_chain(head, action, "!"), seen]; };
      tell(0) ⇒ 0 -
      [add(a), add(b), add(c), tell(0)] ⇒ 0 0 0 1 -c!a!b!
      [tell(-EBUSY), notifier_to_errno(32785), notifier_to_errno(NOTIFY_BAD), notifier_to_errno(NOTIFY_STOP)] ⇒ 32785 -c! -16 -1 0
      [remove(c), remove(c), tell(0)] ⇒ 0 -2 1 -a!b!
      const own = variable(${kind}_notifier_head); ${KIND}_INIT_NOTIFIER_HEAD(own);
      ${kind}_notifier_call_chain(own, 0, null) ⇒ 0`,
      `let seen; const head = ${KIND}_NOTIFIER_HEAD();
      const noting = (name) => (block, action, data) => { seen += name + data; return notifier_from_errno(action); };
      const a = { notifier_call: noting("a") }, b = variable(notifier_block, { notifier_call: noting("b") }), c = { notifier_call: noting("c"), priority: 1 };`,
    );
  }

  it("takes back a callback that outlives its module", () => {
    const machine = new Machine();
    const owner = `export const chain = EXPORT_SYMBOL_GPL(BLOCKING_NOTIFIER_HEAD());
      function exit() { pr_info("%d\\n", blocking_notifier_call_chain(chain, 0, null)); }`;
    machine.load(owner, { name: "owner" });
    machine.load(`function init() {
      blocking_notifier_chain_register(symbol_get("chain"), { notifier_call: () => NOTIFY_OK });
      symbol_put("chain"); return 0; }`);
    expect([machine.rmmod(), machine.rmmod("owner")]).toEqual([0, 0]);
    expect([machine.found, machine.dmesg.at(-1)]).toEqual([["left-registered:2"], "0"]);
  });
});

it("pins the module behind symbol_get, which finds only GPL exports", () => {
  const machine = new Machine();
  const exports = `export const twice = EXPORT_SYMBOL_GPL((n) => 2 * n); export const open = EXPORT_SYMBOL(() => 1);`;
  machine.load(exports, { name: "owner" });
  machine.load(`function exit() { symbol_put("twice"); }
    function init() { pr_info("%d %d %d\\n", symbol_get("twice")(4), !symbol_get("open"), !symbol_get("none")); return 0; }`);
  expect(machine.dmesg.slice(-2)).toEqual([
    "failing symbol_get of non-GPLONLY symbol open.",
    "8 1 1",
  ]);
  expect([machine.rmmod("owner"), machine.rmmod(), machine.rmmod("owner")]).toEqual([-11, 0, 0]);
});
