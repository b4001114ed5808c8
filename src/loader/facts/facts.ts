// What a compiler knows about a module and no run can show. `check` asks this, and never the text,
// so that neither layout nor the module's own names can change a verdict.
import type { Position } from "../../kernel/core/finding.ts";

/** A stretch of source, with both its ends. */
export interface Span extends Position {
  readonly lastLine: number;
  readonly lastColumn: number;
}

export interface Named {
  readonly name: string;
  readonly span: Span;
}

/** A store of a sum or a difference: `n = old + 1`, or `atomic_set(n, old + 1)`. */
export interface StoredSum {
  readonly store: Span;
  readonly value: Span;
  /** What was given to the local variables that the value is made of. */
  readonly inputs: readonly Span[];
}

/** A parameter that is compared with a constant, by an equality or by a `switch`. */
export interface ParameterTest {
  readonly function: Span;
  /** Counted from 0. */
  readonly parameter: number;
  readonly value: number;
  /** It runs whenever the comparison is made. */
  readonly test: Span;
  /** Where the value is spelt out. */
  readonly definition: Span;
}

/** A call whose result is kept, and the next test of that for null, or for an error pointer. */
export interface ResultTest {
  readonly call: Span;
  readonly test: Span;
  readonly against: "null" | "error";
}

/** Plain JSON. */
export interface Facts {
  /** Each use of a function, macro or constant of the kernel's. */
  readonly kernelNames: readonly Named[];
  /** The distinct names of the members that are read, written or given in a table. */
  readonly members: readonly string[];
  /** The variables outside any function. */
  readonly statics: readonly Named[];
  /** Each errno, with no minus sign, that is the whole of a value that is returned or assigned. */
  readonly bareErrnos: readonly (Named & { readonly value: number })[];
  readonly storedSums: readonly StoredSum[];
  readonly resultTests: readonly ResultTest[];
  readonly parameterTests: readonly ParameterTest[];
  /** Each loop, and each function, as it may loop by `goto`. Outer ones come first. */
  readonly loops: readonly { readonly span: Span; readonly counts: boolean }[];
  /** Where each function and each statement in one starts. */
  readonly statements: readonly Position[];
  /** By file and line, the column at which that line's code starts. */
  readonly codeStarts: Readonly<Record<string, Readonly<Record<number, number>>>>;
}

type Point = Pick<Position, "line" | "column">;

/** Negative if `a` comes before `b` in a file. */
export function order(a: Point, b: Point): number {
  return a.line - b.line || a.column - b.column;
}

export function endOf({ lastLine, lastColumn }: Pick<Span, "lastLine" | "lastColumn">): Point {
  return { line: lastLine, column: lastColumn };
}

export function contains(span: Span, at: Position): boolean {
  return span.file === at.file && order(span, at) <= 0 && order(at, endOf(span)) <= 0;
}
