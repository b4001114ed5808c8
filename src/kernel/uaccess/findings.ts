import { defineFinding } from "../core/finding.ts";

export const USER_OVERFLOW = defineFinding({
  kind: "user-buffer-overflow",
  severity: "error",
  summary: "A copy went past the end of the buffer that the caller of read or write had passed.",
  linux: "Linux would silently use the program's memory beyond the buffer.",
  help: "Copy at most `count` bytes.",
  wrong: "copy_to_user(buf, text, length);",
  right: "copy_to_user(buf, text, Math.min(length, count));",
  c: {
    wrong: "copy_to_user(buf, text, length);",
    right: "copy_to_user(buf, text, min(length, count));",
  },
});

export const INFO_LEAK = defineFinding({
  kind: "info-leak",
  severity: "error",
  summary: "Bytes that nothing had set, such as a struct's padding, were copied to user space.",
  linux: "Linux would silently hand the program old kernel memory, which may hold secrets.",
  help: "Zero the whole buffer or struct first, with kzalloc or memset, or copy only what you set.",
  wrong:
    "const stats = variable(report);\nstats.count = 1;\ncopy_to_user(buf, stats, sizeof(stats));",
  right:
    "const stats = variable(report);\nmemset(stats, 0, sizeof(stats));\nstats.count = 1;\ncopy_to_user(buf, stats, sizeof(stats));",
  c: {
    wrong: "struct report stats;\nstats.count = 1;\ncopy_to_user(buf, &stats, sizeof(stats));",
    right:
      "struct report stats;\nmemset(&stats, 0, sizeof(stats));\nstats.count = 1;\ncopy_to_user(buf, &stats, sizeof(stats));",
  },
});
