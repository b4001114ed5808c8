// Lockdep's idea: note each "held A, asked for B". If those ever form a circle, some schedule
// deadlocks, even though no run has yet.
import { type LabelledSite, report } from "../debug/report.ts";
import { LOCK_ORDER } from "./findings.ts";
import { type Hold, holdsOf } from "./held-locks.ts";
import { checkInversions, noteContext } from "./irq-safety.ts";
import { lockRequested } from "./lock.ts";
import {
  canBlock,
  classOf,
  type Dependency,
  findChain,
  type LockClass,
  singleClassOf,
} from "./lock-class.ts";

function reportCircle(first: Dependency): void {
  const circle = findChain(
    first,
    canBlock,
    (last) => last.to === first.from && canBlock(last, first),
  );
  if (!circle) return;
  const order = ({ from, to }: Dependency) => `${to.name} is taken while ${from.name} is held`;
  const wanted = circle.map(
    ({ from, to, wanted }): LabelledSite => [
      `${to.name} taken here, with ${from.name} held`,
      wanted.site,
    ],
  );
  const held = circle.map(
    ({ from, held }): LabelledSite => [`${from.name} taken first here`, held.site],
  );
  report(LOCK_ORDER, {
    message: `possible deadlock: ${order(first)}, but elsewhere ${circle.slice(1).map(order).join(", and ")}`,
    sites: [...wanted, ...held],
    headline: "WARNING: possible circular locking dependency detected",
  });
}

/** Bounds what a long-lived lock remembers of the short-lived ones that were taken inside it. */
function forgetGone({ dependencies }: LockClass): void {
  const { size } = dependencies;
  if (size < 64 || (size & (size - 1)) !== 0) return;
  for (const to of dependencies.keys()) if (to.gone) dependencies.delete(to);
}

function depend(from: LockClass, held: Hold, to: LockClass, wanted: Hold): void {
  const jumpsQueue = wanted.shared && wanted.task.inInterrupt;
  const variants = from.dependencies.get(to) ?? [];
  for (const known of variants) {
    const sameModes = known.held.shared === held.shared && known.wanted.shared === wanted.shared;
    if (sameModes && known.jumpsQueue === jumpsQueue) return;
  }
  const use = ({ site, shared }: Hold) => ({ site, shared });
  const dependency = { from, to, held: use(held), wanted: use(wanted), jumpsQueue };
  forgetGone(from);
  from.dependencies.set(to, [...variants, dependency]);
  reportCircle(dependency);
  checkInversions();
}

lockRequested.subscribe((wanted, mayWait) => {
  const to = classOf(wanted);
  if (wanted.lock.spins) noteContext(to, wanted, mayWait);
  if (!mayWait) return;
  if (!wanted.shared && !to.written) {
    // Circles through its readers were harmless until now.
    to.written = true;
    for (const next of [...to.dependencies.values()].flat())
      if (next.held.shared) reportCircle(next);
  }
  for (const held of holdsOf(wanted.task)) {
    const from = classOf(held);
    if (from !== to) depend(from, held, to, wanted);
    else if (!wanted.serialized && (to.written || !wanted.shared))
      depend(singleClassOf(held), held, singleClassOf(wanted), wanted);
  }
});
