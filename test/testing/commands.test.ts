// `kmod test` and `kmod explore`, through the real command line, in a folder with no node_modules.
import { describe, expect, it } from "vitest";
import { lineOf, moduleText } from "../support/machine.ts";
import { project, REPOSITORY, repositoryFile } from "../support/project.ts";

function suite(statement: string) {
  return moduleText(`function works(test) { ${statement} }
export default kunit_test_suite({ name: "s", test_cases: [KUNIT_CASE(works)] });`);
}

function statuses(json: string) {
  return JSON.parse(json).files.map(
    ({ file, cases }) => `${file} ${cases.map(({ status }) => status)}`,
  );
}

describe("kmod test", () => {
  it("passes the bundled examples", () => {
    const { status, out } = project({}).sh(`kmod test ${REPOSITORY}modules`);
    expect(out.match(/^PASS .*(ring_test.ts|mailbox.t|mailbox.scenario.ts):/gm)).toHaveLength(3);
    expect(status).toBe(0);
  });

  it("shows a difference, and records it when asked", () => {
    const { sh, read } = project({ "a.t": "Prose.\n\n  $ printf 'a\\nb'; false\n  a\n  c\n" });
    const failed = sh("kmod test a.t");
    expect(failed.status).toBe(1);
    expect(failed.out).toContain("a.t:3: its output differs");
    expect(failed.out).toContain("   a\n-  c\n+  b (no-eol)\n+  [1]\n");
    expect(
      sh("ln -s a.t link.t; kmod test --update link.t && kmod test a.t && test -L link.t").status,
    ).toBe(0);
    expect(read("a.t")).toBe("Prose.\n\n  $ printf 'a\\nb'; false\n  a\n  b (no-eol)\n  [1]\n");
  });

  it("says so when a difference cannot be seen", () => {
    const { out } = project({ "a.t": "  $ echo a\n  a \n" }).sh("kmod test a.t");
    expect(out).toContain("a.t:1: its output differs in white space alone");
  });

  it("stops what does not end, and records nothing from it", () => {
    const hangs = "  $ echo new\n  $ sleep 100\n  $ echo later\n  kept\n";
    const { sh, read } = project({
      "hangs.t": hangs,
      "floods.t": "  $ yes\n",
      "stuck.ts": suite('/(a+)+$/.test("a".repeat(99) + "!");'),
    });
    const { status, out } = sh("kmod test --update --timeout 3s --json .");
    expect([status, ...statuses(out)]).toEqual([
      1,
      "floods.t failed",
      "hangs.t failed,failed,skipped",
      "stuck.ts failed",
    ]);
    expect(out).toContain("printed more than 8 MiB");
    expect(out).toContain("the limit of 3 s ran out, at stuck.ts:1");
    expect(read("hangs.t")).toBe(hangs);
  });

  it("says why a file cannot be run, and runs the rest", () => {
    const { sh } = project({
      "good.ts": suite("KUNIT_SUCCEED(test);"),
      "plain.ts": moduleText(""),
      "broken.ts": suite("let 1;"),
      "prose.t": "$ kmod lsmod\n",
      "empty/notes.txt": "",
    });
    const { status, out } = sh("kmod test good.ts plain.ts broken.ts prose.t absent.t");
    expect(status).toBe(2);
    for (const text of [
      "no KUnit cases",
      "syntax error",
      "no commands",
      "No such file",
      "1 passed, 4 not run",
    ]) {
      expect(out).toContain(text);
    }
    expect(sh("kmod test empty")).toMatchObject({
      status: 2,
      err: expect.stringContaining("has no tests"),
    });
  });

  it("gives each file to one shard", () => {
    const { sh } = project({ "c.t": "  $ true\n", "a.t": "  $ true\n", "b.t": "  $ false\n" });
    const shard = (i) => statuses(sh(`kmod test --json --shard ${i}/2 c.t b.t ./ `).out);
    expect([shard(1), shard(2)]).toEqual([["c.t passed", "a.t passed"], ["b.t failed"]]);
  });
});

