// Calls and member reads, which are the links that optional chains are made of.

import type * as t from "@babel/types";
import type { MacroArgument } from "../../kernel/core/macro.ts";
import { type Emitter, quote, type Rules } from "./emitter.ts";
import { thunk } from "./functions.ts";
import { bareValue, mathMember } from "./names.ts";
import { type Call, isMember, keyName, type Member, unwrap } from "./nodes.ts";
import { checkPassedTable } from "./old-ioctl.ts";
import { mathCall } from "./operators.ts";
import { knownMember, member, place, type Reference } from "./references.ts";
import { NO_LOCALE } from "./refusals.ts";

/** The tests that cut an optional chain short, in order. */
type Guards = string[];

const INDIRECT = new Set(["call", "apply", "bind"]);
const SEARCHES = new Set(["includes", "indexOf"]);

/** Writes what comes before the `.` or the `(` of `link`. */
function before(out: Emitter, link: Member | Call, guards: Guards): string {
  const inner = unwrap(isMember(link) ? link.object : link.callee);
  if (!link.type.startsWith("Optional")) return out.emit(inner);
  if (inner.type === "OptionalMemberExpression") return read(out, inner, guards);
  return inner.type === "OptionalCallExpression" ? call(out, inner, guards) : out.emit(inner);
}

/** At a `?.`, moves what has been evaluated so far into a guard. */
function guarded(link: Member | Call, temporary: string, code: string, guards: Guards): string {
  if (!link.optional) return code;
  guards.push(`(${temporary}=${code})==null`);
  return temporary;
}

function linkedMember(out: Emitter, node: Member, guards: Guards): Reference {
  return member(out, node, (holder) => guarded(node, holder, before(out, node, guards), guards));
}

function read(out: Emitter, node: Member, guards: Guards): string {
  const known = knownMember(out, node);
  if (known) return known;
  const target = linkedMember(out, node, guards);
  if (!out.swapped.has(node) || !target.key) return `(${target.setUp}${target.read()})`;
  return `(${target.setUp}$saved(${target.read()},${target.holder},${target.key}))`;
}

function chain(write: (guards: Guards) => string, otherwise = "void 0"): string {
  const guards: Guards = [];
  const code = write(guards);
  return guards.length > 0 ? `(${guards.join("||")}?${otherwise}:${code})` : code;
}

export function remove(out: Emitter, node: Member): string {
  return chain((guards) => {
    const target = linkedMember(out, node, guards);
    return `(${target.setUp}${target.remove?.() ?? "true"})`;
  }, "true");
}

interface Arguments {
  /** Evaluates them all. It is empty or ends with a comma. */
  readonly setUp: string;
  readonly list: string[];
}

/** The arguments are evaluated first, so that the call's own site is the last one set. */
function evaluate(out: Emitter, nodes: readonly t.Node[], name?: string): Arguments {
  let setUp = "";
  const list = nodes.map((node) => {
    if (node.type.endsWith("Literal") && !/^(Template|RegExp)/.test(node.type))
      return out.emit(node);
    const value = out.temporary();
    if (node.type === "SpreadElement") {
      setUp += `${value}=[${out.emit(node)}],`;
      return `...${value}`;
    }
    setUp += `${value}=${out.emit(node, name)},`;
    return value;
  });
  return { setUp, list };
}

/** Its text is put on one line, as C's preprocessor does. */
function quoted(out: Emitter, node: t.Node): Arguments {
  const text = out.unit.textOf(node);
  const oneLine = text.replace(/\s+/g, (blank) => (blank.includes("\n") ? " " : blank));
  const { setUp, list } = evaluate(out, [node]);
  return { setUp, list: [`{text:${quote(oneLine)},value:${list[0]}}`] };
}

function evaluateForMacro(
  out: Emitter,
  nodes: readonly t.Node[],
  passing: readonly MacroArgument[],
): Arguments {
  const parts = nodes.map((node, index): Arguments => {
    const way = passing[index] ?? "value";
    if (way === "value") return evaluate(out, [node]);
    if (node.type === "SpreadElement")
      out.refuse(node, "this argument of a macro cannot be spread");
    if (way === "quoted") return quoted(out, node);
    const value = out.temporary();
    return {
      setUp: `${value}=${way === "thunk" ? thunk(out, node) : place(out, node, way)},`,
      list: [value],
    };
  });
  return {
    setUp: parts.map(({ setUp }) => setUp).join(""),
    list: parts.flatMap(({ list }) => list),
  };
}

