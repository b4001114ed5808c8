// gcc's `__builtin_` functions, and the `__kmod_` ones by which kmod's headers reach the kernel.
import type { Token } from "../token.ts";
import type { CFunction, Expression } from "../tree.ts";
import { type FunctionType, type Member, sizeOf, type Type } from "../types.ts";
import { integerConstant, parenthesized, plainName } from "./attributes.ts";
import { bitBuiltin } from "./bit-builtins.ts";
import { argumentList, call, convertArguments } from "./calls.ts";
import { asValue, castTo, converted, decayed, isLvalue } from "./conversions.ts";
import { constant, optimizedValue, realOf, truthValue } from "./fold.ts";
import { bytesOf } from "./literals.ts";
import { addressOf, dereference, memberOf, subscript } from "./lvalues.ts";
import type { Parser } from "./parser.ts";
import {
  BOOL,
  CHAR,
  INT,
  isFloating,
  isInteger,
  LONG,
  pointerTo,
  similar,
  UNSIGNED,
  UNSIGNED_LONG,
  unqualified,
  VOID,
  VOID_POINTER,
} from "./type-rules.ts";

export function vaListType(token: Token): Type {
  const members: Member[] = [
    { name: "gp_offset", type: UNSIGNED, offset: 0, token },
    { name: "fp_offset", type: UNSIGNED, offset: 4, token },
    { name: "overflow_arg_area", type: VOID_POINTER, offset: 8, token },
    { name: "reg_save_area", type: VOID_POINTER, offset: 16, token },
  ];
  const record = {
    keyword: "struct",
    name: "__va_list_tag",
    library: true,
    members,
    size: 24,
    align: 8,
  } as const;
  return { kind: "array", element: { kind: "record", record }, length: 1 };
}

function prototype(result: Type, ...parameters: Type[]): FunctionType {
  return { kind: "function", result, parameters, variadic: false, prototyped: true };
}

function node(token: Token, type: Type, args: Expression[], typeArgument?: Type): Expression {
  return { kind: "builtin", name: token.text, type, token, args, typeArgument };
}

function typedArguments(p: Parser, token: Token, ...parameters: Type[]): Expression[] {
  return convertArguments(
    p,
    { name: token.text, token },
    prototype(VOID, ...parameters),
    argumentList(p),
  );
}

type Pair = [Expression, Expression];

function untypedArguments(p: Parser, token: Token, count: number): [...Pair, Expression] {
  const args = argumentList(p);
  if (args.length === count) return args as [...Pair, Expression];
  p.fail(
    token,
    `too ${args.length < count ? "few" : "many"} arguments to function '${token.text}'`,
  );
}