describe("kmod explore", () => {
  const race = (driver: string, parameters: string, rest: string) => `
    import assert from "node:assert";
    import { scenario, type TestKernel } from "kmod/testing";
    import { DEVICE } from "./names";
    export default scenario((kernel: TestKernel) => {
      kernel.insmod(new URL("${driver}.ts", import.meta.url), ${parameters});
      const file = DEVICE + "${driver}";
      ${rest}
    });`;
  const drivers = {
    "in/counter_race.ts": repositoryFile("fixtures/bugs/counter_race.ts"),
    "in/check_then_act.ts": repositoryFile("fixtures/bugs/check_then_act.ts"),
    "in/names.ts": 'export const DEVICE: string = "/dev/";',
  };
  const COUNT = `const writers = [1, 2].map(() => kernel.spawn((sys) => sys.write(file, "\\n")));
      for (const writer of writers) writer.wait();
      assert.equal(kernel.cat(file), "2\\n");`;

  it("finds the schedule behind a finding, and repeats it", () => {
    const fill = `for (const byte of "abc") kernel.write(file, byte);
      for (const name of ["left", "right"]) {
        kernel.spawn(function* (sys) { try { yield* sys.write(file, "x"); } catch {} }, { name });
      }`;
    const { sh } = project({ ...drivers, "in/s.ts": race("check_then_act", "{}", fill) });
    const { status, out } = sh("kmod explore in/s.ts");
    expect(status).toBe(1);
    expect(out).toMatch(
      /error\[.*out-of-bounds\][\s\S]*interleaving:\n +(left +\| right|right +\| left)\n/,
    );
    const again = sh(/replay: (.*)/.exec(out)[1]);
    expect(again.out).toBe(out.replace(/schedule \d+\n$/, "schedule 1\n"));
  });

  it("finds the stale read behind a failed assertion, and repeats it", () => {
    const driver = moduleText(`let data = 0, ready = 0;
      const fops = {
        owner: THIS_MODULE,
        unlocked_ioctl(_file, cmd) {
          if (cmd === 100) return smp_load_acquire(ready) ? READ_ONCE(data) : 1;
          WRITE_ONCE(data, 1);
          WRITE_ONCE(ready, 1);
          return 0;
        },
      };
      const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "flag", fops });
      export default defineModule({ name: "flag", license: "GPL", ...module_misc_device(misc) });`);
    const both = `const fd = kernel.open(file);
      const writer = kernel.spawn((sys) => sys.ioctl(fd, 101));
      kernel.spawn(function* (sys) { assert.equal(yield* sys.ioctl(fd, 100), 1); }).wait();
      writer.wait();`;
    const { sh } = project({
      ...drivers,
      "in/flag.ts": driver,
      "in/s.ts": race("flag", "{}", both),
    });
    const { status, out } = sh("kmod explore --preemptions 1 in/s.ts");
    expect(out).toMatch(/saw the older value, 0.*Put smp_wmb\(\)/s);
    expect(status).toBe(1);
    const again = sh(/replay: (.*)/.exec(out)[1]);
    expect(again.out).toBe(out.replace(/schedule \d+\n$/, "schedule 1\n"));
  });

  it("finds the schedule behind a failed assertion, which no checker would mind", () => {
    const driver = drivers["in/counter_race.ts"].replace("= lines;", "= READ_ONCE(lines);");
    const source = race("counter_race", "{}", COUNT);
    const { sh } = project({ ...drivers, "in/counter_race.ts": driver, "in/s.ts": source });
    const { findings, scenarios } = JSON.parse(sh("kmod explore --json in/s.ts").out);
    expect(findings).toEqual([]);
    expect(scenarios[0]).toMatchObject({
      passed: false,
      repeats: true,
      failures: [{ position: { file: "in/s.ts", line: lineOf(source, "assert.equal") } }],
      interleaving: { tasks: ["task1", "task2", "test"] },
    });
  });

  it("says whether it covered every schedule within the bound", () => {
    const { sh } = project({
      ...drivers,
      "in/s.ts": race("counter_race", "{ fixed: true }", COUNT),
    });
    const whole = sh("kmod explore in/s.ts");
    expect(whole.status).toBe(0);
    expect(whole.out).toContain("  all schedules with up to 2 preemptions were covered");
    expect(sh("kmod explore --schedules 5 in/s.ts").out).toContain(
      "under 5 schedules\n  not all schedules",
    );
  });

  it.for([
    ["s.ts:1:1: error: syntax error", "let 1 = 2;"],
    ["exports no scenario", "export default () => {};"],
    ["s.ts:2:7: error: stop", "\nthrow new Error('stop');"],
    ["is for that to run", 'import { it } from "vitest"; it("x");'],
    ["this is a module", moduleText("")],
  ])("refuses a file: %s", ([message, source]) => {
    const { status, err } = project({ "s.ts": source }).sh("kmod explore s.ts");
    expect([status, err]).toEqual([2, expect.stringContaining(message)]);
  });
});
