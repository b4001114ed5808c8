// Waiting for a bio to end, and noticing that it never will.

import { type Blocking, perKernel, running } from "../core/context.ts";
import type { Finding } from "../core/finding.ts";
import { report, taskOopsed } from "../core/report.ts";
import { exportSymbol } from "../core/symbol.ts";
import { activeDeferred } from "../irq/entry/deferred.ts";
import { requestedLines } from "../irq/line.ts";
import { HUNG_TASK_SECONDS } from "../locking/lockdep/deadlock.ts";
import { reachableBlocks } from "../mm/reachability.ts";
import { type blk_status_t, blk_status_to_errno } from "./constants.ts";
import { IO_NEVER_ENDED } from "./findings.ts";
import { type Flight, flightFor } from "./flight.ts";
import { BLK_EH_RESET_TIMER } from "./tag-set.ts";
import type { bio } from "./types.ts";

/** How long blk-mq gives a request. */
export const IO_TIMEOUT = 30e9;
const FIRST_LOOK = 10e6;

/** The fatal findings of kernel threads and interrupts, any of which may have been ending a bio. */
const crashes = perKernel((): Finding[] => []);

/** Whether nothing is left that could end it: no task, no pending callback and no pointer to it. */
function isLost({ bio, partition }: Flight): boolean {
  const { owner } = partition.disk;
  const { task, kernel } = running;
  if (!owner || activeDeferred().size > 0 || partition.disk.held.size > 0) return false;
  const others = [...kernel.scheduler.tasks].filter((other) => other !== task);
  if (others.some(({ callers }) => callers.length > 0)) return false;
  return !reachableBlocks(owner).includes(bio.$block);
}

/** Fails a flight with a finding, which is `cause` if that explains it. */
export function giveUp(flight: Flight, how: string, cause?: Finding): void {
  if (cause) {
    running.task.findings.add(cause);
  } else {
    report(IO_NEVER_ENDED, {
      message: `${flight.describe()} ${how}`,
      sites: [
        ["the driver returned here without ending it", flight.leftAt],
        ["the disk was added here", flight.partition.disk.addedAt],
      ],
    });
  }
  flight.abandon();
}

/** Waits for as long as the driver's `timeout` asks for more time, within reason. */
function* runTimer(flight: Flight): Blocking<void> {
  const { clock } = running.kernel;
  const { timer } = flight;
  const hung = clock.now + HUNG_TASK_SECONDS * 1e9;
  while (timer && clock.now < hung) {
    yield* sleepUntilEnd(flight, clock.now + timer.period);
    if (flight.ended || (yield* timer.expired()) !== BLK_EH_RESET_TIMER) return;
  }
}

/** Sleeps until the flight has ended, whatever signals come. */
export function* waitForEnd(flight: Flight): Blocking<blk_status_t> {
  const { clock } = running.kernel;
  const began = clock.now;
  const earlierCrashes = crashes().length;
  yield* runTimer(flight);
  const timeout = clock.now + IO_TIMEOUT;
  for (let pause = FIRST_LOOK; !flight.ended; pause *= 4) {
    const crash = crashes()[earlierCrashes];
    if (isLost(flight)) {
      giveUp(flight, "was never ended", crash);
    } else if (clock.now < timeout) {
      yield* sleepUntilEnd(flight, Math.min(timeout, clock.now + pause));
    } else if (requestedLines().length > 0 && !crash) {
      // Interrupts come from the user, who may take any time.
      yield* sleepUntilEnd(flight, Infinity);
    } else {
      const seconds = Math.round((clock.now - began) / 1e9);
      giveUp(flight, `had not been ended after ${seconds} seconds`, crash);
    }
  }
  return flight.outcome();
}

function sleepUntilEnd(flight: Flight, deadline: number): Blocking<number> {
  const reason = { what: `the end of ${flight.describe()}` };
  return flight.partition.disk.changed.waitUntil(() => flight.ended, reason, { deadline });
}

/** Starts a flight and waits for it. Gives 0 or a negative errno. */
export function* submitAndWait(flight: Flight): Blocking<number> {
  yield* flight.start();
  return blk_status_to_errno(yield* waitForEnd(flight));
}

/** Starts a bio from `bio_alloc`, and waits for its end. Gives 0 or a negative errno. May sleep. */
export const submit_bio_wait = exportSymbol((submitted: bio) =>
  submitAndWait(flightFor(submitted, () => {})),
);

/** Notes each crash that could leave a request unfinished. */
export function initBlockWaits(): void {
  taskOopsed.subscribe(({ kind, findings }) => {
    if (kind !== "user") crashes().push(...[...findings].slice(-1));
  });
}
