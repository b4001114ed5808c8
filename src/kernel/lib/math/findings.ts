import { defineFinding } from "../../core/finding.ts";

export const DIVIDE_ERROR = defineFinding({
  kind: "divide-error",
  severity: "error",
  summary: "An integer was divided by zero.",
  linux: "The processor would trap, and Linux would oops and kill the task.",
  help: "Test the divisor first, above all if a user can choose it.",
  wrong: "return div_u64(total, count);",
  right: "return count === 0 ? 0 : div_u64(total, count);",
  c: {
    wrong: "return total / count;",
    right: "return count ? total / count : 0;",
  },
});

export const BAD_SHIFT = defineFinding({
  kind: "shift-out-of-bounds",
  severity: "error",
  summary: "A shift's count was negative, or no less than the width of the value in bits.",
  linux: "C leaves the result undefined. x86 uses only the count's low bits, so 1 << 32 is 1.",
  help: "Test the count first, or shift a wider type, as BIT_ULL() does.",
  wrong: "u64 mask = 1 << bit;",
  right: "u64 mask = bit < 64 ? BIT_ULL(bit) : 0;",
  language: "C",
});
