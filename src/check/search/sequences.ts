// Commands one after another: what one leaves behind is what the next one trips over.
import type { Step } from "../trial/scenario.ts";
import { outcomeOf, succeeded } from "../trial/session.ts";
import {
  asSteps,
  changesState,
  closing,
  FIRST_FD,
  fileOf,
  on,
  operationOf,
  PAUSE,
  read,
  SECOND_FD,
  write,
} from "../trial/steps.ts";
import type { InputPool } from "./input-pool.ts";
import { USUAL_READ } from "./probes.ts";
import { interleave, roundRobin, type Strategy } from "./strategy.ts";

/** How many probes share one kernel. */
const BATCH = 6;
const MAX_SMOKE_TEST_STEPS = 16;

/** Each ordinary use once, reads last, so that whatever is broken gets touched. */
export function smokeTestOf({ seedInputs }: InputPool): Step[] {
  const looks = ({ command }: Step) => Number(command.verb === "read" || command.verb === "poll");
  return seedInputs.slice(0, MAX_SMOKE_TEST_STEPS).sort((a, b) => looks(a) - looks(b));
}

/** The smoke test, with the longest writes and with what works only after other commands. */
export function everyUseOf(pool: InputPool): Step[] {
  const late = pool.opened.lateInputs.slice(0, MAX_SMOKE_TEST_STEPS / 2);
  const all = new Set([...smokeTestOf(pool), ...pool.longestWrites.values(), ...late]);
  return [...all].sort((a, b) => Number(changesState(b)) - Number(changesState(a)));
}

function stateChangers({ seedInputs }: InputPool): Step[] {
  return seedInputs.filter(changesState);
}

/** By path, and then through one descriptor. */
function* inBothForms(pool: InputPool, sequence: readonly Step[]): Strategy {
  for (const plan of [{ steps: sequence }, pool.throughDescriptor(sequence)]) {
    if (!plan) continue;
    pool.campaign.attempt(plan);
    yield;
  }
}

/** After each novel input: the same again, time passing, and every ordinary use. */
function* followUps(pool: InputPool): Strategy {
  const smokeTest = smokeTestOf(pool);
  for (const input of pool.novelInputs) {
    yield* inBothForms(pool, [input, input, ...smokeTest]);
    yield* inBothForms(pool, [...smokeTest, input, PAUSE, ...smokeTest]);
  }
}

/** Ways in which any read, write or ioctl can go wrong, or stop short. */
function errorCases(step: Step): Step[] {
  const { command } = step;
  if (command.verb === "write" || command.verb === "ioctl") {
    return asSteps([{ ...command, badAddress: true }]);
  }
  if (command.verb !== "read") return [];
  return asSteps([
    { ...command, badAddress: true },
    read(command.file, 1),
    read(command.file, 0),
    { ...command, offset: 1 },
    { verb: "cat", files: [command.file] },
  ]);
}

/** An empty device turns a call away before most of its error paths. */
export function* errorPaths(pool: InputPool): Strategy {
  const { campaign, seedInputs } = pool;
  const setUps = stateChangers(pool);
  const longer = setUps.flatMap(({ command }) =>
    command.verb === "write" ? asSteps([write(command.file, "hello, world\n")]) : [],
  );
  for (const setUp of [...setUps, ...longer.slice(0, 1)]) {
    for (const seedInput of seedInputs) {
      const all = errorCases(seedInput);
      if (all.length > 0)
        campaign.attempt({ steps: [...all.flatMap((errorCase) => [setUp, errorCase]), seedInput] });
      yield;
    }
  }
}

function* pairs(pool: InputPool): Strategy {
  const { seedInputs } = pool;
  for (const first of seedInputs) {
    for (const second of seedInputs) {
      if (first !== second) yield* inBothForms(pool, [first, second, second, first]);
    }
  }
}

