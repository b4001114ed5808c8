import type { Position } from "../kernel/core/finding.ts";

/** Another place that has to do with a problem. */
export interface Note extends Position {
  readonly message: string;
  readonly text?: string;
}

/** What a LoadError says, as plain data that can come from another process. */
export interface LoadProblem {
  readonly message: string;
  readonly file: string;
  /** Counted from 1, as is the column. */
  readonly line?: number;
  readonly column?: number;
  /** The file's source, for a code frame. */
  readonly text?: string;
  readonly help?: string;
  /** Unset for an error. */
  readonly severity?: "warning";
  readonly notes?: readonly Note[];
  /** The `#include`s that lead to the file, innermost first. */
  readonly includedFrom?: readonly Position[];
  /** What else the same compilation found. */
  readonly others?: readonly LoadProblem[];
}

export interface LoadErrorDetails extends Omit<LoadProblem, "message"> {
  /** Positive, and set only when a file that the user named cannot be read. */
  readonly errno?: number;
}

/** Why a file cannot become a module. The message holds no position: the fields do. */
export class LoadError extends Error implements LoadProblem {
  override readonly name = "LoadError";
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  readonly text?: string;
  readonly help?: string;
  readonly notes?: readonly Note[];
  readonly includedFrom?: readonly Position[];
  readonly others?: readonly LoadProblem[];
  readonly errno?: number;

  constructor(message: string, details: LoadErrorDetails) {
    super(message);
    this.file = details.file;
    this.line = details.line;
    this.column = details.column;
    this.text = details.text;
    this.help = details.help;
    this.notes = details.notes;
    this.includedFrom = details.includedFrom;
    this.others = details.others;
    this.errno = details.errno;
  }

  /** An Error's own message would be lost on the way to another process. */
  toProblem(): LoadProblem {
    const { message, file, line, column, text, help, notes, includedFrom, others } = this;
    return { message, file, line, column, text, help, notes, includedFrom, others };
  }
}

/** The problem with other texts for its code frames, or with none, to be stored. */
export function withTexts(
  problem: LoadProblem,
  textOf: (file: string) => string | undefined,
): LoadProblem {
  return {
    ...problem,
    text: textOf(problem.file),
    notes: problem.notes?.map((note) => ({ ...note, text: textOf(note.file) })),
    others: problem.others?.map((other) => withTexts(other, textOf)),
  };
}
