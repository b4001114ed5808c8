// Every loop burns fuel at each turn, so that none can hang the kernel.
import type * as t from "@babel/types";
import { notingExceptions, withResources } from "./blocks.ts";
import { declaration } from "./declarations.ts";
import type { Emitter, Rules } from "./emitter.ts";
import { declareCells, newCells } from "./names.ts";
import { bind } from "./patterns.ts";
import { AWAIT } from "./refusals.ts";
import { bindingsOf } from "./scopes.ts";
import { fewTurns, tightLoop } from "./tight-loop.ts";

/** `continue` becomes a `break` out of this block, so that what follows it in the turn still runs. */
function loopBody(out: Emitter, node: t.Loop, labels: string[]): string {
  const next = out.uniqueName("next");
  out.frame.loops.push({ labels, next });
  const body = out.emit(node.body);
  out.frame.loops.pop();
  return `${next}:{${body}}`;
}

/** What begins each turn. */
function edge(out: Emitter, node: t.Loop, counter = out.counter(node.body, "loop")): string {
  return `${out.yieldIf(`--$running.fuel<0&&$loopEdge(${out.site(node)})`)};${counter}++;`;
}

/** The first clause of a `for`. */
function firstClause(out: Emitter, init: t.ForStatement["init"], cells: string[]): string {
  if (init?.type === "VariableDeclaration") return [declaration(out, init), ...cells].join();
  return init ? out.emit(init) : "";
}

/**
 * `for`, `while` and `do`. What is in the loop decides its form: an edge at each turn if it can be
 * switched there anyway, no edge if it is short, and otherwise the stretches of tight-loop.ts.
 */
function countedLoop(
  out: Emitter,
  node: t.ForStatement | t.WhileStatement | t.DoWhileStatement,
): string {
  const labels = out.labels.splice(0);
  const { init, update: step } = node.type === "ForStatement" ? node : { init: null, update: null };
  const scope = out.unit.scopes.opened.get(node);
  // Each turn has its own copy of a `let`, and so its own cell.
  const cells = newCells(scope);
  const start = firstClause(out, init, cells);

  const { detours, shortLoops } = out;
  const assignments = out.assignments.length;
  const counter = out.counter(node.body, "loop");
  out.loopDepth++;
  let test = node.test ? out.emit(node.test) : "";
  let body = loopBody(out, node, labels);
  const update = (step ? [...cells, out.emit(step)] : cells).join();
  out.loopDepth--;
  if (node.type === "DoWhileStatement") {
    body += `if(!${test})break;`;
    test = "";
  }

  const header = `for(${start};${test};${update})`;
  const isTight = out.detours === detours && !bindingsOf(scope).some(({ captured }) => captured);
  if (!isTight) return withResources(out, [init], `${header}{${edge(out, node, counter)}${body}}`);

  const assigned = out.assignments.slice(assignments);
  const runsWhole = out.shortLoops === shortLoops && !/\b(break|return|throw)\b/.test(body);
  const turns = runsWhole ? fewTurns(out, node, assigned) : undefined;
  if (turns !== undefined) {
    out.shortLoops++;
    return `{$running.fuel-=${turns};${counter}+=${turns};${header}${body}}`;
  }
  const stretches = tightLoop(out, node, { test, body, update, counter }, assigned);
  return withResources(out, [init], `{${start};${stretches}}`);
}

/** An iterator such as list_for_each_entry reads memory, so each step has a checkpoint. */
function forEach(out: Emitter, node: t.ForOfStatement | t.ForInStatement): string {
  if (node.type === "ForOfStatement" && node.await) out.refuse(node, ...AWAIT);
  const labels = out.labels.splice(0);
  const { left, right } = node;
  const source = out.temporary();
  const step = `${out.checkpoint(right)},$running.watching&&$readWhole(${source})`;
  const walked = node.type === "ForInStatement" ? `$enumerable(${source})` : source;
  const items = `(${source}=${out.emit(right)},${step},${walked})`;
  const cells = declareCells(out.unit.scopes.opened.get(node));
  const take =
    left.type === "VariableDeclaration"
      ? declaration(out, left, "$item")
      : bind(out, left, () => "$item", false);
  const turn = withResources(
    out,
    [left],
    `${cells}${take};${edge(out, node)}${loopBody(out, node, labels)}`,
  );
  const keyword = node.type === "ForOfStatement" ? "of" : "in";
  // An exception closes the iterator, which has to know by then whether it is a fault.
  return `for(const $item ${keyword} ${items}){${notingExceptions(turn)}${step}}`;
}

export const loopRules: Rules = {
  ForStatement: countedLoop,
  WhileStatement: countedLoop,
  DoWhileStatement: countedLoop,
  ForOfStatement: forEach,
  ForInStatement: forEach,

  LabeledStatement(out, { label, body }) {
    const leadsToLoop = /^(For|While|DoWhile|Labeled)/.test(body.type);
    out.labels = leadsToLoop ? [...out.labels, label.name] : [];
    return `$_${label.name}:{${out.emit(body)}}`;
  },

  BreakStatement: (_, { label }) => (label ? `break $_${label.name};` : "break;"),

  ContinueStatement(out, { label }) {
    const target = out.frame.loops.findLast(({ labels }) => !label || labels.includes(label.name));
    return `break ${target?.next};`;
  },
};
