import { defineFinding } from "../../core/finding.ts";

export const DIVIDE_ERROR = defineFinding({
  kind: "divide-error",
  severity: "error",
  summary: "An integer was divided by zero.",
  linux: "The processor would trap, and Linux would oops and kill the task.",
  help: "Test the divisor first, above all if a user can choose it.",
  wrong: "return div_u64(total, count);",
  right: "return count === 0 ? 0 : div_u64(total, count);",
});
