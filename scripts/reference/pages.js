// The reference pages of the manual, as Markdown.
import { basename, dirname } from "node:path";

const GENERATED = "<!-- Made by `npm run docs` from the source's comments. Do not edit. -->";
/** By folder under src/kernel. One that is not here gets a page under its own name. */
const TITLES = {
  module: "Modules and parameters",
  printk: "The log and formatting",
  core: "Error numbers",
  data: "C types and pointers",
  mm: "Allocating memory",
  "mm/io": "Memory-mapped and port I/O",
  "mm/mmap": "Mapping memory to user space",
  uaccess: "User memory",
  "lib/string": "Strings and bytes",
  "lib/math": "Arithmetic, bits and hashes",
  "lib/lists": "Lists, hash tables and trees",
  "lib/bitmap": "Bitmaps and CPU masks",
  "lib/containers": "kfifo, idr and xarray",
  lib: "Guards, notifier chains and versions",
  "locking/atomic": "Atomics and barriers",
  locking: "Locks",
  rcu: "RCU",
  sched: "Task states, preemption and CPUs",
  process: "Tasks and signals",
  wait: "Wait queues and completions",
  kthread: "Kernel threads",
  workqueue: "Work queues",
  time: "Time",
  timers: "Timers and delays",
  irq: "Interrupts",
  fs: "File operations",
  "fs/proc": "procfs",
  "fs/seq": "seq_file",
  "fs/sysfs": "sysfs and kobjects",
  "fs/debugfs": "debugfs",
  "fs/metricfs": "metricfs",
  "drivers/char": "Character and misc devices",
  "drivers/base": "The driver model",
  "drivers/property": "Device properties",
  "drivers/gpio": "GPIO",
  "drivers/input": "Input devices",
  "drivers/leds": "LEDs",
  "drivers/tty": "Terminals",
  block: "Block devices",
  sound: "Sound",
  crypto: "Hashes and ciphers",
  probes: "Probes",
  kunit: "KUnit",
  legacy: "kmod/legacy: what Linux 6.12 no longer has",
};

const code = (text) => (text.includes("`") ? `\`\` ${text} \`\`` : `\`${text}\``);
const fenced = (text, language = "ts") => `\`\`\`${language}\n${text}\n\`\`\``;
const page = (blocks) => `${[GENERATED, ...blocks].join("\n\n")}\n`;

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

function subsystemOf({ library, file }) {
  if (library === "kmod/legacy") return "legacy";
  const folder = dirname(file).replace("src/kernel/", "");
  return [folder, dirname(folder)].find((each) => each in TITLES) ?? folder;
}

function entry({ kind, signatures, doc, size, members = [], c, library }) {
  const indent = (text) => text.replace(/\n(?=.)/g, "\n  ");
  const facts = [
    size !== undefined && `Size ${size}.`,
    kind === "function" && c && `C: ${code(c.form)}`,
    c === null && library === "kmod" && !/Not in Linux/.test(doc) && "Not in Linux.",
  ];
  const text = [doc, ...facts].filter(Boolean).join(doc.includes("\n") ? "\n\n" : " ");
  return [
    `- ${signatures.map(code).join(", ")}: ${indent(text)}`,
    ...members.map(
      (member) => `  - ${code(member.signature)}${member.doc && `: ${indent(indent(member.doc))}`}`,
    ),
  ].join("\n");
}

function subsystemPage(title, symbols) {
  const sections = [...groupBy(symbols, ({ file }) => file)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([file, members]) => [
      `## ${basename(file, ".ts")}`,
      members
        .sort((a, b) => a.position - b.position)
        .map(entry)
        .join("\n"),
    ]);
  return page([
    `# ${title}`,
    "Part of the [API](../api.md). A function sleeps only if its entry says so.",
    ...sections,
  ]);
}

function apiPages(symbols) {
  const groups = groupBy(symbols, subsystemOf);
  const subsystems = [...new Set([...Object.keys(TITLES), ...[...groups.keys()].sort()])]
    .filter((name) => groups.has(name))
    .map((name) => ({
      title: TITLES[name] ?? name,
      path: `api/${name.replaceAll("/", "-")}.md`,
      members: groups.get(name),
    }));
  const rows = subsystems.map(
    ({ title, path, members }) => `| [${title}](${path}) | ${members.length} |`,
  );
  const index = page([
    "# API",
    'Everything that a module can import from `"kmod"` and `"kmod/legacy"`. Each function has the name and the arguments that it has in Linux 6.12, and [language.md](language.md) lists the forms that differ. `kmod explain NAME` prints one entry, with the header that declares it in C.',
    "A function that may sleep says so, and is not for interrupt handlers, timers, or code under a spinlock or `rcu_read_lock`.",
    ["| Subsystem | Names |", "|---|---|", ...rows].join("\n"),
  ]);
  const pages = subsystems.map(({ title, path, members }) => [
    `docs/${path}`,
    subsystemPage(title, members),
  ]);
  return [["docs/api.md", index], ...pages];
}

function exampleBlock({ wrong, right }, language) {
  const text = `// Wrong, in ${language}\n${wrong}\n\n// Right\n${right}`;
  return fenced(text, language === "TypeScript" ? "ts" : "c");
}

function findingsPage(findings) {
  const rows = findings.map(
    ({ kind, severity, summary }) =>
      `| [${kind}](#${kind}) | ${severity} | ${summary.replaceAll("|", "\\|")} |`,
  );
  const sections = findings.flatMap(({ kind, summary, linux, help, c, language, ...example }) => [
    `## ${kind}`,
    `${summary} ${linux} ${help}`,
    ...(c ? [exampleBlock(c, "C")] : []),
    exampleBlock(example, language ?? (c ? "TypeScript" : "C and TypeScript")),
  ]);
  return page([
    "# Findings",
    "A finding is a mistake in a module, named at its line. A call that runs into an error exits with status 3, and a warning changes no status. `kmod findings` lists those since boot, `kmod check` searches for them, and `kmod explain KIND` prints one section of this page.",
    ["| Kind | Severity | Mistake |", "|---|---|---|", ...rows].join("\n"),
    ...sections,
  ]);
}

/** The text of each page, by its path from the package's root. */
export function referencePages({ symbols, findings }) {
  return new Map([...apiPages(symbols), ["docs/findings.md", findingsPage(findings)]]);
}
