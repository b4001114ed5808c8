// How a system call may be varied. These are part of "kmod/testing", and the verbs' flags match them.

export interface OpenOptions {
  /** The default is "rw". */
  mode?: "r" | "w" | "rw";
  nonblock?: boolean;
  append?: boolean;
  /** Opens with O_TRUNC, as a shell's `>` and `kmod write` do. */
  truncate?: boolean;
}

export interface TransferOptions {
  /** For a path. A descriptor keeps the flags that it was opened with. */
  nonblock?: boolean;
  /** Makes it a pread or a pwrite. */
  offset?: number | bigint;
  /** Passes a buffer that is not mapped. */
  badAddress?: boolean;
}

export interface WriteOptions extends TransferOptions, Pick<OpenOptions, "append" | "truncate"> {}

export interface IoctlOptions extends OpenOptions {
  /** As a 32-bit program. */
  compat?: boolean;
  badAddress?: boolean;
}

export type PollEvent = "IN" | "PRI" | "OUT" | "ERR" | "HUP";

export interface PollOptions {
  /** What to wait for. The default is IN, PRI and OUT. */
  events?: readonly PollEvent[];
  /** In milliseconds. The default is 0, and Infinity never runs out. */
  timeout?: number;
}
