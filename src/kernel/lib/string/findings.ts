import { defineFinding } from "../../core/finding.ts";

export const OVERLAPPING_COPY = defineFinding({
  kind: "overlapping-copy",
  severity: "error",
  summary: "memcpy() was given a source and a destination that overlap.",
  linux: "The result would depend on the processor and the length, with no message.",
  help: "Use memmove(), which allows the two to overlap.",
  wrong: "memcpy(buffer, buffer.add(used), length - used);",
  right: "memmove(buffer, buffer.add(used), length - used);",
  c: {
    wrong: "memcpy(buffer, buffer + used, length - used);",
    right: "memmove(buffer, buffer + used, length - used);",
  },
});
