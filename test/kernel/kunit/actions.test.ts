// A test's deferred actions when memory runs out. Linux: lib/kunit/resource.c.
import { expect, it } from "vitest";
import { Machine } from "../../support/machine.ts";

it.each([
  ["kunit_add_action", "later when it succeeds", false, ["added 0", "action"]],
  ["kunit_add_action", "never when it fails", true, ["added -12"]],
  ["kunit_add_action_or_reset", "later when it succeeds", false, ["added 0", "action"]],
  ["kunit_add_action_or_reset", "at once when it fails", true, ["action", "added -12"]],
])("%s runs the action %s", (add, _, fails, expected) => {
  const machine = new Machine();
  machine.kernel.faultInjector = ({ site }) => fails && site.callee === add;
  machine.load(`function adds(test) {
      pr_info("added %d\\n", ${add}(test, () => pr_info("action\\n"), null));
    }
    export default kunit_test_suite({ name: "test", test_cases: [KUNIT_CASE(adds), {}] });`);
  expect(machine.dmesg.filter((line) => /^(added|action)/.test(line))).toEqual(expected);
});
