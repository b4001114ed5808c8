// What an operator makes of an operand that is no number: a variable, a letter or a bigint.
import { running } from "../../kernel/core/context.ts";
import { oops, type Report, report } from "../../kernel/core/report.ts";
import type { Site } from "../../kernel/core/site.ts";
import { MISSING_VALUE } from "../../kernel/data/findings.ts";
import { isPointer, type Pointer } from "../../kernel/data/pointer.ts";
import { loff_t } from "../../kernel/data/scalar.ts";

export type Variable = Pointer & { readonly value: unknown };

/** Whether this points to a variable that holds one value, so that there is nothing to walk over. */
export function isVariable(value: unknown): value is Variable {
  if (!isPointer(value)) return false;
  const { $type: type, $block: block, $offset: offset } = value;
  const isDeclared = block.region === "static" || block.region === "stack";
  const isSingle = type.kind === "scalar" || type.kind === "reference";
  return isDeclared && isSingle && offset === 0 && block.size === type.size;
}

/** Also a `module_param_string`, which is an array that has its text as a `value` of its own. */
export function holdsText(value: unknown): value is Variable {
  return isVariable(value) || (isPointer(value) && Object.hasOwn(value, "value"));
}

function missingValue({ $block: { name }, $type: type }: Pointer, site: Site): Report {
  const subject = name ?? (type === loff_t ? "the position" : "this variable");
  return {
    message: `${subject} is a pointer to ${type.name}, and is used here as if it were the value`,
    sites: [["used here", site]],
    help: name && `Write \`${name}.value\`, which is C's \`*${name}\`.`,
  };
}

/** Names the mistake, and gives the value that was meant. */
export function meant(variable: Variable, site: Site): unknown {
  running.site = site;
  report(MISSING_VALUE, missingValue(variable, site));
  return variable.value;
}

/** An operand where only a value makes sense. */
export function contents(operand: unknown, site: Site): unknown {
  return isVariable(operand) ? meant(operand, site) : operand;
}

/** A function's parameter in a condition, where it is a mistake only if it is the file position. */
export function positionContents(operand: unknown, site: Site): unknown {
  const isPosition = isVariable(operand) && operand.$type === loff_t && !operand.$block.name;
  return isPosition ? meant(operand, site) : operand;
}

/** An operand that is put in a string. */
export function text(operand: unknown, site: Site): unknown {
  return holdsText(operand) ? meant(operand, site) : operand;
}

/** The old value of `x += n` or `x++`. Carrying on would replace the pointer and lose the store. */
export function modified(operand: unknown, site: Site): unknown {
  if (!isVariable(operand)) return operand;
  running.site = site;
  oops(MISSING_VALUE, missingValue(operand, site));
}

export function isLetter(value: unknown): value is string {
  return typeof value === "string" && value.length === 1;
}

export function isNumeric(value: unknown): value is number | bigint {
  return typeof value === "number" || typeof value === "bigint";
}

export function isWhole(value: unknown): value is number | bigint {
  return typeof value === "bigint" || Number.isInteger(value);
}

/** Runs JavaScript's own operator. It has no checkpoint to say where it was, should it throw. */
export function natively<Result>(site: Site, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    running.site = site;
    throw error;
  }
}
