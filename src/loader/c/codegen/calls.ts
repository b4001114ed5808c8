// Calls. A C function has the same two faces as any other (see kernel/core/symbol.ts) and takes
// its arguments in either form, so only a callee that may not be C needs them converted.
import { macroArguments } from "../../../kernel/core/macro.ts";
import type { Token } from "../token.ts";
import type { Expression } from "../tree.ts";
import type { Type } from "../types.ts";
import { fromKernel, layoutOf, toKernel } from "./boundary.ts";
import type { Emitter, NodeOf } from "./emitter.ts";
import { noteLiteral, textOf } from "./expressions.ts";
import type { Meaning } from "./linker.ts";
import { quote } from "./output.ts";

/** The builtins that make a value for the kernel which C has no type for. */
const KERNEL_VALUES = /^__kmod_(closure|place|type|text|object|list|quoted)$/;

/** Whether a function gives its result in the kernel's form, for a caller that may not be C. */
export function convertsResult(type: Type): boolean {
  if (type.kind === "integer") return type.size === 8 || type.name === "_Bool";
  return type.kind === "pointer" || type.kind === "record";
}

/** gcc evaluates them from the last to the first. */
function evaluate(args: readonly Expression[], write: (arg: Expression) => string): string[] {
  return args.toReversed().map(write).reverse();
}

/** A struct is copied now, as the next argument or the callee may change it. */
function argument(out: Emitter, arg: Expression): string {
  const value = out.value(arg);
  if (arg.type.kind !== "record") return value;
  out.checkpoint(arg.token);
  return out.keep(`$duplicate(${value},${layoutOf(out.output, arg.type)})`);
}

/** An expression in the kernel's form. A literal goes as text, which is quicker to read. */
export function kernelArgument(out: Emitter, arg: Expression): string {
  if (arg.kind === "builtin" && KERNEL_VALUES.test(arg.name)) return out.value(arg);
  const { type } = arg;
  const text = type.kind === "pointer" && type.target.kind === "integer" ? textOf(arg) : undefined;
  // Only a `const char *` promises that the callee will not write there.
  if (
    text === undefined ||
    (arg.kind === "convert" && !(type.kind === "pointer" && type.target.const))
  ) {
    return toKernel(out.output, type, argument(out, arg));
  }
  noteLiteral(out, arg);
  return quote(text);
}

export function kernelArguments(out: Emitter, args: readonly Expression[]): string[] {
  return evaluate(args, (arg) => kernelArgument(out, arg));
}

/** Calls one of the kernel's exports, and gives the name of its result as it came. */
export function callExport(
  out: Emitter,
  callee: Meaning,
  name: string,
  args: readonly Expression[],
  token: Token,
  leading: readonly string[] = [],
): string {
  if (callee.kind !== "kernel") return "null";
  const passing = macroArguments(callee.value) ?? [];
  const list = kernelArguments(out, args).map((code, index) => {
    const arg = args[index] as Expression;
    const wantsPlace = /^(place|variable)$/.test(passing[index + leading.length] ?? "");
    const isPlace = arg.kind === "builtin" && arg.name === "__kmod_place";
    return wantsPlace && !isPlace ? `$valuePlace(${code})` : code;
  });
  out.checkpoint(token, name);
  const sleeps = typeof callee.value === "function" && "$body" in callee.value;
  return out.keep(
    `${sleeps ? `yield*${callee.code}.$body` : callee.code}(${[...leading, ...list]})`,
  );
}

export function resultOf(out: Emitter, type: Type, result: string): string {
  return type.kind === "void" ? "0" : out.keep(fromKernel(out.output, type, result));
}

/** Calls a function that may be the kernel's, a TypeScript module's or C. */
function callUnknown(out: Emitter, node: NodeOf<"call">, find: string, name?: string): string {
  const list = kernelArguments(out, node.args);
  out.checkpoint(node.token, name);
  const callee = out.keep(find);
  const args = out.keep(`[${list}]`);
  const result = out.keep(
    `${callee}.$body?yield*${callee}.$body(...${args}):${callee}(...${args})`,
  );
  return resultOf(out, node.type, result);
}

function nameOf(callee: Expression): string | undefined {
  if (callee.kind === "variable") return callee.variable.name;
  if (callee.kind === "member") return callee.member.name;
  if (callee.kind === "dereference") return nameOf(callee.pointer);
  return callee.kind === "address" || callee.kind === "convert"
    ? nameOf(callee.operand)
    : undefined;
}

export function call(out: Emitter, node: NodeOf<"call">): string {
  const { callee, args, token, type } = node;
  if (callee.kind !== "function") {
    return callUnknown(out, node, `$functionAt(${out.keep(out.value(callee))})`, nameOf(callee));
  }
  const { name } = callee.function;
  const meaning = out.linker.meaningOf(callee.function, token);
  if (meaning.kind === "kernel") {
    return resultOf(out, type, callExport(out, meaning, name, args, token));
  }
  if (meaning.kind !== "own") {
    return callUnknown(out, node, `$functionAt($pointerFrom(${meaning.code}))`, name);
  }
  const list = evaluate(args, (arg) => argument(out, arg));
  out.checkpoint(token, name);
  const result = out.keep(`yield*${meaning.code}.$body(${list})`);
  return convertsResult(type) ? resultOf(out, type, result) : result;
}
