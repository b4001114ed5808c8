// Initial values: braces and their elision, designators, strings and compound literals.
import { MAX_INITIALIZER_ENTRIES } from "../../limits.ts";
import type { Token } from "../token.ts";
import type { Expression, Variable } from "../tree.ts";
import { type ArrayType, type RecordType, sizeOf, type Type } from "../types.ts";
import { assigned } from "./assignment.ts";
import { designation, enter, type Range, requireRoom } from "./designators.ts";
import { constant, optimizedValue } from "./fold.ts";
import { failIncomplete } from "./members.ts";
import type { Initialized, Parser } from "./parser.ts";
import { isRepeatable, isStaticValue } from "./static-values.ts";
import { Aggregate, Entries, type Entry, isAggregate, type Part } from "./subobjects.ts";
import { isInteger, similar, UNSIGNED_CHAR } from "./type-rules.ts";
import { quoted } from "./type-spelling.ts";
import { newVariable } from "./variables.ts";

function isKernelInitializer(value: Expression): boolean {
  return value.kind === "builtin" && value.name === "__kmod_initializer";
}

function isStringFor(value: Expression, type: Type): boolean {
  if (value.kind !== "string" || type.kind !== "array" || !isInteger(type.element)) return false;
  return type.element.size === sizeOf((value.type as ArrayType).element);
}

/** Whether `value` is for all of an aggregate, rather than for its first part. */
function fills(value: Expression, type: Type): boolean {
  if (isKernelInitializer(value) || isStringFor(value, type)) return true;
  return (type.kind === "record" || value.kind === "compound") && similar(value.type, type);
}

function store(p: Parser, entries: Entries, part: Part, given: Expression): void {
  const { offset, bits, api } = part;
  let { type } = part;
  let value = given;
  if (isAggregate(type)) entries.erase(part);
  if (given.kind === "compound" && isAggregate(type) && similar(given.type, type)) {
    for (const entry of given.variable.initializer ?? []) {
      add(p, entries, { ...entry, offset: offset + entry.offset });
    }
    entries.reach(offset + sizeOf(given.type));
    return;
  }
  if (isKernelInitializer(given)) {
    value = { ...given, type };
  } else if (type.kind === "array") {
    if (!isStringFor(given, type)) p.fail(given.token, "invalid initializer");
    const { length = 0 } = given.type as ArrayType;
    if (type.length === undefined) type = { ...type, length };
    else if (length - 1 > type.length) {
      p.warn(given.token, `initializer-string for array of ${quoted(type.element)} is too long`);
    }
  } else {
    if (type.kind === "record" && !fills(given, type)) p.fail(given.token, "invalid initializer");
    value = assigned(p, given, type, { kind: "initialization", at: given.token, api });
    const known = p.inStaticInitializer ? optimizedValue(value) : undefined;
    if (known !== undefined && isInteger(type)) value = constant(known, type, value.token);
  }
  add(p, entries, { offset, bits, type, value });
}

function add(p: Parser, entries: Entries, entry: Entry): void {
  if (p.inStaticInitializer && !isStaticValue(entry.value)) {
    p.error(entry.value.token, "initializer element is not constant");
  }
  entries.add(entry);
}

/** The next part in order, leaving each aggregate whose braces were elided once it is full. */
function nextPart(open: Aggregate[]): Part | undefined {
  for (;;) {
    const part = open.at(-1)?.current();
    if (part || open.length === 1) return part;
    open.pop();
    open.at(-1)?.advance();
  }
}

function skipExcess(p: Parser, { type }: Part): void {
  const kind =
    type.kind === "record" ? type.record.keyword : type.kind === "array" ? "array" : "scalar";
  p.warn(p.token, `excess elements in ${kind} initializer`);
  if (p.at("{")) skipToComma(p);
  else p.grammar.assignment(p);
}

function skipToComma(p: Parser): void {
  for (let open = 0; !p.atEnd && (open > 0 || !/^[,};]$/.test(p.token.text)); p.next()) {
    if (/^[({[]$/.test(p.token.text)) open++;
    else if (/^[)}\]]$/.test(p.token.text)) open--;
  }
}

