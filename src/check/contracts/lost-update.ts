// An update in two steps loses another task's update, even where each step is atomic or locked and
// the race detector therefore has nothing to say.

import { report } from "../../kernel/core/report.ts";
import type { Site } from "../../kernel/core/site.ts";
import { findInSource, perImage } from "../source-text.ts";
import { type Access, overlap } from "../trial/access-log.ts";
import type { Session } from "../trial/session.ts";
import { LOST_UPDATE } from "./findings.ts";

/** The value of a store that is a sum or a difference: `atomic_set(n, old + 1)` or `n = old + 1`. */
const STORED_SUM =
  /(?:(?:_set|WRITE_ONCE)\([^,\n]+,|^[ \t]*[\w.[\]*>-]*[\w\]] ?=) ?(?=[^;\n]*[\w)\]] ?[-+] ?[\w(])([^;\n]+)/gm;

const storedSums = perImage((image) =>
  findInSource(image, STORED_SUM).filter(([sum]) => !sum.includes("data_race")),
);

function onOneLine(a: Site, b: Site): boolean {
  return a.line === b.line && a.source === b.source;
}

/** Whether the sum holds the read itself, or the local variable that was given its value. */
function feeds({ site }: Access, sum: string, store: Site): boolean {
  if (onOneLine(site, store)) return true;
  const text = site.source.text.split("\n", site.line).at(-1) as string;
  const name = /([\w$]+) ?=(?!=)/.exec(text)?.[1];
  return name !== undefined && sum.split(/[^\w$]+/).includes(name);
}

export function checkLostUpdates({ subject, kernel, log }: Session): void {
  const sums = storedSums(subject.image);
  const accesses = sums.length > 0 ? log.between(0) : [];
  for (const [sum, line] of sums) {
    const stores = accesses.filter(({ write, site }) => write && onOneLine(site, line));
    for (const [index, store] of stores.entries()) {
      const lost = stores[index - 1];
      if (!lost || lost.task === store.task || !overlap(lost, store)) continue;
      const before = accesses.slice(0, accesses.indexOf(store));
      const read = before.findLast((each) => each.task === store.task && overlap(each, store));
      if (!read || read.write || before.indexOf(read) > before.indexOf(lost)) continue;
      if (!feeds(read, sum, line)) continue;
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
