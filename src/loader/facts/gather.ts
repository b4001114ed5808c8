// Works out a module's facts from the outline that either front end gives.
import * as errno from "../../kernel/core/errno.ts";
import { type Facts, order, type ParameterTest, type ResultTest, type StoredSum } from "./facts.ts";
import { flatten, outcomesOf, partsOf, type Term } from "./outline.ts";

const STORES = /_set$|^WRITE_ONCE$/;
const COUNTS = /_(?:inc|dec|add|sub)(?:_return)?$/;
/** How many values a sum is followed back through. */
const MAX_INPUTS = 16;

/** What an assignment or a declaration gives its target. */
function givenBy({ kind, children }: Term): Term | undefined {
  return kind === "assignment" || kind === "declaration" ? children[1] : undefined;
}

function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key) ?? [];
  list.push(value);
  lists.set(key, list);
}

function bareErrnos(terms: readonly Term[]): Facts["bareErrnos"] {
  const values = terms.flatMap((term) => {
    return (term.kind === "return" ? term.children[0] : givenBy(term)) ?? [];
  });
  return values.flatMap(outcomesOf).flatMap(({ kernelName: name, value, span }) => {
    const isErrno = name && value && (errno as Record<string, unknown>)[name] === value;
    return isErrno ? [{ name, value, span }] : [];
  });
}

function storedBy({ kind, kernelName = "", children }: Term): Term | undefined {
  const stores = kind === "assignment" || (kind === "call" && STORES.test(kernelName));
  return stores ? children[1] : undefined;
}

function storedSums(terms: readonly Term[]): StoredSum[] {
  const given = new Map<object | undefined, Term[]>();
  for (const term of terms) {
    const [target, value] = [term.children[0], givenBy(term)];
    if (value && target?.isLocal) append(given, target.variable, value);
  }
  return terms.flatMap((term) => {
    const value = storedBy(term);
    if (!value || value.kind === "function") return [];
    const inputs = new Set([value]);
    for (const input of inputs) {
      for (const earlier of partsOf(input).flatMap(({ variable }) => given.get(variable) ?? [])) {
        if (inputs.size < MAX_INPUTS) inputs.add(earlier);
      }
    }
    // `next = old + 1` may be a statement of its own.
    const sources = value.isLocal ? (given.get(value.variable) ?? []) : [value];
    const parts = sources.slice(0, MAX_INPUTS).flatMap((source) => partsOf(source));
    const isSum = parts.some(({ kind }) => kind === "sum");
    if (!isSum || parts.some(({ kernelName }) => kernelName === "data_race")) return [];
    return [{ store: term.span, value: value.span, inputs: [...inputs].map(({ span }) => span) }];
  });
}

/** The variable that a place is in, and the members that lead to it. */
function pathOf(term: Term): [variable: object | undefined, members: string] {
  const [holder] = term.children;
  if (term.kind !== "member" || !holder) return [term.variable, ""];
  const [variable, members] = pathOf(holder);
  return [variable, `${members}.${term.name}`];
}

function testedForNull({ kind, children }: Term): Term | undefined {
  if (kind === "test") return children[0];
  const withNull = kind === "equality" && children.some((side) => side.kind === "null");
  return withNull ? children.find((side) => side.kind !== "null") : undefined;
}

function testedForError({ kind, kernelName, children }: Term): Term | undefined {
  return kind === "call" && kernelName?.startsWith("IS_ERR") ? children[0] : undefined;
}

function resultTests(terms: readonly Term[], against: ResultTest["against"]): ResultTest[] {
  const testedBy = against === "null" ? testedForNull : testedForError;
  const tests = new Map<object, Term[]>();
  for (const tested of terms.flatMap((term) => testedBy(term) ?? [])) {
    const [variable] = pathOf(tested);
    if (variable) append(tests, variable, tested);
  }
  return terms.flatMap((term) => {
    const call = givenBy(term);
    if (call?.kind !== "call") return [];
    const [variable, members] = pathOf(term.children[0] as Term);
    const test = (variable && tests.get(variable))?.find(
      (each) => order(call.span, each.span) < 0 && pathOf(each)[1] === members,
    );
    return test ? [{ call: call.span, test: test.span, against }] : [];
  });
}

/** Each value that is compared, what it is compared with, and what runs as it is. */
function comparisonsIn(term: Term): [subject: Term, other: Term, test: Term][] {
  const [first, second] = term.children as [Term, Term];
  if (term.kind === "equality") {
    const against = (subject: Term, other: Term) =>
      outcomesOf(other).map((each): [Term, Term, Term] => [subject, each, each]);
    return [...against(first, second), ...against(second, first)];
  }
  const cases = term.kind === "switch" ? term.children.filter(({ kind }) => kind === "case") : [];
  return cases.map(({ children }) => [first, children[0] as Term, first]);
}

function parameterTests(owner: Term): ParameterTest[] {
  const parts = partsOf(owner);
  const changes = parts.filter(({ kind }) => kind === "assignment" || kind === "update");
  const changed = new Set(changes.map(({ children }) => children[0]?.variable));
  return parts.flatMap(comparisonsIn).flatMap(([{ variable }, other, test]) => {
    const parameter = variable ? (owner.parameters?.indexOf(variable) ?? -1) : -1;
    const { value, span, definition = span } = other;
    if (parameter < 0 || value === undefined || changed.has(variable)) return [];
    return [{ function: owner.span, parameter, value, test: test.span, definition }];
  });
}

function counts(term: Term): boolean {
  if (term.kind === "call") return COUNTS.test(term.kernelName ?? "");
  return term.kind === "update" || (term.kind === "assignment" && givenBy(term)?.kind === "sum");
}

function codeStarts(terms: readonly Term[]): Facts["codeStarts"] {
  const files = new Map<string, Record<number, number>>();
  for (const { kind, span } of terms) {
    if (kind === "block") continue;
    const lines = files.get(span.file) ?? {};
    lines[span.line] = Math.min(lines[span.line] ?? Infinity, span.column);
    files.set(span.file, lines);
  }
  return Object.fromEntries(files);
}

/** `outline` is what stands at the top level of the module's files. */
export function gatherFacts(outline: readonly Term[]): Facts {
  const terms = flatten(outline);
  const ofKind = (...kinds: Term["kind"][]) => terms.filter(({ kind }) => kinds.includes(kind));
  const declared = ofKind("declaration").map(({ children }) => children[0] as Term);
  const inFunctions = ofKind("function").flatMap((each) => partsOf(each));
  return {
    kernelNames: terms.flatMap(({ kernelName: name, span }) => (name ? [{ name, span }] : [])),
    members: [...new Set(ofKind("member", "entry").flatMap(({ name }) => name ?? []))],
    statics: declared.flatMap(({ name, isLocal, span }) =>
      name && !isLocal ? [{ name, span }] : [],
    ),
    bareErrnos: bareErrnos(terms),
    storedSums: storedSums(terms),
    resultTests: [...resultTests(terms, "null"), ...resultTests(terms, "error")],
    parameterTests: ofKind("function").flatMap(parameterTests),
    loops: ofKind("loop", "function").map((loop) => {
      return { span: loop.span, counts: partsOf(loop).some(counts) };
    }),
    statements: inFunctions
      .filter(({ kind, isStatement }) => kind === "function" || (isStatement && kind !== "block"))
      .map(({ span: { file, line, column } }) => ({ file, line, column })),
    codeStarts: codeStarts(terms),
  };
}
