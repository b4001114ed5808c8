// The bodies of enums.
import type { IntegerType } from "../types.ts";
import { attributes, requireConstant } from "./attributes.ts";
import { noteConstant } from "./constants.ts";
import { wrapped } from "./fold.ts";
import type { Attributes, Parser } from "./parser.ts";
import type { Enumerator } from "./scope.ts";
import { INT, integerOfSize, LONG } from "./type-rules.ts";
import { declareOnce } from "./variables.ts";

function fits(value: bigint, type: IntegerType): boolean {
  return wrapped(value, type) === value;
}

/** enumerator: name attributes ("=" constant)? */
function enumerator(p: Parser, previous: Enumerator | undefined): Enumerator {
  const token = p.identifier();
  attributes(p);
  const start = p.position;
  let value = previous ? previous.value + 1n : 0n;
  let type = previous?.type ?? INT;
  p.ioctlArgument = undefined;
  if (p.accept("=")) {
    const given = p.grammar.conditional(p);
    value = requireConstant(
      p,
      given,
      `enumerator value for '${token.text}' is not an integer constant`,
    );
    type = given.type as IntegerType;
  } else if (!fits(value, type)) {
    p.fail(token, "overflow in enumeration values");
  }
  const entity: Enumerator = {
    kind: "enumerator",
    token,
    value,
    type: fits(value, INT) ? INT : type,
  };
  declareOnce(p, token, entity);
  if (!p.inLibrary && p.scope === p.fileScope) {
    noteConstant(p, token.text, value, p.tokens.slice(start, p.position));
  }
  return entity;
}

/** enum-body: "{" enumerator ("," enumerator)* ","? "}" attributes */
export function enumBody(p: Parser, declared: IntegerType, whole: Attributes): IntegerType {
  p.expect("{");
  const all: Enumerator[] = [];
  do all.push(enumerator(p, all.at(-1)));
  while (p.accept(",") && !p.at("}"));
  if (!p.accept("}")) p.expected("',' or '}'");
  attributes(p, whole);

  const negative = all.some(({ value }) => value < 0n);
  const { size, signed } =
    (whole.packed ? [1, 2, 4, 8] : [4, 8])
      .map((bytes) => integerOfSize(bytes, negative))
      .find((candidate) => all.every(({ value }) => fits(value, candidate))) ?? LONG;
  const type = { ...declared, size, signed };
  for (const each of all) if (each.type !== INT) each.type = type;
  return type;
}
