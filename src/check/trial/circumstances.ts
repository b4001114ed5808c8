// A checker names the line at which things went wrong. The run knows more: which call was made to
// fail, which task was cut off where, and that init had not finished.

import type { Finding } from "../../kernel/core/finding.ts";
import { loadedModules } from "../../kernel/core/module.ts";
import type { LabelledSite } from "../../kernel/core/report.ts";
import type { Site } from "../../kernel/core/site.ts";
import { isPointer } from "../../kernel/data/pointer.ts";
import { contains } from "../../loader/facts/facts.ts";
import { siteAt } from "../facts.ts";
import type { RecordingPolicy } from "../schedule/recording-policy.ts";
import { withSites } from "../sites.ts";
import { type Access, overlap } from "./access-log.ts";
import type { FaultPlan } from "./faults.ts";
import { withCause } from "./line-to-change.ts";
import { isRunning, type Session } from "./session.ts";

const RECENT_ACCESSES = 500;
const READS_OF_A_LINE = 8;

/** Where a variable that pointed to the leaked memory was last given another value. */
function lostAt({ log }: Session, { sites: [origin] }: Finding): Site | undefined {
  const writes = log.between(0).filter(({ write }) => write);
  const holdsLeak = ({ holder, value }: Access) =>
    isPointer(value) &&
    value.$block !== holder &&
    !value.$block.freedAt?.callee &&
    value.$block.allocatedAt?.line === origin?.line;
  const stored = writes.findLast(holdsLeak);
  if (!stored) return undefined;
  const later = writes.slice(writes.indexOf(stored) + 1);
  return later.find((each) => overlap(each, stored))?.site;
}

/** Where a variable that the line has just read had been given its null. */
function clearedAt({ log }: Session, { sites: [use] }: Finding): Site | undefined {
  const accesses = log.between(0);
  const reads = accesses.filter(({ write, site }) => !write && site.line === use?.line);
  const writes = reads
    .slice(-READS_OF_A_LINE)
    .map((read) => accesses.findLast((each) => each.write && overlap(each, read)));
  return writes.findLast((write) => write?.value === null)?.site;
}

/** Where the result that turned out to be an error pointer was tested for null instead. */
function testedForNull({ subject }: Session, { sites: [, origin] }: Finding): Site | undefined {
  const { image } = subject;
  const tested = image.facts.resultTests.find(
    ({ call, against }) => against === "null" && origin && contains(call, origin),
  );
  return tested && siteAt(image, tested.test);
}

/** Where the task read something that another then changed, and that it went on to use. */
function staleReadAt({ log }: Session, { task: comm, sites: [use] }: Finding): Site | undefined {
  const accesses = log.between(log.now - RECENT_ACCESSES);
  const task = accesses.findLast((each) => each.site.line === use?.line)?.task;
  if (task?.comm !== comm) return undefined;
  const laterUses: Access[] = [];
  const changes: Access[] = [];
  for (const access of accesses.toReversed()) {
    const overlaps = (other: Access) => overlap(access, other);
    if (access.task !== task) {
      if (access.write && laterUses.some(overlaps)) changes.push(access);
    } else if (!access.write) {
      if (changes.some(overlaps)) return access.site;
      laterUses.push(access);
    }
  }
  return undefined;
}

/** A table's members are not run, so only the compiler can say where the wrong one is. */
function wrongRelease({ subject: { image } }: Session, { data }: Finding): Site | undefined {
  const [only, ...others] = image.facts.kernelNames.filter(
    ({ name }) => name === data?.wrongFunction,
  );
  return only && others.length === 0 ? siteAt(image, only.span) : undefined;
}

function exposedAt(session: Session, finding: Finding): Site | undefined {
  const module = session.kernel.enter(() => loadedModules().get(session.subject.name));
  const alone = finding.task === "insmod" && finding.kind !== "data-race";
  if (module?.state !== "coming" || alone) return undefined;
  const loading = session.started.some((each) => isRunning(each) && each.step.background);
  return loading ? module.registrations.newest?.site : undefined;
}

export function addCircumstances(
  finding: Finding,
  session: Session,
  faults: FaultPlan,
  policy: RecordingPolicy,
): Finding {
  const exposed = exposedAt(session, finding);
  const added: LabelledSite[] = [["open to others from here, before init had finished", exposed]];
  const leak = finding.kind === "memory-leak";
  if (leak) added.push(["its pointer was overwritten here", lostAt(session, finding)]);
  if (finding.kind === "null-dereference")
    added.push(["set to null here", clearedAt(session, finding)]);
  if (finding.kind === "error-pointer-dereference")
    added.push(["an error pointer passes this test", testedForNull(session, finding)]);
  if (finding.kind === "seq-mismatch")
    added.push(["its release method", wrongRelease(session, finding)]);
  for (const { site, returnedAt } of faults.injected) {
    added.push(["this call was made to fail", site], ["the error path returned here", returnedAt]);
  }
  // A race is one whichever way the tasks happened to interleave.
  if (finding.kind !== "data-race") {
    for (const { preempts, site } of policy.departedAt) {
      if (preempts) added.push(["another task got in just before this", site]);
    }
    if (policy.departedAt.some(({ preempts }) => preempts))
      added.push(["read here, and then changed by another task", staleReadAt(session, finding)]);
  }
  const data = exposed && { data: { ...finding.data, duringInit: true } };
  return withCause(withSites({ ...finding, ...data }, added), session);
}
