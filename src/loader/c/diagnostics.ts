// Errors and warnings, as data. A stage reports one and carries on where it can.
import type { Token } from "./token.ts";

export interface Diagnostic {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly at: Token;
  readonly help?: string;
  /** Other places involved, such as an earlier definition. */
  readonly notes?: readonly { readonly message: string; readonly at: Token }[];
}

type Details = Pick<Diagnostic, "help" | "notes">;

/** Thrown when there is no sense in going on. What was reported so far says why. */
export class CompilationStopped extends Error {}

const MAX_ERRORS = 20;

export class Diagnostics {
  readonly list: Diagnostic[] = [];
  errors = 0;

  error(at: Token, message: string, details?: Details): void {
    this.list.push({ severity: "error", message, at, ...details });
    if (++this.errors >= MAX_ERRORS) throw new CompilationStopped();
  }

  fatal(at: Token, message: string, details?: Details): never {
    this.error(at, message, details);
    throw new CompilationStopped();
  }

  warning(at: Token, message: string, details?: Details): void {
    this.list.push({ severity: "warning", message, at, ...details });
  }
}
