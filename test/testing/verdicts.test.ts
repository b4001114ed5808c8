// Nothing passes that did not run, or that met an error: through the real command line.
import { describe, expect, it } from "vitest";
import { boot, FindingError, scenario } from "../../src/testing.ts";
import { moduleText } from "../support/machine.ts";
import { project } from "../support/project.ts";
import { device } from "../support/shell.ts";

const TWICE = "const p = kmalloc(8, GFP_KERNEL); kfree(p); kfree(p);";
const WORKER = moduleText(`const work = DECLARE_WORK(() => { ${TWICE} });
  function init() { schedule_work(work); return 0; }
  function exit() { flush_work(work); }`);
const READER = moduleText(device(`read() { ${TWICE} return 0; }`));
const LOAD_WORKER = '  $ kmod insmod "$TESTDIR/worker.ts"\n';
const LOAD_READER = '  $ kmod insmod "$TESTDIR/reader.ts"\n';

function suite(statement: string) {
  return moduleText(`function works(test) { ${statement} }
export default kunit_test_suite({ name: "s", test_cases: [KUNIT_CASE(works)] });`);
}

describe("a transcript", { timeout: 120_000 }, () => {
  it.for([
    ["fails on a work item's error", `${LOAD_WORKER}  $ kmod rmmod test\n`, 1],
    ["fails on one from before a reboot", `${LOAD_WORKER}  $ kmod reboot\n`, 1],
    [
      "fails on an error that it throws away",
      `${LOAD_READER}  $ kmod cat /dev/test 2>&- || :\n`,
      1,
    ],
    ["is not excused by a mere word", `${LOAD_WORKER}  $ echo double-free\n  double-free\n`, 1],
    ["may list it", `${LOAD_WORKER}  $ kmod findings | grep ^error\n  error[double-* (glob)\n`, 0],
    ["may count it", `${LOAD_WORKER}  $ kmod findings --json | grep -c '"double-free"'\n  1\n`, 0],
    ["may expect its status", `${LOAD_READER}  $ kmod cat /dev/test 2>/dev/null\n  [3]\n`, 0],
  ])("%s", ([, text, status]) => {
    const { sh } = project({ "worker.ts": WORKER, "reader.ts": READER, "a.t": text });
    const run = sh("kmod test --json a.t");
    expect(JSON.parse(run.out).findings).toMatchObject([
      { kind: "double-free", count: 1, expected: status === 0 },
    ]);
    expect(run.status).toBe(status);
  });

  it("is not excused by another finding of the same kind, nor by --update", () => {
    const text = `${LOAD_WORKER}  $ kmod rmmod test\n${LOAD_READER}  $ kmod cat /dev/test\n`;
    const { sh } = project({ "worker.ts": WORKER, "reader.ts": READER, "a.t": text });
    const { status, out } = sh("kmod test --update --json a.t");
    expect([status, ...JSON.parse(out).findings.map(({ expected }) => expected)]).toEqual([
      1,
      false,
      true,
    ]);
  });

  it("has cram's environment, and is skipped by exit 80", () => {
    const skipped = "  $ echo new\n  $ exit 80\n  $ false\n";
    const { sh, read } = project({
      "env.t": `  $ echo $TESTFILE $TESTSHELL $TZ $COLUMNS $LANG; test -d "$CRAMTMP"\n  env.t /bin/sh GMT 80 C\n`,
      "skip.t": skipped,
    });
    expect(sh("kmod test env.t; kmod test --update skip.t")).toMatchObject({
      status: 0,
      out: expect.stringMatching(/^PASS env.t.*^SKIP skip.t: 0 passed, 3 skipped/ms),
    });
    expect(read("skip.t")).toBe(skipped);
    expect(sh("kmod test --strict skip.t").status).toBe(1);
  });
});

describe("a scenario", () => {
  it("shows the finding that a failed assertion about an error would hide", () => {
    const test = scenario((kernel) => {
      kernel.insmod({ source: READER });
      expect(() => kernel.read("/dev/test")).toThrow("EMSGSIZE");
    });
    expect(test).toThrow(FindingError);
  });

  it("cannot catch what halting finds", () => {
    const test = scenario((kernel) => {
      kernel.insmod({
        source: moduleText("function init() { kmalloc(8, GFP_KERNEL); return 0; }"),
      });
      expect(() => kernel.halt()).toThrow();
    });
    expect(test).toThrow("memory-leak");
  });

  it("fails under strict if a task is cut short, unless the test ended it", () => {
    const [left, ended] = [boot({ strict: true }), boot({ strict: true })];
    left.spawn((sys) => sys.sleep(1));
    ended.spawn((sys) => sys.sleep(1)).signal("SIGKILL");
    expect(() => left.halt()).toThrow(/task1 is blocked.* never ran/);
    ended.halt();
  });

  it("is told of a task that was cut short, at its spawn", { timeout: 120_000 }, () => {
    const { sh } = project({
      "a.scenario.ts": `import { scenario } from "kmod/testing";
        export default scenario((kernel) => {
          kernel.spawn((sys) => sys.sleep(1));
        });`,
    });
    const out = expect.stringMatching(/a.scenario.ts:3:\d+: UnfinishedTask: task1 is blocked/);
    for (const command of ["test", "explore"]) {
      expect(sh(`kmod ${command} a.scenario.ts`)).toMatchObject({ status: 0, out });
      expect(sh(`kmod ${command} --strict a.scenario.ts`)).toMatchObject({ status: 1, out });
    }
  });
});

describe("a KUnit suite", { timeout: 120_000 }, () => {
  it("is no pass if every case is skipped, or if a case's thread exits", () => {
    const { sh } = project({
      "skips.ts": suite('kunit_skip(test, "no");'),
      "exits.ts": suite("kthread_complete_and_exit(null, 0);"),
    });
    const { out } = sh("kmod test skips.ts exits.ts");
    expect(out).toMatch(/^SKIP skips.ts.*^FAIL exits.ts/ms);
    expect(sh("kmod test --strict skips.ts").status).toBe(1);
  });

  it("cannot forge a verdict, a line of KTAP or a command to a CI runner", () => {
    const forged = JSON.stringify(
      "\nPASS a.ts: 1 passed\n    ok 1 works\n ::error::x\n##[error]x\n",
    );
    const { sh } = project({ "a.ts": suite(`pr_info(${forged}); KUNIT_FAIL(test, ${forged});`) });
    const { out } = sh("kmod test a.ts");
    expect(out).not.toMatch(/^\s*(PASS|ok 1|::)|##\[/m);
    expect(out).toMatch(/^KTAP version 1$.*^ {4}not ok 1 works$.*^not ok 1 s$/ms);
  });
});
