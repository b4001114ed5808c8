import { describe, expect, it } from "vitest";
import { compile } from "../../../src/loader/compile.ts";
import { runSuiteFile } from "../../../src/testing/suite-file.ts";
import { Machine, moduleText } from "../../support/machine.ts";

/** Each `function NAME(test)` is a case, unless `members` lists the cases itself. */
function run(body: string, members = "") {
  const cases = Array.from(body.matchAll(/function (\w+)\(test\)/g), (m) => `KUNIT_CASE(${m[1]})`);
  const suite = `kunit_test_suite({ name: "s", test_cases: [${cases}, {}], ${members} })`;
  const files = { "a.test.ts": moduleText(`${body}\nexport default ${suite};`) };
  const result = runSuiteFile([compile({ entry: "a.test.ts", files })], { lockupTicks: 1e6 });
  return { ...result, verdicts: result.cases.map(({ name, status }) => `${name} ${status}`) };
}

const VALUES = `const one = 1, none = null, word = "ab", p = variable(array(u8, 2), [97, 99]);`;

describe("a failure reads as Linux's", () => {
  it.for([
    ["TRUE", "one === 2", "one", "    Expected one === 2 to be true, but is false"],
    ["FALSE", "one", "none", "    Expected one to be false, but is true"],
    ["EQ", "one + 1, 3", "1n, true", "    Expected one + 1 == 3, but\n        one + 1 == 2 (0x2)"],
    ["NE", "one, 1", "1, 2", "    Expected one != 1, but\n        one == 1 (0x1)"],
    ["LT", "1, one", "0, 1", "    Expected 1 < one, but\n        one == 1 (0x1)"],
    ["LE", "0, -EINVAL", "1, 1", "0 <= -EINVAL, but\n        -EINVAL == -22 (0xffffffffffffffea)"],
    ["GT", "one / 2, 1", "2, 1", "    Expected one / 2 > 1, but\n        one / 2 == 0.5"],
    ["GE", "one, 2", "1, 1", "    Expected one >= 2, but"],
    ["PTR_EQ", "p.add(1), none", "p.add(1), p.add(1)", "        none == 0000000000000000"],
    ["PTR_NE", "p, p", "p, none", "    Expected p != p, but\n        p == ffff"],
    ["STREQ", 'word, "a"', 'word, "ab"', '    Expected word == "a", but\n        word == "ab"'],
    ["STRNEQ", 'none, "a"', 'word, "a"', '        none == "(null)"'],
    [
      "MEMEQ",
      "p, word, 2",
      "p, word, 1",
      "  p ==\n         61 <63>\n        word ==\n         61 <62>",
    ],
    ["MEMNEQ", "none, p, 1", "p, word, 2", "    Expected none is not null, but is"],
    ["NULL", "p", "none", "    Expected p == null, but"],
    ["NOT_NULL", "none", "p", "    Expected none != null, but"],
    ["NOT_ERR_OR_NULL", "ERR_PTR(-5)", "p", "    Expected ERR_PTR(-5) is not error, but is: -5"],
  ])("%s", ([name, wrong, right, text]) => {
    const { cases, log } = run(`${VALUES}
      function good(test) { KUNIT_EXPECT_${name}_MSG(test, ${right}, "no"); KUNIT_ASSERT_${name}(test, ${right}); }
      function soft(test) { KUNIT_EXPECT_${name}(test, ${wrong}); kunit_info(test, "went on"); }
      function hard(test) { KUNIT_ASSERT_${name}_MSG(test, ${wrong}, "n=%d", 7); kunit_info(test, "went on"); }`);
    expect(cases.map(({ status }) => status)).toEqual(["passed", "failed", "failed"]);
    expect(cases[1].failures[0].text).toContain(text);
    expect(cases[2].failures[0].text).toMatch(/\nn=7$/);
    expect(log).toContain("    # soft: EXPECTATION FAILED at a.test.ts:3\n");
    expect(log).toContain("    # hard: ASSERTION FAILED at a.test.ts:4\n");
    expect(log.match(/\w+: went on/g)).toEqual(["soft: went on"]);
  });
});

