// The ways in which every command prints.
import type { Notify } from "../host/host.ts";
import type { Streams, Terminal } from "../host/terminal.ts";
import type { CompiledModule } from "../loader/compile.ts";
import { escapeControls, formatHint, formatProblems } from "../report/text.ts";

export function notifier(terminal: Terminal): Notify {
  return (message) => terminal.err(`kmod: ${escapeControls(message)}\n`);
}

/** Advice beyond what Linux prints, which scripts do not get. */
export function hint(terminal: Terminal, text: string): void {
  if (terminal.stderr.isTerminal) terminal.err(formatHint(text, terminal.stderr));
}

export function printJson(terminal: Terminal, value: unknown): Promise<void> {
  return terminal.out(`${JSON.stringify(value, null, 2)}\n`);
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
export function showWarnings(terminal: Terminal, modules: readonly CompiledModule[]): void {
  const warnings = modules.flatMap((module) => module.warnings);
  if (terminal.stderr.isTerminal) terminal.err(formatProblems(warnings, terminal.stderr));
}
