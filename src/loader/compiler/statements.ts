// Control flow. Every loop burns fuel at each turn, so that none can hang the kernel.
import type * as t from "@babel/types";
import {
  block,
  hoistedFunctions,
  openScope,
  statements,
  withCleanUp,
  withResources,
} from "./blocks.ts";
import { declaration } from "./declarations.ts";
import type { Emitter, Rules } from "./emitter.ts";
import { declareCells, newCells } from "./names.ts";
import { NO_ASYNC } from "./parse.ts";
import { bind } from "./patterns.ts";

function branch(out: Emitter, node: t.Node, name: string): string {
  return `{${out.cover(node, name)};${out.emit(node)}}`;
}

/** `write` gets the loop's body, whose `continue` goes to the end of that body. */
function loop(out: Emitter, node: t.Loop, write: (body: () => string) => string): string {
  const labels = out.labels;
  out.labels = [];
  return write(() => {
    const next = out.uniqueName("next");
    const edge = out.yieldIf(`--$running.fuel<0&&$loopEdge(${out.site(node)})`);
    out.frame.loops.push({ labels, next });
    const body = branch(out, node.body, "loop");
    out.frame.loops.pop();
    return `${edge};${next}:${body}`;
  });
}

function forLoop(out: Emitter, node: t.ForStatement): string {
  return loop(out, node, (body) => {
    const { init, test, update } = node;
    const scope = out.unit.scopes.opened.get(node);
    // Each turn has its own copy of a `let`, and so its own cell.
    const cells = newCells(scope);
    const start =
      init?.type === "VariableDeclaration"
        ? [declaration(out, init), ...cells]
        : init
          ? out.emit(init)
          : "";
    const step = update ? [...cells, out.emit(update)] : cells;
    const code = `for(${start};${test ? out.emit(test) : ""};${step}){${body()}}`;
    return withResources(out, [init], code);
  });
}

/** An iterator such as list_for_each_entry reads memory, so each step has a checkpoint. */
function forEach(out: Emitter, node: t.ForOfStatement | t.ForInStatement): string {
  if (node.type === "ForOfStatement" && node.await)
    out.refuse(node, "a module cannot use await", NO_ASYNC);
  return loop(out, node, (body) => {
    const { left, right } = node;
    const source = out.temporary();
    const step = `${out.checkpoint(right)},$running.watching&&$readWhole(${source})`;
    const items = `(${source}=${out.emit(right)},${step},${source})`;
    const take =
      left.type === "VariableDeclaration"
        ? declaration(out, left, "$item")
        : bind(out, left, () => "$item", false);
    const turn = withResources(
      out,
      [left],
      `${declareCells(out.unit.scopes.opened.get(node))}${take};${body()}`,
    );
    return `for(const $item ${node.type === "ForOfStatement" ? "of" : "in"} ${items}){${turn}${step}}`;
  });
}

function switchStatement(out: Emitter, node: t.SwitchStatement): string {
  const value = out.temporary();
  const start = `${value}=${out.emit(node.discriminant)};`;
  const body = node.cases.flatMap(({ consequent }) => consequent);
  // A test is the only code that runs in the scope of the cases before any of them does.
  const hoisted = hoistedFunctions(out, body).map((code) => `case(${code},false):`);
  const cases = node.cases.map((each) => {
    const label = each.test ? `case $same(${value},${out.emit(each.test)})` : "default";
    return `${label}:${out.cover(each, each.test ? "case" : "default")};${statements(out, each.consequent)}`;
  });
  const code = `${openScope(out.unit.scopes.opened.get(node))}switch(true){${[...hoisted, ...cases].join("\n")}}`;
  return `{${start}{${withResources(out, body, code)}}}`;
}

function tryStatement(out: Emitter, { block: body, handler, finalizer }: t.TryStatement): string {
  let code = out.emit(body);
  if (handler) {
    const cells = declareCells(out.unit.scopes.opened.get(handler));
    const take = handler.param ? `let ${bind(out, handler.param, () => "$error", true)};` : "";
    code = `try${code}catch($error){$caught($error,$sites[$at]);$at=-1;${cells}${take}${branch(out, handler.body, "catch")}}`;
  }
  return finalizer ? withCleanUp(code, out.emit(finalizer)) : code;
}

export const statementRules: Rules = {
  EmptyStatement: () => ";",
  DebuggerStatement: () => "debugger;",
  ExpressionStatement: (out, { expression }) => `${out.emit(expression)};`,
  BlockStatement: (out, node) => block(out, out.unit.scopes.opened.get(node), node.body),
  SwitchStatement: switchStatement,
  TryStatement: tryStatement,
  ForStatement: forLoop,
  ForOfStatement: forEach,
  ForInStatement: forEach,
  WhileStatement: (out, node) =>
    loop(out, node, (body) => `while(${out.emit(node.test)}){${body()}}`),
  DoWhileStatement: (out, node) =>
    loop(out, node, (body) => `do{${body()}}while(${out.emit(node.test)});`),

  IfStatement(out, { test, consequent, alternate }) {
    const code = `if(${out.emit(test)})${branch(out, consequent, "if")}`;
    return alternate ? `${code}else${branch(out, alternate, "else")}` : code;
  },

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

  ThrowStatement(out, node) {
    const error = out.temporary();
    return `throw ${error}=${out.emit(node.argument)},$running.site=${out.site(node)},$noteThrown(${error},true),${error};`;
  },
};
