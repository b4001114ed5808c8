// Commands at the same time, under the schedules that are most likely to matter.

import { hasMember, uses } from "../facts.ts";
import { type Bound, boundedSchedules, Rank } from "../schedule/bounded.ts";
import { RecordingPolicy } from "../schedule/recording-policy.ts";
import type { Step } from "../trial/scenario.ts";
import {
  asSteps,
  changesState,
  closing,
  FIRST_FD,
  fileOf,
  on,
  PAUSE,
  together,
  write,
} from "../trial/steps.ts";
import type { Campaign, Plan } from "./campaign.ts";
import type { InputPool } from "./input-pool.ts";
import { oneByOne, roundRobin, type Strategy } from "./strategy.ts";

/** One promising preemption, whichever task starts. Deeper schedules are left to PCT. */
export const FIRST_LOOK = { preemptions: 1, rank: Rank.promising + Rank.free };
/** One preemption, wherever it can make a difference. */
export const ANYWHERE = { preemptions: 1, rank: Rank.other };
const MAX_SEED_INPUTS = 14;
const RUNS_BY_ITSELF = /timer|_work|tasklet|kthread|request\w*_irq/i;
const REFUSABLE_LOCK = /^(?:mutex_lock|down\w*)_(?:interruptible|killable)$|_trylock/;

export function* underSchedules(
  campaign: Campaign,
  plan: Plan,
  bound: Bound = FIRST_LOOK,
): Strategy {
  for (const policy of boundedSchedules(bound)) {
    campaign.attempt(plan, policy);
    yield;
  }
}

/** Goes no further than the first run if that took the same branches as in another state. */
function* ifNewCoverage(pool: InputPool, name: string, plan: Plan): Strategy {
  const { campaign } = pool;
  const search = underSchedules(campaign, plan);
  search.next();
  const covered = !pool.isFirst(`${name} ${campaign.coverage.signature()}`);
  yield;
  if (!covered) yield* search;
}

type Pair = [first: Step, second: Step, name: string];

/** Each with itself comes first, then neighbours, which tend to be on the same file. */
function pairsOf(seedInputs: readonly Step[]): Pair[] {
  return seedInputs.flatMap((_, gap) =>
    seedInputs.slice(gap).map((second, i): Pair => [seedInputs[i] as Step, second, `${i} ${gap}`]),
  );
}

function* fromRest(pool: InputPool, seedInputs: readonly Step[]): Generator<Strategy> {
  for (const [first, second] of pairsOf(seedInputs)) {
    yield underSchedules(pool.campaign, { steps: together(first, second) });
  }
}

/** I/O on the same blocks of a disk takes turns, so a driver meets two bios only at its two ends. */
function* atBothEnds({ campaign, files }: InputPool): Generator<Strategy> {
  for (const { path, size } of files) {
    if (!size) continue;
    const far = { offset: size - 1 };
    const both = asSteps([write(path, "a"), write(path, "a", far)]);
    yield underSchedules(campaign, { steps: together(...both) });
  }
}

function* afterOneStep(pool: InputPool, seedInputs: readonly Step[]): Generator<Strategy> {
  for (const setUp of seedInputs.filter(changesState)) {
    for (const [first, second, name] of pairsOf(seedInputs)) {
      yield ifNewCoverage(pool, `pair ${name}`, {
        steps: [setUp, ...together(first, second)],
      });
    }
  }
}

/** A length that one call has read goes stale only if the other makes it longer or shorter. */
export function* whileResizing(pool: InputPool): Strategy {
  const seedInputs = pool.seedInputs.slice(0, MAX_SEED_INPUTS);
  for (const [file, long] of pool.longestWrites) {
    if (pool.files.some(({ path, size }) => path === file && size)) continue;
    const short = { command: write(file, "1\n") };
    for (const other of seedInputs) {
      yield* underSchedules(pool.campaign, { steps: [short, ...together(other, long)] });
      yield* underSchedules(pool.campaign, { steps: [long, ...together(other, short)] });
    }
  }
}

