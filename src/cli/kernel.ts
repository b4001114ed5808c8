// How a command reaches the kernel.

import type { Caller } from "../host/calls.ts";
import { DEFAULT_BOOT } from "../host/host.ts";
import type { Journal } from "../host/journal.ts";
import type { Runner } from "../host/runner.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { CompiledModule } from "../loader/compile.ts";
import { escapeControls, formatFindings } from "../report/text.ts";
import type { Command } from "../user/command.ts";
import type { RunningCommand } from "../user/running-command.ts";
import { seedFromEnvironment } from "./boot-options.ts";
import type { Session } from "./command.ts";
import { hint, notifier } from "./printing.ts";

/** A command prints this many findings in full. `kmod findings` has the rest. */
const MOST_FINDINGS = 20;

/** The journals whose failure the user has been told of. */
const reportedJournals = new WeakSet<Journal>();

/** The running kernel, which is recovered or booted if need be. */
export function runnerOf(session: Session): Runner {
  const options = () => ({ ...DEFAULT_BOOT, ...seedFromEnvironment(session) });
  return session.host.demand(notifier(session), options);
}

/** Looks at the kernel from inside. `look` must change nothing that a module could see. */
export function inspect<Result>(session: Session, look: (kernel: Kernel) => Result): Result {
  return runnerOf(session).inspect(look);
}

/** Hints are put aside, to come after the message that they explain. */
export function callerFor(session: Session, hints: string[]): Caller {
  const { stderr, signal } = session;
  return {
    hints: stderr.isTerminal,
    signal,
    print(output) {
      if (output.stream === "out") return session.out(output.bytes);
      if (output.stream === "hint") return void hints.push(output.text);
      return session.err(stderr.isTerminal ? escapeControls(output.text) : output.text);
    },
  };
}

/** Scripts get the errors that decide the status. A person also gets warnings, and other tasks' findings. */
function printFindings(session: Session, job: RunningCommand): void {
  const findings = session.stderr.isTerminal
    ? [...new Set([...job.findings, ...job.findingsMeanwhile])]
    : job.findings.filter(({ severity }) => severity === "error");
  session.err(formatFindings(findings.slice(0, MOST_FINDINGS), session.stderr));
  const more = findings.length - MOST_FINDINGS;
  if (more > 0) session.err(`\n${more} more: see \`kmod findings\`\n`);
}

/** Runs a command of user space, prints what it prints and finds, and gives its exit status. */
export async function runInKernel(
  session: Session,
  command: Command,
  modules: readonly CompiledModule[] = [],
): Promise<number> {
  const runner = runnerOf(session);
  const hints: string[] = [];
  const job = await runner.run(command, modules, callerFor(session, hints));
  for (const text of hints) hint(session, text);
  printFindings(session, job);
  const { journal } = runner;
  if (journal.failure && session.host.home && !reportedJournals.has(journal)) {
    reportedJournals.add(journal);
    notifier(session)(`recovery is off, as ${journal.failure}`);
  }
  return job.status;
}
