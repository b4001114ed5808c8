// No release follows an open that fails, so whatever that open has claimed it must give back.
import { perKernel, running } from "../../kernel/core/context.ts";
import { EAGAIN, EBUSY } from "../../kernel/core/errno.ts";
import { report } from "../../kernel/core/report.ts";
import type { Site } from "../../kernel/core/site.ts";
import { heldFiles } from "../../user/handles.ts";
import { type Access, overlap } from "../trial/access-log.ts";
import { isRunning, type Session } from "../trial/session.ts";
import type { Call } from "./call.ts";
import { LEFT_BUSY } from "./findings.ts";

interface FailedOpen {
  readonly call: Call;
  readonly result: number;
  readonly accesses: readonly Access[];
  readonly logEnd: number;
  readonly returnedAt: Site | undefined;
}

const REMEMBERED = 4;
const failedOpens = perKernel((): FailedOpen[] => []);

function saysBusy({ result }: FailedOpen): boolean {
  return result === -EBUSY || result === -EAGAIN;
}

/** What `failed` changed once and did not change back, and `refused` went on to read. */
function claimOf({ log }: Session, failed: FailedOpen, refused: FailedOpen): Access | undefined {
  const writes = failed.accesses.filter(({ write }) => write);
  const before = log.between(0, failed.call.logStart);
  return writes.findLast((claim) => {
    const same = (other: Access) => overlap(other, claim);
    const earlier = before.findLast((each) => each.write && same(each));
    const changed = earlier === undefined ? Boolean(claim.value) : earlier.value !== claim.value;
    return changed && writes.filter(same).length === 1 && refused.accesses.some(same);
  });
}

/** `failed` got past the same tests, and nobody else has changed what they look at. */
function isOnlyChange({ log }: Session, failed: FailedOpen, refused: FailedOpen): boolean {
  const since = log.between(failed.call.logStart);
  const tasks = [failed, refused].map(({ accesses }) => accesses[0]?.task);
  const foreign = since.filter(({ write, task }) => write && !tasks.includes(task));
  return refused.accesses.every((access) => {
    const same = (other: Access) => overlap(other, access);
    return access.write || (failed.accesses.some(same) && !foreign.some(same));
  });
}

/** Nobody has the device, has told it anything, or is yet to let go of it. */
function isIdle({ started, kernel }: Session): boolean {
  const harmless = ["mknod", "insmod", "open", "close", "read"];
  if (!started.every(({ step }) => harmless.includes(step.command.verb))) return false;
  const alone = started.filter(isRunning).length === 1 && heldFiles().size === 0;
  const others = kernel.scheduler.runnable.filter((task) => task !== running.task);
  return alone && others.length === 0 && kernel.clock.nextDue === Infinity;
}

/** Runs as an open fails. */
export function checkLeftBusy(session: Session, call: Call, result: number): void {
  const { task } = running;
  const { log } = session;
  const accesses = log.between(call.logStart).filter((each) => each.task === task);
  const latest = { call, result, accesses, logEnd: log.now, returnedAt: task.returnedAt };
  const earlier = failedOpens().slice(-REMEMBERED);
  failedOpens().push(latest);
  for (const failed of saysBusy(latest) ? earlier : []) {
    if (failed.call.argument !== call.argument || failed.logEnd > call.logStart) continue;
    const isToBlame = saysBusy(failed) ? isIdle(session) : isOnlyChange(session, failed, latest);
    const claim = isToBlame && claimOf(session, failed, latest);
    if (!claim) continue;
    report(LEFT_BUSY, {
      message: `an open of ${call.argument} failed with ${failed.result}, and a later one found the device still busy`,
      sites: [
        ["claimed here", claim.site],
        ["the open failed here, and did not undo that", failed.returnedAt],
        ["the later open was refused here", task.returnedAt],
      ],
    });
    return;
  }
}
