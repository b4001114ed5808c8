// A function becomes a generator, `$body`, behind a face that anyone can call.

import type * as t from "@babel/types";
import { notingExceptions } from "./blocks.ts";
import { type Emitter, type Frame, quote, type Rules } from "./emitter.ts";
import { declareCells } from "./names.ts";
import { isTypeOnly, nameOf } from "./nodes.ts";
import { aliasOf, bind } from "./patterns.ts";
import { NO_ASYNC } from "./refusals.ts";

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new
  null package private protected public return static super switch this throw true try typeof var
  void while with yield`.split(/\s+/),
);

function parametersOf(node: t.Function): t.Node[] {
  return node.params
    .map((parameter) =>
      parameter.type === "TSParameterProperty" ? parameter.parameter : parameter,
    )
    .filter((parameter) => !isTypeOnly(parameter));
}

/** Defaults and patterns move into the body, where they can have checkpoints. */
function parameters(out: Emitter, node: t.Function): { list: string[]; unpack: string } {
  let unpack = "";
  const list = parametersOf(node).map((parameter, index) => {
    const dots = parameter.type === "RestElement" ? "..." : "";
    const target = parameter.type === "RestElement" ? parameter.argument : parameter;
    if (target.type === "Identifier") return dots + aliasOf(out, target);
    const given = `$argument${index}`;
    const left = target.type === "AssignmentPattern" ? target.left : target;
    const value = () =>
      target.type === "AssignmentPattern"
        ? `(${given}===void 0?${out.emit(target.right, nameOf(left))}:${given})`
        : given;
    unpack += `var ${bind(out, left, value, true)};`;
    return dots + given;
  });
  return { list, unpack };
}

/** Puts `code` on the task's stack of module functions. `$exit` is where it returns from. */
export function inStackFrame(out: Emitter, start: string, end: string, code: string): string {
  const [forbid, allow] = out.frame.switching
    ? ["", ""]
    : ["$forbidSwitching();", "$allowSwitching();"];
  return (
    `${out.declareTemporaries()}var $exit=${end};$enterFunction($module,${start});${forbid}\n` +
    `${notingExceptions(code)}finally{${allow}$leaveFunction($exit)}`
  );
}

/** `(parameters){body}`, in the current frame. */
export function signatureAndBody(out: Emitter, node: t.Function): string {
  if (node.async) out.refuse(node, "a module cannot use async functions", NO_ASYNC);
  const count = out.cover(node, out.frame.name, "function");
  const { list, unpack } = parameters(out, node);
  const body =
    node.body.type === "BlockStatement" ? out.emit(node.body) : `return ${out.emit(node.body)}`;
  const code = `${count};${declareCells(out.unit.scopes.opened.get(node))}${unpack}${body}`;
  if (node.generator)
    return `(${list}){${out.declareTemporaries()}var $exit;${notingExceptions(code)}}`;
  const end = node.body.type === "BlockStatement" ? out.endSite(node) : out.site(node.body);
  return `(${list}){${inStackFrame(out, out.site(node), end, code)}}`;
}

/** A face that is written out gets its name and length at no cost. */
function withFace(body: string, name: string, length: number): string {
  if (!/^[A-Za-z_]\w*$/.test(name) || RESERVED.has(name))
    return `$faceFor(${body},${quote(name)},${length})`;
  const list = Array.from({ length }, (_, index) => `$${index}`);
  return `$withBody(function ${name}(${list}){return $run(${name},this,arguments)},${body})`;
}

/** Writes a function as a value. One with no name is reported under that of its surroundings. */
export function functionValue(
  out: Emitter,
  node: t.Function,
  name = "",
  changes: Partial<Frame> = { borrowed: undefined },
): string {
  const ownGenerator = Boolean(node.generator);
  const frame = {
    name: name || out.frame.name,
    switching: !ownGenerator,
    ownGenerator,
    ...changes,
  };
  return out.within(frame, () => {
    const body = `function*${signatureAndBody(out, node)}`;
    if (node.generator) {
      return `$ownGenerator($module,${out.site(node)},${out.endSite(node)},${body},${quote(name)})`;
    }
    const list = parametersOf(node);
    const optional = list.findIndex(
      ({ type }) => type === "AssignmentPattern" || type === "RestElement",
    );
    return withFace(body, name, optional < 0 ? list.length : optional);
  });
}

/** The outermost arrow is handed `this` and its kin, for itself and for those inside it. */
function asArrow(out: Emitter, write: (changes: Partial<Frame>) => string): string {
  if (out.frame.borrowed) return write({});
  const borrowed = new Map<string, string>();
  const code = write({ borrowed });
  return borrowed.size > 0
    ? `((${[...borrowed.keys()]})=>${code})(${[...borrowed.values()]})`
    : code;
}

/** A macro's argument, as a function that computes it. */
export function thunk(out: Emitter, node: t.Node): string {
  return asArrow(out, (changes) =>
    out.within({ ...changes, switching: true }, () => {
      const value = out.emit(node);
      const body = `const $site=$running.site,$value=${value};$running.site=$site;return $value`;
      return withFace(`function*(){${out.declareTemporaries()}${body}}`, "", 0);
    }),
  );
}

export const functionRules: Rules = {
  FunctionDeclaration: (out, node, name) => functionValue(out, node, name),

  FunctionExpression(out, node, name) {
    const code = functionValue(out, node, node.id?.name ?? name);
    const own = node.id && out.unit.scopes.bindings.get(node.id);
    return own?.used ? `(()=>{const ${own.alias}=${code};return ${own.alias}})()` : code;
  },

  ArrowFunctionExpression: (out, node, name) =>
    asArrow(out, (changes) => functionValue(out, node, name, changes)),

  ThisExpression: (out) => out.lexical("this", "this"),

  ReturnStatement(out, node) {
    const exit = `$exit=${out.site(node)}`;
    if (!node.argument) return `{${exit};return}`;
    const value = out.temporary();
    return `return ${value}=${out.emit(node.argument)},${exit},${value};`;
  },

  YieldExpression(out, node) {
    // A macro's argument, a class and an object that uses `super` are each put in a function.
    if (!out.frame.ownGenerator) {
      out.refuse(node, "a module cannot use yield here", "Put its value in a constant first.");
    }
    return `(yield${node.delegate ? "*" : ""} ${node.argument ? out.emit(node.argument) : ""})`;
  },
};
