// For some findings the facts show that the mistake is not where things went wrong, and that the
// kind's own help would tell the module to do what it does already.
import type { Finding, Position } from "../../kernel/core/finding.ts";
import { contains } from "../../loader/facts/facts.ts";
import { hasReached, usesOf } from "../facts.ts";
import type { Session } from "./session.ts";

function startingAt(finding: Finding, label: string, at: Position, help: string): Finding {
  const { file, line, column } = at;
  const others = finding.sites.filter((site) => site.file !== file || site.line !== line);
  return { ...finding, help, sites: [{ label, file, line, column }, ...others] };
}

/** With a signal pending, an interruptible wait returns at once, and a loop around it spins. */
function ignoredSignal(finding: Finding, { subject: { image }, started }: Session): Finding {
  const [at] = finding.sites;
  const signalled = started.some(({ job, ending, step }) => {
    return job?.task.oopsed && (ending === "interrupted" || step.interrupted);
  });
  const loop = at && image.facts.loops.findLast(({ span }) => contains(span, at));
  if (!signalled || !loop) return finding;
  const wait = usesOf(image, /^(?:wait_|msleep_|schedule_timeout_).*interruptible/).find(
    ({ name, span }) =>
      !name.includes("uninterruptible") && contains(loop.span, span) && hasReached(image, span),
  );
  if (!wait) return finding;
  const help = `Leave the loop when a signal cuts ${wait.name} short, and return -ERESTARTSYS.`;
  return startingAt(finding, "with a signal pending, this returns at once", wait.span, help);
}

function keptError(finding: Finding, { subject: { image } }: Session): Finding {
  const [, origin] = finding.sites;
  const isTested = image.facts.resultTests.some(({ call, test, against }) => {
    return against === "error" && origin && contains(call, origin) && hasReached(image, test);
  });
  if (!origin || !isTested) return finding;
  const help =
    "The error is noticed, but the pointer is kept and used: return the error, or set the pointer to null and test for that.";
  return startingAt(finding, "the error pointer is kept here", origin, help);
}

export function withCause(finding: Finding, session: Session): Finding {
  if (finding.kind === "soft-lockup") return ignoredSignal(finding, session);
  return finding.kind === "error-pointer-dereference" ? keptError(finding, session) : finding;
}
