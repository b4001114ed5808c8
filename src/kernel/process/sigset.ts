// A set of signals. Linux: arch/x86/include/asm/signal.h.
import { kernelStruct } from "../data/kernel-struct.ts";
import { ulong } from "../data/scalar.ts";
import { array } from "../data/struct.ts";

/** A set of signals, with bit N-1 for signal N. */
export interface sigset_t {
  readonly sig: readonly number[];
}
export const sigset_t = kernelStruct<sigset_t>(
  "sigset_t",
  8,
  {
    sig: array(ulong, 1),
  },
  { values: "objects" },
);
/** The length of `sig` in a `sigset_t`. */
export const _NSIG_WORDS: number = 1;
