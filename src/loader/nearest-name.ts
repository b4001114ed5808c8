import { closest, distance } from "fastest-levenshtein";

/** The one of `known` that `name` is probably a slip for. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const candidates = known.filter((each) => Math.abs(each.length - name.length) <= name.length / 2);
  if (candidates.length === 0) return undefined;
  const best = closest(name, candidates);
  const allowed = name.length <= 4 ? 1 : Math.max(2, name.length / 4);
  return name.length > 2 && distance(name, best) <= allowed ? best : undefined;
}
