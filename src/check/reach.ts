// Whether a check got far enough into a module for "nothing found" to mean anything.
import type { FileCoverage } from "./coverage.ts";
import { pointAround } from "./facts.ts";
import type { Campaign } from "./search/campaign.ts";
import type { SearchSummary } from "./search/search.ts";

/** Why it did not, if it did not. */
export function whyUnreached(
  { stuck, targets }: SearchSummary,
  { drivers, subject: { image }, coverage: { totals } }: Campaign,
  coverage: readonly FileCoverage[],
): string | undefined {
  if (stuck) return "insmod was still waiting when time ran out";
  const functions = coverage.flatMap((file) => file.functions);
  const missed = functions.filter(({ hits }) => hits === 0).length;
  if (missed === 0) return undefined;

  const tally = `${missed} of its ${functions.length} functions never ran`;
  const [unbound] = [...drivers].find(([, bound]) => !bound) ?? [];
  if (unbound !== undefined) {
    return `${tally}: no device was bound to the driver "${unbound}". Import the module that has its device, or test it in a scenario`;
  }
  if (targets.length === 0 && 2 * missed >= functions.length) {
    return `${tally}: it has no file, interrupt or hook to try. Check a module that calls it`;
  }
  const { statements } = image.facts;
  const ran = statements.filter((at) => totals[pointAround(image.coverage.points, at)]).length;
  return 2 * ran < statements.length ? `${tally}, nor did most of its lines` : undefined;
}
