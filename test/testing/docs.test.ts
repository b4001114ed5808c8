// Runs the code of docs/testing.md, and the commands of docs/workflow.yml.
import { XMLParser } from "fast-xml-parser";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { project, REPOSITORY, repositoryFile } from "../support/project.ts";

const blocks = Array.from(
  repositoryFile("docs/testing.md").matchAll(/^```(\w+)(?: file=(.*))?\n([\s\S]*?)^```/gm),
);
const [explore, grade] = blocks
  .filter(([, language]) => language === "sh")
  .map((block) => block[3]);
const mailbox = repositoryFile("modules/mailbox.ts");
const files = {
  ...Object.fromEntries(
    blocks.filter(([, , file]) => file).map(([, , file, text]) => [file, text]),
  ),
  "drivers/mailbox.ts": mailbox,
};
const leaky = mailbox.replace("  kfree(msg);\n  queued--;", "  queued--;");

it("has no code that is not run below", () => {
  expect(blocks.map(([, language, file]) => file ?? language)).toEqual([
    "tests/mailbox.t",
    "tests/parse_test.ts",
    "tests/mailbox.scenario.ts",
    "tests/mailbox.test.ts",
    "sh",
    "sh",
  ]);
});

it("explores the scenario", () => {
  expect(project(files).sh(explore)).toMatchObject({
    status: 0,
    out: expect.stringContaining("  all schedules"),
  });
});

it("runs the vitest example on the built package", () => {
  const { out, status } = project(files).sh(`mkdir node_modules
    ln -s ${REPOSITORY} node_modules/kmod
    ln -s ${REPOSITORY}node_modules/vitest node_modules/vitest
    node node_modules/vitest/vitest.mjs run 2>&1`);
  expect([status, out]).toEqual([0, expect.stringMatching(/Tests +1 passed/)]);
});

it("grades a class", () => {
  const submissions = { "submissions/a/mailbox.ts": mailbox, "submissions/b/mailbox.ts": leaky };
  const { sh, read } = project({ ...files, ...submissions });
  sh(grade);
  expect(JSON.parse(read("check.json")).modules.map(({ verdict }) => verdict)).toEqual([
    "passed",
    "failed",
  ]);
  const counts = (name) => JSON.parse(read(`graded/submissions/${name}/results.json`)).counts;
  expect([counts("a"), counts("b")]).toMatchObject([
    { passed: 8, failed: 0 },
    { passed: 7, failed: 1 },
  ]);
});

it("has a workflow whose steps write the files that it uploads", () => {
  const { steps, strategy } = parse(repositoryFile("docs/workflow.yml")).jobs.test;
  const { sh, read } = project({ ...files, "drivers/mailbox.ts": leaky });
  const commands = steps.flatMap(({ run }) =>
    run?.startsWith("npx") ? run.replace("npx --no-install ", "") : [],
  );
  const SHARD = `1/${strategy.matrix.shard.length}`;
  expect(commands.map((command) => sh(command, { SHARD }).status)).toEqual([1, 1]);

  const uploads = steps.flatMap((step) =>
    (step.with?.path ?? step.with?.sarif_file ?? "").split("\n"),
  );
  expect(sh(`ls ${uploads.join(" ")}`)).toMatchObject({
    status: 0,
    out: expect.stringContaining("memory-leak"),
  });
  const junit = new XMLParser({ ignoreAttributes: false }).parse(read("junit.xml"));
  expect(junit.testsuites).toMatchObject({ "@_tests": "5", "@_failures": "1" });
  const [result] = JSON.parse(read("kmod.sarif")).runs[0].results;
  expect(result.ruleId).toBe("memory-leak");
  expect(result.locations[0].physicalLocation.artifactLocation.uri).toBe("drivers/mailbox.ts");
});
