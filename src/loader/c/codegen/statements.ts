// C's statements, and the clean-ups that run as their scopes end.
import { libraryMacroOf } from "../token.ts";
import type { Block, Expression, Variable } from "../tree.ts";
import { layoutOf } from "./boundary.ts";
import type { Emitter, Exit, NodeOf, StatementRules } from "./emitter.ts";
import { discard } from "./expressions.ts";
import { jumpTo } from "./flow.ts";
import { initialize } from "./initializers.ts";
import { literalOf } from "./integers.ts";
import { isInMemory, variablePlace } from "./places.ts";

/** Runs the clean-ups of the variables that are not among `remaining`, innermost first. */
function cleanUp(out: Emitter, remaining: readonly Variable[]): void {
  for (const variable of out.cleanups.toReversed()) {
    if (!remaining.includes(variable)) out.value(variable.cleanup as Expression);
  }
}

/** The value of an expression, safe from the clean-ups and the end of the scope that follow. */
function detached(out: Emitter, node: Expression): string {
  const value = out.value(node);
  if (node.type.kind !== "record") return out.keep(value);
  out.checkpoint(node.token);
  return out.keep(`$duplicate(${value},${layoutOf(out.output, node.type)})`);
}

/** Writes a block, and then its `result`, if it is a statement expression's. */
export function scope(out: Emitter, { body }: Block, result?: Expression): string {
  const { cleanups } = out;
  for (const [index, statement] of body.entries()) {
    out.statement(statement);
    if (statement.kind === "label") coverCase(out, body, index);
  }
  const value = result ? detached(out, result) : "0";
  cleanUp(out, cleanups);
  out.cleanups = cleanups;
  return value;
}

/** A case reaches to the next label. */
function coverCase(out: Emitter, body: Block["body"], index: number): void {
  const label = body[index] as NodeOf<"label">;
  const name = out.caseLabels.get(label);
  if (!name || libraryMacroOf(label.token)) return;
  let last = label.token;
  for (let next = body[++index]; next && next.kind !== "label"; next = body[++index])
    last = next.end;
  out.cover(name, label.token, last);
}

function declare(out: Emitter, { variable, token }: NodeOf<"declare">): void {
  if (variable.initializer) {
    initialize(out, variable, variablePlace(out, variable, token), variable.token);
  } else {
    const name = out.local(variable);
    out.add(isInMemory(variable) ? `$forget(${name})` : `${name}=void 0`);
  }
  if (variable.cleanup) out.cleanups = [...out.cleanups, variable];
}

function branch(out: Emitter, name: string, block: Block, isUsers: boolean): void {
  if (isUsers) out.cover(name, block.token, block.end);
  scope(out, block);
}

function loop(out: Emitter, { test, step, body, testsFirst, token }: NodeOf<"loop">): void {
  const { breakExit, continueExit, cleanups, flow } = out;
  const runsOnce = !testsFirst && test?.kind === "constant" && test.value === 0n;
  const isUsers = !libraryMacroOf(token) || !libraryMacroOf(body.token);
  if (!runsOnce) out.loopDepth++;
  flow.loop((whole) => {
    const leaveUnless = (condition: Expression): void =>
      flow.when(`!${out.value(condition)}`, () => flow.leave(whole));
    if (test && testsFirst) leaveUnless(test);
    if (!runsOnce) out.add(`if(--$running.fuel<0&&$loopEdge(${out.site(token)}))yield`);
    flow.block((turn) => {
      out.breakExit = { region: whole, cleanups };
      out.continueExit = { region: turn, cleanups };
      branch(out, "loop", body, isUsers && !runsOnce);
      Object.assign(out, { breakExit, continueExit });
    });
    if (step) discard(out, step);
    if (test && !testsFirst) leaveUnless(test);
  });
  if (!runsOnce) out.loopDepth--;
}

function switchStatement(out: Emitter, { value, body, cases, otherwise }: NodeOf<"switch">): void {
  const { breakExit, cleanups, flow } = out;
  const chosen = out.keep(out.value(value));
  flow.block((region) => {
    for (const { low, high, label } of cases) {
      const [first, last] = [literalOf(low), literalOf(high)];
      const test =
        low === high ? `$same(${chosen},${first})` : `${chosen}>=${first}&&${chosen}<=${last}`;
      out.caseLabels.set(label, "case");
      if (Number.isSafeInteger(Number(low))) out.output.numbers.add(Number(low));
      out.add(`if(${test})${jumpTo(out.targetOf(label))}`);
    }
    if (otherwise) {
      out.caseLabels.set(otherwise, "default");
      out.add(jumpTo(out.targetOf(otherwise)));
    } else {
      flow.leave(region);
    }
    out.breakExit = { region, cleanups };
    scope(out, body);
    out.breakExit = breakExit;
  });
}

function leave(out: Emitter, exit: Exit | undefined): void {
  const { region, cleanups } = exit as Exit;
  cleanUp(out, cleanups);
  out.flow.leave(region);
}

export const statementRules: StatementRules = {
  block: (out, node) => void scope(out, node),
  declare,
  expression: (out, node) => discard(out, node.expression),
  loop,
  switch: switchStatement,
  break: (out) => leave(out, out.breakExit),
  continue: (out) => leave(out, out.continueExit),
  label: (out, node) => out.flow.mark(out.targetOf(node)),

  if(out, { test, whenTrue, whenFalse, token }) {
    const isUsers = !libraryMacroOf(token);
    out.flow.when(
      out.value(test),
      () => branch(out, "if", whenTrue, isUsers),
      whenFalse && (() => branch(out, "else", whenFalse, isUsers)),
    );
  },

  goto(out, { label, token }) {
    cleanUp(out, label.cleanups);
    // A jump backwards is a loop, and has to be preempted and watched as one.
    out.add(`if(--$running.fuel<0&&$loopEdge(${out.site(token)}))yield`);
    out.add(jumpTo(out.targetOf(label)));
  },

  return(out, { value, token }) {
    const result = value && detached(out, value);
    cleanUp(out, []);
    out.add(`$exit=${out.site(token)};return ${result ? out.returning(result) : ""}`);
  },
};