/** Repeats each seed input until the module is full, or has run out of something. */
function* repeats(pool: InputPool): Strategy {
  const { campaign, dictionary } = pool;
  const smokeTest = smokeTestOf(pool);
  const opens = pool.files
    .filter(({ kind }) => kind === "device")
    .map(({ path }) => pool.open(path));
  for (const step of [...stateChangers(pool), ...opens.slice(0, 2)]) {
    const { command } = step;
    // A line has to go back before it can make the same edge again.
    if (command.verb === "gpio" && command.level === 0) continue;
    const unit = command.verb === "gpio" ? [step, { command: { ...command, level: 0 } }] : [step];
    const many: Step[] = Array(dictionary.capacity + 2)
      .fill(unit)
      .flat();
    const { started } = campaign.attempt({ steps: [...many, ...smokeTest] });
    yield;
    const outcomes = started.slice(0, many.length).map(outcomeOf);
    const limit = outcomes.findIndex((outcome) => outcome !== outcomes[0]);
    if (limit > 0) pool.boundaryStates.push({ steps: many.slice(0, limit - 1), last: step });
    // Filling and emptying a ring more than once takes its indexes round the end.
    const full = many.slice(0, limit > 0 ? limit + 1 : 3);
    yield* inBothForms(pool, [...full, ...smokeTest, ...smokeTest, ...full, ...smokeTest]);
    const file = fileOf(step);
    if (step.command.verb === "write" && file && limit < 0) {
      const longer = { command: write(file, "a".repeat(dictionary.capacity >> 2)) };
      yield* inBothForms(pool, [...Array(20).fill(longer), ...smokeTest]);
    }
  }
}

/** A probe that met an empty device the first time now meets one with something in it. */
function* probesAfterSetUp(pool: InputPool, setUp: Step): Strategy {
  const { campaign, probes, seedInputs } = pool;
  const alive = new Set(seedInputs.map(operationOf));
  const others = probes.filter((step) => alive.has(operationOf(step)));
  const writes = others.filter(({ command }) => command.verb === "write");
  const rest = others.filter(({ command }) => command.verb !== "write");
  const smokeTest = smokeTestOf(pool)
    .filter(({ command }) => command.verb !== "write")
    .slice(-3);
  const all = interleave([rest, writes]);
  for (let at = 0; at < all.length; at += BATCH) {
    const batch = all.slice(at, at + BATCH);
    const sequence = batch.flatMap((probe) =>
      probe.command.verb === "write" ? [probe, ...smokeTest] : [setUp, probe],
    );
    const plan = at % (2 * BATCH) ? pool.throughDescriptor(sequence) : undefined;
    campaign.attempt(plan ?? { steps: sequence });
    yield;
  }
}

/** Many values one after another, in case one of them matters only once another has been taken. */
function* sweepsInARow(pool: InputPool): Strategy {
  const looks = smokeTestOf(pool)
    .filter(({ command }) => command.verb === "read")
    .slice(0, 2);
  for (const sweep of pool.sweeps) {
    for (let at = 0; at < sweep.length; at += 2 * BATCH) {
      const batch = sweep.slice(at, at + 2 * BATCH).flatMap((step) => [step, ...looks]);
      pool.campaign.attempt({
        steps: [...stateChangers(pool).slice(0, BATCH), sweep[0] as Step, ...batch],
      });
      yield;
    }
  }
}

/** Two descriptors on one file, closed in either order; short reads; and seeks. */
function* descriptors(pool: InputPool): Strategy {
  const { campaign, dictionary } = pool;
  for (const { path, kind } of pool.files) {
    if (kind === "attribute") continue;
    const open = pool.open(path);
    const own = smokeTestOf(pool).filter((step) => fileOf(step) === path);
    const first = own.map((step) => on(FIRST_FD, step));
    const second = own.map((step) => on(SECOND_FD, step));
    const shortReads = asSteps(
      [3, 1, USUAL_READ, USUAL_READ].map((count) => read(FIRST_FD, count)),
    );
    const plans = [
      [open, open, ...first, closing(FIRST_FD), ...second, PAUSE],
      [open, open, ...second, closing(SECOND_FD), ...first, open, ...second],
      [open, ...first, closing(FIRST_FD), PAUSE, open, ...first],
      [...stateChangers(pool).slice(0, 3), open, ...shortReads],
    ];
    for (const whence of ["set", "cur", "end"] as const) {
      for (const offset of [-1, 0, 1, dictionary.lengths[0] as number, 2 ** 31]) {
        plans.push([open, { command: { verb: "seek", file: FIRST_FD, offset, whence } }, ...first]);
      }
    }
    for (const plan of plans) {
      const { started } = campaign.attempt({ steps: plan });
      yield;
      const seek = started.find(({ step }) => step.command.verb === "seek");
      if (seek && !seek.reachedModule && !succeeded(seek)) break;
    }
  }
}

export function sequences(pool: InputPool): Strategy {
  const afterSetUp = stateChangers(pool).map((setUp) => probesAfterSetUp(pool, setUp));
  return roundRobin([
    repeats(pool),
    descriptors(pool),
    followUps(pool),
    pairs(pool),
    sweepsInARow(pool),
    roundRobin(afterSetUp),
  ]);
}
