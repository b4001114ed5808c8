// Waiting for a request that may finish later. Here none does, but drivers are written for both.
import type { Blocking } from "../core/context.ts";
import { EBUSY, EINPROGRESS } from "../core/errno.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import { requireStruct } from "../data/cast.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import type { Ptr } from "../data/pointer.ts";
import { int } from "../data/scalar.ts";
import { variable } from "../data/variable.ts";
import {
  complete,
  completion,
  init_completion,
  reinit_completion,
  wait_for_completion,
} from "../wait/completion.ts";

/** In a request's flags: the algorithm may sleep, so the request is not for atomic context. */
export const CRYPTO_TFM_REQ_MAY_SLEEP: number = 0x200;
/** In a request's flags: a busy device may queue the request. */
export const CRYPTO_TFM_REQ_MAY_BACKLOG: number = 0x400;

/** What `crypto_req_done` and `crypto_wait_req` share. */
export const crypto_wait = kernelStruct("struct crypto_wait", 40, { completion, err: int });
export type crypto_wait = Ptr<typeof crypto_wait>;

/** Sets up a `crypto_wait` that is embedded in something else. */
export function crypto_init_wait(wait: crypto_wait): void {
  init_completion(requireStruct(crypto_wait, wait).completion);
}

/** A `crypto_wait` that is ready for use: `const wait = DECLARE_CRYPTO_WAIT()`. */
export function DECLARE_CRYPTO_WAIT(_name?: string): crypto_wait {
  const wait = variable(crypto_wait, {});
  crypto_init_wait(wait);
  return wait;
}

/** The callback for a request whose data is a `crypto_wait`. */
export function crypto_req_done(data: crypto_wait, error: number): void {
  if (error === -EINPROGRESS) return;
  const wait = requireStruct(crypto_wait, data);
  wait.err = error;
  complete(wait.completion);
}

/** Gives a request's final result, waiting for it if `result` says that it is under way. May sleep. */
export const crypto_wait_req = exportSymbol(function* (
  result: number,
  wait: crypto_wait,
): Blocking<number> {
  if (result !== -EINPROGRESS && result !== -EBUSY) return result;
  yield* call(wait_for_completion, requireStruct(crypto_wait, wait).completion);
  reinit_completion(wait.completion);
  return wait.err;
});