/** element: designation? (braced | assignment) */
function element(p: Parser, entries: Entries, open: Aggregate[]): void {
  const root = open[0] as Aggregate;
  const first = p.previous.text === "{";
  const { position } = p;
  const ranges = designation(p, entries, open);
  const designated = p.position > position;
  const start = entries.count;
  let part = nextPart(open);
  if (!part) {
    skipExcess(p, root.whole);
    return;
  }
  const value = p.at("{") ? undefined : p.grammar.assignment(p);
  if (value && first && !designated && isStringFor(value, root.type)) {
    store(p, entries, root.whole, value);
    open[0] = new Aggregate({ kind: "array", element: UNSIGNED_CHAR, length: 0 }, root.whole);
    return;
  }
  while (part && value && isAggregate(part.type) && !fills(value, part.type)) {
    part = enter(p, entries, open, part)?.current();
  }
  if (part) {
    requireRoom(p, part);
    entries.enter(open.at(-1) as Aggregate);
    if (value) store(p, entries, part, value);
    else braced(p, entries, part);
  }
  const whole = part && isAggregate(part.type) ? part : undefined;
  for (const { type, whole: array, index } of open) {
    if (type.kind !== "array" || type.length !== undefined) continue;
    entries.reach(array.offset + (index + 1) * sizeOf(type.element));
  }
  open.at(-1)?.advance();
  for (const [index, range] of ranges.entries()) {
    repeat(p, entries, start, { ...range, part: index === 0 ? whole : undefined });
  }
}

/** Copies the entries from `start` on to the other elements of a range. */
function repeat(p: Parser, entries: Entries, start: number, { count, stride, part }: Range): void {
  const once = entries.since(start);
  if (entries.count + Math.max(1, once.length) * count > MAX_INITIALIZER_ENTRIES) {
    p.unsupported(p.previous, `an initializer of more than ${MAX_INITIALIZER_ENTRIES} values`);
  }
  const effect = once.find(({ value }) => !isRepeatable(value));
  if (effect) p.unsupported(effect.value.token, "a value with effects for a range of elements");
  for (let back = stride; back <= count * stride && stride > 0; back += stride) {
    if (part) entries.erase({ ...part, offset: part.offset - back });
    for (const entry of once) entries.add({ ...entry, offset: entry.offset - back });
  }
}

/** braced: "{" (element ("," element)* ","?)? "}" */
function braced(p: Parser, entries: Entries, whole: Part): void {
  p.expect("{");
  p.descend();
  const { type } = whole;
  if (isAggregate(type)) {
    entries.erase(whole);
    const open = [new Aggregate(type, whole)];
    while (!p.at("}")) {
      element(p, entries, open);
      if (!p.accept(",")) break;
    }
  } else if (!p.at("}")) {
    initialValue(p, entries, whole);
    while (p.accept(",") && !p.at("}")) skipExcess(p, whole);
  }
  p.depth--;
  p.expect("}");
}

function initialValue(p: Parser, entries: Entries, part: Part): void {
  if (p.at("{")) braced(p, entries, part);
  else store(p, entries, part, p.grammar.assignment(p));
}

/** initializer: braced | assignment */
export function initializer(
  p: Parser,
  type: Type,
  isStatic: boolean,
): Initialized & { size: number } {
  const outer = p.inStaticInitializer;
  p.inStaticInitializer = isStatic;
  const entries = new Entries();
  initialValue(p, entries, { type, offset: 0, level: 0 });
  p.inStaticInitializer = outer;
  const size = Math.max(entries.extent, sizeOf(type));
  if (type.kind !== "array" || type.length !== undefined)
    return { type, initializer: entries.since(0), size };
  const length = Math.ceil(size / (sizeOf(type.element) || 1));
  return { type: { ...type, length }, initializer: entries.since(0), size };
}

function unnamedVariable(p: Parser, { type, initializer }: Initialized, token: Token): Expression {
  const isStatic = !p.function || p.inStaticInitializer;
  const storage = isStatic ? "static" : "automatic";
  const variable: Variable = { ...newVariable(token, type, storage), name: "", initializer };
  if (isStatic) p.variables.add(variable);
  return { kind: "compound", type, token, variable };
}

/** compound-literal: "(" type-name ")" braced */
export function compoundLiteral(p: Parser, type: Type, token: Token): Expression {
  if (type.kind === "function" || (type.kind !== "array" && !p.isComplete(type))) {
    const message = `invalid use of undefined type ${quoted(type)}`;
    if (type.kind === "record") failIncomplete(p, type, token, message);
    p.fail(token, message);
  }
  return unnamedVariable(p, initializer(p, type, !p.function || p.inStaticInitializer), token);
}

/** A cast to a union, from the type of one of its members. */
export function unionOf(p: Parser, type: RecordType, value: Expression, token: Token): Expression {
  const members = p.isComplete(type) ? type.record.members : undefined;
  const member = members?.find((member) => !member.bits && similar(member.type, value.type));
  if (!member) p.fail(token, "cast to union type from type not present in union");
  const initializer = [{ offset: member.offset, type: member.type, value }];
  return unnamedVariable(p, { type, initializer }, token);
}
