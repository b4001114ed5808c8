// Shares the budget out among the strategies.
import { normalizeModuleName } from "../../kernel/module/module.ts";
import { parametersOf, splitArguments } from "../../kernel/module/parameters.ts";

import type { Campaign } from "./campaign.ts";
import { atTheBrink, concurrency } from "./concurrency.ts";

import { failures } from "./failures.ts";
import { lifecycle } from "./lifecycle.ts";
import { mutation } from "./mutation.ts";
import { Prober } from "./probing.ts";
import { Repertoire, type Strategy } from "./repertoire.ts";
import { errorPaths, sequences } from "./sequences.ts";
import { states } from "./states.ts";
import { vocabularyOf } from "./vocabulary.ts";

/** Single probes go first, until this many in a row show nothing new, and some more for each file. */
const DULL_PROBES = 20;
const DULL_PROBES_PER_FILE = 6;
/** They never take more of the budget than this before the rest starts. */
const PROBING_SHARE = 0.4;
/** However slow a module is, it gets this many runs, within ten times the budget. */
const FEWEST_RUNS = 40;

/** In steps. It grows with the module's files and branches, and is larger while a branch has not been reached. */
export function defaultBudget({ coverage: { totals }, corpus }: Campaign): number {
  const branches = Math.min(totals.length, 250);
  const files = Math.min(corpus[0]?.surface?.files.length ?? 0, 10);
  return 500 * files + (totals.includes(0) ? 3500 + 130 * branches : 1300 + 25 * branches);
}

export interface SearchSummary {
  /** What insmod said, if the module does not load. */
  readonly refusal?: string;
  /** The files that were found, and the other things that were tried. */
  readonly targets: readonly string[];
  readonly unknownParameters: readonly string[];
}

/** A strategy that may have more to do later is started afresh each time that it runs dry. */
interface Share {
  readonly start: () => Strategy;
  readonly weight: number;
  readonly renewable?: boolean;
  strategy?: Strategy;
  spent: number;
}

function* runShares(campaign: Campaign, shares: Share[], goOn: () => boolean): Strategy {
  let active = shares;
  while (goOn() && active.some(({ renewable }) => !renewable)) {
    const share = active.reduce((a, b) => (b.spent / b.weight < a.spent / a.weight ? b : a));
    const before = campaign.steps;
    share.strategy ??= share.start();
    const { done } = share.strategy.next();
    share.spent += campaign.steps - before;
    if (done && !share.renewable) active = active.filter((each) => each !== share);
    if (done && share.renewable) {
      // It sits out a few rounds, in which the others may find it something.
      share.strategy = undefined;
      share.spent += 20 * share.weight;
    }
    yield;
  }
}

/** Yields after each run. What it finds is in the campaign. */
export function* search(
  campaign: Campaign,
  budget: () => number,
): Generator<void, SearchSummary, void> {
  const { trial, surface } = campaign.attempt({ steps: [] });
  const module = surface?.modules.find(({ name }) => name === campaign.subject.name);
  if (!surface || !module) {
    const refused = trial.started.find(
      (each) => each.step.command.verb === "insmod" && each.complaint,
    );
    for (const { fault } of refused ? trial.opportunities.slice(0, FEWEST_RUNS) : []) {
      campaign.attempt({ steps: [], faults: [fault] });
      yield;
    }
    return { refusal: refused?.complaint.trim(), targets: [], unknownParameters: [] };
  }
  const known = new Repertoire(campaign, vocabularyOf(campaign.subject.image, module));
  const probing = new Prober(known, campaign.coverage.signature());
  probing.add(surface, []);

  let [lastNews, corpusSize] = [0, 0];
  for (const _ of probing.run()) {
    yield;
    if (campaign.corpus.length > corpusSize || !probing.pastBasics)
      [lastNews, corpusSize] = [campaign.runs, campaign.corpus.length];
    if (campaign.runs - lastNews > DULL_PROBES + DULL_PROBES_PER_FILE * known.files.length) break;
    if (campaign.steps > budget() * PROBING_SHARE && campaign.runs > FEWEST_RUNS / 2) break;
  }
  const [failed, continued] = [{ next: 0 }, { next: 0 }];
  const inert = known.probes.length === 0;
  const shares = [
    { start: () => failures(known, failed), weight: 4, renewable: true },
    { start: () => probing.run(), weight: 4, renewable: true },
    { start: () => atTheBrink(known), weight: 3, renewable: true },
    { start: () => states(known, continued), weight: 1, renewable: true },
    { start: () => errorPaths(known), weight: 3 },
    { start: () => lifecycle(known), weight: 3 },
    { start: () => sequences(known), weight: 5 },
    { start: () => concurrency(known), weight: 9 },
    { start: () => mutation(known), weight: 3 },
  ];
  // With nothing to poke at, only faults, timers and schedules are left.
  function goOn(): boolean {
    // An error that is known hides what lies behind it, and its author is waiting.
    const limit = budget() / (inert ? 5 : 1) / (campaign.causes.hasError ? 2 : 1);
    return campaign.steps < (campaign.runs < FEWEST_RUNS ? limit * 10 : limit);
  }
  yield* runShares(
    campaign,
    shares.map((share) => ({ ...share, spent: 0 })),
    goOn,
  );
  const own = [...parametersOf(module).map(({ name }) => normalizeModuleName(name)), "dyndbg"];
  const given = splitArguments(campaign.args).map(([name]) => name);
  return {
    targets: known.targets,
    unknownParameters: given.filter((name) => !own.includes(normalizeModuleName(name))),
  };
}
