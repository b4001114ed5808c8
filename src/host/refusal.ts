import { Status } from "../user/status.ts";

/** Something that kmod cannot or will not do. Its message is for the user, who sees no stack. */
export class Refusal extends Error {
  constructor(
    message: string,
    /** The command's exit status. */
    readonly status: number = Status.failed,
  ) {
    super(message);
  }
}

/** A command line that is wrong. */
export class Misuse extends Refusal {
  constructor(message: string) {
    super(message, Status.usage);
  }
}

/** The cause of a failed call to the host's system: "No space left on device". */
export function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  const cause = /^E[A-Z]+: ([^,]+)/.exec(message)?.[1];
  return cause ? cause.charAt(0).toUpperCase() + cause.slice(1) : message;
}
