import { sizeOf } from "../types.ts";
import { integerConstant } from "./attributes.ts";
import { findMember } from "./members.ts";
import type { Parser } from "./parser.ts";
import { Aggregate, type Entries, isAggregate, type Part } from "./subobjects.ts";

/** `[low ... high]` is parsed as `[high]`, and then copied to the `count` elements before. */
export interface Range {
  readonly count: number;
  readonly stride: number;
  /** The aggregate in the last element that is set as a whole, if one is. */
  readonly part?: Part;
}

/** Makes the current part of the innermost aggregate the one that is being filled. */
export function enter(
  p: Parser,
  entries: Entries,
  open: Aggregate[],
  part: Part,
): Aggregate | undefined {
  if (!isAggregate(part.type)) return undefined;
  requireRoom(p, part);
  entries.enter(open.at(-1) as Aggregate);
  const inner = new Aggregate(part.type, part);
  open.push(inner);
  return inner;
}

export function requireRoom(p: Parser, { type, level }: Part): void {
  if (type.kind !== "array" || type.length !== undefined || level === 0) return;
  if (!p.inStaticInitializer)
    p.fail(p.token, "non-static initialization of a flexible array member");
  if (level > 1) p.fail(p.token, "initialization of flexible array member in a nested context");
}

function designateElement(p: Parser, array: Aggregate | undefined, ranges: Range[]): void {
  const { token } = p;
  if (array?.type.kind !== "array") p.fail(token, "array index in non-array initializer");
  const message = "nonconstant array index in initializer";
  const low = integerConstant(p, message);
  const high = p.accept("...") ? integerConstant(p, message) : low;
  p.expect("]");
  if (low < 0n || high >= (array.type.length ?? 2 ** 31)) {
    p.fail(token, "array index in initializer exceeds array bounds");
  }
  if (high < low) p.fail(token, "empty index range in initializer");
  array.index = Number(high);
  if (high > low) ranges.unshift({ count: Number(high - low), stride: sizeOf(array.type.element) });
}

function designateMember(
  p: Parser,
  entries: Entries,
  open: Aggregate[],
  from: Aggregate | undefined,
): void {
  const name = p.identifier();
  if (from?.type.kind !== "record") p.fail(name, "field name not in record or union initializer");
  let record = from;
  for (const { member, index } of findMember(p, from.type, name)) {
    record.index = index;
    if (!member.name) record = enter(p, entries, open, record.current() as Part) as Aggregate;
  }
}

/** designation: ("." name | "[" constant ("..." constant)? "]")+ "="? | name ":" */
export function designation(p: Parser, entries: Entries, open: Aggregate[]): Range[] {
  const ranges: Range[] = [];
  const oldStyle = p.atIdentifier() && p.peek(1).text === ":";
  if (!oldStyle && !p.at(".") && !p.at("[")) return ranges;
  open.length = 1;
  let aggregate = open[0];
  for (;;) {
    if (!oldStyle && p.next().text === "[") designateElement(p, aggregate, ranges);
    else designateMember(p, entries, open, aggregate);
    if (oldStyle || !(p.at(".") || p.at("["))) break;
    aggregate = enter(p, entries, open, open.at(-1)?.current() as Part);
  }
  if (oldStyle) p.next();
  else if (p.previous.text === "]") p.accept("=");
  else p.expect("=");
  return ranges;
}
