/** The exit statuses that all commands share. */
export const Status = {
  ok: 0,
  failed: 1,
  /** The command line is wrong, or the module does not compile. */
  usage: 2,
  /** A finding of severity error. */
  bug: 3,
  /** As a shell reports death by SIGINT. */
  interrupted: 130,
} as const;
