// Lockdep's idea: note each "held A, asked for B". If those ever form a cycle, some schedule
// deadlocks, even though no run has yet.
import { running } from "../../core/context.ts";
import { type LabelledSite, report } from "../../core/report.ts";
import { type Hold, holdsOf } from "../../sched/held-locks.ts";
import { perTask } from "../../sched/task.ts";
import { lockRequested } from "../lock.ts";
import { LOCK_ORDER } from "./findings.ts";
import { checkInversions, noteContext } from "./irq-safety.ts";
import {
  canBlock,
  classOf,
  type Dependency,
  findChain,
  type LockClass,
  singleClassOf,
  type Use,
} from "./lock-class.ts";

/** The callback that a task runs, which it holds as it would a lock. */
export const callbackOf = perTask((): { lockClass?: () => LockClass } => ({}));
const RUNNING: Use = { site: undefined, shared: false };

function describe({ from, to }: Dependency): string {
  if (from.isCallback) return `${from.name} ${to.isCallback ? "waits for" : "takes"} ${to.name}`;
  return `${to.name} is ${to.isCallback ? "waited for" : "taken"} while ${from.name} is held`;
}

/** The step to blame: a wait for a callback, or else one against the order of declaration. */
function suspect(cycle: readonly Dependency[]): number {
  const wait = cycle.findIndex(({ to }) => to.isCallback);
  const backwards = cycle.findIndex(({ from, to }) => from.line > to.line);
  return wait >= 0 ? wait : Math.max(backwards, 0);
}

function reportCycle(closing: Dependency): void {
  const found = findChain(
    closing,
    canBlock,
    (last) => last.to === closing.from && canBlock(last, closing),
  );
  if (!found) return;
  const start = suspect(found);
  const cycle = [...found.slice(start), ...found.slice(0, start)];
  const [first, ...others] = cycle.map(describe);
  const wanted = cycle.map((step): LabelledSite => [`here ${describe(step)}`, step.wanted.site]);
  const held = cycle.map(
    ({ from, held }): LabelledSite => [`${from.name} taken first here`, held.site],
  );
  report(LOCK_ORDER, {
    message: `possible deadlock: ${first}, but elsewhere ${others.join(", and ")}`,
    sites: [...wanted, ...held],
    headline: "WARNING: possible circular locking dependency detected",
    ...(cycle[0]?.to.isCallback && {
      help: "Release the lock before waiting for a callback that takes it.",
    }),
  });
}

/** Bounds what a long-lived lock remembers of the short-lived ones that were taken inside it. */
function forgetGone({ dependencies }: LockClass): void {
  const { size } = dependencies;
  if (size < 64 || (size & (size - 1)) !== 0) return;
  for (const to of dependencies.keys()) if (to.gone) dependencies.delete(to);
}

export function depend(from: LockClass, held: Use, to: LockClass, wanted: Use): void {
  const recursiveRead = wanted.shared && running.task.inInterrupt;
  const variants = from.dependencies.get(to) ?? [];
  for (const known of variants) {
    const sameModes = known.held.shared === held.shared && known.wanted.shared === wanted.shared;
    if (sameModes && known.recursiveRead === recursiveRead) return;
  }
  const copy = ({ site, shared }: Use) => ({ site, shared });
  const dependency = { from, to, held: copy(held), wanted: copy(wanted), recursiveRead };
  forgetGone(from);
  from.dependencies.set(to, [...variants, dependency]);
  reportCycle(dependency);
  checkInversions();
}

function checkRequest(wanted: Hold, mayWait: boolean): void {
  const to = classOf(wanted);
  if (wanted.lock.spins) noteContext(to, wanted, mayWait);
  if (!mayWait) return;
  if (!wanted.shared && !to.written) {
    // Cycles through its readers were harmless until now.
    to.written = true;
    for (const next of [...to.dependencies.values()].flat())
      if (next.held.shared) reportCycle(next);
  }
  const callback = callbackOf(wanted.task).lockClass?.();
  if (callback) depend(callback, RUNNING, to, wanted);
  for (const held of holdsOf(wanted.task)) {
    const from = classOf(held);
    if (from !== to) depend(from, held, to, wanted);
    else if (!wanted.serialized && to.written)
      depend(singleClassOf(held), held, singleClassOf(wanted), wanted);
  }
}

/** Checks each request for a lock against the orders seen so far. */
export function initLockOrder(): void {
  lockRequested.subscribe(checkRequest);
}
