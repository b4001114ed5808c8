// `kmod check`: the whole command against Node doing nothing, and how fast schedules are tried.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { PctPolicy } from "../src/check/schedule/pct.ts";
import { Campaign } from "../src/check/search/campaign.ts";
import { compileSubject } from "../src/check/subject.ts";
import { read, write } from "../src/check/trial/steps.ts";
import { Trial } from "../src/check/trial/trial.ts";
import { readSources } from "../src/loader/sources.ts";
import { compare, type Row, time } from "./measure.ts";

const MAILBOX = "fixtures/linux/mailbox/mailbox.ts";
const SCHEDULES = 2000;

function wholeCommand(): Row[] {
  execFileSync(process.execPath, ["scripts/ensure.js"]);
  const folder = mkdtempSync(join(tmpdir(), "kmod-bench-"));
  const env = { ...process.env, KMOD_HOME: join(folder, "home") };
  const node = (...args: string[]) =>
    time(() => execFileSync(process.execPath, args, { cwd: folder, env }));
  const source = readFileSync(MAILBOX, "utf8");
  let edits = 0;
  function check(edited: boolean): number {
    writeFileSync(join(folder, "mailbox.ts"), `${source}// ${edited ? ++edits : 0}\n`);
    return node(resolve("bin/kmod"), "check", "mailbox.ts");
  }
  const row = (work: string, edited: boolean) =>
    compare(
      { work, baseline: "`node -e 0`", target: 40 },
      () => check(edited),
      () => node("-e", "0"),
      5,
    );
  try {
    return [
      row("`kmod check mailbox.ts`", false),
      row("`kmod check mailbox.ts`, just edited", true),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Each run boots, loads, has a reader race a writer with the race detector on, and unloads. */
function schedules(): Row {
  const campaign = new Campaign(compileSubject(readSources(MAILBOX)), [], 1);
  const steps = [
    { command: read("/dev/mailbox", 64), background: true },
    { command: write("/dev/mailbox", "hello") },
  ];
  const scenario = campaign.scenarioOf({ steps });
  const row = compare(
    { work: `${SCHEDULES} schedules of mailbox.ts`, baseline: "one second", target: 1 },
    () =>
      time(() => {
        for (let run = 0; run < SCHEDULES; run++) {
          Trial.run(campaign.subject, scenario, { policy: new PctPolicy(campaign.random, 3, 40) });
        }
      }),
    () => 1000,
    3,
  );
  return {
    ...row,
    detail: `${Math.round((SCHEDULES / row.milliseconds) * 1000)} schedules a second`,
  };
}

export default function rows(): Row[] {
  return [...wholeCommand(), schedules()];
}
