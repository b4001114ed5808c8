import { Refusal } from "../../host/refusal.ts";
import { duration, integer } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { inspect, runnerOf } from "../kernel.ts";

const TIME_LIMIT_MS = 10_000;

export default {
  examples: ["kmod read /dev/mailbox 100 & kmod settle 1; kmod write /dev/mailbox wake"],
  define: (command) =>
    command
      .argument("[n]", "how many calls must be blocked (default: 0)", integer(0, 1e6))
      .option("--timeout <time>", "when to give up (default: 10s)", duration),

  async run(session, [wanted = 0]: [number?], { timeout = TIME_LIMIT_MS }: { timeout?: number }) {
    const runner = runnerOf(session);
    const patience = new AbortController();
    const giveUp = () => patience.abort();
    const timer = setTimeout(giveUp, Math.min(timeout, 2 ** 30));
    session.signal.addEventListener("abort", giveUp, { once: true });
    const isSettled = () => runner.state.idle && runner.state.blocked >= wanted;
    const settled = await runner
      .until(isSettled, patience.signal, true)
      .finally(() => clearTimeout(timer));
    runner.acknowledge();
    if (settled) return 0;

    const { blocked } = runner.state;
    const busy = inspect(session, ({ scheduler }) => scheduler.runnable.map(({ comm }) => comm));
    const problem =
      blocked < wanted
        ? `${blocked} of ${wanted} calls ${blocked === 1 ? "is" : "are"} blocked`
        : `${busy[0] ?? "the kernel"} is still running`;
    throw new Refusal(`gave up after ${timeout / 1000}s: ${problem}`);
  },
} satisfies CliCommand;
