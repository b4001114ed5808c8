// The data sheet of a small chip that adds up what is written to it: see adder.ts, its driver,
// and adder_chip.ts, which simulates it.

export const ADDER_START = 0xfe00_0000;
export const ADDER_SIZE = 16;

/** Reads as ADDER_MAGIC. */
export const ADDER_ID = 0x0;
/** A write adds to the sum. */
export const ADDER_INPUT = 0x4;
export const ADDER_SUM = 0x8;
/** Any write zeroes the sum. */
export const ADDER_RESET = 0xc;

export const ADDER_MAGIC = 0xadd0_0001;