describe("a case", () => {
  it("is cleaned up after in order, however it ends, and no catch can save it", () => {
    const { log, verdicts } = run(
      `const say = (text) => pr_info("> %s\\n", text);
      function aborts(test) {
        kunit_kfree(test, kunit_kmalloc(test, 8, GFP_KERNEL));
        kunit_kcalloc(test, 2, 8, GFP_KERNEL);
        for (const text of ["a", "b", "c", "d"]) kunit_add_action(test, say, text);
        kunit_remove_action(test, say, "b");
        kunit_release_action(test, say, "a");
        try { KUNIT_FAIL_AND_ABORT(test, "no"); } catch { say("caught"); }
      }
      function skips(test) { kunit_skip(test, "no %s", "chip"); say("went on"); }`,
      `init: () => void say("init"), exit: () => say("exit"),
       suite_init: () => void say("first"), suite_exit: () => say("last")`,
    );
    expect(log.match(/(?<=^> ).*/gm).join(" ")).toBe("first init a exit d c init exit last");
    expect(verdicts).toEqual(["aborts failed", "skips skipped"]);
    expect(log).toContain(
      "    ok 2 skips # SKIP no chip\n> last\n# s: pass:0 fail:1 skip:1 total:2\n",
    );
  });

  it("fails alone if it oopses, spins, hangs or runs into a finding in another task", () => {
    const { cases, verdicts } = run(`const work = DECLARE_WORK(() => { kfree(variable(u8)); });
      function oopses(test) { test.priv.x = 1; }
      function spins(test) { while (true) {} }
      function hangs(test) { wait_for_completion_interruptible(DECLARE_COMPLETION()); }
      function defers(test) { schedule_work(work); flush_work(work); }
      function misuses(test) { KUNIT_EXPECT_EQ(test, "ab", "ab"); }
      function sleeps(test) { ssleep(200); KUNIT_EXPECT_PTR_EQ(test, kunit_get_current_test(), test); }`);
    expect(verdicts.map((each) => each.split(" ")[1])).toEqual([
      ...Array(5).fill("failed"),
      "passed",
    ]);
    expect(cases[0].findings[0].kind).toBe("null-dereference");
    expect(cases[1].findings[0].kind).toBe("soft-lockup");
    expect(cases[2].failures).toMatchObject([
      { text: "test case timed out", position: { line: 4 } },
    ]);
    expect(cases[3].findings).toHaveLength(1);
    expect(cases[4].findings[0].message).toContain("_STREQ compares text");
  });

  it("may work for somewhat longer than the watchdog lets other tasks", () => {
    const body = "function long_loop(test) { for (let i = 0; i < 1.3e6; i++); }";
    expect(run(body).verdicts).toEqual(["long_loop passed"]);
  });

  it("does not run if its init or the suite's fails", () => {
    const body = 'function never(test) { pr_info("ran\\n"); }';
    const own = run(body, "init: () => -ENOMEM");
    const suite = run(body, "suite_init: () => -EIO");
    expect(own.log).toContain("    # never: failed to initialize: -12\n    not ok 1 never\n");
    expect(suite.log).toContain("# failed to initialize (-5)\nnot ok 1 s\n");
    expect(suite.verdicts).toEqual(["suite_init failed"]);
    expect(own.log + suite.log).not.toContain("ran");
  });

  it("runs for each parameter, falsy or repeated, from an array or a generator", () => {
    const { verdicts } = run(
      `const odd = (t) => KUNIT_EXPECT_EQ(t, t.param_value % 2, 1);
      const next = (previous, text) => previous === 3 ? null : (sprintf(text, "after %d", previous ?? 0), 3);`,
      `...{ test_cases: [KUNIT_CASE_PARAM(odd, KUNIT_ARRAY_PARAM("n", [0, 1, 1])), KUNIT_CASE_PARAM(odd, next)] }`,
    );
    expect(verdicts).toEqual([
      "odd[param-0] failed",
      "odd[param-1] passed",
      "odd[param-2] passed",
      "odd[after 0] passed",
    ]);
  });

  it("that leaks fails the file at unload", () => {
    const { cases } = run("function leaks(test) { kmalloc(8, GFP_KERNEL); }");
    expect(cases[1]).toMatchObject({
      name: "rmmod",
      status: "failed",
      findings: [{ kind: "memory-leak" }],
    });
  });

  it("must be made with KUNIT_CASE", () => {
    const [result] = run("", "...{ test_cases: [() => {}] }").cases;
    expect(result.status).toBe("error");
    expect(result.findings[0].message).toBe("case 1 of suite s must be KUNIT_CASE(function)");
  });
});

it("runs a driver's suites at insmod, after its init, and logs KTAP", () => {
  const machine = new Machine({ races: true });
  const error = machine.load(`let ready = 0;
    function init() { ready++; }
    function is_ready(test) { KUNIT_EXPECT_EQ(test, ready++, 1); }
    kunit_test_suites({ name: "a", test_cases: [KUNIT_CASE_SLOW(is_ready)] }, { name: "b", test_cases: [KUNIT_CASE(is_ready)] });`);
  expect([error, machine.rmmod(), machine.found]).toEqual([0, 0, []]);
  expect(machine.dmesg.join("\n")).toBe(`KTAP version 1
1..2
    KTAP version 1
    # Subtest: a
    # module: test
    1..1
    # is_ready.speed: slow
    ok 1 is_ready
ok 1 a
    KTAP version 1
    # Subtest: b
    # module: test
    1..1
    # is_ready: EXPECTATION FAILED at test.ts:3
    Expected ready++ == 1, but
        ready++ == 2 (0x2)
    not ok 1 is_ready
not ok 2 b`);
});
