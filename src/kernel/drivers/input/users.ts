// A device is open while any consumer wants its events, and its driver hears of the first and last.
import type { Blocking } from "../../core/context.ts";
import { ENODEV } from "../../core/errno.ts";
import { call } from "../../core/symbol.ts";
import { marked } from "../../data/accesses.ts";
import { integerResult } from "../../fs/results.ts";
import type { InputState } from "./types.ts";

/** Gives 0, or the driver's refusal. The caller holds the device's lock. */
export function* addUser({ dev, registration, poller }: InputState): Blocking<number> {
  if (!registration) return -ENODEV;
  if (marked(() => dev.users++) > 0) return 0;
  const open = marked(() => dev.open);
  const error = open ? integerResult("open", yield* call(open, dev)) : 0;
  if (error) marked(() => dev.users--);
  else if (poller) yield* poller.start();
  return error;
}

/** The caller holds the device's lock. */
export function* removeUser({ dev, poller }: InputState): Blocking<void> {
  if (marked(() => --dev.users) > 0) return;
  if (poller) yield* poller.stop();
  const close = marked(() => dev.close);
  if (close) yield* call(close, dev);
}
