import { describe, expect, it } from "vitest";
import { check } from "../../src/check/check.ts";
import { replay } from "../../src/check/replay/replay.ts";
import { lineOf } from "../support/machine.ts";
import { checkFile, device, kindsIn, sourcesOf } from "./support.ts";

/** Each driver, a budget that suffices, and a part of the steps that it takes to get at its bug. */
const DRIVERS = [
  ["area_wraps.c", 5000, "u32:1347178324"],
  ["double_fetch.c", 200, "between two fetches"],
  ["gate.ts", 1000, "kmod write fd:3"],
  ["ioctl_sequence.c", 2400, "_IO('c',3)"],
  ["mapping_offset.c", 300, "--offset"],
  ["modulo_zero.c", 1800, "resize 0"],
  ["second_word.c", 400, "raise gain 11"],
  ["setter_before_init.ts", 700, "interval="],
  ["size_wraps.c", 900, "u32:1073741825"],
  ["slots_parameter.c", 800, "slots=23"],
  ["split_lock.c", 1900, "&"],
];

describe.each(DRIVERS)("%s", (name, budget, key) => {
  const path = `fixtures/bugs/deep/${name}`;

  it("is reported at its line, and replays", { timeout: 60_000 }, () => {
    const { findings } = checkFile(path, { steps: budget });
    expect(findings.map(({ severity }) => severity)).toEqual(["error"]);
    const [{ sites, kind, steps, recording }] = findings;
    expect(sites[0].line).toBe(lineOf(path, "/* BUG */"));
    expect(steps.join("\n")).toContain(key);
    expect(replay(recording)).toMatchObject({ same: true, runs: 1, finding: { kind, steps } });
  });

  it("is clean with fixed=1", { timeout: 60_000 }, () => {
    const steps = Math.min(budget, 600);
    expect(checkFile(path, { args: ["fixed=1"], steps }).findings).toEqual([]);
  });
});

it("tries a limit that is in no literal", () => {
  const sources = device(
    `unlocked_ioctl(file, cmd, arg) {
      if (arg > 7 * 11 * 13 * 17) return -EINVAL;
      return Math.trunc(1 / (7 * 11 * 13 * 17 - arg));
    }`,
    `const SCALE = _IO("t", 1);`,
  );
  expect(kindsIn(check(sources, { steps: 200 }))).toEqual(["error divide-error"]);
});

it("does not blame a module for the delay that a parameter asks for", () => {
  const sources = sourcesOf(`const delay = module_param(uint, 1, 0o444);
    export default defineModule({ name: "test", license: "GPL", params: { delay },
      init() { if (delay.value > 60_000) for (;;) msleep(1000); return 0; }, exit() {} });`);
  expect(kindsIn(check(sources, { steps: 900 }))).toEqual([]);
});

it("warns of a driver that does not survive being unbound under an open file", () => {
  const sources = sourcesOf(`let state, owl;
    const fops = { owner: THIS_MODULE, read: () => state[0] };
    const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "owl", fops });
    const driver = {
      driver: { name: "owl" },
      probe(pdev) {
        state = devm_kzalloc(pdev.dev, 8, GFP_KERNEL);
        return state ? misc_register(misc) : -ENOMEM;
      },
      remove() { misc_deregister(misc); },
    };
    function init() { return platform_driver_register(driver); }
    function exit() { platform_driver_unregister(driver); }`);
  const { findings } = check(sources, { steps: 600 });
  expect(kindsIn({ findings })).toEqual(["warning use-after-free"]);
  expect(replay(findings[0].recording)).toMatchObject({ same: true });
});
