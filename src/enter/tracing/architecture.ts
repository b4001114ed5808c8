// What differs between the processors that `kmod enter` runs on.
import { type CallName, NUMBERS } from "./numbers.ts";

export interface Architecture {
  /** Its column in `NUMBERS`. */
  readonly column: 0 | 1;
  /** Its AUDIT_ARCH_ value. */
  readonly audit: number;
  /** Indexes into its `user_regs_struct`. */
  readonly args: readonly number[];
  readonly result: number;
  readonly counter: number;
  /** Where the instruction takes the call's number from. */
  readonly number: number;
  /** Where the kernel keeps the number once the call has begun, unless that is a set of its own. */
  readonly begun?: number;
  readonly registerCount: number;
  readonly instructionSize: number;
  /** The set of registers that has the vector ones. */
  readonly vectorSet: number;
  /** The size of a `struct epoll_event`, whose last eight bytes are the caller's data. */
  readonly epollEventSize: number;
  readonly stat: { size: number; mode: number; links: number; user: number; device: number };
  readonly open: { directory: number; noFollow: number };
}

const ARCHITECTURES: Partial<Record<NodeJS.Architecture, Architecture>> = {
  x64: {
    column: 0,
    audit: 0xc000003e,
    args: [14, 13, 12, 7, 9, 8],
    result: 10,
    counter: 16,
    number: 10,
    begun: 15,
    registerCount: 27,
    instructionSize: 2,
    vectorSet: 0x202,
    epollEventSize: 12,
    stat: { size: 144, mode: 24, links: 16, user: 28, device: 40 },
    open: { directory: 0o200000, noFollow: 0o400000 },
  },
  arm64: {
    column: 1,
    audit: 0xc00000b7,
    args: [0, 1, 2, 3, 4, 5],
    result: 0,
    counter: 32,
    number: 8,
    registerCount: 34,
    instructionSize: 4,
    vectorSet: 2,
    epollEventSize: 16,
    stat: { size: 128, mode: 16, links: 20, user: 24, device: 32 },
    open: { directory: 0o40000, noFollow: 0o100000 },
  },
};

export const isSupported: boolean = process.arch in ARCHITECTURES;
export const architecture = (ARCHITECTURES[process.arch] ?? ARCHITECTURES.x64) as Architecture;

/** Nothing, if this processor has no such call. */
export function numberOf(name: CallName): number | undefined {
  return NUMBERS[name][architecture.column];
}
