/** One of a module's files, as it was when the module was compiled. */
export interface SourceFile {
  /** The path as the user would type it. */
  readonly path: string;
  readonly text: string;
}

/** A position in a module's source. The loader makes them, and every kernel shares them. */
export interface Site {
  readonly source: SourceFile;
  /** Counted from 1, as is the column. */
  readonly line: number;
  readonly column: number;
  /** The function that holds this position. */
  readonly function: string;
  /** At a call, the name of what is called. */
  readonly callee?: string;
}

/** `file.ts:LINE`. */
export function describeSite(site: Site): string {
  return `${site.source.path}:${site.line}`;
}
