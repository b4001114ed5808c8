// What a finding is. Checkers describe one to report.ts; src/report turns it into text.

export type Severity = "error" | "warning";

/** A few lines of module code with the mistake, and the same lines without it. */
export interface Example {
  readonly wrong: string;
  readonly right: string;
}

/** One sort of mistake. `kmod explain` and the manual are made from these. */
export interface FindingKind extends Example {
  readonly kind: string;
  readonly severity: Severity;
  /** What the mistake is. */
  readonly summary: string;
  /** One sentence on what real Linux would have done. */
  readonly linux: string;
  /** How to put it right. */
  readonly help: string;
  /** The example in C, where its own is TypeScript that C would spell differently. */
  readonly c?: Example;
  /** The language of an example that has no counterpart in the other. */
  readonly language?: "C" | "TypeScript";
}

export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** What a checker knows beyond its words, so that no program has to read those. */
export interface FindingData {
  /** Of a race: whether the access at each of the two sites changed anything. */
  readonly writes?: readonly boolean[];
  /** The kernel function that was used in place of the right one. */
  readonly wrongFunction?: string;
  /** Whether another task got at the module before its init had finished. */
  readonly duringInit?: boolean;
}

/** Plain data, so that it can cross a socket or a thread. */
export interface Finding {
  readonly kind: string;
  readonly severity: Severity;
  readonly message: string;
  /** The first is where to look. */
  readonly sites: readonly (Position & { readonly label: string })[];
  readonly help: string;
  readonly linux: string;
  /** The module's functions that were active, innermost first. */
  readonly stack: readonly (Position & { readonly function: string })[];
  /** The task that ran into it. */
  readonly task: string;
  /** The line that the kernel logs for it, if any. Not part of the JSON form. */
  readonly headline?: string;
  /** The text of each file that a site is in, for code frames. Not part of the JSON form. */
  readonly sources: Readonly<Record<string, string>>;
  /** Not part of the JSON form. */
  readonly data?: FindingData;
  /** How many times it has happened. */
  count: number;
  /** The command that repeats it. */
  replay?: string;
}

const kinds = new Map<string, FindingKind>();

export function defineFinding(definition: FindingKind): FindingKind {
  if (kinds.has(definition.kind)) throw new Error(`"${definition.kind}" is defined twice`);
  kinds.set(definition.kind, definition);
  return definition;
}

export function findingKinds(): ReadonlyMap<string, FindingKind> {
  return kinds;
}
