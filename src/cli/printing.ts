// The ways in which every command prints.
import type { Notify } from "../host/host.ts";
import type { Streams, Terminal } from "../host/terminal.ts";
import type { CompiledModule } from "../loader/compile.ts";
import { jsonText } from "../report/json.ts";
import { printableText } from "../report/log.ts";
import { formatHint, formatProblems, hanging } from "../report/text.ts";

export function notifier(terminal: Terminal): Notify {
  return (message) => terminal.err(`kmod: ${hanging(message)}\n`);
}

/** Advice beyond what Linux prints, which scripts do not get. */
export function hint(terminal: Terminal, text: string): void {
  if (terminal.stderr.isTerminal) terminal.err(formatHint(text, terminal.stderr));
}

export function printJson(terminal: Terminal, value: unknown): Promise<void> {
  return terminal.out(jsonText(value));
}

/** Standard output for a command whose text quotes a module: a terminal gets it spelled out. */
export function quotingOut(terminal: Terminal): Streams["out"] {
  if (!terminal.stdout.isTerminal) return (data) => terminal.out(data);
  return (data) =>
    terminal.out(printableText(Buffer.from(data).toString("latin1"), terminal.stdout));
}

/** Runs a command with an `out` that keeps what it is given. */
export async function captureOutput(
  run: (out: Streams["out"]) => Promise<number>,
): Promise<{ status: number; text: string }> {
  const chunks: Buffer[] = [];
  const status = await run(async (data) => void chunks.push(Buffer.from(data)));
  return { status, text: Buffer.concat(chunks).toString() };
}

/** Only for a person: on Linux the compiler has had its say before insmod runs. */
export function showWarnings(
  terminal: Terminal,
  modules: readonly Pick<CompiledModule, "warnings">[],
): void {
  const warnings = modules.flatMap((module) => module.warnings);
  if (terminal.stderr.isTerminal) terminal.err(formatProblems(warnings, terminal.stderr));
}
