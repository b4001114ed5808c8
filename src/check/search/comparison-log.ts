// What the module compared during one run.
import { stringsCompared } from "../../kernel/lib/string/compared.ts";
import { watchBounds, watchComparisons } from "../../loader/compile.ts";

export type Pair<Value> = readonly [Value, Value];

const MAX_PAIRS = 48;

function add<Value>(pairs: Pair<Value>[], a: Value, b: Value): void {
  if (pairs.length < MAX_PAIRS && !pairs.some(([x, y]) => x === a && y === b)) pairs.push([a, b]);
}

export class ComparisonLog {
  /** Numbers that were tested for equality, and differed. */
  readonly numbers: Pair<number>[] = [];
  /** Numbers that were tested with `<` and its kin. */
  readonly bounds: Pair<number>[] = [];
  /** Strings that differed. */
  readonly texts: Pair<string>[] = [];

  during<Result>(run: () => Result): Result {
    const noteTexts = (a: string, b: string): void => add(this.texts, a, b);
    watchComparisons((a, b) => a !== b && Number.isSafeInteger(a + b) && add(this.numbers, a, b));
    watchBounds((a, b) => [a, b].every(Number.isSafeInteger) && add(this.bounds, a, b));
    stringsCompared.subscribe(noteTexts);
    try {
      return run();
    } finally {
      watchComparisons(undefined);
      watchBounds(undefined);
      stringsCompared.unsubscribe(noteTexts);
    }
  }
}

/** Either side of a comparison may have been the input. */
export function bothWays<Value>(pairs: readonly Pair<Value>[]): Pair<Value>[] {
  return pairs.flatMap(([a, b]): Pair<Value>[] => [
    [a, b],
    [b, a],
  ]);
}
