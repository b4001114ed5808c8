import { expect, it } from "vitest";
import { Shell } from "../support/shell.ts";

it("draws folders that nest 3,000 deep", async () => {
  const shell = new Shell();
  await shell.load(`function init() {
    for (let i = 0, at = null; i <= 3000; i++) at = proc_mkdir("d", at);
    return 0;
  }`);
  const lines = (await shell.ok("tree /proc/d")).trimEnd().split("\n");
  expect([lines.length, lines.at(-1)]).toEqual([3001, `${"    ".repeat(2999)}└── d`]);
});

it("names the path of a folder that is 20,000 deep", async () => {
  const shell = new Shell();
  shell.module(`function init() {
    let at = null;
    for (let i = 0; i < 20000; i++) at = proc_mkdir("d", at);
    proc_remove(at);
    proc_remove(at);
    return 0;
  }`);
  expect((await shell.run("insmod test.ts")).err).toContain("/d/d/d, which had been removed");
});
