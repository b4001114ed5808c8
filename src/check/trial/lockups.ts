// Finds a spin quickly, without taking a long loop for one. Runs have a low limit on how long a
// task may go without sleeping, and a loop that passes it is tried once against a high one.

import type { Finding } from "../../kernel/core/finding.ts";
import { DEFAULT_OPTIONS } from "../../kernel/kernel.ts";
import { SOFT_LOCKUP } from "../../kernel/sched/findings.ts";
import { contains } from "../../loader/facts/facts.ts";
import type { Subject } from "../subject.ts";
import { type Access, overlap } from "./access-log.ts";
import type { Scenario } from "./scenario.ts";
import { Trial, type TrialOptions } from "./trial.ts";

const QUICK_LIMIT = 1_000_000;
const REAL_LIMIT = DEFAULT_OPTIONS.lockupTicks;
/** For a loop that gets nowhere. One that calls the kernel takes many seconds to reach the real limit. */
const WAITING_LIMIT = 4_000_000;
const SAMPLED_ACCESSES = 2000;
const FEW_PLACES = 32;

function lockupOf({ occurrences }: Trial): Finding | undefined {
  return occurrences.find(({ finding }) => finding.kind === SOFT_LOCKUP.kind)?.finding;
}

/** Where the lockup is, as a key. */
function loopIn(trial: Trial): string | undefined {
  const lockup = lockupOf(trial);
  return lockup && JSON.stringify(lockup.sites[0] ?? null);
}

/** Whether the loop counts nothing, and looks at the same few things that never change. */
function getsNowhere({ image }: Subject, trial: Trial): boolean {
  const [at] = (lockupOf(trial) as Finding).sites;
  const loop = at && image.facts.loops.findLast(({ span }) => contains(span, at));
  if (!loop || loop.counts) return false;
  const { log } = trial;
  const distinct: Access[] = [];
  for (const access of log.between(log.now - SAMPLED_ACCESSES)) {
    const known = distinct.some((each) => overlap(each, access) && each.value === access.value);
    if (!known && distinct.push(access) > FEW_PLACES) return false;
  }
  return distinct.length > 0;
}

/** Runs trials, and raises the limit for good once a loop turns out to be merely long. */
export class AdaptiveWatchdog {
  /** The loops that are known not to end. */
  private readonly spins = new Set<string>();

  constructor(
    private readonly subject: Subject,
    public lockupTicks = QUICK_LIMIT,
  ) {}

  run(scenario: Scenario, options?: TrialOptions): Trial {
    const { subject } = this;
    let trial = Trial.run(subject, { ...scenario, lockupTicks: this.lockupTicks }, options);
    const loop = loopIn(trial);
    if (loop === undefined || this.spins.has(loop) || this.lockupTicks >= REAL_LIMIT) return trial;

    const lockupTicks = getsNowhere(subject, trial) ? this.lockupTicks + WAITING_LIMIT : REAL_LIMIT;
    const retry = Trial.run(subject, { ...trial.scenario, lockupTicks }, { races: false });
    if (loopIn(retry) !== undefined) {
      this.spins.add(loop);
      return trial;
    }
    do {
      this.lockupTicks = Math.min(REAL_LIMIT, Math.max(retry.ticks, this.lockupTicks) * 2);
      trial = Trial.run(subject, { ...trial.scenario, lockupTicks: this.lockupTicks });
    } while (loopIn(trial) !== undefined && this.lockupTicks < REAL_LIMIT);
    return trial;
  }
}
