import { Option } from "commander";
import type { MetricReading } from "../../kernel/fs/metricfs/read.ts";
import { escapeJson } from "../../report/json.ts";
import { formatPrometheus } from "../../report/prometheus.ts";
import { oneLine } from "../../report/text.ts";
import { jsonOption } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { runInKernel } from "../kernel.ts";
import { captureOutput, hint } from "../printing.ts";

function describe({ name, type, description, fields, rows }: MetricReading): string {
  const values = rows.map(({ keys, value }) => {
    const labels = keys.map((key, index) => `${fields[index]}=${key}`).join(" ");
    return `  ${labels}${labels && ": "}${value}`;
  });
  return [`${name} (${type}): ${description}`, ...values]
    .map((line) => `${oneLine(line)}\n`)
    .join("");
}

export default {
  examples: ["kmod metrics", "kmod metrics --prometheus"],
  define: (command) =>
    command
      .addOption(jsonOption())
      .addOption(new Option("--prometheus", "print Prometheus's text format").conflicts("json")),

  async run(session, _, { json, prometheus }: { json?: boolean; prometheus?: boolean }) {
    const { status, text } = await captureOutput((out) =>
      runInKernel({ ...session, out }, { verb: "metrics" }),
    );
    // A callback that oopses ends the process before it has printed anything.
    if (text === "") return status;
    if (json) return session.out(escapeJson(text)).then(() => status);
    const metrics: MetricReading[] = JSON.parse(text).metrics;
    await session.out(prometheus ? formatPrometheus(metrics) : metrics.map(describe).join(""));
    for (const { name, truncated } of metrics) {
      if (truncated) hint(session, `${name} has more rows than fit in its 64 KiB`);
    }
    return status;
  },
} satisfies CliCommand;
