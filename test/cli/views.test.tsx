import { readFileSync } from "node:fs";
import { render } from "ink-testing-library";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { parseRecording } from "../../src/check/replay/recording.ts";
import { replayTimeline } from "../../src/check/replay/replay.ts";
import { formatSnapshot } from "../../src/cli/ui/panels.ts";
import { Stepper } from "../../src/cli/ui/stepper.tsx";
import { Top } from "../../src/cli/ui/top.tsx";
import { device, Shell } from "../support/shell.ts";

function show(view) {
  const { lastFrame, stdin, unmount } = render(view);
  onTestFinished(unmount);
  const frame = () => lastFrame()?.replace(/\p{Cc}\[[\d;]*m/gu, "") ?? "";
  const shows = (pattern: RegExp) =>
    vi.waitFor(() => expect(frame()).toMatch(pattern), { timeout: 20_000 });
  return { frame, shows, press: (key: string) => stdin.write(key) };
}

/** One reader sleeps with a lock that another waits for, while a timer is pending. */
async function busyKernel() {
  const shell = new Shell();
  await shell.load(
    device(
      `read() {
        mutex_lock(gate);
        kmalloc(1000, GFP_KERNEL);
        request_irq(64, () => IRQ_HANDLED, 0, "bell\\x1b[2J", null);
        timer_setup(tick, () => {}, 0);
        mod_timer(tick, jiffies + 1000 * HZ);
        for (let i = 0; i < 40; i++) pr_info("line %d \\x1b[31m\\n", i);
        return wait_event_interruptible(never, () => false);
      }`,
      "const gate = DEFINE_MUTEX(), never = DECLARE_WAIT_QUEUE_HEAD(), tick = variable(timer_list);",
    ),
  );
  for (const _ of [1, 2]) void shell.run("cat /dev/test");
  await shell.ok("settle 2", "irq 64");
  const look = async () => JSON.parse((await shell.ok("inspect --no-boot")) || "null") ?? undefined;
  return { shell, look };
}

describe("kmod top", () => {
  it("prints every panel as plain text, with control characters spelt out", async () => {
    const text = formatSnapshot(await (await busyKernel()).look(), true);
    expect(text).toMatch(/test +live +2 +1 +1 KiB +#{16}/);
    expect(text).toMatch(/D +kmod +test\.ts:\d+ .*mutex gate/);
    expect(text).toMatch(/gate +mutex +kmod\/\d+ test\.ts:\d+ +kmod\/\d+ test\.ts:\d+/);
    expect(text).toMatch(/64 +1 +bell\\x1b\[2J/);
    expect(text).toMatch(/timer "tick" +test +\d+\.\ds/);
    expect(text).toContain("line 39 \\x1b[31m");
    expect(text).not.toContain("\x1b");
  });

  it("fits 24 lines, scrolls, and outlives the kernel", async () => {
    const { shell, look } = await busyKernel();
    const { frame, shows, press } = show(
      <Top first={await look()} look={look} intervalMs={20} ascii />,
    );
    await shows(/Modules.*Tasks.*Locks.*Interrupts.*Timers.*Findings.*Log.*line 39/s);
    expect(frame().split("\n").length).toBeLessThan(24);
    press("7");
    await shows(/>7 Log/);
    press("\x1b[H");
    await shows(/>7 Log +1-/);
    await shell.ok("halt");
    await shows(/the kernel has halted.*gate/s);
    await shell.ok("modprobe hello");
    await shows(/^kmod top: up .*hello +live/s);
  });
});

describe("kmod replay --step", () => {
  it("walks to the finding and back, with the locks held and the values that changed", async () => {
    const shell = new Shell();
    vi.stubEnv("KMOD_HOME", shell.home);
    onTestFinished(() => void vi.unstubAllEnvs());
    const operations = `read() {
        mutex_lock(gate);
        total++;
        mutex_unlock(gate);
        return 0;
      },
      write(file, buf, count) {
        total++;
        return count;
      }`;
    shell.module(device(operations, "const gate = DEFINE_MUTEX(); let total = 0;"));
    const { findings } = JSON.parse((await shell.run("check --json test.ts")).out);
    const file = findings
      .find(({ kind }) => kind === "data-race")
      .replay.split(" ")
      .at(-1);

    const plain = await shell.run(["replay", "--step", file]);
    expect(plain.status).toBe(1);
    expect(plain.out).toMatch(/total\+\+; +\[total = 1.*finding: data-race.*error\[data-race\]/s);

    const timeline = replayTimeline(parseRecording(readFileSync(file, "utf8")));
    const { frame, shows, press } = show(<Stepper timeline={timeline} />);
    await shows(/^step 1 of/);
    press("f");
    await shows(/> +\d+ \| +total\+\+;.*error\[data-race\]/s);
    expect(frame().split("\n").length).toBeLessThan(24);
    press("g");
    await shows(/^step 1 of/);
    expect(frame()).not.toContain("total =");
  });
});
