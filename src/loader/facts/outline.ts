// As much of a syntax tree as the facts need, and the same for both languages. Parentheses, casts
// and the aliases of imports leave no trace in it.
import type { Span } from "./facts.ts";

/** Where the children have an order, the comment gives it. */
export type TermKind =
  | "function"
  | "block"
  | "loop"
  | "switch" // the value, then the rest
  | "case" // its constant, then the rest
  | "return" // the value, if any
  | "declaration" // the variable, and its value if any
  | "assignment" // the target and the value
  | "update" // `++`, `+=` and their kin: the target, then the rest
  | "call" // the arguments, and the callee last
  | "choice" // the test and the two values
  | "equality" // the two sides
  | "test" // what is taken for true or false
  | "sum" // or a difference
  | "variable"
  | "member" // what holds it
  | "entry" // in a table: the value
  | "null"
  | "other";

export interface Term {
  readonly kind: TermKind;
  readonly span: Span;
  readonly children: readonly Term[];
  readonly isStatement?: boolean;
  /** Of a variable, a member or an entry. */
  readonly name?: string;
  /** What it is in the kernel's API. For a call, that is what it calls. */
  readonly kernelName?: string;
  /** The same object for each use of a variable. */
  readonly variable?: object;
  /** Whether that variable belongs to one call of a function. */
  readonly isLocal?: boolean;
  /** A function's, as its `variable`s. */
  readonly parameters?: readonly (object | undefined)[];
  /** If it is a constant. */
  readonly value?: number;
  /** Where a constant with a name was given that value. */
  readonly definition?: Span;
}

/** These terms and all that is in them, parents first. */
export function flatten(terms: readonly Term[], all: Term[] = []): Term[] {
  for (const term of terms) {
    all.push(term);
    flatten(term.children, all);
  }
  return all;
}

/** A term and what is evaluated with it, which the functions that it defines are not. */
export function partsOf(term: Term, all: Term[] = []): Term[] {
  all.push(term);
  for (const child of term.children) if (child.kind !== "function") partsOf(child, all);
  return all;
}

/** The terms whose value an expression may have. */
export function outcomesOf(term: Term): Term[] {
  return term.kind === "choice" ? term.children.slice(1).flatMap(outcomesOf) : [term];
}
