// Shares the budget out among the strategies.
import { type Module, normalizeModuleName } from "../../kernel/core/module.ts";
import { parseArguments } from "../../kernel/module/arguments.ts";
import { parametersOf } from "../../kernel/module/parameters.ts";
import type { Started } from "../trial/session.ts";
import type { Trial } from "../trial/trial.ts";
import { boundaries } from "./boundaries.ts";
import type { Campaign } from "./campaign.ts";
import { atBoundaries, concurrency, whileResizing, withStaleReads } from "./concurrency.ts";
import { contractProbes } from "./contract-probes.ts";
import { deepening, walks } from "./deepening.ts";
import { dictionaryOf } from "./dictionary.ts";
import { failures } from "./failures.ts";
import { InputPool } from "./input-pool.ts";
import { lifecycle } from "./lifecycle.ts";
import { mutation } from "./mutation.ts";
import { parameters } from "./parameters.ts";
import { Prober } from "./probing.ts";
import { errorPaths, sequences } from "./sequences.ts";
import { states } from "./states.ts";
import type { Strategy } from "./strategy.ts";

/** Single probes go first, until this many in a row show nothing new, and some more for each file. */
const PLATEAU_PROBES = 20;
const PLATEAU_PROBES_PER_FILE = 6;
/** They never take more of the budget than this before the rest starts. */
const PROBING_SHARE = 0.4;
/** However slow a module is, it gets this many runs, within ten times the budget. */
const FEWEST_RUNS = 40;
/** They build on the probes, and so start when the others have had this many steps for each weight. */
const EXTRA_DELAY = 12;

/** In steps. It grows with the files and branches, and is larger while a branch is unreached. */
export function defaultBudget({ coverage: { totals }, corpus, extraSteps }: Campaign): number {
  const branches = Math.min(totals.length, 250);
  const files = Math.min(corpus[0]?.surface?.files.length ?? 0, 10);
  const usual = totals.includes(0) ? 3500 + 130 * branches : 1300 + 25 * branches;
  return usual + 500 * files + extraSteps;
}

export interface SearchSummary {
  /** What insmod said, if the module does not load. */
  readonly refusal?: string;
  /** Whether insmod was still waiting when the first run ended. */
  readonly stuck?: boolean;
  /** The files that were found, and the other things that were tried. */
  readonly targets: readonly string[];
  readonly unknownParameters: readonly string[];
}

/** A strategy, and its part of the budget. */
interface Share {
  readonly start: () => Strategy;
  readonly weight: number;
  /** It may have more to do later, so it is started afresh each time that it runs dry. */
  readonly renewable?: boolean;
  /** It has work only where a module has states or numbers, so the default budget grows by it. */
  readonly extra?: boolean;
  strategy?: Strategy;
  spent: number;
}

/** Each turn goes to the strategy that is furthest behind its share. */
function* runShares(campaign: Campaign, shares: Share[], goOn: () => boolean): Strategy {
  let active = shares;
  while (goOn() && active.some(({ renewable }) => !renewable)) {
    const share = active.reduce((a, b) => (b.spent / b.weight < a.spent / a.weight ? b : a));
    const before = campaign.steps;
    share.strategy ??= share.start();
    const { done } = share.strategy.next();
    share.spent += campaign.steps - before;
    if (share.extra) campaign.extraSteps += campaign.steps - before;
    if (done && !share.renewable) active = active.filter((each) => each !== share);
    if (done && share.renewable) {
      // It sits out a few rounds, in which the others may find it something.
      share.strategy = undefined;
      share.spent += 20 * share.weight;
    }
    yield;
  }
}

function isStuckLoad({ step, blocked }: Started): boolean {
  return step.command.verb === "insmod" && blocked;
}

/** An init that fails by itself may still have error paths, from before the point where it does. */
function* searchFailingInit(
  campaign: Campaign,
  trial: Trial,
): Generator<void, SearchSummary, void> {
  const refused = trial.started.find(
    (each) => each.step.command.verb === "insmod" && each.complaint,
  );
  for (const { fault } of refused ? trial.opportunities.slice(0, FEWEST_RUNS) : []) {
    campaign.attempt({ steps: [], faults: [fault] });
    yield;
  }
  const stuck = trial.started.some(isStuckLoad);
  return { refusal: refused?.complaint.trim(), stuck, targets: [], unknownParameters: [] };
}

