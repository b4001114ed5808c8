import { afterEach, describe, expect, it } from "vitest";
import { EINVAL, ENODEV, ENOENT, ENOSPC, ERANGE } from "../../../src/kernel/core/errno.ts";
import { readMetrics } from "../../../src/kernel/fs/metricfs/read.ts";
import { formatPrometheus } from "../../../src/report/prometheus.ts";
import { Machine } from "../../support/machine.ts";
import { DEBUG, readAt } from "./session.ts";

describe("the examples of files", () => {
  let machine: Machine;
  let name: string;

  function load(example: string, ...args: string[]) {
    name = example;
    machine = new Machine({ races: true });
    expect(machine.insmod(`modules/${name}.ts`, ...args)).toBe(0);
  }

  afterEach(() => {
    expect(machine.rmmod(name)).toBe(0);
    expect(machine.found).toEqual([]);
  });

  it("motd keeps the latest message and counts the edits", () => {
    load("motd");
    machine.write("/proc/motd/text", "first\n");
    machine.write("/proc/motd/today", "noon\n");
    expect(machine.write("/proc/motd/text", "x".repeat(81))).toBe(-ENOSPC);
    expect(machine.cat("/proc/motd/text", 2)).toBe("noon\n");
    expect(machine.cat("/proc/motd/edits")).toBe("2\n");
  });

  it("squares prints a header and its rows, from any offset", () => {
    load("squares", "rows=3");
    expect(machine.cat("/proc/squares")).toBe("n square\n1      1\n2      4\n3      9\n");
    expect(machine.run(readAt("/proc/squares", 18, 9))).toBe("2      4\n");
  });

  it("kettle checks its target", () => {
    load("kettle");
    expect(machine.write("/sys/kernel/kettle/target", "80\n")).toBe(3);
    expect(machine.write("/sys/kernel/kettle/target", "500\n")).toBe(-ERANGE);
    expect(machine.cat("/sys/kernel/kettle/drink")).toBe("green tea\n");
    expect(machine.cat("/sys/kernel/kettle/serial", 3)).toBe("KT-0042\n");
  });

  it("knobs sums up what was written to its variables", () => {
    load("knobs");
    machine.write(`${DEBUG}/knobs/retries`, "5\n");
    machine.write(`${DEBUG}/knobs/verbose`, "on\n");
    expect(machine.write(`${DEBUG}/knobs/percent`, "101\n")).toBe(-ERANGE);
    expect(machine.cat(`${DEBUG}/knobs/flags`)).toBe("0x0080\n");
    expect(machine.cat(`${DEBUG}/knobs/summary`)).toBe("5 retries at 50%, verbose\n");
  });

  it("fan shows and sets the values that its files own", () => {
    load("fan");
    machine.write(`${DEBUG}/fan/rpm`, "2400\n");
    machine.write(`${DEBUG}/fan/mode`, "quiet\n");
    machine.write(`${DEBUG}/fan/limits/high`, "0x10\n");
    expect(machine.write(`${DEBUG}/fan/mode`, "loud\n")).toBe(-EINVAL);
    const files = ["model", "rpm", "mode", "limits/high", "curve"];
    expect(files.map((file) => machine.cat(`${DEBUG}/fan/${file}`))).toEqual([
      "breeze 120\n",
      "2400\n",
      "quiet\n",
      "16\n",
      "\x14\x28\x46\x64",
    ]);
  });

  it("tollgate exports its counts", () => {
    load("tollgate");
    machine.write(`${DEBUG}/tollgate`, "1\n");
    expect(machine.write(`${DEBUG}/tollgate`, "2\n")).toBe(-ENODEV);
    const text = formatPrometheus(machine.run(readMetrics()));
    expect(text).toContain('# TYPE tollgate_passes counter\ntollgate_passes{gate="north"} 0\n');
    expect(text).toContain('tollgate_passes{gate="south side"} 1\n');
    expect(text).toContain('tollgate_model_info{value="Tripod 3"} 1\n');
    expect(text).toContain("tollgate_gates 2\n");
  });

  it("old_proc reads back what was written", () => {
    load("old_proc");
    machine.write("/proc/old_proc", "42\n");
    expect(machine.cat("/proc/old_proc", 3)).toBe("level 42\n");
    expect(machine.cat("/proc/old")).toBe(-ENOENT);
  });
});
