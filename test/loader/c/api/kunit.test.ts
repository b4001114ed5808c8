import { describe, expect, it } from "vitest";
import { runC } from "../../../support/c.ts";

/** Runs a suite of one case, which has this body and may lean on `before`. */
function suite(body, { before = "", entry = "KUNIT_CASE(one)" } = {}) {
  const machine = runC(`#include <kunit/static_stub.h>
    #include <kunit/device.h>
    ${before}
    static void one(struct kunit *test) { ${body} }
    static int begin(struct kunit_suite *suite) { kunit_info(suite, "begins"); return 0; }
    static struct kunit_case cases[] = { ${entry}, {} };
    static struct kunit_suite all = { .name = "all", .suite_init = begin, .test_cases = cases };
    kunit_test_suite(all);`);
  const { dmesg, findings } = machine;
  return { log: dmesg.join("\n"), passed: dmesg.at(-1) === "ok 1 all", findings };
}

describe("KUnit in C", () => {
  it("compares as C does, and evaluates each operand once", () => {
    const { log, passed } = suite(`
      int n = 0;
      char word[] = "ab";
      struct device *dev = kunit_device_register(test, "dummy");
      KUNIT_EXPECT_EQ(test, -1, U32_MAX);
      KUNIT_EXPECT_GT(test, U64_MAX, ++n);
      KUNIT_ASSERT_TRUE_MSG(test, n == 1, "%d", n++);
      KUNIT_EXPECT_LE(test, n, 1);
      KUNIT_EXPECT_STREQ(test, word, "ab");
      KUNIT_EXPECT_MEMNEQ(test, word, "ac", 2);
      KUNIT_EXPECT_PTR_EQ(test, kunit_get_current_test(), test);
      KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dev);
      KUNIT_EXPECT_NOT_NULL(test, devm_kzalloc(dev, 8, GFP_KERNEL));`);
    expect(log).toContain("# all: begins");
    expect(passed, log).toBe(true);
  });

  it("words a failure with the source's text, and ends the case at an assertion", () => {
    const { log, passed } = suite(`
      KUNIT_EXPECT_EQ_MSG(test, strlen("abc"), 2, "in round %d", 7);
      KUNIT_ASSERT_FALSE(test, test->name);
      KUNIT_FAIL(test, "went on");`);
    expect(passed).toBe(false);
    expect(log).toContain('EXPECTATION FAILED at body.c:5\n    Expected strlen("abc") == 2, but');
    expect(log).toContain('strlen("abc") == 3 (0x3)');
    expect(log).toContain("in round 7");
    expect(log).toContain("Expected test->name to be false, but is true");
    expect(log).not.toContain("went on");
  });

  it("runs a case for each parameter", () => {
    const before = `
      static const struct row { const char *name; int n; } rows[] = { { "a", 1 }, { "b", 2 } };
      KUNIT_ARRAY_PARAM_DESC(rows, rows, name);`;
    const body = "const struct row *row = test->param_value; KUNIT_EXPECT_EQ(test, row->n, 1);";
    const { log } = suite(body, { before, entry: "KUNIT_CASE_PARAM(one, rows_gen_params)" });
    expect(log.match(/(not )?ok \d [ab]$/gm)).toEqual(["ok 1 a", "not ok 2 b"]);
  });

  it("replaces a function with a stub", () => {
    const before = `
      static int twice(int n) { KUNIT_STATIC_STUB_REDIRECT(twice, n); return 2 * n; }
      static int same(int n) { return n; }`;
    const body = `
      kunit_activate_static_stub(test, twice, same);
      KUNIT_EXPECT_EQ(test, twice(4), 4);
      kunit_deactivate_static_stub(test, twice);
      KUNIT_EXPECT_EQ(test, twice(4), 8);`;
    expect(suite(body, { before }).passed).toBe(true);
  });

  it.each([
    ["warning", "the case itself", "pair[1]"],
    ["error", "the code under test", "second(pair)"],
  ])("gives a %s when %s reads what the case left unset", (severity, _who, read) => {
    const before = "static int second(int *pair) { return pair[1]; }";
    const body = `int pair[2]; pair[0] = 1; kunit_info(test, "%d", ${read});`;
    const { passed, findings } = suite(body, { before });
    expect(findings).toMatchObject([{ kind: "uninitialized-value", severity }]);
    expect(passed).toBe(severity === "warning");
  });
});
