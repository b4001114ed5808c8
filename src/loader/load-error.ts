export interface LoadErrorDetails {
  file: string;
  line?: number;
  column?: number;
  text?: string;
  help?: string;
  errno?: number;
}

/** Why a file cannot become a module. The message holds no position: the fields do. */
export class LoadError extends Error {
  override readonly name = "LoadError";
  readonly file: string;
  /** Counted from 1, as is the column. */
  readonly line?: number;
  readonly column?: number;
  /** The file's source, for a code frame. */
  readonly text?: string;
  readonly help?: string;
  /** Positive, and set only when the entry file cannot be read. */
  readonly errno?: number;

  constructor(message: string, details: LoadErrorDetails) {
    super(message);
    this.file = details.file;
    this.line = details.line;
    this.column = details.column;
    this.text = details.text;
    this.help = details.help;
    this.errno = details.errno;
  }
}
