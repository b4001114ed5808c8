// A checker names the line at which things went wrong. The run knows more: which call was made to
// fail, which task was cut off where, and that init had not finished.

import type { Finding } from "../../kernel/core/finding.ts";
import { loadedModules } from "../../kernel/core/module.ts";
import type { LabelledSite } from "../../kernel/core/report.ts";
import type { Site } from "../../kernel/core/site.ts";
import { isPointer } from "../../kernel/data/pointer.ts";
import type { RecordingPolicy } from "../schedule/recording-policy.ts";
import { withSites } from "../sites.ts";
import { findInSource } from "../source-text.ts";
import { type Access, overlap } from "./access-log.ts";
import type { FaultPlan } from "./faults.ts";
import { isRunning, type Session } from "./session.ts";

/** The label by which causes.ts knows the findings that come of use during init. */
export const REACHABLE_EARLY = "open to others from here, before init had finished";

/** Where a variable that pointed to the leaked memory was last given another value. */
function lostAt({ log }: Session, { sites: [origin] }: Finding): Site | undefined {
  const writes = log.between(0).filter(({ write, size }) => write && size === 0);
  const holdsLeak = ({ value }: Access) =>
    isPointer(value) &&
    !value.$block.freedAt?.callee &&
    value.$block.allocatedAt?.line === origin?.line;
  const stored = writes.findLast(holdsLeak);
  if (!stored) return undefined;
  const later = writes.slice(writes.indexOf(stored) + 1);
  return later.find(({ holder, key }) => holder === stored.holder && key === stored.key)?.site;
}

/** Where the variable that was read last had been given its null. */
function clearedAt({ log }: Session, { sites: [use] }: Finding): Site | undefined {
  const accesses = log.between(0);
  const read = accesses.findLast(
    ({ write, size, site }) => !write && size === 0 && site.line === use?.line,
  );
  const write = read && accesses.findLast((each) => each.write && overlap(each, read));
  return write?.value === null ? write.site : undefined;
}

/** A table's members are not run, so only the text can say where the wrong one is. */
function wrongRelease({ subject }: Session, { message }: Finding): Site | undefined {
  const used = /got (\w+)\(\)/.exec(message)?.[1];
  const members = findInSource(subject.image, /release\s*[:=][^,}]*?\b(\w+_release\w*)/g);
  const suspects = members.filter(([name]) => name === used);
  return suspects.length === 1 ? suspects[0]?.[1] : undefined;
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
  const added: LabelledSite[] = [[REACHABLE_EARLY, exposedAt(session, finding)]];
  const leak = finding.kind === "memory-leak";
  if (leak) added.push(["its pointer was overwritten here", lostAt(session, finding)]);
  if (finding.kind === "null-dereference")
    added.push(["set to null here", clearedAt(session, finding)]);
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
  }
  return withSites(finding, added);
}
