import { version } from "../../host/installation.ts";
import { MAX_JOURNAL_BYTES } from "../../host/journal.ts";
import type { Runner } from "../../host/runner.ts";
import { listModules } from "../../kernel/module/proc.ts";
import { heldFiles } from "../../user/handles.ts";
import { jsonOption } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { notifier, printJson } from "../printing.ts";

function describe(runner: Runner, home: string | undefined) {
  const { bytes, failure } = runner.journal;
  return runner.inspect((kernel) => ({
    running: true,
    pid: process.pid,
    home,
    version: version(),
    ...runner.state.options,
    uptime: Math.floor(kernel.clock.now / 1e3) / 1e6,
    modules: listModules().map(({ name }) => name),
    descriptors: heldFiles().size,
    blocked: runner.state.blocked,
    findings: kernel.findings.size,
    recovery: home !== undefined && failure === undefined,
    journal: { bytes, limit: MAX_JOURNAL_BYTES, failure },
  }));
}

function format(status: ReturnType<typeof describe>): string {
  const { seed, cpus, memory, clock, races, journal } = status;
  const usage = `${Math.ceil(journal.bytes / 1024)} KiB of ${journal.limit >> 20} MiB`;
  const rows = {
    kernel: `running for ${status.uptime.toFixed(3)}s`,
    host: `pid ${status.pid}${status.home ? `, in ${status.home}` : ""}`,
    options: `seed ${seed}, ${cpus} CPUs, ${memory / 2 ** 20} MiB, ${clock} clock, race detector ${races ? "on" : "off"}`,
    modules: status.modules.join(", ") || "none",
    calls: `${status.blocked} blocked, ${status.descriptors} descriptors open`,
    findings: status.findings,
    recovery: status.recovery ? `on (journal: ${usage})` : `off (${journal.failure ?? "no host"})`,
  };
  return Object.entries(rows)
    .map(([name, value]) => `${`${name}:`.padEnd(10)}${value}\n`)
    .join("");
}

export default {
  examples: ["kmod status", "kmod status --json"],
  define: (command) => command.addOption(jsonOption()),

  async run(session, _, { json }: { json?: boolean }) {
    const runner = session.host.current(notifier(session));
    const status = runner && describe(runner, session.host.home);
    if (json) await printJson(session, status ?? { running: false });
    else await session.out(status ? format(status) : "kernel:   not running\n");
    return 0;
  },
} satisfies CliCommand;
