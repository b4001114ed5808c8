// Parameters at load, where their setters run before init, and init trusts their values.
import { type Module, normalizeModuleName } from "../../kernel/core/module.ts";
import { parseArguments } from "../../kernel/module/arguments.ts";
import { type NamedParameter, parametersOf } from "../../kernel/module/parameters.ts";
import type { Step } from "../trial/scenario.ts";
import type { Attempt } from "./campaign.ts";
import { bothWays } from "./comparison-log.ts";
import type { InputPool } from "./input-pool.ts";
import { everyUseOf } from "./sequences.ts";
import { roundRobin, type Strategy } from "./strategy.ts";

/** Unlike the usual constants, so that it can be recognised in what the module compares. */
const MARKER = 7;
const LARGE = 1000;
const HUGE = [65_536, 2 ** 30 + 1, 2 ** 31 - 1];
const MAX_LIMITS = 3;
const MAX_CONSTANTS = 4;
const MAX_WORDS = 4;
const MAX_PARAMETERS = 8;

type Load = (value: string | number) => Attempt;

function* eachOf(values: Iterable<string | number>, load: Load): Strategy {
  for (const value of new Set(values)) {
    load(value);
    yield;
  }
}

function* numbers({ dictionary }: InputPool, load: Load): Strategy {
  const small = load(MARKER);
  yield;
  const limits = bothWays(small.comparisons.bounds)
    .flatMap(([found, limit]) => (found === MARKER && limit > 1 ? limit : []))
    .slice(0, MAX_LIMITS);
  const edges = limits.flatMap((limit) => [limit - 1, limit, limit + 1]);
  yield* eachOf([0, 1, -1, ...edges, ...dictionary.lengths.slice(0, MAX_CONSTANTS), 64], load);
  const large = load(LARGE);
  yield;
  // A count of threads or of turns would only keep the run busy.
  if (large.trial.ticks < small.trial.ticks + LARGE) yield* eachOf(HUGE, load);
}

function* valuesFor(pool: InputPool, { name, type }: NamedParameter, steps: Step[]): Strategy {
  const load: Load = (value) => pool.campaign.attempt({ steps, setting: `${name}=${value}` });
  const words = pool.dictionary.words.filter((word) => /^\w+$/.test(word)).slice(0, MAX_WORDS);
  const isText = ["charp", "string"].includes(type);
  const isCustom = type === "";
  if (type.startsWith("array")) {
    yield* eachOf([0, -1, LARGE, "1,1", "1,1,1,1", "1,1,1,1,1,1,1,1"], load);
  } else if (!isText) {
    yield* numbers(pool, load);
  }
  if (isText || isCustom) {
    const texts = [1, 31, 300].map((length) => "a".repeat(length));
    yield* eachOf(["", ...texts, ...words], load);
  }
}

/** A switch has no boundaries, and what the user has set stays as it was set. */
export function* parameters(pool: InputPool, module: Module): Strategy {
  const { campaign } = pool;
  const pinned = parseArguments(campaign.args).settings.map(([name]) => normalizeModuleName(name));
  const open = parametersOf(module)
    .filter(({ name, type }) => !/bool$/.test(type) && !pinned.includes(normalizeModuleName(name)))
    .slice(0, MAX_PARAMETERS);
  if (open.length === 0) return;
  const steps = everyUseOf(pool).filter(
    ({ command }) => !("file" in command && command.file.startsWith("/sys/module/")),
  );
  // What these steps find by themselves is not to be blamed on a parameter.
  campaign.attempt({ steps });
  yield;
  yield* roundRobin(open.map((parameter) => valuesFor(pool, parameter, steps)));
}
