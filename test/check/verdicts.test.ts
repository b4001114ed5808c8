import { describe, expect, it } from "vitest";
import { check } from "../../src/check/check.ts";
import { FORMATS } from "../../src/check/output/formats.ts";
import { exitStatusOf, verdictOf } from "../../src/check/output/report.ts";
import { replay } from "../../src/check/replay/replay.ts";
import { device, kindsIn, sourcesOf } from "./support.ts";

function reportOn(sources, strict = false) {
  const file = { file: "test.ts", ...check(sources, { steps: 100 }) };
  return { files: [file], seed: 1, strict };
}

describe("a module call that never returns", () => {
  const WAIT = "wait_event_interruptible(queue, () => false);";

  it.for([
    ["init", `function init() { ${WAIT} return 0; }`],
    ["init", "function init() { for (;;) msleep(500); }"],
    ["exit", `function exit() { ${WAIT} }`],
  ])("is an error in %s: %s", ([name, body]) => {
    const [file] = reportOn(sourcesOf(`const queue = DECLARE_WAIT_QUEUE_HEAD();\n${body}`)).files;
    expect(kindsIn(file)).toEqual(["error never-returns"]);
    expect(file.findings[0]).toMatchObject({
      message: expect.stringContaining(name),
      sites: [{ line: 2 }],
    });
  });

  it.for([
    [5, "passed"],
    [1000, "unreached"],
  ])("is not a sleep of %d s", ([seconds, verdict]) => {
    const [file] = reportOn(sourcesOf(`function init() { ssleep(${seconds}); return 0; }`)).files;
    expect(verdictOf(file, false)).toBe(verdict);
  });
});

it("gives a driver that was never probed a verdict of its own, which fails under --strict", async () => {
  const report = reportOn(
    sourcesOf(`const driver = { driver: { name: "adc" },
      probe: (pdev) => PTR_ERR_OR_ZERO(devm_platform_ioremap_resource(pdev, 0)) };
      function init() { return platform_driver_register(driver); }
      function exit() { platform_driver_unregister(driver); }`),
  );
  const strict = { ...report, strict: true };
  expect([exitStatusOf(report), exitStatusOf(strict)]).toEqual([0, 1]);
  expect(JSON.parse(await FORMATS.json(report, {})).modules[0].verdict).toBe("unreached");
  expect(await FORMATS.text(report, {})).toMatch(/^test.ts: not reached.*\n.*driver "adc"/);
  expect(await FORMATS.tap(report, {})).toMatch(/^ok 1 .*# SKIP not reached/m);
  expect(await FORMATS.tap(strict, {})).toMatch(/^not ok 1/m);
});

it("keeps a module's text out of column 0, and from a CI runner", async () => {
  const thrown = JSON.stringify("x\n::error::forged\ntest.ts: nothing found ##[error]\n");
  const report = reportOn(sourcesOf(`function init() { throw new Error(${thrown}); }`));
  for (const format of Object.values(FORMATS)) {
    expect(await format(report, {})).not.toMatch(/^\s*(::|test.ts: nothing)|##\[/m);
  }
});

describe("a replay on an edited module", () => {
  const MENDED = device("write: (_file, _buf, count) => count").files["test.ts"];
  const [{ recording }] = reportOn(device("write: () => [null][0].x")).files[0].findings;
  const onEdited = (text) =>
    replay(recording, { sources: { entry: "test.ts", files: { "test.ts": text } } });

  it.for([
    ["takes the write", MENDED],
    ["refuses the write", MENDED.replace("=> count", "=> -22")],
  ])("passes if it %s", ([, text]) => {
    expect(onEdited(text)).toMatchObject({ finding: undefined, obstacle: undefined });
  });

  it.for([
    ["init fails", "...module_misc_device(misc)", "init: () => -19", "No such device"],
    ["the device is gone", 'name: "test", fops', 'name: "other", fops', "No such file"],
    ["the method is gone", "write:", "read:", "Invalid argument"],
    ["open fails", "write:", "open: () => -5, write:", "Input/output error"],
  ])("cannot tell if %s", ([, from, to, complaint]) => {
    expect(onEdited(MENDED.replace(from, to)).obstacle).toContain(complaint);
  });
});
