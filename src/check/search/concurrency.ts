// Commands at the same time, under the schedules that are most likely to matter.
import { type Bound, boundedSchedules, Rank } from "../schedule/bounded.ts";
import { mentions } from "../source-text.ts";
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
import type { Repertoire } from "./repertoire.ts";
import { inTurns, oneByOne, type Strategy } from "./turns.ts";

/** One promising preemption, whichever task starts. Deeper schedules are left to PCT. */
export const FIRST_LOOK = { preemptions: 1, rank: Rank.promising + Rank.free };
/** One preemption, wherever it can make a difference. */
export const ANYWHERE = { preemptions: 1, rank: Rank.other };
const MAX_STAPLES = 14;
const RELEASE_METHOD = /\b((?:proc_)?release)\s*[(:,}=]/g;
const RUNS_BY_ITSELF = /(timer|_work|tasklet|kthread|request\w*_irq)/gi;
const REFUSABLE_LOCK = /\b((?:mutex_lock|down\w*)_(?:interruptible|killable)|\w+_trylock\w*)\(/g;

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
function* unlessFamiliar(repertoire: Repertoire, name: string, plan: Plan): Strategy {
  const { campaign } = repertoire;
  const search = underSchedules(campaign, plan);
  search.next();
  const familiar = !repertoire.isFirst(`${name} ${campaign.coverage.signature()}`);
  yield;
  if (!familiar) yield* search;
}

type Pair = [first: Step, second: Step, name: string];

/** Each with itself comes first, then neighbours, which tend to be on the same file. */
function pairsOf(staples: readonly Step[]): Pair[] {
  return staples.flatMap((_, gap) =>
    staples.slice(gap).map((second, i): Pair => [staples[i] as Step, second, `${i} ${gap}`]),
  );
}

function* fromRest(repertoire: Repertoire, staples: readonly Step[]): Generator<Strategy> {
  for (const [first, second] of pairsOf(staples)) {
    yield underSchedules(repertoire.campaign, { steps: together(first, second) });
  }
}

/** I/O on the same blocks of a disk takes turns, so a driver meets two bios only at its two ends. */
function* atBothEnds({ campaign, files }: Repertoire): Generator<Strategy> {
  for (const { path, size } of files) {
    if (!size) continue;
    const far = { offset: size - 1 };
    const both = asSteps([write(path, "a"), write(path, "a", far)]);
    yield underSchedules(campaign, { steps: together(...both) });
  }
}

function* afterOneStep(repertoire: Repertoire, staples: readonly Step[]): Generator<Strategy> {
  for (const primer of staples.filter(changesState)) {
    for (const [first, second, name] of pairsOf(staples)) {
      yield unlessFamiliar(repertoire, `pair ${name}`, {
        steps: [primer, ...together(first, second)],
      });
    }
  }
}

function* onOneDescriptor(repertoire: Repertoire, staples: readonly Step[]): Generator<Strategy> {
  for (const [first, second] of pairsOf(staples)) {
    const plan = repertoire.throughDescriptor(together(first, second));
    if (plan) yield underSchedules(repertoire.campaign, plan);
  }
}

/** Two sleepers and one event; a sleeper that is robbed; a timer that strikes mid-call. */
function* withSleepersAndTimers(
  repertoire: Repertoire,
  staples: readonly Step[],
): Generator<Strategy> {
  const { campaign, sleepers } = repertoire;
  for (const step of staples) {
    if (sleepers.includes(step)) continue;
    for (const sleeper of sleepers.slice(0, 3)) {
      yield underSchedules(campaign, { steps: [sleeper, sleeper, step] });
      yield underSchedules(campaign, { steps: [sleeper, ...together(step, sleeper)] });
    }
  }
  for (const [first, second, name] of pairsOf(staples)) {
    yield unlessFamiliar(repertoire, `timer ${name}`, {
      steps: [first, ...together(second, PAUSE)],
    });
  }
}

/** The last close tears down what a timer, a work item or an interrupt may be using just then. */
function* whileClosing(repertoire: Repertoire, staples: readonly Step[]): Generator<Strategy> {
  const { campaign, files, sleepers } = repertoire;
  const { image } = campaign.subject;
  if (!mentions(image, RELEASE_METHOD) || !mentions(image, RUNS_BY_ITSELF)) return;
  const close = closing(FIRST_FD);
  const events = staples.filter((step) => fileOf(step) === undefined);
  for (const { path, kind } of files) {
    if (kind === "attribute") continue;
    const uses = staples.filter((step) => fileOf(step) === path && !sleepers.includes(step));
    for (const before of [...uses.map((step) => [on(FIRST_FD, step)]), []]) {
      const steps = [repertoire.open(path), ...before];
      for (const rival of [PAUSE, ...events]) {
        yield underSchedules(campaign, { steps: [...steps, ...together(rival, close)] }, ANYWHERE);
      }
    }
  }
}

/** A lock that can be refused is refused only while another task is cut off holding it. */
function* underContention(repertoire: Repertoire, staples: readonly Step[]): Generator<Strategy> {
  const { campaign } = repertoire;
  if (!mentions(campaign.subject.image, REFUSABLE_LOCK)) return;
  for (const [first, second] of pairsOf(staples)) {
    const steps = together(first, { ...second, interrupted: true });
    yield underSchedules(campaign, { steps }, ANYWHERE);
  }
}

/** The last free slot, and two takers. These are found as the other strategies go along. */
export function* atTheBrink(repertoire: Repertoire): Strategy {
  const { campaign, brinks, staples } = repertoire;
  for (const { steps, last } of brinks.splice(0)) {
    yield* underSchedules(campaign, { steps: [...steps, ...together(last, last)] });
    if (steps.length > 20) continue;
    // A full device makes its writers wait, and whatever makes room has to wake them.
    for (const other of staples.slice(0, MAX_STAPLES)) {
      if (other === last) continue;
      campaign.attempt({ steps: [...steps, last, last, last, other] });
      yield;
    }
  }
}

export function concurrency(repertoire: Repertoire): Strategy {
  const staples = repertoire.staples.slice(0, MAX_STAPLES);
  const families = [
    fromRest,
    atBothEnds,
    afterOneStep,
    withSleepersAndTimers,
    onOneDescriptor,
    underContention,
    whileClosing,
  ];
  return inTurns(families.map((family) => oneByOne(family(repertoire, staples))));
}
