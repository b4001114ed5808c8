// gcc's builtins that are left for run time, and kmod's own, by which its headers reach the kernel
// where a prototype cannot: include/kmod/builtins.h describes those.
import type { Expression } from "../tree.ts";
import { type IntegerType, type PointerType, sizeOf, type Type } from "../types.ts";
import { fromKernel, kernelType, toKernel } from "./boundary.ts";
import { callExport, kernelArgument, kernelArguments, resultOf } from "./calls.ts";
import type { Emitter, NodeOf } from "./emitter.ts";
import { textOf } from "./expressions.ts";
import { quote } from "./output.ts";
import { loading, memoryAt, placeOf, storing, valueOfExport, write } from "./places.ts";

type Builtin = NodeOf<"builtin">;
type Arguments = readonly [Expression, Expression, Expression, ...Expression[]];
type Rule = (out: Emitter, node: Builtin, args: Arguments) => string;

/** The export that a builtin's first argument names. */
export function exportName(out: Emitter, { name, args, token }: Builtin): string {
  const text = args[0] && textOf(args[0]);
  return text ?? out.output.diagnostics.fatal(token, `${name} needs a name in quotes`);
}

/** `__kmod_call`, with its result as the kernel gave it. */
export function rawCall(out: Emitter, node: Builtin, leading: readonly string[] = []): string {
  const name = exportName(out, node);
  const callee = out.linker.exported(name, node.token);
  return callExport(out, callee, name, node.args.slice(1), node.token, leading);
}

/** The size of the outermost struct that `lvalue` is a member of with no subscript between, or 0. */
function enclosingSize(lvalue: Expression): number {
  if (lvalue.kind === "member") return enclosingSize(lvalue.record) || sizeOf(lvalue.record.type);
  if (lvalue.kind !== "dereference" || lvalue.pointer.kind !== "address") return 0;
  const { operand } = lvalue.pointer;
  return operand.type.kind === "array" ? 0 : enclosingSize(operand);
}

/** A `Place`, as kernel/core/macro.ts has it. */
function placeArgument(out: Emitter, lvalue: Expression): string {
  const { output } = out;
  const { type } = lvalue;
  const place = placeOf(out, lvalue);
  if (place.kind === "memory" && !place.bits) {
    const target =
      type.kind === "pointer" && type.target.kind === "record" ? type.target : undefined;
    const slot = target
      ? `$referenceType(${kernelType(output, target)})`
      : kernelType(output, type);
    return `$memoryPlace(${place.pointer},${place.offset},${output.constant(slot)},${enclosingSize(lvalue)})`;
  }
  const get =
    place.kind === "local"
      ? `(${loading(out, place, type)}??${fromKernel(output, type, "0")})`
      : loading(out, place, type);
  const set = storing(out, place, type, fromKernel(output, type, "$value"));
  return `$variablePlace(void 0,()=>${toKernel(output, type, get)},$value=>{${set}})`;
}

function overflow(operator: "+" | "-" | "*"): Rule {
  return (out, { token }, [a, b, result]) => {
    const type = (result.type as PointerType).target as IntegerType;
    const exact = out.keep(`BigInt(${out.value(a)})${operator}BigInt(${out.value(b)})`);
    const cut = out.keep(fromKernel(out.output, type, exact));
    write(out, memoryAt(out.keep(out.value(result))), type, cut, token);
    return `(BigInt(${cut})===${exact}?0:1)`;
  };
}

function statement(code: (out: Emitter, args: Arguments) => string): Rule {
  return (out, node, args) => {
    const text = code(out, args);
    out.checkpoint(node.token);
    out.add(text);
    return "0";
  };
}

const RULES: Record<string, Rule> = {
  __kmod_call: (out, node) => resultOf(out, node.type, rawCall(out, node)),

  __kmod_value(out, node) {
    const code = valueOfExport(out.linker.exported(exportName(out, node), node.token));
    out.checkpoint(node.token);
    return resultOf(out, node.type, code);
  },

  __kmod_next(out, node, [iterator]) {
    const code = out.value(iterator);
    out.checkpoint(node.token);
    return resultOf(out, node.type, `$nextItem(${code})`);
  },

  __kmod_closure(out, _, [body]) {
    const code = out.closure(() => kernelArgument(out, body));
    return `$faceFor(function*(){${code}},"",0)`;
  },

  __kmod_object(out, _, args) {
    const list = kernelArguments(out, args);
    return `{${list.flatMap((key, index) => (index % 2 ? [] : `${key}:${list[index + 1]}`))}}`;
  },

  __kmod_quoted(out, _, [text, value]) {
    return `{text:${quote(textOf(text) ?? "")},value:${kernelArgument(out, value)}}`;
  },

  __kmod_list: (out, _, args) => `[${kernelArguments(out, args)}]`,
  __kmod_place: (out, _, [lvalue]) => placeArgument(out, lvalue),
  __kmod_type: (out, node) => kernelType(out.output, node.typeArgument as Type),
  __kmod_text: (out, _, [text]) => `$textFor(${out.value(text)})`,
  __kmod_address: (out, _, [address]) => `$extendAddress(${out.value(address)})`,
  __kmod_whole: (out, _, [pointer]) => `$widened(${out.value(pointer)})`,
  __kmod_same_sign: () => "0",

  __builtin_add_overflow: overflow("+"),
  __builtin_sub_overflow: overflow("-"),
  __builtin_mul_overflow: overflow("*"),
  __builtin_dynamic_object_size: (out, _, [pointer]) => `$objectSize(${out.value(pointer)})`,
  __builtin_barrier: () => "0",
  __builtin_return_address: () => "$returnAddress()",
  __builtin_trap: statement(() => "$libraries.kmod.BUG()"),
  __builtin_unreachable: statement(() => "$libraries.kmod.BUG()"),
  __builtin_va_start: statement((out, [list]) => `$startArguments(${out.value(list)},$rest)`),
  __builtin_va_end: () => "0",
  __builtin_va_copy: statement(
    (out, [to, from]) => `$startArguments(${out.value(to)},$argumentsIn(${out.value(from)}))`,
  ),

  __builtin_va_arg(out, node, [list]) {
    const code = out.value(list);
    out.checkpoint(node.token);
    return resultOf(out, node.type, `$nextArgument(${code})`);
  },
};

const BIT_BUILTIN = /^__builtin_(clz|ctz|ffs|popcount|parity|bswap)/;

export function builtin(out: Emitter, node: Builtin): string {
  const args = node.args as Arguments;
  const rule = RULES[node.name];
  if (rule) return rule(out, node, args);
  const [, operation] = BIT_BUILTIN.exec(node.name) ?? [];
  if (!operation) out.output.diagnostics.fatal(node.token, `${node.name} cannot be used here`);
  const [operand] = args;
  return `$bitBuiltin("${operation}",${out.value(operand)},${sizeOf(operand.type) * 8})`;
}
