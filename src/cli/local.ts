// The command lines that no host is asked about: local commands, help, and mistakes.
import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { distance } from "fastest-levenshtein";
import { callHost } from "../host/client.ts";
import { version } from "../host/installation.ts";
import type { Terminal } from "../host/terminal.ts";
import { installed } from "../loader/installation.ts";
import { escapeControls } from "../report/text.ts";
import { Status } from "../user/status.ts";
import { type Console, type Entry, GROUPS } from "./command.ts";
import { execute } from "./execute.ts";
import { HOST_COMMANDS, hostCommand, LOCAL_COMMANDS } from "./table.ts";

/** The commands of Linux's own `kmod`, which scripts of the system rely on. */
const SYSTEM_COMMANDS = ["list", "static-nodes"];
const SYSTEM_PROGRAMS = ["/usr/bin/kmod", "/bin/kmod", "/usr/sbin/kmod", "/sbin/kmod"];
const OTHER_NAMES: Record<string, string> = {
  load: "insmod",
  unload: "rmmod",
  echo: "write",
  log: "dmesg",
  start: "boot",
  stop: "halt",
  info: "modinfo",
};

const commands = new Map<string, Entry<never>>([
  ...Object.entries(HOST_COMMANDS),
  ...Object.entries(LOCAL_COMMANDS),
]);

function overview(): string {
  const sections = GROUPS.flatMap((group) => {
    const lines = [...commands]
      .filter(([, entry]) => entry[0] === group)
      .map(([name, [, summary]]) => `  ${name.padEnd(11)} ${summary}\n`);
    return lines.length > 0 ? `${group}:\n${lines.join("")}` : [];
  });
  return [
    "Usage: kmod COMMAND [ARGUMENTS]\n",
    "Runs Linux drivers, written in C or TypeScript, on an emulated Linux 6.12 core.\n",
    ...sections,
    "Example:\n  kmod modprobe hello who=Ada\n  kmod dmesg\n",
    "`kmod COMMAND --help` says more about each.\n",
  ].join("\n");
}

function unknownCommand(name: string, terminal: Terminal): number {
  const [nearest = ""] = [...commands.keys()].sort((a, b) => distance(name, a) - distance(name, b));
  const slip =
    distance(name, nearest) <= (name.length > 2 && name[0] === nearest[0] ? 2 : 1)
      ? nearest
      : undefined;
  const meant = Object.hasOwn(OTHER_NAMES, name) ? OTHER_NAMES[name] : slip;
  const advice = meant ? `Did you mean "${meant}"?` : "`kmod help` lists them.";
  terminal.err(`kmod: there is no command "${escapeControls(name)}". ${advice}\n`);
  return Status.usage;
}

function handToSystem(argv: readonly string[], terminal: Terminal): number {
  const ours = realpathSync(installed("bin/kmod"));
  const program = SYSTEM_PROGRAMS.find((path) => existsSync(path) && realpathSync(path) !== ours);
  if (program) return spawnSync(program, argv, { stdio: "inherit" }).status ?? 1;
  const advice = "`kmod lsmod` lists the emulated kernel's modules";
  terminal.err(
    `kmod ${argv[0]}: this is for Linux's own kmod, which is not installed. ${advice}\n`,
  );
  return Status.failed;
}

/** A command of the host's gets here only with --help. */
export async function runLocally(argv: readonly string[], terminal: Terminal): Promise<number> {
  const [name, topic] = argv;
  if (name === undefined) {
    terminal.err(overview());
    return Status.usage;
  }
  if (name === "help" && topic !== undefined && topic !== "help" && !topic.startsWith("-")) {
    return commands.has(topic)
      ? runLocally([topic, "--help"], terminal)
      : unknownCommand(topic, terminal);
  }
  if (["help", "--help", "-h"].includes(name)) return terminal.out(overview()).then(() => 0);
  if (["--version", "-V"].includes(name)) return terminal.out(`kmod ${version()}\n`).then(() => 0);
  if (SYSTEM_COMMANDS.includes(name)) return handToSystem(argv, terminal);
  const entry = commands.get(name) as Entry<Console> | undefined;
  if (!entry) return unknownCommand(name, terminal);
  return execute(argv, entry, { ...terminal, commands, dispatch });
}

function dispatch(argv: readonly string[], terminal: Terminal): Promise<number> {
  return hostCommand(argv) ? callHost(argv, terminal) : runLocally(argv, terminal);
}
