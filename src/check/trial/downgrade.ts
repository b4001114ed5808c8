// Errors that a hostile run can provoke in a driver which serves its real users well enough.
// They are reported as warnings.
import type { Finding } from "../../kernel/core/finding.ts";
import { Block } from "../../kernel/data/block.ts";
import { handledIrqs } from "../../kernel/drivers/gpio/board.ts";
import { holdsOf } from "../../kernel/sched/held-locks.ts";
import { type Access, overlap } from "./access-log.ts";
import { isRunning, mustEnd, type Session, type Started } from "./session.ts";

function mayYetBeWoken(started: Started): boolean {
  const blockers = started.job?.task.waitingFor?.blockers?.() ?? [];
  return !mustEnd(started) && blockers.every((task) => holdsOf(task).length === 0);
}

/** An init may wait for its hardware's interrupt, and none is raised until init has returned. */
function waitsForBoard({ step, job }: Started, { kernel }: Session): boolean {
  if (step.command.verb !== "insmod" || job?.task.waitingFor?.blockers?.().length) return false;
  return kernel.enter(handledIrqs).length > 0;
}

/** A read that no signal can end is unkind, but the event that it waits for may yet come. */
function isOnlyUnkillable(session: Session): boolean {
  const stuck = session.started.filter(isRunning);
  return (
    stuck.length > 0 && stuck.every((each) => mayYetBeWoken(each) || waitsForBoard(each, session))
  );
}

function isNumber({ holder, key, size, site, value }: Access): boolean {
  if (site.callee !== undefined && !site.callee.startsWith("kstrto")) return false;
  if (!(holder instanceof Block)) return ["number", "boolean", "bigint"].includes(typeof value);
  return size <= 8 && holder.references?.[(key as number) / 8] === undefined;
}

/** A number that is simply set, without a look at its old value, can lose no update. */
function isOnlyASetting({ sites, data }: Finding, { log }: Session): boolean {
  const accesses = log.between(0);
  const writers = sites.slice(0, 2).filter((_, index) => data?.writes?.[index]);
  return writers.every(({ line, column }) => {
    const write = accesses.findLast(
      (each) => each.write && each.site.line === line && each.site.column === column,
    );
    if (!write || !isNumber(write)) return false;
    return !accesses
      .slice(0, accesses.indexOf(write))
      .some((each) => !each.write && each.task === write.task && overlap(each, write));
  });
}

export function shouldDowngrade(finding: Finding, session: Session): boolean {
  if (["hung-task", "never-returns"].includes(finding.kind)) return isOnlyUnkillable(session);
  return finding.kind === "data-race" && isOnlyASetting(finding, session);
}