function* onOneDescriptor(pool: InputPool, seedInputs: readonly Step[]): Generator<Strategy> {
  for (const [first, second] of pairsOf(seedInputs)) {
    const plan = pool.throughDescriptor(together(first, second));
    if (plan) yield underSchedules(pool.campaign, plan);
  }
}

/** Two sleepers and one event; a sleeper that is robbed; a timer that strikes mid-call. */
function* withSleepersAndTimers(pool: InputPool, seedInputs: readonly Step[]): Generator<Strategy> {
  const { campaign, sleepers } = pool;
  // A wake-up that comes just as its sleeper lies down is the commonest way to lose one.
  for (const step of seedInputs.filter(changesState).slice(0, 2)) {
    const [sleeper] = sleepers;
    if (!sleeper || sleepers.includes(step)) continue;
    yield underSchedules(campaign, { steps: together(sleeper, step) });
  }
  for (const step of seedInputs) {
    if (sleepers.includes(step)) continue;
    for (const sleeper of sleepers.slice(0, 3)) {
      yield underSchedules(campaign, { steps: [sleeper, sleeper, step] });
      yield underSchedules(campaign, { steps: [sleeper, ...together(step, sleeper)] });
    }
  }
  for (const [first, second, name] of pairsOf(seedInputs)) {
    yield ifNewCoverage(pool, `timer ${name}`, {
      steps: [first, ...together(second, PAUSE)],
    });
  }
}

/** The last close tears down what a timer, a work item or an interrupt may be using just then. */
function* whileClosing(pool: InputPool, seedInputs: readonly Step[]): Generator<Strategy> {
  const { campaign, files, sleepers } = pool;
  const { image } = campaign.subject;
  if (!hasMember(image, "release", "proc_release") || !uses(image, RUNS_BY_ITSELF)) return;
  const close = closing(FIRST_FD);
  const events = seedInputs.filter((step) => fileOf(step) === undefined);
  for (const { path, kind } of files) {
    if (kind === "attribute") continue;
    const own = seedInputs.filter((step) => fileOf(step) === path && !sleepers.includes(step));
    for (const before of [...own.map((step) => [on(FIRST_FD, step)]), []]) {
      const steps = [pool.open(path), ...before];
      for (const rival of [PAUSE, ...events]) {
        yield underSchedules(campaign, { steps: [...steps, ...together(rival, close)] }, ANYWHERE);
      }
    }
  }
}

/** A lock that can be refused is refused only while another task is cut off holding it. */
function* underContention(pool: InputPool, seedInputs: readonly Step[]): Generator<Strategy> {
  const { campaign } = pool;
  if (!uses(campaign.subject.image, REFUSABLE_LOCK)) return;
  for (const [first, second] of pairsOf(seedInputs)) {
    const steps = together(first, { ...second, interrupted: true });
    yield underSchedules(campaign, { steps }, ANYWHERE);
  }
}

/** The last free slot, and two takers. These are found as the other strategies go along. */
export function* atBoundaries(pool: InputPool): Strategy {
  const { campaign, boundaryStates, seedInputs } = pool;
  for (const { steps, last } of boundaryStates.splice(0)) {
    yield* underSchedules(campaign, { steps: [...steps, ...together(last, last)] });
    if (steps.length > 20) continue;
    // A full device makes its writers wait, and whatever makes room has to wake them.
    for (const other of seedInputs.slice(0, MAX_SEED_INPUTS)) {
      if (other === last) continue;
      campaign.attempt({ steps: [...steps, last, last, last, other] });
      yield;
    }
  }
}

/** Repeats the runs in which a read could have seen an older store, so that it does. */
export function* withStaleReads(campaign: Campaign): Strategy {
  for (let next = campaign.staleReads.take(); next; next = campaign.staleReads.take()) {
    campaign.attempt(next.origin, new RecordingPolicy(next.schedule));
    yield;
  }
}

export function concurrency(pool: InputPool): Strategy {
  const seedInputs = pool.seedInputs.slice(0, MAX_SEED_INPUTS);
  const families = [
    fromRest,
    atBothEnds,
    afterOneStep,
    withSleepersAndTimers,
    onOneDescriptor,
    underContention,
    whileClosing,
  ];
  return roundRobin(families.map((family) => oneByOne(family(pool, seedInputs))));
}
