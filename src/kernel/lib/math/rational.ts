// The nearest fraction with a bounded numerator and denominator, as for a clock's divider.
import { type Integer, unsigned } from "../../data/integer.ts";
import type { Pointer } from "../../data/pointer.ts";
import { resultPointer } from "../../objects/result-pointer.ts";

type Fraction = readonly [numerator: bigint, denominator: bigint];

/** Goes down the continued fraction of `wanted` for as long as its convergents fit. */
function approximate(wanted: Fraction, limits: Fraction): Fraction {
  let [older, latest]: [Fraction, Fraction] = [
    [0n, 1n],
    [1n, 0n],
  ];
  const extended = (term: bigint): Fraction => [
    older[0] + term * latest[0],
    older[1] + term * latest[1],
  ];
  // How far a fraction is from `wanted`, times both denominators.
  const error = ([n, d]: Fraction): bigint => {
    const difference = n * wanted[1] - d * wanted[0];
    return difference < 0n ? -difference : difference;
  };
  for (let [n, d] = wanted; d > 0n; [n, d] = [d, n % d]) {
    const whole = n / d;
    let term = whole;
    for (const part of [0, 1] as const) {
      if (extended(term)[part] <= limits[part] || latest[part] === 0n) continue;
      term = (limits[part] - older[part]) / latest[part];
    }
    const next = extended(term);
    if (term < whole) {
      const nearer = latest[1] === 0n || error(next) * latest[1] < error(latest) * next[1];
      return nearer ? next : latest;
    }
    [older, latest] = [latest, next];
  }
  return latest;
}

/** Stores the fraction within the limits that is nearest to `numerator / denominator`. */
export function rational_best_approximation(
  numerator: Integer,
  denominator: Integer,
  maxNumerator: Integer,
  maxDenominator: Integer,
  bestNumerator: Pointer,
  bestDenominator: Pointer,
): void {
  const best = approximate(
    [unsigned(64, numerator), unsigned(64, denominator)],
    [unsigned(64, maxNumerator), unsigned(64, maxDenominator)],
  );
  resultPointer(bestNumerator).$set(0, best[0]);
  resultPointer(bestDenominator).$set(0, best[1]);
}