function calleeName(out: Emitter, callee: t.Node): string | undefined {
  const meaning = out.linker.meaningOf(out.unit, callee);
  if (meaning && "name" in meaning) return meaning.name;
  return isMember(callee) ? keyName(callee.property, callee.computed) : keyName(callee);
}

/** Runs the generator behind `callee` if it has one, and `plainly` if not. */
function dispatch(out: Emitter, callee: string, invocation: string, plainly: string): string {
  const body = out.temporary();
  return `(${body}=${callee}.$body)?${out.block(body + invocation)}:${plainly}`;
}

function methodCall(out: Emitter, node: Call, callee: Member, guards: Guards): string {
  const name = calleeName(out, callee) ?? "";
  if (/^(toLocale|localeCompare$)/.test(name))
    out.refuse(callee.property, `a module cannot use ${name}`, NO_LOCALE);
  const method = out.temporary();
  const target = linkedMember(out, callee, guards);
  const load = guarded(node, method, `(${target.setUp}${target.read()})`, guards);
  const { setUp, list } = evaluate(out, node.arguments);
  const self = target.holder as string;
  const start = `${method}=${load},${setUp}${out.checkpoint(node, name)}`;
  if (INDIRECT.has(name))
    return `(${start},${out.block(`$callIndirectly(${method},${self},[${list}])`)})`;

  const [first] = list;
  const searches = SEARCHES.has(name) && list.length === 1 && first?.startsWith("$");
  const native = searches ? [`$searchTarget(${self},${first})`] : list;
  const announce = `$running.watching&&$nativeMethod(${self},${method})`;
  const plainly = `(${announce},$callable(${method}).call(${[self, ...native]}))`;
  return `(${start},${dispatch(out, method, `.call(${[self, ...list]})`, plainly)})`;
}

function superCall(out: Emitter, node: Call): string {
  const { setUp, list } = evaluate(out, node.arguments);
  out.frame.borrowed?.set("$super", "(...$list)=>super(...$list)");
  const callee = out.frame.borrowed ? "$super" : "super";
  return `(${setUp}${out.checkpoint(node, "super")},${callee}(${list}))`;
}

/** `name` is the constant that the result is for. */
function call(out: Emitter, node: Call, guards: Guards, name?: string): string {
  const callee = unwrap(node.callee);
  if (callee.type === "Super") return superCall(out, node);
  const math = mathMember(out, callee);
  if (math) return mathCall(out, node, math, node.arguments);
  const meaning = out.linker.meaningOf(out.unit, callee);
  if (isMember(callee) && !meaning) return methodCall(out, node, callee, guards);

  const target = out.temporary();
  const passing = out.linker.macroAt(out.unit, callee);
  const load =
    meaning && passing
      ? bareValue(out, meaning)
      : guarded(node, target, before(out, node, guards), guards);
  const called = calleeName(out, callee);
  checkPassedTable(out, called, node.arguments);
  const exported = called?.startsWith("EXPORT_SYMBOL") ? name : undefined;
  const { setUp, list } = passing
    ? evaluateForMacro(out, node.arguments, passing)
    : evaluate(out, node.arguments, exported);
  const invoke = dispatch(out, target, `(${list})`, `$callable(${target})(${list})`);
  return `(${target}=${load},${setUp}${out.checkpoint(node, called)},${invoke})`;
}

export const callRules: Rules = {
  MemberExpression: (out, node) => read(out, node, []),
  OptionalMemberExpression: (out, node) => chain((guards) => read(out, node, guards)),
  CallExpression: (out, node, name) => chain((guards) => call(out, node, guards, name)),
  OptionalCallExpression: (out, node) => chain((guards) => call(out, node, guards)),

  NewExpression(out, node) {
    const target = out.temporary();
    const load = out.emit(node.callee);
    const { setUp, list } = evaluate(out, node.arguments);
    const checkpoint = out.checkpoint(node, calleeName(out, unwrap(node.callee)));
    return `(${target}=${load},${setUp}${checkpoint},new ($callable(${target}))(${list}))`;
  },

  /** It is written as a call, with a made-up `TemplateElement` as the first argument. */
  TaggedTemplateExpression(out, node) {
    const { quasis, expressions } = node.quasi;
    const strings = {
      ...node.quasi,
      type: "TemplateElement",
      tail: true,
      value: { raw: quasis.map(({ value }) => value.raw).join(`\${0}`) },
    };
    const args = [strings, ...expressions] as t.Expression[];
    return out.emit({ type: "CallExpression", callee: node.tag, arguments: args, loc: node.loc });
  },

  /** Stands for the strings of a tagged template. */
  TemplateElement: (_, { value }) => `$templateStrings\`${value.raw}\``,
};
