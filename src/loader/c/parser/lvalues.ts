// The operators that make, take the address of, or change a place in memory.

import { adviseOnUse } from "../api-changes.ts";
import type { Token } from "../token.ts";
import type { Expression } from "../tree.ts";
import type { RecordDefinition, Type } from "../types.ts";
import { assigned } from "./assignment.ts";
import { asValue, decayed, isLvalue, promote } from "./conversions.ts";
import { constant } from "./fold.ts";
import { apiNameOf, findMember } from "./members.ts";
import { binary } from "./operators.ts";
import type { Parser } from "./parser.ts";
import {
  INT,
  isInteger,
  isScalar,
  pointerTo,
  qualified,
  qualifiersOf,
  unqualified,
} from "./type-rules.ts";
import { quoted } from "./type-spelling.ts";

export function dereference(p: Parser, operand: Expression, token: Token): Expression {
  const pointer = asValue(p, operand);
  if (pointer.type.kind !== "pointer") {
    const operator = token.text === "->" ? "'->'" : "unary '*'";
    const help =
      token.text === "->" && operand.type.kind === "record"
        ? "did you mean to use '.'?"
        : undefined;
    p.fail(token, `invalid type argument of ${operator} (have ${quoted(pointer.type)})`, { help });
  }
  return { kind: "dereference", type: pointer.type.target, token, pointer };
}

export function subscript(
  p: Parser,
  array: Expression,
  index: Expression,
  token: Token,
): Expression {
  const types = [decayed(array).type, decayed(index).type];
  if (!types.some((type) => type.kind === "pointer" && type.target.kind !== "function")) {
    p.fail(token, "subscripted value is neither array nor pointer nor vector");
  }
  if (!types.some(isInteger)) p.fail(token, "array subscript is not an integer");
  return dereference(p, binary(p, "+", array, index, token), token);
}

export function memberOf(p: Parser, whole: Expression, name: Token, token: Token): Expression {
  if (whole.type.kind !== "record") {
    if (whole.type.kind === "pointer" && whole.type.target.kind === "record") {
      const what = whole.kind === "variable" ? `'${whole.variable.name}'` : "this";
      p.fail(token, `${what} is a pointer; did you mean to use '->'?`);
    }
    p.fail(token, `request for member '${name.text}' in something not a structure or union`);
  }
  let record: Expression = whole;
  for (const { member } of findMember(p, whole.type, name)) {
    record = { kind: "member", type: qualified(member.type, record.type), token, record, member };
  }
  return record;
}

export function addressOf(p: Parser, operand: Expression, token: Token): Expression {
  if (operand.type.kind === "function") return decayed(operand);
  if (!isLvalue(operand)) p.fail(token, "lvalue required as unary '&' operand");
  if (operand.kind === "member" && operand.member.bits) {
    p.fail(token, `cannot take address of bit-field '${operand.member.name}'`);
  }
  if (operand.kind === "variable" && p.registers.has(operand.variable)) {
    p.error(token, `address of register variable '${operand.variable.name}' requested`);
  }
  return { kind: "address", type: pointerTo(operand.type), token, operand };
}

const readOnlyRecords = new WeakMap<RecordDefinition, boolean>();

function isReadOnly(type: Type): boolean {
  if (qualifiersOf(type).const) return true;
  if (type.kind !== "record" || !type.record.members) return false;
  const { record } = type;
  const known =
    readOnlyRecords.get(record) ?? type.record.members.some((member) => isReadOnly(member.type));
  readOnlyRecords.set(record, known);
  return known;
}

function readOnlyPlace(target: Expression): string {
  if (target.kind === "variable") return `read-only variable '${target.variable.name}'`;
  if (target.kind !== "member") return "read-only location";
  const { name, type } = target.member;
  return type.const ? `read-only member '${name}'` : `member '${name}' in read-only object`;
}

/** The release of Linux that made this member const, if one did. */
function whyConst(target: Expression): string | undefined {
  if (target.kind !== "member" || target.record.type.kind !== "record") return undefined;
  const { name, type } = target.member;
  const api = type.const ? apiNameOf(target.record.type.record, name) : undefined;
  return api && adviseOnUse(api, "type")?.help;
}

function requireModifiable(p: Parser, target: Expression, action: string, token: Token): void {
  if (target.type.kind === "array" && action === "assignment") {
    p.fail(token, "assignment to expression with array type");
  }
  if (!isLvalue(target) || target.type.kind === "array" || target.type.kind === "function") {
    const role = action === "assignment" ? "left operand of assignment" : `${action} operand`;
    p.fail(token, `lvalue required as ${role}`);
  }
  if (target.type.kind === "void") p.fail(token, "invalid use of void expression");
  if (isReadOnly(target.type)) {
    p.error(token, `${action} of ${readOnlyPlace(target)}`, { help: whyConst(target) });
  }
}

export function assign(
  p: Parser,
  target: Expression,
  source: Expression,
  token: Token,
): Expression {
  requireModifiable(p, target, "assignment", token);
  const type = unqualified(target.type);
  const api =
    target.kind === "member" && target.record.type.kind === "record"
      ? apiNameOf(target.record.type.record, target.member.name)
      : undefined;
  const value = assigned(p, source, type, { kind: "assignment", at: token, api });
  return { kind: "assign", type, token, target, value };
}

function update(
  p: Parser,
  target: Expression,
  operator: string,
  operand: Expression,
  token: Token,
  postfix: boolean,
): Expression {
  const type = unqualified(target.type);
  const bits = target.kind === "member" ? target.member.bits : undefined;
  const previous = promote({ kind: "previous", of: "target", type, token }, bits);
  const result = binary(p, operator, previous, operand, token);
  const value = assigned(p, result, type, { kind: "assignment", at: token });
  return { kind: "update", type, token, target, value, postfix };
}

/** `token` is `+=` or one of its kin. */
export function compoundAssign(
  p: Parser,
  target: Expression,
  operand: Expression,
  token: Token,
): Expression {
  requireModifiable(p, target, "assignment", token);
  return update(p, target, token.text.slice(0, -1), operand, token, false);
}

/** `token` is `++` or `--`. */
export function step(p: Parser, target: Expression, token: Token, postfix: boolean): Expression {
  const action = token.text === "++" ? "increment" : "decrement";
  requireModifiable(p, target, action, token);
  if (!isScalar(target.type)) p.fail(token, `wrong type argument to ${action}`);
  return update(p, target, token.text.charAt(0), constant(1, INT, token), token, postfix);
}
