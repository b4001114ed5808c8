// The type of `?:`.
import type { Token } from "../token.ts";
import type { Expression } from "../tree.ts";
import type { Type } from "../types.ts";
import { castTo, converted, decayed, isNullPointer, promote } from "./conversions.ts";
import { constantTruth, knownTruth } from "./fold.ts";
import type { Parser } from "./parser.ts";
import {
  commonType,
  composite,
  isScalar,
  pointerTo,
  qualified,
  qualifiersOf,
  similar,
  unqualified,
  VOID,
  VOID_POINTER,
} from "./type-rules.ts";

function resultType(p: Parser, first: Expression, second: Expression, token: Token): Type {
  const [a, b] = [first.type, second.type];
  if (a.kind === "void" || b.kind === "void") return VOID;
  if (a.kind === "integer" && b.kind === "integer") return commonType(a, b);
  if (!isScalar(a) || !isScalar(b)) {
    return similar(a, b) ? a : p.fail(token, "type mismatch in conditional expression");
  }
  if (a.kind === "pointer" && isNullPointer(second)) return a;
  if (b.kind === "pointer" && isNullPointer(first)) return b;
  if (a.kind !== "pointer" || b.kind !== "pointer") {
    p.warn(token, "pointer/integer type mismatch in conditional expression");
    return a.kind === "pointer" ? a : b;
  }
  const anything = a.target.kind === "void" || b.target.kind === "void";
  if (!anything && !similar(a.target, b.target)) {
    p.warn(token, "pointer type mismatch in conditional expression");
    return VOID_POINTER;
  }
  const target = anything ? VOID : composite(a.target, b.target);
  return pointerTo(qualified(qualified(target, qualifiersOf(a.target)), qualifiersOf(b.target)));
}

/** `middle` is missing in `a ?: b`. */
export function choice(
  p: Parser,
  test: Expression,
  middle: Expression | undefined,
  last: Expression,
  token: Token,
): Expression {
  if (!middle) return withoutMiddle(p, promote(test), last, token);
  const first = promote(decayed(middle));
  const second = promote(decayed(last));
  const type = unqualified(resultType(p, first, second, token));
  const truth = knownTruth(test);
  if (truth === undefined) {
    const [whenTrue, whenFalse] = [converted(first, type), converted(second, type)];
    return { kind: "conditional", type, token, test, whenTrue, whenFalse };
  }
  const right = castTo(truth ? first : second, type);
  return constantTruth(test) === undefined
    ? { kind: "comma", type, token, left: test, right }
    : right;
}

function withoutMiddle(p: Parser, test: Expression, last: Expression, token: Token): Expression {
  const known = constantTruth(test) !== undefined;
  const previous: Expression = { kind: "previous", of: "test", type: test.type, token };
  const result = choice(p, known ? test : previous, known ? test : previous, last, token);
  return !known && result.kind === "conditional" ? { ...result, test } : result;
}
