// A snapshot as titled tables, for the live view and the plain one alike.
import type { HoldView } from "../../kernel/locking/lockdep/inspect.ts";
import { formatColumns } from "../../report/columns.ts";
import type { Snapshot } from "../snapshot.ts";

export type Tone = "red" | "yellow" | undefined;

export interface Panel {
  readonly title: string;
  /** Empty for a panel that is no table. */
  readonly heading: string;
  readonly rows: readonly { readonly text: string; readonly tone?: Tone }[];
  /** Whether the last rows are the ones to show when not all fit. */
  readonly tail?: boolean;
}

/** The bytes that each module held at the last few looks, oldest first. */
export type MemoryHistory = ReadonlyMap<string, readonly number[]>;

const GRAPH_WIDTH = 16;

export function remember(history: MemoryHistory, { modules }: Snapshot): MemoryHistory {
  return new Map(
    modules.map(({ name, bytes }) => [
      name,
      [...(history.get(name) ?? []), bytes].slice(-GRAPH_WIDTH),
    ]),
  );
}

function graph(samples: readonly number[], ascii: boolean): string {
  const steps = ascii ? "_.:-=+*#" : "▁▂▃▄▅▆▇█";
  const peak = Math.max(1, ...samples);
  const bars = samples.map((bytes) => steps[Math.ceil((bytes / peak) * (steps.length - 1))]);
  return bars.join("").padStart(GRAPH_WIDTH);
}

function size(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${["B", "KiB", "MiB", "GiB"][power]}`;
}

function span(nanoseconds: number | undefined): string {
  if (nanoseconds === undefined) return "-";
  return nanoseconds < 1e9
    ? `${Math.round(nanoseconds / 1e6)}ms`
    : `${(nanoseconds / 1e9).toFixed(1)}s`;
}

function table<Item>(
  title: string,
  items: readonly Item[],
  columns: Record<string, (item: Item) => string | number | undefined>,
  toneOf?: (item: Item) => Tone,
): Panel {
  const cells = items.map((item) => Object.values(columns).map((cell) => cell(item) ?? "-"));
  const [heading = "", ...lines] = formatColumns([Object.keys(columns), ...cells]).split("\n");
  const rows = items.map((item, index) => ({ text: lines[index] ?? "", tone: toneOf?.(item) }));
  return { title, heading, rows };
}

/** Without the folders, for which there is no room. */
function fileAndLine(place: string | undefined): string | undefined {
  return place?.slice(place.lastIndexOf("/") + 1);
}

function describeHolds(holds: readonly HoldView[]): string {
  return (
    holds
      .map(({ comm, pid, at }) => `${comm}/${pid}${at ? ` ${fileAndLine(at)}` : ""}`)
      .join(", ") || "-"
  );
}

function interruptPanel({ irqs, softirqs }: Snapshot): Panel {
  const hard = irqs.map(({ irq, counts, handlers, disabled, pending }) => {
    const notes = `${disabled ? " (disabled)" : ""}${pending ? " (pending)" : ""}`;
    return { name: String(irq), counts, what: handlers.join(", ") + notes };
  });
  const soft = softirqs.filter(({ counts }) => counts.some(Boolean));
  return table("Interrupts", [...hard, ...soft.map((each) => ({ ...each, what: "(softirq)" }))], {
    IRQ: ({ name }) => name,
    COUNT: ({ counts }) => counts.reduce((sum, count) => sum + count, 0),
    HANDLERS: ({ what }) => what,
    "BY CPU": ({ counts }) => counts.join(" "),
  });
}

function logPanel({ log }: Snapshot): Panel {
  const rows = log.flatMap(({ time, level, text }) =>
    text.split("\n").map((line) => ({
      text: `[${(time / 1e9).toFixed(6).padStart(12)}] ${line.replaceAll("\t", "  ")}`,
      tone: level <= 3 ? ("red" as const) : level === 4 ? ("yellow" as const) : undefined,
    })),
  );
  return { title: "Log", heading: "", rows, tail: true };
}

export function summaryOf({ uptime, cpus, seed, memory }: Snapshot): string {
  const processors = `${cpus} ${cpus === 1 ? "CPU" : "CPUs"}`;
  return `up ${(uptime / 1e9).toFixed(1)}s, ${processors}, seed ${seed}, memory ${size(memory.used)} of ${size(memory.total)}`;
}

/** With no `history`, a module's graph is its share of what all the modules hold. */
export function panelsOf(snapshot: Snapshot, ascii: boolean, history?: MemoryHistory): Panel[] {
  const total = snapshot.modules.reduce((sum, { bytes }) => sum + bytes, 0);
  const share = (bytes: number) =>
    (ascii ? "#" : "█").repeat(Math.ceil((GRAPH_WIDTH * bytes) / (total || 1)));
  // Those in a module's code come first, so that idle workers are the ones to be cut off.
  const tasks = snapshot.tasks.toSorted((a, b) => Number(!a.at) - Number(!b.at));
  return [
    table("Modules", snapshot.modules, {
      NAME: ({ name }) => name,
      STATE: ({ state }) => state,
      REFS: ({ references }) => references,
      OBJECTS: ({ objects }) => objects,
      MEMORY: ({ bytes }) => size(bytes),
      [history ? "LATELY" : "SHARE"]: ({ name, bytes }: Snapshot["modules"][number]) =>
        history ? graph(history.get(name) ?? [], ascii) : share(bytes),
      "USED BY": ({ usedBy }) => usedBy.join(", ") || "-",
    }),
    table("Tasks", tasks, {
      PID: ({ pid }) => pid,
      S: ({ state }) => state,
      COMMAND: ({ comm }) => comm,
      AT: ({ at }) => fileAndLine(at),
      SLEPT: ({ sleptFor }) => span(sleptFor),
      "WAITING FOR": ({ waitingFor }) => waitingFor,
    }),
    table(
      "Locks",
      snapshot.locks,
      {
        NAME: ({ name }) => name,
        TYPE: ({ type }) => type,
        "HELD BY": ({ holders }) => describeHolds(holders),
        WAITING: ({ waiters }) => describeHolds(waiters),
      },
      ({ waiters }) => (waiters.length > 0 ? "yellow" : undefined),
    ),
    interruptPanel(snapshot),
    table("Timers", snapshot.timers, {
      WHAT: ({ what }) => what,
      MODULE: ({ module }) => module,
      DUE: ({ running, dueIn }) =>
        running ? "running" : dueIn === undefined ? "queued" : span(dueIn),
      "ARMED AT": ({ armedAt }) => fileAndLine(armedAt),
    }),
    table(
      "Findings",
      snapshot.findings,
      {
        KIND: ({ kind }) => kind,
        AT: ({ at }) => fileAndLine(at),
        TIMES: ({ count }) => count,
        MESSAGE: ({ message }) => message,
      },
      ({ severity }) => (severity === "error" ? "red" : "yellow"),
    ),
    logPanel(snapshot),
  ];
}

const PLAIN_LOG_LINES = 20;

export function formatSnapshot(snapshot: Snapshot, ascii: boolean): string {
  const sections = panelsOf(snapshot, ascii).map(({ title, heading, rows, tail }) => {
    if (rows.length === 0) return `${title}: none\n`;
    const lines = [heading, ...rows.slice(tail ? -PLAIN_LOG_LINES : 0).map(({ text }) => text)];
    return `${title}:\n${lines.flatMap((line) => (line ? `  ${line}\n` : [])).join("")}`;
  });
  return [`${summaryOf(snapshot)}\n`, ...sections].join("\n");
}
