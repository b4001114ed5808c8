// What may initialise a variable with static storage.
import type { Expression } from "../tree.ts";
import { sizeOf } from "../types.ts";
import { constantAddress } from "./fold.ts";
import { isFloating, qualifiersOf } from "./type-rules.ts";

/** What Linux's macros give as a constant, kmod's may ask of the kernel as the module loads. */
function asksKernel(expression: Expression): boolean {
  if (expression.kind === "convert") return asksKernel(expression.operand);
  return expression.kind === "builtin" && expression.name.startsWith("__kmod_");
}

function isStaticPlace(place: Expression): boolean {
  if (place.kind === "member") return isStaticPlace(place.record);
  if (place.kind === "dereference") return isStaticValue(place.pointer);
  if (place.kind === "variable" || place.kind === "compound") {
    return place.variable.storage === "static";
  }
  return place.kind === "string" || place.kind === "function";
}

/** gcc also reads a `const` object that has been initialised, and a string's characters. */
function isConstantObject(place: Expression): boolean {
  if (place.kind === "member") return isConstantObject(place.record);
  if (place.kind === "compound" || place.kind === "string") return true;
  if (place.kind === "dereference") {
    const base = constantAddress(place.pointer)?.base;
    return base !== undefined && "bytes" in base;
  }
  if (place.kind !== "variable" || place.variable.storage !== "static") return false;
  return !!qualifiersOf(place.type).const && place.variable.initializer !== undefined;
}

export function isStaticValue(value: Expression): boolean {
  switch (value.kind) {
    case "constant":
    case "previous":
      return true;
    case "builtin":
      return asksKernel(value) || isFloating(value.type);
    case "address":
      return isStaticPlace(value.operand);
    case "convert": {
      const cutsAddress = value.operand.type.kind === "pointer" && sizeOf(value.type) < 8;
      return asksKernel(value) || (!cutsAddress && isStaticValue(value.operand));
    }
    case "unary":
      return isStaticValue(value.operand);
    case "conditional":
      return [value.test, value.whenTrue, value.whenFalse].every(isStaticValue);
    case "arithmetic":
    case "compare":
    case "logical":
    case "offset": {
      const { left, right, operator } = value;
      const dividesByZero = "/%".includes(operator) && right.kind === "constant" && !right.value;
      return !dividesByZero && isStaticValue(left) && isStaticValue(right);
    }
    default:
      return isConstantObject(value);
  }
}

/** Whether evaluating it again changes nothing. */
export function isRepeatable(value: Expression): boolean {
  if ("operand" in value) return isRepeatable(value.operand);
  if ("left" in value) return isRepeatable(value.left) && isRepeatable(value.right);
  if (value.kind === "member") return isRepeatable(value.record);
  if (value.kind === "dereference") return isRepeatable(value.pointer);
  if (value.kind === "compound") return value.variable.storage === "static";
  return ["variable", "function"].includes(value.kind) || isStaticValue(value);
}
