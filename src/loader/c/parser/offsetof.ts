// `__builtin_offsetof`, which is a constant unless it has an index that is not.
import type { Token } from "../token.ts";
import type { Expression } from "../tree.ts";
import { sizeOf } from "../types.ts";
import { converted } from "./conversions.ts";
import { constant } from "./fold.ts";
import { addressOf, dereference, memberOf, subscript } from "./lvalues.ts";
import type { Parser } from "./parser.ts";
import { isInteger, pointerTo, UNSIGNED_LONG } from "./type-rules.ts";

/** offsetof: "(" type-name "," name ("." name | "[" expression "]")* ")" */
export function offsetOf(p: Parser, token: Token): Expression {
  const type = p.grammar.typeName(p);
  p.expect(",");
  const zero = constant(0, UNSIGNED_LONG, token);
  let place = dereference(p, converted(zero, pointerTo(type)), token);
  // What a variable index adds is plain arithmetic, and involves no pointer at run time.
  let variable: Expression | undefined;
  const add = (left: Expression, right: Expression): Expression => {
    return { kind: "arithmetic", operator: "+", type: UNSIGNED_LONG, token, left, right };
  };
  const { depth } = p;
  do {
    place = memberOf(p, place, p.identifier(), token);
    for (p.descend(); p.accept("["); p.descend()) {
      const index = p.grammar.expression(p);
      p.expect("]");
      const fixed = index.kind === "constant" || !isInteger(index.type);
      place = subscript(p, place, fixed ? index : zero, token);
      if (fixed) continue;
      const [left, right] = [
        converted(index, UNSIGNED_LONG),
        constant(sizeOf(place.type), UNSIGNED_LONG, token),
      ];
      const bytes: Expression = {
        kind: "arithmetic",
        operator: "*",
        type: UNSIGNED_LONG,
        token,
        left,
        right,
      };
      variable = variable ? add(variable, bytes) : bytes;
    }
  } while (p.accept("."));
  p.depth = depth;
  const offset = converted(addressOf(p, place, token), UNSIGNED_LONG);
  return variable ? add(offset, variable) : offset;
}
