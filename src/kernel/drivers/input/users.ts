// A device is open while any consumer wants its events, and its driver hears of the first and last.
import type { Blocking } from "../../core/context.ts";
import { ENODEV } from "../../core/errno.ts";
import { call } from "../../core/symbol.ts";
import { marked } from "../../debug/accesses.ts";
import { integerResult } from "../../fs/results.ts";
import type { InputState } from "./types.ts";

/** Gives 0, or the driver's refusal. The caller holds the device's lock. */
export function* addUser({ dev, registration }: InputState): Blocking<number> {
  if (!registration) return -ENODEV;
  const open = marked(() => (dev.users++ === 0 ? dev.open : null));
  const error = open ? integerResult("open", yield* call(open, dev)) : 0;
  if (error) marked(() => dev.users--);
  return error;
}

/** The caller holds the device's lock. */
export function* removeUser({ dev }: InputState): Blocking<void> {
  const close = marked(() => (--dev.users === 0 ? dev.close : null));
  if (close) yield* call(close, dev);
}
