// Metrics in Prometheus's text format. Names and texts come from modules, and may hold anything.
import type { MetricReading } from "../kernel/fs/metricfs/read.ts";

/** Gives valid names, each different from those that it gave before. */
function namer(...reserved: string[]): (wanted: string) => string {
  const taken = new Set(reserved);
  return (wanted) => {
    // Prometheus keeps names that start with two underscores for itself.
    const stem = wanted.replace(/\W/g, "_").replace(/^_*(?=\d|$)|^_+/, "_");
    let name = stem;
    for (let suffix = 2; taken.has(name); suffix++) name = `${stem}_${suffix}`;
    taken.add(name);
    return name;
  };
}

/** The format has escapes for a backslash and a newline, and none for other control characters. */
function escapeText(text: string): string {
  return text
    .replaceAll("\\", "\\\\")
    .replaceAll("\n", "\\n")
    .replace(/\p{Cc}/gu, "\ufffd");
}

function labelSet(names: readonly string[], values: readonly string[]): string {
  const pairs = values.map(
    (value, i) => `${names[i]}="${escapeText(value).replaceAll('"', '\\"')}"`,
  );
  return pairs.length > 0 ? `{${pairs.join(",")}}` : "";
}

/** A sample is a number, so a string metric becomes NAME_info, with the text as a label. */
function family(name: string, { description, type, fields, rows }: MetricReading): string[] {
  const isText = type === "string";
  const labels = isText ? [...fields.map(namer("value")), "value"] : fields.map(namer());
  // Prometheus refuses a series that appears twice: the last row for it counts.
  const series = new Map(
    rows.map(({ keys, value }) => [
      labelSet(labels, isText ? [...keys, value] : keys),
      isText ? "1" : value,
    ]),
  );
  return [
    `# HELP ${name} ${escapeText(description)}`,
    `# TYPE ${name} ${type === "counter" ? "counter" : "gauge"}`,
    ...[...series].map(([labelled, value]) => `${name}${labelled} ${value}`),
  ];
}

export function formatPrometheus(metrics: readonly MetricReading[]): string {
  const nameOf = namer();
  return metrics
    .flatMap((metric) =>
      family(nameOf(metric.type === "string" ? `${metric.name}_info` : metric.name), metric),
    )
    .map((line) => `${line}\n`)
    .join("");
}
