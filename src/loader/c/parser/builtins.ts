// gcc's `__builtin_` functions.
import type { Token } from "../token.ts";
import type { Expression } from "../tree.ts";
import type { Member, Type } from "../types.ts";
import { integerConstant, parenthesized, plainName } from "./attributes.ts";
import { bitBuiltin } from "./bit-builtins.ts";
import { argumentList, convertArguments } from "./calls.ts";
import { asValue, castTo, converted, decayed } from "./conversions.ts";
import { constant, optimizedValue, realOf, truthValue } from "./fold.ts";
import { libraryCall } from "./library-builtins.ts";
import { bytesOf } from "./literals.ts";
import { offsetOf } from "./offsetof.ts";
import type { Parser } from "./parser.ts";
import {
  BOOL,
  INT,
  isFloating,
  isInteger,
  LONG,
  prototype,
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
      const [pointer, kind] = untypedArguments(p, token, 2);
      const mode = optimizedValue(kind) ?? 0n;
      // The argument is never evaluated, so only a plain variable can be asked about at run time.
      if (name === "dynamic_object_size" && mode === 0n && pointer.kind === "variable") {
        return node(token, UNSIGNED_LONG, [converted(decayed(pointer), VOID_POINTER)]);
      }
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
