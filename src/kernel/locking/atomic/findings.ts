import { defineFinding } from "../../core/finding.ts";

export const BAD_REFCOUNT = defineFinding({
  kind: "refcount-underflow",
  severity: "error",
  summary: "A reference count went below zero, came back from zero, or overflowed.",
  linux:
    "Linux would warn once and pin the count, so that the object leaks, if it is not freed already.",
  help: "Start the count at 1, and pair each get with exactly one put, on error paths too.",
  wrong: "kref_put(item.ref, release);\nif (err) kref_put(item.ref, release);",
  right: "kref_put(item.ref, release);",
  c: {
    wrong: "kref_put(&item->ref, release);\nif (err) kref_put(&item->ref, release);",
    right: "kref_put(&item->ref, release);",
  },
});
