// Probabilistic concurrency testing (Burckhardt and others, 2010). The task of highest priority
// always runs, and at a few random moments the running task drops to the lowest. A bug that needs
// d orderings, among n tasks and k choices, is hit with a chance of at least 1 / (n k^(d-1)).
import type { Random } from "../../kernel/core/random.ts";
import { type Choice, type Contender, RecordingPolicy } from "./recording-policy.ts";

export class PctPolicy extends RecordingPolicy {
  private readonly priorities = new Map<Contender, number>();
  private readonly changePoints: number[];
  private lowest = 0;

  /** `length` is about how many choices a run has. */
  constructor(
    private readonly random: Random,
    depth: number,
    length: number,
  ) {
    super();
    this.changePoints = Array.from({ length: depth - 1 }, () => 1 + random.below(length));
  }

  protected override pick({ options, last }: Choice): Contender {
    if (last && this.changePoints.includes(this.choices.length)) this.gaveWay(last);
    return options.reduce((best, each) =>
      this.priority(each) > this.priority(best) ? each : best,
    );
  }

  protected override gaveWay(contender: Contender): void {
    this.priorities.set(contender, --this.lowest);
  }

  private priority(contender: Contender): number {
    const priority = this.priorities.get(contender) ?? this.random.next();
    this.priorities.set(contender, priority);
    return priority;
  }
}
