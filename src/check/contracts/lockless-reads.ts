// The rules for readers that take no lock, which Linux punishes only when a writer gets in the way.
import { perKernel, running } from "../../kernel/core/context.ts";
import { report } from "../../kernel/core/report.ts";
import type { Site } from "../../kernel/core/site.ts";
import { memoryAccessed } from "../../kernel/data/accesses.ts";
import type { Block } from "../../kernel/data/block.ts";
import { isPointer } from "../../kernel/data/pointer.ts";
import { blockFreeing } from "../../kernel/mm/heap.ts";
import { rcuDereferenced } from "../../kernel/rcu/rcu.ts";
import { rcuRetired } from "../../kernel/rcu/rcu-head.ts";
import { holdsOf, seqRead } from "../../kernel/sched/held-locks.ts";
import { uses } from "../facts.ts";
import { type Access, type AccessLog, overlap } from "../trial/access-log.ts";
import type { Session } from "../trial/session.ts";
import { type Call, callOf, watched } from "./call.ts";
import { UNRETRIED_READ, USE_AFTER_RCU_UNLOCK } from "./findings.ts";

function ownAccesses(log: AccessLog, start: number, end?: number): Access[] {
  return log.between(start, end).filter(({ task }) => task === running.task);
}

seqRead.subscribe((outcome) => {
  const call = callOf(running.task);
  const log = watched().session?.log;
  if (!call || !log) return;
  if (outcome === "begun") call.seqRead = { site: running.site, logStart: log.now };
  else if (outcome === "sound") call.seqRead = undefined;
  else if (call.seqRead) call.seqRead.torn = { site: running.site, logEnd: log.now };
});

/** Runs as a call succeeds. One that gives nothing out, or reads again under a lock, is sound. */
export function checkSeqRead(
  { log, subject }: Session,
  { seqRead: section, copiedOut, name }: Call,
): void {
  if (!section || copiedOut === 0) return;
  const { site, logStart, torn } = section;
  const reads = ownAccesses(log, logStart, torn?.logEnd).filter((each) => {
    return !each.write && !each.site.callee?.includes("seq");
  });
  const later = torn ? ownAccesses(log, torn.logEnd).filter((each) => each.site !== torn.site) : [];
  const readsAgain = later.some((each) => reads.some((read) => overlap(read, each)));
  const comparesByHand = uses(subject.image, /^raw_read_seqcount$/);
  if (reads.length === 0 || readsAgain || comparesByHand) return;
  report(UNRETRIED_READ, {
    message: torn
      ? `a write overlapped this read, but the ${name} went on without reading again`
      : `the ${name} gave out what it had read, and never asked whether a write had overlapped it`,
    sites: [
      ["told to retry here", torn?.site],
      ["the read begins here", site],
      ["read here", reads[0]?.site],
    ],
    // It may have thrown the values away, and given out something else.
    severity: torn ? "warning" : "error",
  });
}

/** Objects that a reader has used unprotected. That is harmless if no updater ever frees them. */
const exposed = perKernel(() => new Map<Block, { found: Site | undefined; used: Site }>());

rcuDereferenced.subscribe((pointer) => {
  const { task, site } = running;
  const call = callOf(task);
  if (!call || !isPointer(pointer) || pointer.$block.region !== "heap") return;
  if (task.rcuDepth === 0 || holdsOf(task).length > 0 || call.semaphore) return;
  call.foundUnderRcu ??= new Map();
  call.foundUnderRcu.set(pointer.$block, site);
});

memoryAccessed.subscribe((block) => {
  const { task, site } = running;
  if (block.region !== "heap" || !site) return;
  const call = callOf(task);
  if (!call?.foundUnderRcu?.has(block) || task.rcuDepth > 0 || task.atomic) return;
  const found = call.foundUnderRcu.get(block);
  call.foundUnderRcu.delete(block);
  const { session } = watched();
  if (!session || holdsOf(task).length > 0 || uses(session.subject.image, /srcu/)) return;
  // Any update that it has made may have been to take a reference, or to claim the object.
  const isUpdate = ({ write }: Access) => write;
  if (!ownAccesses(session.log, call.logStart).some(isUpdate))
    exposed().set(block, { found, used: site });
});

/** A close or an exit frees only what no call can still be using. */
function checkFreed(block: Block): void {
  const name = callOf(running.task)?.name;
  const use = (name === "write" || name === "ioctl") && exposed().get(block);
  if (!use) return;
  report(USE_AFTER_RCU_UNLOCK, {
    message: `${block.describe()} was used after its read section had ended, and any ${name} like this one may free it by then`,
    sites: [
      ["used here", use.used],
      ["found here, under rcu_read_lock", use.found],
      ["an updater frees it here", running.site],
    ],
    stack: [],
  });
}

blockFreeing.subscribe(checkFreed);
rcuRetired.subscribe((object) => checkFreed(object.$block));
