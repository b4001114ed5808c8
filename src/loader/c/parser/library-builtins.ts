// The builtins that stand for a function of the library, as `__builtin_memcpy` does.
import type { Token } from "../token.ts";
import type { CFunction, Expression } from "../tree.ts";
import { argumentList, call } from "./calls.ts";
import type { Parser } from "./parser.ts";
import {
  CHAR,
  INT,
  pointerTo,
  prototype,
  UNSIGNED_LONG,
  VOID,
  VOID_POINTER,
} from "./type-rules.ts";

const SOURCE = pointerTo({ ...VOID, const: true });
const STRING = pointerTo({ ...CHAR, const: true });
/** These need no header. Any other function of the library needs its own to be included. */
const STRING_FUNCTIONS = new Map([
  ["memcpy", prototype(VOID_POINTER, VOID_POINTER, SOURCE, UNSIGNED_LONG)],
  ["memmove", prototype(VOID_POINTER, VOID_POINTER, SOURCE, UNSIGNED_LONG)],
  ["memset", prototype(VOID_POINTER, VOID_POINTER, INT, UNSIGNED_LONG)],
  ["memcmp", prototype(INT, SOURCE, SOURCE, UNSIGNED_LONG)],
  ["strlen", prototype(UNSIGNED_LONG, STRING)],
  ["strcmp", prototype(INT, STRING, STRING)],
  ["strncmp", prototype(INT, STRING, STRING, UNSIGNED_LONG)],
  ["strcpy", prototype(pointerTo(CHAR), pointerTo(CHAR), STRING)],
  ["strchr", prototype(pointerTo(CHAR), STRING, INT)],
]);

function libraryFunction(p: Parser, name: string, token: Token): CFunction | undefined {
  const declared = p.libraryName(name) ?? p.libraryScope.names.get(token.text);
  if (declared?.kind === "function") return declared;
  const type = STRING_FUNCTIONS.get(name);
  if (!type) return undefined;
  const made: CFunction = {
    kind: "function",
    name,
    token,
    type,
    parameters: [],
    library: true,
    external: true,
    used: false,
  };
  p.libraryScope.names.set(token.text, made);
  p.functions.push(made);
  return made;
}

export function libraryCall(p: Parser, name: string, token: Token): Expression {
  const callee = libraryFunction(p, name, token) ?? p.unsupported(token, `'${token.text}'`);
  return call(p, { kind: "function", type: callee.type, token, function: callee }, argumentList(p));
}
