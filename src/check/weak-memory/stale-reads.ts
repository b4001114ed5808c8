// One run's choices of which store each read sees: the newest, unless its schedule says otherwise.
import { running } from "../../kernel/core/context.ts";
import type { Site } from "../../kernel/core/site.ts";
import type { Departure, Schedule } from "../schedule/schedule.ts";
import type { Location, Store } from "./location.ts";
import { type EarlierAccess, viewsOf } from "./views.ts";

export interface OlderValue {
  readonly store: Store;
  /** The store that overwrote it. */
  readonly missed: Store;
  readonly value: unknown;
  /** Whether a full barrier has followed `missed`. */
  readonly fenced: boolean;
}

/** A read that saw an older store, and what its task had done before. */
export interface StaleRead extends OlderValue {
  readonly site: Site;
  readonly location: Location;
  readonly unorderedWrite: EarlierAccess | undefined;
  readonly unorderedRead: EarlierAccess | undefined;
  readonly newestRead: EarlierAccess | undefined;
}

/** A stale read that the run could have made. */
export interface Alternative {
  readonly departure: Departure;
  /** The same in any run where this read misses this store. */
  readonly pair: string;
}

const MAX_ALTERNATIVES = 32;

function positionOf(site: Site | undefined): number {
  return site ? site.line * 256 + site.column : 0;
}

export class StaleReads {
  readonly made: StaleRead[] = [];
  /** Those since the last stale read that it did make. */
  alternatives: Alternative[] = [];
  private readonly visits = new Map<string, number>();
  private readonly links = new Set<number>();

  /** `taken` is the run's schedule so far, which this adds to. */
  constructor(
    private readonly planned: Schedule,
    readonly taken: Departure[],
  ) {}

  /** A hash of which lines read or overwrote which. Runs that share it are much alike. */
  get signature(): number {
    return [...this.links].reduce((sum, link) => (sum + Math.imul(link, link >>> 7)) | 0, 0);
  }

  /** The access at `site` came next after the store at `store`. */
  note(site: Site | undefined, store: Site | undefined): void {
    this.links.add(Math.imul(positionOf(site), 0x9e3779b1) ^ positionOf(store));
  }

  /** Which of these the current read sees, if not the newest store. */
  choose(location: Location, options: readonly OlderValue[]): OlderValue | undefined {
    const { task, site } = running;
    if (options.length === 0 || !site) return undefined;
    const at = `${task.comm} reads in ${site.function}:${site.callee ?? ""}`;
    const visit = (this.visits.get(at) ?? 0) + 1;
    this.visits.set(at, visit);
    const planned = this.planned.find((each) => each.visit === visit && each.at === at);
    const chosen = planned?.stale ? options[planned.stale - 1] : undefined;
    if (planned && chosen) {
      const { unorderedWrite, unorderedRead, newestRead } = viewsOf(task);
      this.made.push({ ...chosen, site, location, unorderedWrite, unorderedRead, newestRead });
      this.taken.push(planned);
      this.alternatives = [];
      return chosen;
    }
    for (const [index, { missed }] of options.entries()) {
      if (this.alternatives.length === MAX_ALTERNATIVES) break;
      this.alternatives.push({
        departure: { at, visit, to: task.comm, stale: index + 1 },
        pair: `${positionOf(site)} ${positionOf(missed.site)}`,
      });
    }
    return undefined;
  }
}
