import type { Terminal } from "../../host/terminal.ts";
import { duration } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { inspectHost } from "../inspect-host.ts";
import type { Snapshot } from "../snapshot.ts";
import { isInteractive, loadView } from "../ui/interactive.ts";
import { formatSnapshot } from "../ui/panels.ts";

const SHORTEST_INTERVAL_MS = 50;
const LONGEST_INTERVAL_MS = 3_600_000;

export default {
  examples: ["kmod top", "kmod top --interval 2s", "kmod top | less"],
  define: (command) =>
    command
      .option("-d, --interval <time>", "between two looks (default: 500ms)", duration)
      .option("--once", "print one plain snapshot, as it does into a pipe"),

  async run(terminal, _, { interval = 500, once }: { interval?: number; once?: boolean }) {
    const { ascii = false } = terminal;
    const first: Snapshot = JSON.parse(await inspectHost(terminal, [], true));
    if (once || !isInteractive(terminal)) {
      await terminal.out(formatSnapshot(first, ascii));
      return 0;
    }
    // Quitting must not wait for a host that is slow to answer.
    const quit = new AbortController();
    async function look(): Promise<Snapshot | undefined> {
      const text = await inspectHost({ ...terminal, signal: quit.signal }, []);
      return text ? JSON.parse(text) : undefined;
    }
    const intervalMs = Math.min(Math.max(interval, SHORTEST_INTERVAL_MS), LONGEST_INTERVAL_MS);
    const { showTop } = await loadView(terminal, () => import("../ui/top.tsx"));
    await showTop({ first, look, intervalMs, ascii });
    quit.abort();
    return 0;
  },
} satisfies CliCommand<Terminal>;
