import { defineFinding } from "../../core/finding.ts";

export const BAD_ID = defineFinding({
  kind: "id-not-allocated",
  severity: "error",
  summary: "ida_free() was given a number that the IDA had not handed out.",
  linux: "Linux would warn. Had the number been handed out again, two owners would now share it.",
  help: "Free each number once, and only after ida_alloc() has succeeded.",
  wrong: "ida_free(minors, id);\nida_free(minors, id);",
  right: "ida_free(minors, id);",
  c: {
    wrong: "ida_free(&minors, id);\nida_free(&minors, id);",
    right: "ida_free(&minors, id);",
  },
});

export const UNINITIALIZED_KFIFO = defineFinding({
  kind: "uninitialized-kfifo",
  severity: "error",
  summary: "A kfifo was used while it had no buffer.",
  linux: "Linux would lose the data without a word, or oops on a null pointer.",
  help: "Call INIT_KFIFO(), or kfifo_alloc() and test its result, before anything can use the fifo.",
  wrong: "const fifo = DECLARE_KFIFO(u8, 16);",
  right: "const fifo = DEFINE_KFIFO(u8, 16);",
  c: {
    wrong: "static DECLARE_KFIFO(fifo, u8, 16);",
    right: "static DEFINE_KFIFO(fifo, u8, 16);",
  },
});

export const KFIFO_UNDERFLOW = defineFinding({
  kind: "kfifo-underflow",
  severity: "error",
  summary: "More was skipped in a kfifo than it held.",
  linux: "Linux would not check, and the fifo would then seem to hold four billion stale elements.",
  help: "Skip only what kfifo_peek() or kfifo_len() has shown to be there.",
  wrong: "kfifo_skip(fifo);",
  right: "if (!kfifo_is_empty(fifo)) kfifo_skip(fifo);",
  c: {
    wrong: "kfifo_skip(&fifo);",
    right: "if (!kfifo_is_empty(&fifo)) kfifo_skip(&fifo);",
  },
});
