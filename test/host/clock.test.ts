import { setTimeout } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { device, Shell } from "../support/shell.ts";

const ticker = (period: number, body = 'pr_info("tick\\n");') => `
  const timer = variable(timer_list);
  function tick() { ${body} mod_timer(timer, jiffies + ${period}); }
  function init() { timer_setup(timer, tick, 0); mod_timer(timer, jiffies + ${period}); }
  function exit() { timer_shutdown_sync(timer); }`;

const thread = (body: string) => `
  let task;
  function init() { task = kthread_run(() => { ${body}; return 0; }, null, "spinner"); }
  function exit() { kthread_stop(task); }`;

describe("the wall clock", () => {
  it("fires timers as real time passes, and dmesg -w follows them", async () => {
    const shell = new Shell();
    await shell.load(ticker(5));
    const enough = new AbortController();
    let text = "";
    const out = async (data) => (text += data).length >= 15 && enough.abort();
    await shell.run("dmesg -t -w", { out, signal: enough.signal });
    expect(text).toMatch(/^(tick\n){3,}$/);
  });

  it("skips for sleep, and blames it for what the timers run into", async () => {
    const shell = new Shell();
    await shell.load(ticker(250 * 3600, "null.x;"));
    await shell.ok("sleep 59m");
    expect(await shell.run("sleep 2m")).toMatchObject({
      status: 3,
      err: expect.stringContaining("null-dereference"),
    });
  });

  it("answers while a thread spins, and settle says who does", async () => {
    const shell = new Shell();
    await shell.load(thread("while (!kthread_should_stop()) cond_resched()"));
    expect(await shell.json("lsmod")).toHaveLength(1);
    expect((await shell.run("settle --timeout 20ms")).err).toBe(
      "kmod settle: gave up after 0.02s: spinner is still running\n",
    );
    await shell.ok("rmmod test", "settle");
  });

  it("answers during a flood of timers", async () => {
    const shell = new Shell();
    await shell.load(`
      const timer = variable(hrtimer);
      function init() {
        hrtimer_init(timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
        timer.function = () => { hrtimer_forward_now(timer, ns_to_ktime(100)); return HRTIMER_RESTART; };
        hrtimer_start(timer, ns_to_ktime(100), HRTIMER_MODE_REL);
      }
      function exit() { hrtimer_cancel(timer); }`);
    await setTimeout(50);
    await shell.ok("rmmod test", "settle");
    expect(await shell.json("lsmod")).toEqual([]);
  });
});

describe("the manual clock", () => {
  it("stands still until sleep moves it", async () => {
    const shell = new Shell();
    await shell.ok("boot --clock manual");
    await shell.load(ticker(5));
    await setTimeout(60);
    expect(await shell.ok("dmesg -t")).toBe("");
    expect(await shell.ok("sleep 70ms", "dmesg -t")).toBe("tick\n".repeat(3));
  });

  it("lets a command's own sleep end, and one that it waits for", async () => {
    const shell = new Shell();
    await shell.ok("boot --clock manual");
    await shell.load(
      thread("while (!kthread_should_stop()) msleep(30)").replace("{ task", "{ msleep(30); task"),
    );
    await shell.ok("rmmod test");
    expect((await shell.json("status")).uptime).toBeCloseTo(0.07, 1);
  });

  it("keeps a long wait blocked until sleep passes its end", async () => {
    const shell = new Shell();
    await shell.ok("boot --clock manual");
    await shell.load(device("poll: () => 0"));
    const poll = shell.ok("poll /dev/test 600000");
    await shell.ok("settle 1", "sleep 9m", "settle 1", "sleep 1m");
    expect(await poll).toBe("none\n");
  });

  it("gives the same bytes for the same seed", async () => {
    const logs = [];
    for (const pause of [0, 30]) {
      const shell = new Shell();
      await shell.ok("boot --clock manual --seed 5");
      await shell.load(thread('for (;;) { pr_info("turn\\n"); mdelay(40); cond_resched(); }'));
      await setTimeout(pause);
      logs.push(await shell.ok("sleep 1s", "dmesg"));
    }
    expect(logs[0]).toContain("turn");
    expect(logs[1]).toBe(logs[0]);
  });
});

it("boots once, and reboots with the options that it had", async () => {
  const shell = new Shell();
  expect(await shell.json("status")).toEqual({ running: false });
  await shell.ok("boot --cpus 4 --memory 16M", "boot", "modprobe mailbox");
  expect((await shell.run("boot --cpus 2")).status).toBe(1);
  const reader = shell.run("read /dev/mailbox 1");
  await shell.ok("settle 1", "reboot --seed 9");
  expect(await reader).toMatchObject({ status: 1, err: "kmod read: the kernel was rebooted\n" });
  expect(await shell.json("status")).toMatchObject({
    cpus: 4,
    memory: 2 ** 24,
    seed: 9,
    modules: [],
  });
});
