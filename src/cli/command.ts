// What a file in commands/ provides, and what it is given.
import type { Command } from "commander";
import type { Host } from "../host/host.ts";
import type { Terminal } from "../host/terminal.ts";

/** A terminal, and the host whose kernel its commands act on. */
export interface Session extends Terminal {
  readonly host: Host;
}

/** The terminal of a local command, with the means to list and to run the other commands. */
export interface Console extends Terminal {
  readonly commands: ReadonlyMap<string, Entry<never>>;
  dispatch(argv: readonly string[], terminal: Terminal): Promise<number>;
}

/** `Context` is `Session` for a command that needs the kernel, and `Terminal` for one that does not. */
export interface CliCommand<Context extends Terminal = Session> {
  /** Whole command lines, for its --help. */
  readonly examples: readonly string[];
  /** Declares its arguments and options. */
  define?(command: Command): unknown;
  /**
   * Gives the exit status. `args` are the declared arguments, parsed. It may throw a Refusal or a
   * LoadError, which is printed.
   */
  run(context: Context, args: never, options: never): Promise<number>;
}

/** The headings of `kmod help`, in order. */
export const GROUPS = [
  "Modules",
  "Files",
  "Hardware",
  "The kernel",
  "Finding bugs",
  "Help",
] as const;

/** A row of the table of commands. The command's own code loads only when it is wanted. */
export type Entry<Context extends Terminal> = readonly [
  group: (typeof GROUPS)[number],
  summary: string,
  load: () => Promise<{ default: CliCommand<Context> }>,
];
