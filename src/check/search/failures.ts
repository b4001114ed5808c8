// Fails each allocation and each registration in turn.
import type { Attempt } from "./campaign.ts";
import type { Repertoire } from "./repertoire.ts";
import { tourOf } from "./sequences.ts";
import type { Strategy } from "./turns.ts";

/** A call in a loop, or in a second write, may have more to undo than it had the first time. */
const TURNS = 3;

function* failEach(repertoire: Repertoire, { plan, trial }: Attempt, context: string): Strategy {
  const { campaign } = repertoire;
  const turns = new Map<string, number>();
  for (const { fault, place } of trial.opportunities) {
    const turn = (turns.get(place) ?? 0) + 1;
    turns.set(place, turn);
    if (turn > TURNS || !repertoire.isFirst(`fault ${context} ${place} ${turn}`)) continue;
    // What a failure leaves dangling shows only when the module is used again.
    const steps = [...plan.steps, ...tourOf(repertoire)];
    campaign.attempt({ ...plan, steps, faults: [fault] });
    yield;
  }
}

/** Works through the corpus, and ends when it has caught up. */
export function* failures(repertoire: Repertoire, from: { next: number }): Strategy {
  const { campaign } = repertoire;
  if (from.next === 0) {
    const tour = tourOf(repertoire);
    const steps = [...tour, ...tour];
    yield* failEach(repertoire, campaign.attempt({ steps }), "tour");
    const opened = repertoire.throughDescriptor(steps);
    if (opened) yield* failEach(repertoire, campaign.attempt(opened), "open");
  }
  while (from.next < campaign.corpus.length) {
    const attempt = campaign.corpus[from.next++] as Attempt;
    if (!attempt.plan.faults?.length) yield* failEach(repertoire, attempt, "corpus");
  }
}
