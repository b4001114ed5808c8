// kmod's headers, indexed by name. It is plain JSON, which the package's build writes.

/** Where a name is defined. `group` is the `#if` group that it is in, or -1. */
export type Entry = readonly [
  header: number,
  start: number,
  end: number,
  line: number,
  group: number,
];

/** What including a header does, in order. `group` is the `#if` group that the directive is in. */
export type Step = { readonly start: number; readonly group: number } & (
  | { readonly include: string }
  // It starts the group numbered `starts`. `rivals` are the earlier groups of the same `#if`.
  | {
      readonly end: number;
      readonly line: number;
      readonly starts: number;
      readonly rivals: readonly number[];
    }
);

export interface Header {
  /** "linux/fs.h" */
  readonly path: string;
  readonly text: string;
  readonly steps: readonly Step[];
}

export type Entries = readonly (readonly [name: string, entries: readonly Entry[]])[];

export interface HeaderIndex {
  readonly headers: readonly Header[];
  /** The entry of a `#define` or an `#undef` starts at that word. */
  readonly macro: Entries;
  readonly ordinary: Entries;
  readonly tag: Entries;
}
