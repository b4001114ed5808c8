// What a module names or says reaches a terminal as text.
import { expect, it } from "vitest";
import { Shell } from "../support/shell.ts";

const TEXT = "a\u001b[2J\u009b\nb";
const CONTROL = /[^\P{Cc}\n]/u;

async function loaded() {
  const shell = new Shell();
  await shell.load(`const text = ${JSON.stringify(TEXT)};
    function init() {
      proc_mkdir(text, proc_mkdir("odd", null));
      METRIC_EXPORT_STR("m", text, null, null, (e) => METRIC_EMIT_STR(e, text, null, null)).init(null);
      pr_info("%s\\n", text);
      return 0;
    }`);
  return shell;
}

it.for([
  "ls /proc/odd",
  "ls -l /proc/odd",
  "ls --json /proc/odd",
  "tree /proc/odd",
  "dmesg --json",
  "metrics",
  "metrics --json",
  "metrics --prometheus",
])("kmod %s spells out controls and newlines", async (line) => {
  const { status, out } = await (await loaded()).run(line, { terminal: true });
  expect([status, out]).toEqual([0, expect.stringContaining("[2J")]);
  expect(out).not.toMatch(CONTROL);
  expect(out).not.toMatch(/^b/m);
});

it("gives a pipe a name as it is, and keeps it exact in JSON", async () => {
  const shell = await loaded();
  expect(await shell.ok("ls /proc/odd")).toBe(`${TEXT}\n`);
  expect(await shell.json("ls /proc/odd")).toMatchObject([{ name: TEXT }]);
});
