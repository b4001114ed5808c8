// The edges of a module's life: use during init, unloading during use, and loading again.

import { mentions } from "../source-text.ts";
import type { Step } from "../trial/scenario.ts";
import { BRIEFLY } from "../trial/session.ts";
import { FIRST_FD, fileOf, inBackground, on, PAUSE, write } from "../trial/steps.ts";
import { ANYWHERE, FIRST_LOOK, underSchedules } from "./concurrency.ts";
import type { Repertoire } from "./repertoire.ts";
import { tourOf } from "./sequences.ts";
import { inTurns, type Strategy } from "./turns.ts";

const COUNTS_USERS = /\b(kref_get|refcount_inc|get_device|cdev_device_add)\w*\(/g;

/** Long enough for a slow timer, and often enough for a periodic one to fill what it appends to. */
function ages({ vocabulary }: Repertoire): Step[] {
  const pauses = Math.ceil((vocabulary.capacity + 2) / BRIEFLY.alarms);
  return [...Array(pauses).fill(PAUSE), { command: { verb: "sleep", milliseconds: 90_000 } }];
}

function* alone(repertoire: Repertoire): Strategy {
  const { campaign } = repertoire;
  const { load, unload } = campaign;
  const tour = tourOf(repertoire);
  const time = ages(repertoire);
  for (const steps of [
    [...time, ...tour],
    [...tour, ...time, ...tour],
    [unload, PAUSE, load, PAUSE],
  ]) {
    campaign.attempt({ steps });
    yield;
  }
  for (const bound of [FIRST_LOOK, ANYWHERE]) {
    yield* underSchedules(campaign, { steps: [] }, bound);
    yield* underSchedules(campaign, { steps: [inBackground(PAUSE), unload] }, bound);
    yield* underSchedules(campaign, { steps: [PAUSE], early: true }, bound);
  }
}

function* duringInit(repertoire: Repertoire): Strategy {
  for (const bound of [FIRST_LOOK, ANYWHERE]) {
    for (const step of tourOf(repertoire)) {
      yield* underSchedules(repertoire.campaign, { steps: [step], early: true }, bound);
    }
  }
}

function* duringExit(repertoire: Repertoire): Strategy {
  const { campaign } = repertoire;
  const { unload } = campaign;
  for (const bound of [FIRST_LOOK, ANYWHERE]) {
    for (const step of tourOf(repertoire)) {
      yield* underSchedules(campaign, { steps: [inBackground(step), unload] }, bound);
      if (step.command.verb === "read") continue;
      yield* underSchedules(campaign, { steps: [step, inBackground(PAUSE), unload] }, bound);
    }
  }
}

/** Opens a file, lets something happen to its driver, and goes on using it. */
function whileOpen(repertoire: Repertoire, path: string, event: Step): Step[] {
  const own = tourOf(repertoire).filter((step) => fileOf(step) === path);
  return [repertoire.open(path), event, ...own.map((step) => on(FIRST_FD, step))];
}

function* afterExit(repertoire: Repertoire): Strategy {
  const { campaign } = repertoire;
  const { load, unload } = campaign;
  const tour = tourOf(repertoire);
  const plans = [[...tour, unload, ...tour, load, ...tour]];
  for (const { path } of repertoire.files) plans.push(whileOpen(repertoire, path, unload));
  for (const steps of plans) {
    campaign.attempt({ steps });
    yield;
  }
}

/** A driver loses its device and gets it back, as when it is unplugged. */
function* rebinding(repertoire: Repertoire): Strategy {
  const tour = tourOf(repertoire);
  // Few small drivers survive losing their device while it is open, and only some set out to.
  const meansToOutlive = mentions(repertoire.campaign.subject.image, COUNTS_USERS);
  for (const { directory, device } of repertoire.bindings) {
    const unbind = { command: write(`${directory}/unbind`, device) };
    const bind = { command: write(`${directory}/bind`, device) };
    const plans = [
      [unbind, PAUSE, bind, ...tour],
      [...tour, unbind, ...tour, PAUSE, bind, ...tour],
    ];
    for (const { path, kind } of meansToOutlive ? repertoire.files : []) {
      if (kind === "device") plans.push(whileOpen(repertoire, path, unbind));
    }
    for (const steps of plans) {
      repertoire.campaign.attempt({ steps });
      yield;
    }
  }
}

export function lifecycle(repertoire: Repertoire): Strategy {
  return inTurns(
    [alone, afterExit, duringInit, duringExit, rebinding].map((each) => each(repertoire)),
  );
}
