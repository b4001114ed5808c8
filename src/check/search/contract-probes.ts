// The particular sequences without which some contracts have nothing to judge.
import { WHOLE_READ } from "../contracts/documents.ts";
import { FORMAT_TEXT } from "../contracts/latent.ts";
import type { Step } from "../trial/scenario.ts";
import { succeeded } from "../trial/session.ts";
import { asSteps, closing, FIRST_FD, fileOf, read, together, write } from "../trial/steps.ts";
import { ANYWHERE, underSchedules } from "./concurrency.ts";
import type { InputPool } from "./input-pool.ts";
import { smokeTestOf } from "./sequences.ts";
import { roundRobin, type Strategy } from "./strategy.ts";

/** A file in pieces, alone and with another reader in between: as it starts, and once written to. */
function* inPieces({ campaign, files, seedInputs, sleepers }: InputPool): Strategy {
  for (const { path, kind, size, writable } of files) {
    const reads = seedInputs.filter(
      (step) => step.command.verb === "read" && fileOf(step) === path,
    );
    if (kind === "attribute" || size || reads.every((step) => sleepers.includes(step))) continue;
    const whole = { command: read(path, WHOLE_READ) };
    const open: Step = { command: { verb: "open", file: path, mode: "r" } };
    const pieces = (...counts: number[]) => asSteps(counts.map((count) => read(FIRST_FD, count)));
    const setUps = writable ? [[], asSteps([write(path, "hello, world\n")])] : [[]];
    for (const setUp of setUps) {
      for (const between of [pieces(1, 16), [whole]]) {
        const reading = [...pieces(3), ...between, ...pieces(4096, 4096)];
        campaign.attempt({
          steps: [...setUp, whole, whole, open, ...reading, closing(FIRST_FD), whole],
        });
        yield;
      }
    }
  }
}

/** For a file that only one may have open: the turn of the next, and two who will not wait. */
function* contendedOpens(pool: InputPool): Strategy {
  const { campaign } = pool;
  for (const { path, kind } of pool.files) {
    if (kind === "attribute") continue;
    const open = pool.open(path);
    const [first, second] = campaign.attempt({
      steps: [open, open, closing(FIRST_FD), open],
    }).started;
    yield;
    if (!first || !second?.blocked || !succeeded(first) || open.command.verb !== "open") continue;
    const impatient = { command: { ...open.command, nonblock: true } };
    campaign.attempt({ steps: [open, impatient] });
    yield* underSchedules(campaign, { steps: together(impatient, impatient) }, ANYWHERE);
  }
}

/** Text that is stored may become a format only when it is shown. */
function* storedFormats(pool: InputPool): Strategy {
  const looks = smokeTestOf(pool).filter(({ command }) => command.verb === "read");
  for (const { path, writable } of pool.files) {
    if (!writable) continue;
    pool.campaign.attempt({ steps: [{ command: write(path, `${FORMAT_TEXT}\n`) }, ...looks] });
    yield;
  }
}

export function contractProbes(pool: InputPool): Strategy {
  return roundRobin([inPieces(pool), contendedOpens(pool), storedFormats(pool)]);
}
