// The places that control can jump to: named labels, and those of a `switch`.
import type { Token } from "../token.ts";
import type { Case, Label, Statement } from "../tree.ts";
import { attributes, integerConstant } from "./attributes.ts";
import { wrapped } from "./fold.ts";
import type { Parser } from "./parser.ts";
import type { FunctionState, NamedLabel } from "./scope.ts";
import { conflict } from "./variables.ts";

function newLabel(token: Token): Label {
  return { kind: "label", token, cleanups: [] };
}

export function namedLabel(p: Parser, f: FunctionState, name: Token): NamedLabel {
  const known = p.scope.findLabel(name.text) ?? f.labels.get(name.text);
  if (known) return known;
  const made = { label: newLabel(name), defined: false };
  f.labels.set(name.text, made);
  return made;
}

/** local-labels: "__label__" name ("," name)* ";" */
export function localLabels(p: Parser): void {
  p.next();
  p.scope.labels ??= new Map();
  do {
    const name = p.identifier();
    p.scope.labels.set(name.text, { label: newLabel(name), defined: false });
  } while (p.accept(","));
  p.semicolon();
}

export function requireDefined(
  p: Parser,
  labels: ReadonlyMap<string, NamedLabel> | undefined,
): void {
  for (const [name, { defined, firstUse }] of labels ?? []) {
    if (firstUse && !defined) p.error(firstUse, `label '${name}' used but not defined`);
  }
}

function caseLabel(p: Parser, { switch: state }: FunctionState): Label | undefined {
  const token = p.next();
  const message = "case label does not reduce to an integer constant";
  const first = integerConstant(p, message);
  const last = p.accept("...") ? integerConstant(p, message) : first;
  p.expect(":");
  if (!state) p.fail(token, "case label not within a switch statement");
  const [low, high] = [wrapped(first, state.type), wrapped(last, state.type)];
  if (high < low) {
    p.warn(token, "empty range specified");
    return undefined;
  }
  const entry = { low, high, label: newLabel(token) };
  state.written.push(entry);
  if (state.known !== undefined && (state.known < low || state.known > high)) return undefined;
  state.cases.push(entry);
  return entry.label;
}

function defaultLabel(p: Parser, { switch: state }: FunctionState): Label | undefined {
  const token = p.next();
  p.expect(":");
  if (!state) p.fail(token, "'default' label not within a switch statement");
  if (state.defaultAt) p.fail(token, "multiple default labels in one switch");
  state.defaultAt = token;
  if (state.known !== undefined && state.cases.length > 0) return undefined;
  state.otherwise = newLabel(token);
  return state.otherwise;
}

function gotoLabel(p: Parser, f: FunctionState): Label {
  const name = p.next();
  p.next();
  const entry = namedLabel(p, f, name);
  if (entry.defined) conflict(p, name, entry.label, `duplicate label '${name.text}'`);
  entry.defined = true;
  entry.label.token = name;
  const start = p.position;
  attributes(p);
  // Attributes that begin a declaration are its own.
  if (p.startsSpecifiers(p.token) && p.peek(1).text !== ":") p.seek(start);
  return entry.label;
}

/**
 * label: name ":" attributes | "case" constant ("..." constant)? ":" | "default" ":"
 *
 * Gives false if none is next. A case that a constant value rules out is left out.
 */
export function label(p: Parser, f: FunctionState, out: Statement[]): boolean {
  let found: Label | undefined;
  if (p.at("case")) found = caseLabel(p, f);
  else if (p.at("default")) found = defaultLabel(p, f);
  else if (p.peek(1).text === ":" && p.atIdentifier()) found = gotoLabel(p, f);
  else return false;
  if (found) {
    found.cleanups = f.cleanups;
    f.entries++;
    f.reachable = true;
    out.push(found);
  }
  return true;
}

export function refuseDuplicates(p: Parser, cases: readonly Case[]): void {
  const sorted = cases.toSorted((a, b) => Number(a.low - b.low));
  for (const [index, { low, label }] of sorted.entries()) {
    const before = sorted[index - 1];
    if (!before || before.high < low) continue;
    const notes = [{ message: "previously used here", at: before.label.token }];
    p.error(label.token, "duplicate case value", { notes });
  }
}
