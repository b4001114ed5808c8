// A loop that touches only locals has to run nearly as fast as it would uncompiled. V8 makes slow
// code of a loop with a `yield` in it, and of variables whose type it cannot see on the way in. So
// such a loop runs in stretches, with the `yield` between them and the types spelled out.
import type * as t from "@babel/types";
import type { Emitter } from "./emitter.ts";
import { BITWISE, type Operation, truncates } from "./idioms.ts";
import { mathMember } from "./names.ts";
import { unwrap } from "./nodes.ts";
import type { Binding } from "./scopes.ts";

type Assignment = t.AssignmentExpression | t.UpdateExpression;

export interface LoopParts {
  readonly test: string;
  readonly body: string;
  readonly update: string;
  /** Its coverage counter. */
  readonly counter: string;
}

/** How to convert a variable to the type that it probably has. A wrong guess is only slow. */
interface Guess {
  readonly conversion: "|0" | ">>>0" | "*1";
  /** Whether the loop's assignments always give that type, so that it can convert at every turn. */
  readonly holds: boolean;
}

const ANY_NUMBER: Guess = { conversion: "*1", holds: false };

function masksToInt({ operator, right }: Operation): boolean {
  return operator === "&" && right.type === "NumericLiteral" && right.value < 2 ** 31;
}

function guessFrom(out: Emitter, node: Assignment): Guess {
  if (node.type === "UpdateExpression") return { conversion: "|0", holds: false };
  const value = unwrap(node.right);
  const compound = node.operator.slice(0, -1);
  const operation = compound ? { ...node, operator: compound } : value;
  if ("left" in operation && "operator" in operation && BITWISE.has(operation.operator)) {
    const conversion = operation.operator === ">>>" ? ">>>0" : "|0";
    return { conversion, holds: truncates(operation) || masksToInt(operation) };
  }
  const isImul =
    !compound && value.type === "CallExpression" && mathMember(out, value.callee) === "Math.imul";
  return isImul ? { conversion: "|0", holds: true } : ANY_NUMBER;
}

/** The parameters and the `let`s that a loop's test compares with, such as `n` in `i < n / 8`. */
function limitsOf(out: Emitter, loop: t.Loop): Binding[] {
  let limit =
    "test" in loop && loop.test?.type === "BinaryExpression" ? loop.test.right : undefined;
  if (limit?.type === "BinaryExpression") limit = limit.left as t.Expression;
  const binding = limit && out.unit.scopes.bindings.get(limit);
  if (!binding || binding.captured || !binding.scope.parent) return [];
  const isDeclared = binding.kind === "let" && binding.readyAt <= (loop.start as number);
  return isDeclared || binding.kind === "parameter" ? [binding] : [];
}

/** The variables that live across turns, by their names in the compiled code. */
function carriedVariables(
  out: Emitter,
  loop: t.Loop,
  assignments: Assignment[],
): [string, Guess][] {
  const guesses = new Map<string, Guess>();
  for (const node of assignments) {
    const binding = out.unit.scopes.bindings.get(targetOf(node));
    if (!binding || binding.kind === "const") continue;
    const isDeclared = binding.readyAt > 0 && binding.readyAt <= (loop.body.start as number);
    if (!isDeclared && binding.kind !== "parameter") continue;
    const guess = guessFrom(out, node);
    const { conversion, holds } = guesses.get(binding.alias) ?? guess;
    const agreed = { conversion, holds: holds && guess.holds };
    guesses.set(binding.alias, conversion === guess.conversion ? agreed : ANY_NUMBER);
  }
  for (const binding of limitsOf(out, loop)) {
    if (!guesses.has(binding.alias)) guesses.set(binding.alias, { conversion: "|0", holds: false });
  }
  return [...guesses];
}

function convert(variables: [string, Guess][]): string {
  return variables.map(([name, { conversion }]) => `${name}=${name}${conversion};`).join("");
}

function targetOf(node: Assignment): t.Node {
  return unwrap(node.type === "UpdateExpression" ? node.argument : node.left);
}

const FEW = 64;

/** The turns of a loop like `for (let bit = 0; bit < 8; bit++)`, which is too short to need an edge. */
export function fewTurns(
  out: Emitter,
  loop: t.Loop,
  assignments: Assignment[],
): number | undefined {
  if (loop.type !== "ForStatement") return undefined;
  const { init, test, update } = loop;
  const first =
    init?.type === "VariableDeclaration" && init.kind === "let" ? init.declarations[0] : undefined;
  if (first?.init?.type !== "NumericLiteral" || first.init.value !== 0) return undefined;
  if (test?.type !== "BinaryExpression" || test.operator !== "<") return undefined;
  if (update?.type !== "UpdateExpression" || update.operator !== "++") return undefined;

  const { bindings } = out.unit.scopes;
  const isIndex = (node: t.Node) => bindings.get(node) === bindings.get(first.id);
  const steps = assignments.filter((node) => isIndex(targetOf(node)));
  if (!isIndex(test.left) || steps.length !== 1 || steps[0] !== update) return undefined;
  const [, limit] = out.linker.follow(out.unit, test.right);
  return limit.type === "NumericLiteral" && limit.value <= FEW ? Math.ceil(limit.value) : undefined;
}

/** Whether `body` continues a loop around this one. */
function leaves(out: Emitter, body: string): boolean {
  return out.frame.loops.some(({ next }) => body.includes(`break ${next};`));
}

/** `assignments` are those in the loop's test, body and update. */
export function tightLoop(
  out: Emitter,
  node: t.Loop,
  parts: LoopParts,
  assignments: Assignment[],
): string {
  const { test, body, update, counter } = parts;
  const stretch = (first: string) =>
    `for(;${test};){$turns++;${first}${body}${update};if($turns>$budget)break $stretch}`;
  const carried = carriedVariables(out, node, assignments);
  const guessedRight = carried.map(
    ([name, { conversion }]) =>
      `typeof ${name}==="number"&&$identical(${name}${conversion},${name})`,
  );
  const converting = convert(carried) + stretch(convert(carried.filter(([, { holds }]) => holds)));
  const typed = carried.length > 0 ? `if(${guessedRight.join("&&")}){${converting}}else ` : "";
  const charge = `$running.fuel-=$turns;${counter}+=$turns`;
  const loops = typed + stretch("");
  // V8 boxes the variables at each turn of a loop in a `try`, if an operator there has a slow path.
  const charged =
    /\b(return|throw)\b|break \$_/.test(body) || leaves(out, body)
      ? `$stretch:try{${loops}break}finally{${charge}}`
      : `$stretch:{${loops}${charge};break}${charge};`;
  return (
    `for(;;){let $turns=0;const $budget=$running.fuel|0;${charged}` +
    `${out.yieldIf(`$loopEdge(${out.site(node)})`)}}`
  );
}
