// Finds a spin quickly, without taking a long loop for one. Runs have a low limit on how long a
// task may go without sleeping, and a loop that passes it is tried once against the real limit.
import { DEFAULT_OPTIONS } from "../../kernel/core/kernel.ts";
import { SOFT_LOCKUP } from "../../kernel/sched/findings.ts";
import type { Subject } from "../subject.ts";
import type { Scenario } from "./scenario.ts";
import { Trial, type TrialOptions } from "./trial.ts";

const QUICK_LIMIT = 1_000_000;
const REAL_LIMIT = DEFAULT_OPTIONS.lockupTicks;

function lockupIn({ sightings }: Trial): string | undefined {
  const lockup = sightings.find(({ finding }) => finding.kind === SOFT_LOCKUP.kind);
  return lockup && JSON.stringify(lockup.finding.sites[0] ?? null);
}

export class PatientRunner {
  /** The loops that are known not to end. */
  private readonly spins = new Set<string>();

  constructor(
    private readonly subject: Subject,
    public lockupTicks = QUICK_LIMIT,
  ) {}

  run(scenario: Scenario, options?: TrialOptions): Trial {
    const { subject } = this;
    let trial = new Trial(subject, { ...scenario, lockupTicks: this.lockupTicks }, options);
    const loop = lockupIn(trial);
    if (loop === undefined || this.spins.has(loop) || this.lockupTicks >= REAL_LIMIT) return trial;

    const patient = new Trial(
      subject,
      { ...trial.scenario, lockupTicks: REAL_LIMIT },
      { races: false },
    );
    if (lockupIn(patient) !== undefined) {
      this.spins.add(loop);
      return trial;
    }
    do {
      this.lockupTicks = Math.min(REAL_LIMIT, Math.max(patient.ticks, this.lockupTicks) * 2);
      trial = new Trial(subject, { ...trial.scenario, lockupTicks: this.lockupTicks });
    } while (lockupIn(trial) !== undefined && this.lockupTicks < REAL_LIMIT);
    return trial;
  }
}
