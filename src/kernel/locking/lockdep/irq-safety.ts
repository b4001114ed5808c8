// An interrupt that wants a lock spins for ever if it has interrupted that lock's holder. So a lock
// that a softirq or a handler takes must never be held where that context could come in.
import { perKernel, running } from "../../core/context.ts";
import { type LabelledSite, report } from "../../core/report.ts";
import { unmasked } from "../../sched/atomic-sections.ts";
import { type Hold, holdsOf } from "../../sched/held-locks.ts";
import type { Task } from "../../sched/task.ts";
import { IRQ_UNSAFE_LOCK } from "./findings.ts";
import { canBlock, classOf, findChain, type LockClass, type Use } from "./lock-class.ts";

interface Context {
  readonly kind: "softirq" | "hardirq";
  readonly name: string;
  readonly masked: string;
  readonly suffix: string;
  /** Places in `LockClass.uses`, each followed by the same for a reader. */
  readonly inside: number;
  readonly exposed: number;
  canInterrupt(task: Task): boolean;
}

const CONTEXTS: readonly Context[] = [
  {
    kind: "hardirq",
    name: "an interrupt handler",
    masked: "interrupts",
    suffix: "_irqsave",
    inside: 0,
    exposed: 2,
    canInterrupt: (task) => !task.irqsOff,
  },
  {
    kind: "softirq",
    name: "a softirq (a timer, a tasklet or an RCU callback)",
    masked: "softirqs",
    suffix: "_bh",
    inside: 4,
    exposed: 6,
    canInterrupt: (task) => !task.irqsOff && task.softirqsOff === 0 && !task.inInterrupt,
  },
];

const takenInInterrupts = perKernel(() => new Set<LockClass>());

/** A pair of uses of which one is a write, since readers do not wait for each other. */
function clash(
  inner: LockClass,
  outer: LockClass,
  { inside, exposed }: Context,
): [Use, Use] | undefined {
  const [write, read] = inner.uses.slice(inside);
  const [openWrite, openRead] = outer.uses.slice(exposed);
  const within = write ?? (openWrite && read);
  const open = openWrite ?? openRead;
  return within && open ? [within, open] : undefined;
}

function sitesOf([within, open]: [Use, Use], { masked, kind }: Context): LabelledSite[] {
  return [
    [`held here with ${masked} on`, open.site],
    [`taken here in ${kind} context`, within.site],
  ];
}

function advice([, open]: [Use, Use], { suffix }: Context): string {
  const plain = open.site?.callee?.match(/^\w*?(?:try|seq)?lock/)?.[0] ?? "spin_lock";
  return `Use ${plain}${suffix}() at the first line, and the unlock that matches it.`;
}

/** The same deadlock through two CPUs: an interrupt's lock is held while an exposed one is wanted. */
export function checkInversions(): void {
  for (const safe of takenInInterrupts()) {
    if (safe.gone) takenInInterrupts().delete(safe);
    for (const first of safe.gone ? [] : [...safe.dependencies.values()].flat()) {
      for (const context of CONTEXTS) {
        // A lock that clashes with itself has had a report of its own.
        const isGoal = (to: LockClass) => !!clash(safe, to, context) && !clash(to, to, context);
        if (clash(safe, safe, context)) continue;
        const last = findChain(first, canBlock, ({ to }) => isGoal(to))?.at(-1);
        const uses = last && clash(safe, last.to, context);
        if (!uses) continue;
        report(IRQ_UNSAFE_LOCK, {
          message:
            `${last.to.name} is held with ${context.masked} on, yet is also taken inside ` +
            `${safe.name}, which ${context.name} takes`,
          sites: [...sitesOf(uses, context), [`taken inside ${safe.name} here`, last.wanted.site]],
          headline: "WARNING: possible irq lock inversion dependency detected",
          help: advice(uses, context),
        });
      }
    }
  }
}

function note(lockClass: LockClass, place: number, { site, shared }: Hold, context: Context): void {
  const index = place + Number(shared);
  if (lockClass.uses[index]) return;
  const reported = clash(lockClass, lockClass, context);
  lockClass.uses[index] = { site, shared };
  if (place === context.inside) takenInInterrupts().add(lockClass);
  const uses = clash(lockClass, lockClass, context);
  if (!uses) checkInversions();
  if (!uses || reported) return;
  report(IRQ_UNSAFE_LOCK, {
    message: `${lockClass.name} is taken in ${context.name}, but is also held with ${context.masked} on`,
    sites: sitesOf(uses, context),
    headline: "WARNING: inconsistent lock state",
    help: advice(uses, context),
  });
}

/** Notes where a spinning lock is being taken. A trylock in an interrupt does no harm. */
export function noteContext(lockClass: LockClass, hold: Hold, mayWait: boolean): void {
  for (const context of CONTEXTS) {
    if (context.canInterrupt(hold.task)) note(lockClass, context.exposed, hold, context);
    else if (mayWait && hold.task.kind === context.kind)
      note(lockClass, context.inside, hold, context);
  }
}

/** Notes the spinlocks that are held when interrupts come back on. */
export function initIrqSafety(): void {
  unmasked.subscribe(() => {
    for (const hold of holdsOf(running.task))
      if (hold.lock.spins) noteContext(classOf(hold), hold, false);
  });
}
