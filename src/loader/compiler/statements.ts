// Branches and exceptions.
import type * as t from "@babel/types";
import {
  block,
  hoistedFunctions,
  openScope,
  statements,
  withCleanUp,
  withResources,
} from "./blocks.ts";
import type { Emitter, Rules } from "./emitter.ts";
import { declareCells } from "./names.ts";
import { comparing } from "./operators.ts";
import { bind } from "./patterns.ts";

function branch(out: Emitter, node: t.Node, name: string): string {
  return `{${out.cover(node, name)};${out.emit(node)}}`;
}

/** It becomes a `switch (true)`, so that pointers are compared by address. */
function switchStatement(out: Emitter, node: t.SwitchStatement): string {
  const value = out.temporary();
  const start = `${value}=${out.emit(node.discriminant)};`;
  const body = node.cases.flatMap(({ consequent }) => consequent);
  // A test is the only code that runs in the scope of the cases before any of them does.
  const hoisted = hoistedFunctions(out, body).map((code) => `case(${code},false):`);
  const cases = node.cases.map((each) => {
    const { test } = each;
    const how = test && comparing(out, node.discriminant, node.discriminant, test);
    const label = test ? `case $same(${value},${out.emit(test)},${how})` : "default";
    const count = out.cover(each, each.test ? "case" : "default");
    return `${label}:${count};${statements(out, each.consequent)}`;
  });
  const scope = out.unit.scopes.opened.get(node);
  const code = `${openScope(scope)}switch(true){${[...hoisted, ...cases].join("\n")}}`;
  return `{${start}{${withResources(out, body, code)}}}`;
}

function tryStatement(out: Emitter, { block: body, handler, finalizer }: t.TryStatement): string {
  let code = out.emit(body);
  if (handler) {
    const cells = declareCells(out.unit.scopes.opened.get(handler));
    const take = handler.param ? `let ${bind(out, handler.param, () => "$error", true)};` : "";
    const handle = cells + take + branch(out, handler.body, "catch");
    code = `try${code}catch($error){$caught($error,$sites[$at]);$at=-1;${handle}}`;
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

  IfStatement(out, { test, consequent, alternate }) {
    const code = `if(${out.emit(test)})${branch(out, consequent, "if")}`;
    return alternate ? `${code}else${branch(out, alternate, "else")}` : code;
  },

  ThrowStatement(out, node) {
    const error = out.temporary();
    const value = out.emit(node.argument);
    const note = `$running.site=${out.site(node)},$noteThrown(${error},true)`;
    return `throw ${error}=${value},${note},${error};`;
  },
};
