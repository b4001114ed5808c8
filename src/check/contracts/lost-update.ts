// An update in two steps loses another task's update, even where each step is atomic or locked and
// the race detector therefore has nothing to say.

import { report } from "../../kernel/core/report.ts";
import { contains, type StoredSum } from "../../loader/facts/facts.ts";
import { positionOf } from "../facts.ts";
import { type Access, overlap } from "../trial/access-log.ts";
import type { Session } from "../trial/session.ts";
import { LOST_UPDATE } from "./findings.ts";

/** What a call inside the value writes is not the store, unless one macro makes them both. */
function isStoreOf({ store, value }: StoredSum, { write, site }: Access): boolean {
  if (!write || site.line < store.line || site.line > store.lastLine) return false;
  const at = positionOf(site);
  return contains(store, at) && (!contains(value, at) || contains(value, store));
}

/** Whether the sum holds the read itself, or a local variable that was given its value. */
function feeds({ site }: Access, { inputs }: StoredSum): boolean {
  return inputs.some((input) => contains(input, positionOf(site)));
}

export function checkLostUpdates({ subject, kernel, log }: Session): void {
  const sums = subject.image.facts.storedSums;
  const accesses = sums.length > 0 ? log.between(0) : [];
  for (const sum of sums) {
    const stores = accesses.filter((access) => isStoreOf(sum, access));
    for (const [index, store] of stores.entries()) {
      const lost = stores[index - 1];
      if (!lost || lost.task === store.task || !overlap(lost, store)) continue;
      const before = accesses.slice(0, accesses.indexOf(store));
      const read = before.findLast((each) => each.task === store.task && overlap(each, store));
      if (!read || read.write || before.indexOf(read) > before.indexOf(lost)) continue;
      if (!feeds(read, sum)) continue;
      kernel.enter(() =>
        report(LOST_UPDATE, {
          message: "two tasks added to the same old value, and one overwrote the other's result",
          sites: [
            ["written back here", store.site],
            ["read here, before the other task's update", read.site],
          ],
          task: store.task,
          stack: [],
        }),
      );
      return;
    }
  }
}
