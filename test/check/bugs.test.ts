import { basename } from "node:path";
import { describe, expect, it } from "vitest";
import { replay } from "../../src/check/replay/replay.ts";
import { lineOf } from "../support/machine.ts";
import { checkFile, filesIn } from "./support.ts";

/** Where the marked line is only the cause, the line of its direct effect. */
const EFFECTS = {
  disk_overrun: "memcpy_to_bvec(bvec",
  offset_plus_length: "memset(store",
  resize_shrinks: "simple_read_from_buffer(buf",
  sysfs_index: "rates[READ_ONCE",
  work_rearmed: "sample[0]++",
};

const FORTY = filesIn("fixtures/bugs");
const FORTY_IN_C = filesIn("fixtures/bugs", ".c");

it("has the forty drivers in both languages", () => {
  expect(FORTY).toHaveLength(40);
  expect(FORTY_IN_C).toEqual(FORTY.map((path) => path.replace(/ts$/, "c")));
});

describe.each([...FORTY, ...FORTY_IN_C, ...filesIn("fixtures/bugs/more")])("%s", (path) => {
  // A driver in C is searched as its port is, so a part of the budget shows as much.
  const inC = path.endsWith(".c");

  it("is reported once, at its line, and replays", { timeout: 60_000 }, () => {
    const { findings } = checkFile(path, inC ? { steps: 1500 } : {});
    expect(findings.map(({ kind }) => kind)).toHaveLength(1);
    const [{ sites, kind, steps, recording }] = findings;
    const line = lineOf(path, EFFECTS[basename(path, ".ts")] ?? "/* BUG */");
    expect(sites.map((site) => site.line)).toContain(line);
    expect(steps.length).toBeLessThanOrEqual(6);
    expect(replay(recording)).toMatchObject({ same: true, runs: 1, finding: { kind, steps } });
  });

  it("is clean with fixed=1", { timeout: 60_000 }, () => {
    const steps = inC ? 500 : 1500;
    const { findings, refusal } = checkFile(path, { args: ["fixed=1"], steps });
    expect({ findings, refusal }).toEqual({ findings: [], refusal: undefined });
  });
});
