import { closest, distance } from "fastest-levenshtein";

/** The one of `known` that `name` is probably a slip for. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const near = known.find((other) => other.toLowerCase() === name.toLowerCase());
  if (near || known.length === 0 || name.length > 100) return near;
  const best = closest(name, known);
  return distance(name, best) <= Math.max(2, name.length / 3) ? best : undefined;
}
