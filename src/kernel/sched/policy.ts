import { Random } from "../core/random.ts";
import { CHECKPOINT_TICKS } from "./checkpoint.ts";
import type { Task } from "./task.ts";

/** Makes every choice that the scheduler has. `check` and `explore` bring their own. */
export interface SchedulingPolicy {
  /** Which of two or more tasks runs next. `previous` ran last, and may be among them. */
  choose(candidates: readonly Task[], previous: Task | undefined): Task;
  /** The ticks that `task` gets while others could run. Zero stops it at its next checkpoint. */
  slice(task: Task): number;
}

/** Any task may come next, for a slice whose length is spread over several powers of two. */
export class RandomPolicy implements SchedulingPolicy {
  private readonly random: Random;

  constructor(seed: number) {
    this.random = new Random(seed);
  }

  choose(candidates: readonly Task[]): Task {
    return this.random.pick(candidates);
  }

  slice(): number {
    return CHECKPOINT_TICKS * this.random.below(4 << this.random.below(7));
  }
}