/** offsetof: "(" type-name "," name ("." name | "[" expression "]")* ")" */
function offsetOf(p: Parser, token: Token): Expression {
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

function typesCompatible(p: Parser, token: Token): Expression {
  const first = p.grammar.typeName(p);
  p.expect(",");
  return truthValue(similar(first, p.grammar.typeName(p)), token);
}

function chooseExpression(p: Parser): Expression {
  const which = integerConstant(p, "first argument to '__builtin_choose_expr' not a constant");
  p.expect(",");
  const first = p.grammar.assignment(p);
  p.expect(",");
  const second = p.grammar.assignment(p);
  return which === 0n ? second : first;
}

/** Of the attributes that a declaration can be asked about, only these are kept. */
function hasAttribute(p: Parser, token: Token): Expression {
  const subject = p.startsType(p.token) ? undefined : p.grammar.assignment(p);
  const type = subject?.type ?? p.grammar.typeName(p);
  p.expect(",");
  const name = plainName(p.next());
  if (p.at("(")) p.skipParentheses();
  const traits = subject?.kind === "function" ? p.traits.get(subject.function) : undefined;
  const has = name === "aligned" ? type.alignment : traits && Object.hasOwn(traits, name);
  return truthValue(!!has, token);
}

function typeClass(type: Type): number {
  if (type.kind === "record") return type.record.keyword === "struct" ? 12 : 13;
  if (type.kind === "integer") return isFloating(type) ? 8 : 1;
  return type.kind === "void" ? 0 : 5;
}

function vaList(p: Parser, given: Expression, token: Token): Expression {
  const list = decayed(given);
  const target = list.type.kind === "pointer" ? list.type.target : undefined;
  if (target?.kind === "record" && target.record.name === "__va_list_tag") return list;
  p.fail(
    token,
    `first argument to '${token.text.replace("__builtin_", "")}' not of type 'va_list'`,
  );
}

function vaArg(p: Parser, token: Token): Expression {
  const list = vaList(p, p.grammar.assignment(p), token);
  p.expect(",");
  const type = unqualified(p.grammar.typeName(p));
  if (!p.isComplete(type)) p.fail(token, "second argument to 'va_arg' is of incomplete type");
  return node(token, type, [list], type);
}

function overflow(p: Parser, token: Token): Expression {
  const args = untypedArguments(p, token, 3).map((arg) => asValue(p, arg));
  for (const [index, { type }] of args.entries()) {
    if (index < 2 ? isInteger(type) : type.kind === "pointer" && isInteger(type.target)) continue;
    const wanted = index < 2 ? "integral" : "pointer to integral";
    p.fail(
      token,
      `argument ${index + 1} in call to function '${token.text}' does not have ${wanted} type`,
    );
  }
  return node(token, BOOL, args);
}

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

function libraryCall(p: Parser, name: string, token: Token): Expression {
  const callee = libraryFunction(p, name, token) ?? p.unsupported(token, `'${token.text}'`);
  return call(p, { kind: "function", type: callee.type, token, function: callee }, argumentList(p));
}

/** `token` is the builtin's name, and its arguments come next. */
export function gccBuiltin(p: Parser, token: Token): Expression {
  const name = token.text.slice("__builtin_".length);
  switch (name) {
    case "offsetof":
      return parenthesized(p, () => offsetOf(p, token));
    case "types_compatible_p":
      return parenthesized(p, () => typesCompatible(p, token));
    case "choose_expr":
      return parenthesized(p, chooseExpression);
    case "has_attribute":
      return parenthesized(p, () => hasAttribute(p, token));
    case "constant_p": {
      const [operand] = untypedArguments(p, token, 1);
      const value = operand.type.kind === "pointer" ? converted(operand, LONG) : operand;
      return truthValue(
        (optimizedValue(value) ?? realOf(value) ?? bytesOf(operand)) !== undefined,
        token,
      );
    }
    case "classify_type":
      return constant(typeClass(untypedArguments(p, token, 1)[0].type), INT, token);
    case "expect":
      return castTo(asValue(p, (typedArguments(p, token, LONG, LONG) as Pair)[0]), LONG);
    case "object_size":
    case "dynamic_object_size": {
      const mode = optimizedValue(untypedArguments(p, token, 2)[1]) ?? 0n;
      return constant(mode & 2n ? 0 : -1, UNSIGNED_LONG, token);
    }
    case "prefetch":
      return converted(decayed(argumentList(p)[0] ?? truthValue(false, token)), VOID);
    case "add_overflow":
    case "sub_overflow":
    case "mul_overflow":
      return overflow(p, token);
    case "va_start":
      if (!p.function?.definition.type.variadic) {
        p.fail(token, "'va_start' used in function with fixed arguments");
      }
      return node(token, VOID, [vaList(p, untypedArguments(p, token, 2)[0], token)]);
    case "va_end":
    case "va_copy": {
      const lists = untypedArguments(p, token, name === "va_end" ? 1 : 2);
      return node(
        token,
        VOID,
        lists.map((list) => vaList(p, list, token)),
      );
    }
    case "va_arg":
      return parenthesized(p, () => vaArg(p, token));
    case "unreachable":
    case "trap":
    case "barrier":
      return node(token, VOID, typedArguments(p, token));
    case "return_address":
      return node(token, VOID_POINTER, typedArguments(p, token, UNSIGNED));
    case "strlen": {
      const called = libraryCall(p, name, token);
      const literal = called.kind === "call" && bytesOf(called.args[0]);
      return literal ? constant(literal.length, UNSIGNED_LONG, token) : called;
    }
    default:
      return bitOperation(p, name, token) ?? libraryCall(p, name, token);
  }
}

function bitOperation(p: Parser, name: string, token: Token): Expression | undefined {
  const builtin = bitBuiltin(name);
  if (!builtin) return undefined;
  const { parameter, result, fold } = builtin;
  const args = typedArguments(p, token, parameter);
  const width = parameter.size * 8;
  const bits = args[0]?.kind === "constant" ? BigInt.asUintN(width, args[0].value) : undefined;
  const value = bits === undefined ? undefined : fold(bits.toString(2).padStart(width, "0"));
  return value === undefined ? node(token, result, args) : constant(value, result, token);
}

const TYPED_RESULT = new Set(["__kmod_call", "__kmod_value", "__kmod_next"]);

/** kmod-builtin: "(" (type-name | assignment)? ("," assignment)* ")" */
export function kmodBuiltin(p: Parser, token: Token): Expression {
  const name = token.text;
  p.expect("(");
  const typed = TYPED_RESULT.has(name) || name === "__kmod_type" || p.startsType(p.token);
  const typeArgument = typed ? p.grammar.typeName(p) : undefined;
  if (typeArgument) p.isComplete(typeArgument);
  const args: Expression[] = [];
  while (!p.accept(")")) {
    if (typed || args.length > 0) p.expect(",");
    const arg = p.grammar.assignment(p);
    if (name === "__kmod_place" && !isLvalue(arg)) p.fail(arg.token, "lvalue required");
    args.push(name === "__kmod_place" ? arg : decayed(arg));
  }
  let type: Type = VOID_POINTER;
  if (typeArgument && TYPED_RESULT.has(name)) type = unqualified(typeArgument);
  else if (name === "__kmod_address") type = UNSIGNED_LONG;
  else if (name === "__kmod_whole" && args[0]) type = unqualified(args[0].type);
  return node(token, type, args, typeArgument);
}
