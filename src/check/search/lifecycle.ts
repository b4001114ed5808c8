// The edges of a module's life: use during init, unloading during use, and loading again.

import { uses } from "../facts.ts";
import type { Step } from "../trial/scenario.ts";
import { SHORT_WAIT } from "../trial/session.ts";
import { FIRST_FD, fileOf, inBackground, on, PAUSE, write } from "../trial/steps.ts";
import { ANYWHERE, FIRST_LOOK, underSchedules } from "./concurrency.ts";
import type { InputPool } from "./input-pool.ts";
import { smokeTestOf } from "./sequences.ts";
import { roundRobin, type Strategy } from "./strategy.ts";

const COUNTS_USERS = /^(?:kref_get|refcount_inc|get_device|cdev_device_add)/;

/** Long enough for a slow timer, and often enough for a periodic one to fill what it appends to. */
function longSleeps({ dictionary }: InputPool): Step[] {
  const pauses = Math.ceil((dictionary.capacity + 2) / SHORT_WAIT.alarms);
  return [...Array(pauses).fill(PAUSE), { command: { verb: "sleep", milliseconds: 90_000 } }];
}

function* alone(pool: InputPool): Strategy {
  const { campaign } = pool;
  const { load, unload } = campaign;
  const smokeTest = smokeTestOf(pool);
  const time = longSleeps(pool);
  for (const steps of [
    [...time, ...smokeTest],
    [...smokeTest, ...time, ...smokeTest],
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

function* duringInit(pool: InputPool): Strategy {
  for (const bound of [FIRST_LOOK, ANYWHERE]) {
    for (const step of smokeTestOf(pool)) {
      yield* underSchedules(pool.campaign, { steps: [step], early: true }, bound);
    }
  }
}

function* duringExit(pool: InputPool): Strategy {
  const { campaign } = pool;
  const { unload } = campaign;
  for (const bound of [FIRST_LOOK, ANYWHERE]) {
    for (const step of smokeTestOf(pool)) {
      yield* underSchedules(campaign, { steps: [inBackground(step), unload] }, bound);
      if (step.command.verb === "read") continue;
      yield* underSchedules(campaign, { steps: [step, inBackground(PAUSE), unload] }, bound);
    }
  }
}

/** Opens a file, lets something happen to its driver, and goes on using it. */
function whileOpen(pool: InputPool, path: string, event: Step): Step[] {
  const own = smokeTestOf(pool).filter((step) => fileOf(step) === path);
  return [pool.open(path), event, ...own.map((step) => on(FIRST_FD, step))];
}

function* afterExit(pool: InputPool): Strategy {
  const { campaign } = pool;
  const { load, unload } = campaign;
  const smokeTest = smokeTestOf(pool);
  const plans = [[...smokeTest, unload, ...smokeTest, load, ...smokeTest]];
  for (const { path } of pool.files) plans.push(whileOpen(pool, path, unload));
  for (const steps of plans) {
    campaign.attempt({ steps });
    yield;
  }
}

/** A driver loses its device and gets it back, as when it is unplugged. */
function* rebinding(pool: InputPool): Strategy {
  const smokeTest = smokeTestOf(pool);
  // Few small drivers survive losing their device while it is open, and only some set out to.
  const meansToOutlive = uses(pool.campaign.subject.image, COUNTS_USERS);
  for (const { directory, device } of pool.bindings) {
    const unbind = { command: write(`${directory}/unbind`, device) };
    const bind = { command: write(`${directory}/bind`, device) };
    const plans = [
      [unbind, PAUSE, bind, ...smokeTest],
      [...smokeTest, unbind, ...smokeTest, PAUSE, bind, ...smokeTest],
    ];
    for (const steps of plans) {
      pool.campaign.attempt({ steps });
      yield;
    }
    for (const { path, kind } of pool.files) {
      if (kind !== "device") continue;
      pool.campaign.attempt({ steps: whileOpen(pool, path, unbind), lenient: !meansToOutlive });
      yield;
    }
  }
}

export function lifecycle(pool: InputPool): Strategy {
  return roundRobin(
    [alone, afterExit, duringInit, duringExit, rebinding].map((each) => each(pool)),
  );
}
