// What may stand around a number. Linux: lib/kstrtox.c.
import { describe } from "vitest";
import { table } from "../../support/table.ts";

describe.each([
  ["kstrtoint", "int"],
  ["kstrtoull", "ullong"],
  ["kstrtou8", "u8"],
])("%s", (convert, type) => {
  table(
    "takes one newline after the digits, and leaves the result alone for anything else",
    String.raw`parse("12\n") ⇒ 0 12
    parse("12\n\n") ⇒ -22 7
    parse("12\r\n") ⇒ -22 7
    parse("12\n3") ⇒ -22 7
    parse("12 ") ⇒ -22 7
    parse(" 12") ⇒ -22 7
    parse("\n") ⇒ -22 7`,
    `function parse(text) {
      const result = variable(${type}, 7);
      return [${convert}(text, 10, result), result.value];
    }`,
  );
});
