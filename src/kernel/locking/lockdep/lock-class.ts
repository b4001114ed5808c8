// Lock classes. All locks that one line defines or initialises play one role, so what is learnt of
// one of them holds for all.
import { perKernel } from "../../core/context.ts";
import type { Site } from "../../core/site.ts";
import type { Hold } from "../../sched/held-locks.ts";
import type { Lock } from "../lock.ts";

/** One line's taking of a lock. */
export interface Use {
  readonly site: Site | undefined;
  readonly shared: boolean;
}

/** Some task asked for `to` while it held `from`. */
export interface Dependency {
  readonly from: LockClass;
  readonly to: LockClass;
  readonly held: Use;
  readonly wanted: Use;
  /** A reader in an interrupt, which not even a waiting writer holds up. */
  readonly recursiveRead: boolean;
}

export class LockClass {
  /** By the class that is taken second. A list has one entry for each mix of reading and writing. */
  readonly dependencies = new Map<LockClass, Dependency[]>();
  /** Whether it has ever been asked for by a writer. Until then its readers wait for nobody. */
  written = false;
  /** The line that defines or initialises it. */
  line = 0;
  /** Kept by irq-safety.ts. */
  readonly uses: (Use | undefined)[] = [];

  /** `isCallback` is for a class that stands for a running callback: see awaitable.ts. */
  constructor(
    private readonly nameOf: () => string,
    private readonly isGone: () => boolean,
    readonly isCallback = false,
  ) {}

  get name(): string {
    return this.nameOf();
  }

  get gone(): boolean {
    return this.isGone();
  }
}

/** Each class comes with its nesting levels. */
const classes = perKernel(() => new WeakMap<object, LockClass[]>());

/** Puts the lock in the class of `key`, which is by default the line that initialised it. */
export function assignClass(lock: Lock, key: object = lock.initSite ?? lock): LockClass[] {
  const known = classes().get(key);
  // Loading a module again starts its classes afresh.
  const levels = known && !known.some(({ gone }) => gone) ? known : [];
  classes().set(key, levels);
  lock.levels = levels;
  return levels;
}

export function classOf({ lock, subclass }: Hold): LockClass {
  const levels = lock.levels ?? assignClass(lock);
  levels[subclass] ??= new LockClass(
    () => (subclass === 0 ? lock.name : `${lock.name}/${subclass}`),
    () => lock.module?.state === "gone",
  );
  levels[subclass].line = lock.initSite?.line ?? 0;
  return levels[subclass];
}

/** A class of this lock alone, for ordering it against others of its own class. */
export function singleClassOf({ lock }: Hold): LockClass {
  const { home, offset } = lock;
  const name = () => `${lock.name} (at 0xffff${(home.address + offset).toString(16)})`;
  lock.singleClass ??= new LockClass(name, () => home.freed);
  lock.singleClass.written = true;
  return lock.singleClass;
}

/** The shortest chain that goes on from `first`, one allowed step at a time, to a goal. */
export function findChain(
  first: Dependency,
  allowed: (before: Dependency, next: Dependency) => boolean,
  isGoal: (last: Dependency) => boolean,
): Dependency[] | undefined {
  // A Map's iterator reaches what is added during the loop, which makes this breadth first.
  const cameFrom = new Map<Dependency, Dependency | undefined>([[first, undefined]]);
  for (const last of cameFrom.keys()) {
    if (isGoal(last)) {
      const chain = [];
      for (let step: Dependency | undefined = last; step; step = cameFrom.get(step))
        chain.unshift(step);
      return chain;
    }
    for (const [to, variants] of last.to.dependencies) {
      if (to.gone) last.to.dependencies.delete(to);
      else
        for (const next of variants)
          if (!cameFrom.has(next) && allowed(last, next)) cameFrom.set(next, last);
    }
  }
  return undefined;
}

/** Whether the task that wants a lock in `before` can be kept waiting by its holder in `next`. */
export function canBlock(before: Dependency, next: Dependency): boolean {
  if (!before.wanted.shared || !next.held.shared) return true;
  return before.to.written && !before.recursiveRead;
}
