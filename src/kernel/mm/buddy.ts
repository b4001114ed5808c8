// The buddy allocator. Memory is handed out in runs of 2 ** order pages, each aligned to its own
// size. A larger run is halved to serve a smaller request, and two halves that are both free are
// joined again. Pages are known by their frame number (pfn): their physical address / PAGE_SIZE.
import { MAX_PAGE_ORDER } from "../data/sizes.ts";

/** The largest runs start at 16 MiB. */
const ALIGNED_START = 0x1000;
const LARGEST_RUN = 1 << MAX_PAGE_ORDER;

export class BuddyAllocator {
  readonly firstPfn: number;
  freePages: number;
  /** For each order, the first frames of its free runs. The last is used next. */
  private readonly freeLists: number[][] = [];
  /** Where each free run is in its list. */
  private readonly positions = new Map<number, number>();
  /** The largest runs from here to `untouchedEnd` are free but in no list, so booting is free. */
  private untouched = ALIGNED_START;
  private readonly untouchedEnd: number;

  constructor(readonly totalPages: number) {
    this.freePages = totalPages;
    const odd = totalPages % LARGEST_RUN;
    this.untouchedEnd = ALIGNED_START + totalPages - odd;
    for (let order = 0; order <= MAX_PAGE_ORDER; order++) this.freeLists.push([]);
    // The pages that make no whole run go just below, where each piece of them is aligned.
    this.firstPfn = ALIGNED_START - odd;
    let pfn = this.firstPfn;
    for (let order = 0; order < MAX_PAGE_ORDER; order++) {
      if ((odd & (1 << order)) === 0) continue;
      this.list(pfn, order);
      pfn += 1 << order;
    }
  }

  /** The first frame of a run, or -1 if no run that large is free. */
  allocate(order: number): number {
    let found = order;
    while (found <= MAX_PAGE_ORDER && this.runsOf(found).length === 0) found++;
    let pfn: number;
    if (found <= MAX_PAGE_ORDER) {
      pfn = this.runsOf(found).at(-1) as number;
      this.unlist(pfn, found);
    } else if (order <= MAX_PAGE_ORDER && this.untouched < this.untouchedEnd) {
      found = MAX_PAGE_ORDER;
      pfn = this.untouched;
      this.untouched += LARGEST_RUN;
    } else {
      return -1;
    }
    while (found-- > order) this.list(pfn + (1 << found), found);
    this.freePages -= 1 << order;
    return pfn;
  }

  free(pfn: number, order: number): void {
    this.freePages += 1 << order;
    let first = pfn;
    let joined = order;
    // A run's buddy is the other half of the run that it was split from.
    while (joined < MAX_PAGE_ORDER && this.unlist(first ^ (1 << joined), joined)) {
      first &= ~(1 << joined);
      joined++;
    }
    this.list(first, joined);
  }

  /** How many runs of each order are free. */
  freeRuns(): number[] {
    const untouched = (this.untouchedEnd - this.untouched) / LARGEST_RUN;
    return this.freeLists.map(
      (runs, order) => runs.length + (order === MAX_PAGE_ORDER ? untouched : 0),
    );
  }

  private runsOf(order: number): number[] {
    return this.freeLists[order] as number[];
  }

  private list(pfn: number, order: number): void {
    this.positions.set(pfn, this.runsOf(order).push(pfn) - 1);
  }

  /** Takes a run off its list, and says whether it was there. */
  private unlist(pfn: number, order: number): boolean {
    const runs = this.runsOf(order);
    const position = this.positions.get(pfn);
    if (position === undefined || runs[position] !== pfn) return false;
    const last = runs.pop() as number;
    if (last !== pfn) {
      runs[position] = last;
      this.positions.set(last, position);
    }
    this.positions.delete(pfn);
    return true;
  }
}
