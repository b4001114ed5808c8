import { spawnSync } from "node:child_process";
import {
  copyFileSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { REPOSITORY, sourcesOf } from "./support.ts";

const home = mkdtempSync(join(tmpdir(), "kmod-home-"));
const folder = mkdtempSync(join(tmpdir(), "kmod-check-"));
afterAll(() => {
  for (const each of [home, folder]) rmSync(each, { recursive: true });
});

function kmod(args: string[], env = {}) {
  const options = {
    cwd: folder,
    env: { ...process.env, KMOD_HOME: home, ...env },
    encoding: "utf8",
  } as const;
  return spawnSync(process.execPath, [join(REPOSITORY, "bin/kmod"), ...args], options);
}
const check = (...args: string[]) => kmod(["check", "--steps", "300", ...args]);

copyFileSync(`${REPOSITORY}fixtures/bugs/double_free.ts`, join(folder, "fan.ts"));
const TEXTS = {
  "fine.ts": "function init() { return 0; }",
  "doubtful.ts": "function init() { return 1; }",
  "refuses.ts": "function init() { return -ENODEV; }",
  "broken.ts": "function init( {",
  "greedy.ts": "function init() { const all = []; for (;;) all.push(new Array(4e6).fill(0.5)); }",
};
for (const [name, body] of Object.entries(TEXTS))
  writeFileSync(join(folder, name), sourcesOf(body).files["test.ts"]);

describe("kmod check", { timeout: 120_000 }, () => {
  it("prints the same bytes each time, litters nothing, and names a replay that works", () => {
    const first = check("fan.ts");
    expect(first.status).toBe(1);
    expect(first.stdout).toMatch(
      /error\[double-free\][\s\S]*\$ kmod insmod fan.ts\n {4}\$ kmod write/,
    );
    expect(check("fan.ts").stdout).toBe(first.stdout);
    expect(readdirSync(folder).sort()).toEqual(["fan.ts", ...Object.keys(TEXTS)].sort());

    const [, file] = /replay: kmod replay (.*)/.exec(first.stdout);
    const text = readFileSync(join(folder, "fan.ts"), "utf8");
    writeFileSync(join(folder, "fan.ts"), text.replace("bool, false", "bool, true"));
    expect(kmod(["replay", file])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("error[double-free]"),
    });
    expect(kmod(["replay", "--current", file])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("does not happen"),
    });
    writeFileSync(join(folder, "fan.ts"), text);
    expect(kmod(["replay", "fan.ts"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("not a replay file"),
    });
  });

  it("reports every file, whatever the others do", () => {
    const { status, stdout, stderr } = check(
      "--json",
      "greedy.ts",
      "broken.ts",
      "fan.ts",
      "refuses.ts",
      "fine.ts",
    );
    const { findings, modules } = JSON.parse(stdout);
    expect(status).toBe(2);
    expect(modules.map(({ verdict }) => verdict)).toEqual([
      "failed",
      "invalid",
      "failed",
      "failed",
      "passed",
    ]);
    expect(findings.map(({ module, kind }) => `${module} ${kind}`)).toEqual([
      "greedy.ts runaway",
      "fan.ts double-free",
    ]);
    expect(modules[3].refusal).toMatch(/No such device/);
    expect(stderr).toMatch(/^broken.ts:\d+:\d+: error/);
    expect(stderr).not.toMatch(/\n +at /);
  });

  it.each(["utf8", "utf16le"] as const)(
    "replays a file that was saved again as %s with a byte-order mark",
    (encoding) => {
      const [name] = readdirSync(`${REPOSITORY}fixtures/replays`);
      const text = readFileSync(`${REPOSITORY}fixtures/replays/${name}`, "utf8");
      const copy = join(home, "resaved.json");
      writeFileSync(copy, `\ufeff${text.replaceAll("\n", "\r\n")}`, encoding);
      const { status, stdout } = kmod(["replay", copy]);
      expect([status, stdout]).toEqual([
        1,
        expect.stringContaining(`[${JSON.parse(text).finding.kind}]`),
      ]);
    },
  );

  it("fails on a warning only with --strict", () => {
    expect([check("doubtful.ts").status, check("--strict", "doubtful.ts").status]).toEqual([0, 1]);
  });

  it("passes parameters, and writes lcov for its shard alone", () => {
    const lcov = join(home, "lcov.info");
    const { status, stdout } = check(
      "--shard",
      "1/2",
      "--lcov",
      lcov,
      "fine.ts",
      "fan.ts",
      "fixed=1",
      "fxed=1",
    );
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /^fan.ts: nothing found[\s\S]*no parameter "fxed"[\s\S]*a branch never taken: fan.ts:37\n$/,
    );
    expect(readFileSync(lcov, "utf8")).toMatch(
      /^TN:\nSF:fan.ts\n[\s\S]*FNH:1\n[\s\S]*BRDA:37,0,\d+,0\n[\s\S]*end_of_record\n$/,
    );
  });

  it("keeps its replay files elsewhere when KMOD_HOME cannot be used", () => {
    const { status, stdout } = kmod(["check", "--steps", "300", "fan.ts"], {
      KMOD_HOME: join(folder, "fan.ts"),
      TMPDIR: home,
    });
    expect(status).toBe(1);
    expect(stdout).toContain(`kmod replay ${home}/kmod-`);
  });
});
