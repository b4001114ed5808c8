// Operators that load, compute and store.
import type * as t from "@babel/types";
import type { Emitter } from "./emitter.ts";
import { nameOf } from "./nodes.ts";
import { calculate, loaded, SAFE } from "./operators.ts";
import { reference } from "./references.ts";

/** `+=`, `??=` and their kin. */
export function modify(out: Emitter, node: t.AssignmentExpression): string {
  const { left, right } = node;
  const target = reference(out, left);
  const operator = node.operator.slice(0, -1);
  const result = out.temporary();
  const store = target.plain ? `${target.plain}=${result}` : undefined;
  if (["&&", "||", "??"].includes(operator)) {
    const old = target.read();
    const value = `${result}=${out.emit(right, nameOf(left))}`;
    return `(${target.setUp}${old}${operator}(${value},${store ?? target.write(result)}))`;
  }
  const old = loaded(out, target);
  const check = `typeof ${old.value}==="object"&&$modified(${old.value},${out.site(node)}),`;
  const value = calculate(out, node, { operator, left, right }, { ...old, setUp: "" });
  return `(${old.setUp}${check}${result}=${value},${store ?? target.write(result)})`;
}

/** `++` and `--`. */
export function update(out: Emitter, node: t.UpdateExpression): string {
  const target = reference(out, node.argument);
  const { setUp, value: old } = loaded(out, target);
  const next = out.temporary();
  const site = out.site(node);
  const by = node.operator === "++" ? "+1" : "-1";
  // A test of the range would slow every loop's counter.
  const range = target.plain ? "" : `&&${old}<${SAFE}&&${old}>-${SAFE}`;
  const fits = `typeof ${old}==="number"${range}`;
  const value = `${fits}?${old}${by}:$step(${old}=$beforeStep(${old},${site}),${by},${site})`;
  const store = target.plain ? `${target.plain}=${next}` : target.write(next);
  return `(${setUp}${next}=${value},${store},${node.prefix ? next : old})`;
}
