import { defineFinding } from "../kernel/core/finding.ts";

export const ENDLESS_WRITE = defineFinding({
  kind: "endless-write",
  severity: "error",
  summary: "A write kept returning 0, so its caller could never finish.",
  linux: "Linux would say nothing, and the program would repeat the write for ever.",
  help: "Return the number of bytes that were taken, usually `count`, or a negative errno.",
  wrong: "speed = parsed.value;\nreturn 0;",
  right: "speed = parsed.value;\nreturn count;",
  c: {
    wrong: "speed = parsed;\nreturn 0;",
    right: "speed = parsed;\nreturn count;",
  },
});
