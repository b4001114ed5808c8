import { defineFinding } from "../core/finding.ts";

export const DATA_RACE = defineFinding({
  kind: "data-race",
  severity: "error",
  summary:
    "Two tasks used the same data, at least one of them writing, with nothing to order them.",
  linux: "Linux would say nothing, and now and then lose an update or act on half of one.",
  help: "Hold one lock around both, use an atomic, or mark a deliberate race with READ_ONCE and WRITE_ONCE.",
  wrong: "lines += count;",
  right: "spin_lock(lock);\nlines += count;\nspin_unlock(lock);",
  c: {
    wrong: "lines += count;",
    right: "spin_lock(&lock);\nlines += count;\nspin_unlock(&lock);",
  },
});