/** The other strategies are built from what these probes teach, so they have to wait. */
function* probeFirst(
  prober: Prober,
  { campaign, files }: InputPool,
  budget: () => number,
): Strategy {
  let lastNews = 0;
  let corpusSize = 0;
  for (const _ of prober.run()) {
    yield;
    if (campaign.corpus.length > corpusSize || !prober.pastBasics) {
      lastNews = campaign.runs;
      corpusSize = campaign.corpus.length;
    }
    if (campaign.runs - lastNews > PLATEAU_PROBES + PLATEAU_PROBES_PER_FILE * files.length) return;
    if (campaign.steps > budget() * PROBING_SHARE && campaign.runs > FEWEST_RUNS / 2) return;
  }
}

function sharesOf(prober: Prober, pool: InputPool, module: Module): Share[] {
  // How far through its list each of these has got.
  const deepened = { next: 0 };
  const filled = { next: 0 };
  const walked = { next: 0 };
  const failed = { next: 0 };
  const continued = { next: 0 };
  return [
    { start: () => failures(pool, failed), weight: 4, renewable: true },
    { start: () => prober.run(), weight: 4, renewable: true },
    { start: () => atBoundaries(pool), weight: 3, renewable: true },
    { start: () => states(pool, continued), weight: 1, renewable: true },
    { start: () => contractProbes(pool), weight: 3 },
    { start: () => deepening(pool, deepened), weight: 7, renewable: true, extra: true },
    { start: () => boundaries(pool, filled), weight: 5, renewable: true, extra: true },
    { start: () => walks(pool, walked), weight: 3, renewable: true, extra: true },
    { start: () => whileResizing(pool), weight: 2, extra: true },
    { start: () => parameters(pool, module), weight: 2, extra: true },
    { start: () => errorPaths(pool), weight: 3 },
    { start: () => lifecycle(pool), weight: 3 },
    { start: () => sequences(pool), weight: 5 },
    { start: () => concurrency(pool), weight: 9 },
    { start: () => withStaleReads(pool.campaign), weight: 4, renewable: true },
    { start: () => mutation(pool), weight: 3 },
  ].map((share) => ({ ...share, spent: share.extra ? EXTRA_DELAY * share.weight : 0 }));
}

function unknownParameters(module: Module, args: readonly string[]): string[] {
  const own = [...parametersOf(module).map(({ name }) => normalizeModuleName(name)), "dyndbg"];
  const given = parseArguments(args).settings.map(([name]) => name);
  return given.filter((name) => !own.includes(normalizeModuleName(name)));
}

/** Yields after each run. What it finds is in the campaign. */
export function* search(
  campaign: Campaign,
  budget: () => number,
): Generator<void, SearchSummary, void> {
  const { trial, surface } = campaign.attempt({ steps: [] });
  const module = surface?.modules.find(({ name }) => name === campaign.subject.name);
  if (!surface || !module) return yield* searchFailingInit(campaign, trial);

  const pool = new InputPool(campaign, dictionaryOf(campaign.subject.image, module));
  const prober = new Prober(pool, campaign.coverage.signature());
  prober.add(surface, []);
  const openable = pool.files.filter(({ kind }) => kind !== "attribute");
  campaign.attempt({ steps: openable.map(({ path }) => pool.open(path)) });
  pool.opened.takeBaseline();
  yield* probeFirst(prober, pool, budget);

  // With nothing to poke at, only faults, timers and schedules are left.
  const inert = pool.probes.length === 0;
  function goOn(): boolean {
    // An error that is known hides what lies behind it, and its author is waiting.
    const limit = budget() / (inert ? 5 : 1) / (campaign.causes.hasError ? 2 : 1);
    return campaign.steps < (campaign.runs < FEWEST_RUNS ? limit * 10 : limit);
  }
  yield* runShares(campaign, sharesOf(prober, pool, module), goOn);
  return {
    stuck: trial.started.some(isStuckLoad),
    targets: pool.targets,
    unknownParameters: unknownParameters(module, campaign.args),
  };
}
