import { expect, it } from "vitest";
import { compile } from "../../../src/loader/compile.ts";
import { runSuiteFile } from "../../../src/testing/suite-file.ts";
import { moduleText } from "../../support/machine.ts";

function run(body: string, testCase = "KUNIT_CASE(one)") {
  const text = `function one(test) { ${body} }
    export default kunit_test_suite({ name: "s", test_cases: [${testCase}, {}] });`;
  return runSuiteFile(
    [compile({ entry: "a.test.ts", files: { "a.test.ts": moduleText(text) } })],
    {},
  );
}

it.each([
  ["KUNIT_SUCCEED(test);", "passed", "ok 1 one\n"],
  [
    'KUNIT_FAIL(test, "n=%d", 7); kunit_warn(test, "on");',
    "failed",
    "EXPECTATION FAILED at a.test.ts:1\nn=7\n    # one: on\n",
  ],
  ['kunit_fail_current_test("n=%d", 7);', "failed", "    # one: a.test.ts:1: n=7\n"],
  [
    'kunit_mark_skipped(test, "no %s", "card"); kunit_err(test, "on");',
    "skipped",
    "    # one: on\n    ok 1 one # SKIP no card\n",
  ],
  ['KUNIT_FAIL(test, "no"); kunit_mark_skipped(test, "late");', "failed", "not ok 1 one\n"],
  ['kunit_info(test, "%d", kunit_get_current_test() === test);', "passed", "# one: 1\n"],
  [
    'kunit_info(test, "%d", kunit_add_action_or_reset(test, () => kunit_info(test, "undone"), null));',
    "passed",
    "# one: 0\n    # one: undone\n",
  ],
  [
    'kunit_info(test, "%d %d", kunit_kzalloc(test, 4, GFP_KERNEL)[3], ksize(kunit_kmalloc_array(test, 4, 16, GFP_KERNEL)));',
    "passed",
    "# one: 0 64\n",
  ],
  [
    'const copy = kunit_kstrdup_const(test, "abc", GFP_KERNEL); kunit_info(test, "%s", copy); kunit_kfree_const(test, copy);',
    "passed",
    "# one: abc\n",
  ],
])("runs %s", (body, status, text) => {
  const { cases, log } = run(body);
  expect(cases.map((each) => each.status)).toEqual([status]);
  expect(log).toContain(text);
});

it("prints a case's attributes, and names its parameters by a member", () => {
  const slow = "{ speed: KUNIT_SPEED_SLOW }";
  const parameters = 'KUNIT_ARRAY_PARAM_DESC([{ label: "first" }, { label: "second" }], "label")';
  expect(run("", `KUNIT_CASE_ATTR(one, ${slow})`).log).toContain("    # one.speed: slow\n");
  const { log } = run("", `KUNIT_CASE_PARAM_ATTR(one, ${parameters}, ${slow})`);
  expect(log).toContain("        ok 1 first\n        ok 2 second\n");
  expect(log).toContain("    # one.speed: slow\n");
});
