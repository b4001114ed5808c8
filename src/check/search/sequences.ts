// Commands one after another: what one leaves behind is what the next one trips over.
import type { Step } from "../trial/scenario.ts";
import { succeeded } from "../trial/session.ts";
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
import { USUAL_READ } from "./probes.ts";
import { outcomeOf, type Repertoire } from "./repertoire.ts";
import { inTurns, interleave, type Strategy } from "./turns.ts";

/** How many probes share one kernel. */
const BATCH = 6;
const MAX_TOUR = 16;

/** Each ordinary use once, reads last, so that whatever is broken gets touched. */
export function tourOf({ staples }: Repertoire): Step[] {
  const looks = ({ command }: Step) => Number(command.verb === "read" || command.verb === "poll");
  return staples.slice(0, MAX_TOUR).sort((a, b) => looks(a) - looks(b));
}

function changers({ staples }: Repertoire): Step[] {
  return staples.filter(changesState);
}

/** By path, and then through one descriptor. */
function* inBothForms(repertoire: Repertoire, sequence: readonly Step[]): Strategy {
  for (const plan of [{ steps: sequence }, repertoire.throughDescriptor(sequence)]) {
    if (!plan) continue;
    repertoire.campaign.attempt(plan);
    yield;
  }
}

/** After each move: the same again, time passing, and every ordinary use. */
function* aftermaths(repertoire: Repertoire): Strategy {
  const tour = tourOf(repertoire);
  for (const move of repertoire.moves) {
    yield* inBothForms(repertoire, [move, move, ...tour]);
    yield* inBothForms(repertoire, [...tour, move, PAUSE, ...tour]);
  }
}

/** Ways in which any read, write or ioctl can go wrong, or stop short. */
function mishaps(step: Step): Step[] {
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
export function* errorPaths(repertoire: Repertoire): Strategy {
  const { campaign, staples } = repertoire;
  const primers = changers(repertoire);
  const longer = primers.flatMap(({ command }) =>
    command.verb === "write" ? asSteps([write(command.file, "hello, world\n")]) : [],
  );
  for (const primer of [...primers, ...longer.slice(0, 1)]) {
    for (const staple of staples) {
      const all = mishaps(staple);
      if (all.length > 0)
        campaign.attempt({ steps: [...all.flatMap((mishap) => [primer, mishap]), staple] });
      yield;
    }
  }
}

function* pairs(repertoire: Repertoire): Strategy {
  const { staples } = repertoire;
  for (const first of staples) {
    for (const second of staples) {
      if (first !== second) yield* inBothForms(repertoire, [first, second, second, first]);
    }
  }
}

/** Repeats each staple until the module is full, or has run out of something. */
function* repeats(repertoire: Repertoire): Strategy {
  const { campaign, vocabulary } = repertoire;
  const tour = tourOf(repertoire);
  const opens = repertoire.files
    .filter(({ kind }) => kind === "device")
    .map(({ path }) => repertoire.open(path));
  for (const step of [...changers(repertoire), ...opens.slice(0, 2)]) {
    const { command } = step;
    // A line has to go back before it can make the same edge again.
    if (command.verb === "gpio" && command.level === 0) continue;
    const unit = command.verb === "gpio" ? [step, { command: { ...command, level: 0 } }] : [step];
    const many: Step[] = Array(vocabulary.capacity + 2)
      .fill(unit)
      .flat();
    const { started } = campaign.attempt({ steps: [...many, ...tour] });
    yield;
    const outcomes = started.slice(0, many.length).map(outcomeOf);
    const limit = outcomes.findIndex((outcome) => outcome !== outcomes[0]);
    if (limit > 0) repertoire.brinks.push({ steps: many.slice(0, limit - 1), last: step });
    // Filling and emptying a ring more than once takes its indexes round the end.
    const full = many.slice(0, limit > 0 ? limit + 1 : 3);
    yield* inBothForms(repertoire, [...full, ...tour, ...tour, ...full, ...tour]);
    const file = fileOf(step);
    if (step.command.verb === "write" && file && limit < 0) {
      const longer = { command: write(file, "a".repeat(vocabulary.capacity >> 2)) };
      yield* inBothForms(repertoire, [...Array(20).fill(longer), ...tour]);
    }
  }
}

/** A probe that met an empty device the first time now meets one with something in it. */
function* primedProbes(repertoire: Repertoire, primer: Step): Strategy {
  const { campaign, probes, staples } = repertoire;
  const alive = new Set(staples.map(operationOf));
  const others = probes.filter((step) => alive.has(operationOf(step)));
  const writes = others.filter(({ command }) => command.verb === "write");
  const rest = others.filter(({ command }) => command.verb !== "write");
  const tour = tourOf(repertoire)
    .filter(({ command }) => command.verb !== "write")
    .slice(-3);
  const all = interleave([rest, writes]);
  for (let at = 0; at < all.length; at += BATCH) {
    const batch = all.slice(at, at + BATCH);
    const sequence = batch.flatMap((probe) =>
      probe.command.verb === "write" ? [probe, ...tour] : [primer, probe],
    );
    const plan = at % (2 * BATCH) ? repertoire.throughDescriptor(sequence) : undefined;
    campaign.attempt(plan ?? { steps: sequence });
    yield;
  }
}

/** Many values one after another, in case one of them matters only once another has been taken. */
function* sweepsInARow(repertoire: Repertoire): Strategy {
  const looks = tourOf(repertoire)
    .filter(({ command }) => command.verb === "read")
    .slice(0, 2);
  for (const sweep of repertoire.sweeps) {
    for (let at = 0; at < sweep.length; at += 2 * BATCH) {
      const batch = sweep.slice(at, at + 2 * BATCH).flatMap((step) => [step, ...looks]);
      repertoire.campaign.attempt({
        steps: [...changers(repertoire).slice(0, BATCH), sweep[0] as Step, ...batch],
      });
      yield;
    }
  }
}

/** Two descriptors on one file, closed in either order; short reads; and seeks. */
function* descriptors(repertoire: Repertoire): Strategy {
  const { campaign, vocabulary } = repertoire;
  for (const { path, kind } of repertoire.files) {
    if (kind === "attribute") continue;
    const open = repertoire.open(path);
    const own = tourOf(repertoire).filter((step) => fileOf(step) === path);
    const first = own.map((step) => on(FIRST_FD, step));
    const second = own.map((step) => on(SECOND_FD, step));
    const sips = asSteps([3, 1, USUAL_READ, USUAL_READ].map((count) => read(FIRST_FD, count)));
    const plans = [
      [open, open, ...first, closing(FIRST_FD), ...second, PAUSE],
      [open, open, ...second, closing(SECOND_FD), ...first, open, ...second],
      [open, ...first, closing(FIRST_FD), PAUSE, open, ...first],
      [...changers(repertoire).slice(0, 3), open, ...sips],
    ];
    for (const whence of ["set", "cur", "end"] as const) {
      for (const offset of [-1, 0, 1, vocabulary.lengths[0] as number, 2 ** 31]) {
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

export function sequences(repertoire: Repertoire): Strategy {
  const primed = changers(repertoire).map((primer) => primedProbes(repertoire, primer));
  return inTurns([
    repeats(repertoire),
    descriptors(repertoire),
    aftermaths(repertoire),
    pairs(repertoire),
    sweepsInARow(repertoire),
    inTurns(primed),
  ]);
}
