// Fails each allocation and each registration in turn.
import type { Step } from "../trial/scenario.ts";
import { FIRST_FD, fileOf, on } from "../trial/steps.ts";
import type { Attempt, Plan } from "./campaign.ts";
import type { InputPool } from "./input-pool.ts";
import { everyUseOf, smokeTestOf } from "./sequences.ts";
import type { Strategy } from "./strategy.ts";

/** A call in a loop, or in a second write, may have more to undo than it had the first time. */
const TURNS = 3;

/** If the plan leaves a file open: every use of it, and then the plan's last command again. */
function usesOfDescriptor(pool: InputPool, { steps }: Plan): Step[] {
  const [first] = steps;
  const last = steps.at(-1);
  if (first?.command.verb !== "open" || !last || fileOf(last) !== FIRST_FD) return [];
  if (last.command.verb === "close") return [];
  const uses = everyUseOf(pool).filter((step) => fileOf(step) === fileOf(first));
  return [...uses.toReversed().map((step) => on(FIRST_FD, step)), last];
}

function* failEach(pool: InputPool, { plan, trial }: Attempt, context: string): Strategy {
  const { campaign } = pool;
  const turns = new Map<string, number>();
  for (const { fault, place } of trial.opportunities) {
    const turn = (turns.get(place) ?? 0) + 1;
    turns.set(place, turn);
    if (turn > TURNS || !pool.isFirst(`fault ${context} ${place} ${turn}`)) continue;
    // What a failure leaves dangling shows only when the module is used again.
    const steps = [...plan.steps, ...usesOfDescriptor(pool, plan), ...smokeTestOf(pool)];
    campaign.attempt({ ...plan, steps, faults: [fault] });
    yield;
  }
}

/** Works through the corpus, and ends when it has caught up. */
export function* failures(pool: InputPool, from: { next: number }): Strategy {
  const { campaign } = pool;
  if (from.next === 0) {
    const smokeTest = smokeTestOf(pool);
    const steps = [...smokeTest, ...smokeTest];
    yield* failEach(pool, campaign.attempt({ steps }), "smokeTest");
    const opened = pool.throughDescriptor(steps);
    if (opened) yield* failEach(pool, campaign.attempt(opened), "open");
  }
  while (from.next < campaign.corpus.length) {
    const attempt = campaign.corpus[from.next++] as Attempt;
    if (!attempt.plan.faults?.length) yield* failEach(pool, attempt, "corpus");
  }
}
