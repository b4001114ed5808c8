// Lvalues: finding where an object is, and reading and writing it there.
import { LiveValue } from "../../../kernel/core/symbol.ts";
import type { Token } from "../token.ts";
import type { Expression, Variable } from "../tree.ts";
import { type BitField, type IntegerType, sizeOf, type Type } from "../types.ts";
import { fromKernel, layoutOf, targetArgument } from "./boundary.ts";
import type { Emitter, NodeOf } from "./emitter.ts";
import type { Meaning } from "./linker.ts";
import { quote } from "./output.ts";

export interface MemoryPlace {
  readonly kind: "memory";
  readonly pointer: string;
  readonly offset: number;
  readonly bits?: BitField;
  /** The size of the array that it is, if that is to be the bounds of a pointer to it. */
  readonly bounds?: number;
}

export type Place =
  | MemoryPlace
  | { readonly kind: "local"; readonly variable: Variable }
  /** A scalar that the kernel exports, such as `jiffies`. */
  | { readonly kind: "kernel"; readonly code: string };

export function memoryAt(pointer: string, offset = 0): MemoryPlace {
  return { kind: "memory", pointer, offset };
}

export function isAggregate(type: Type): boolean {
  return type.kind === "record" || type.kind === "array";
}

export function isInMemory(variable: Variable): boolean {
  return variable.storage === "static" || variable.addressTaken || isAggregate(variable.type);
}

export function variableLayout(out: Emitter, { type, name, token, align }: Variable): string {
  return layoutOf(out.output, type, name, out.site(token), align);
}

/** The code for the present value of an export or an import. */
export function valueOfExport(meaning: Meaning): string {
  const isLive = meaning.kind === "kernel" && meaning.value instanceof LiveValue;
  return isLive ? `${meaning.code}.read()` : meaning.code;
}

export function variablePlace(out: Emitter, variable: Variable, use: Token): Place {
  if (variable.storage === "automatic") {
    if (!isInMemory(variable)) return { kind: "local", variable };
    // A jump can pass a declaration, so the memory is taken at the first use.
    const allocate = out.frameless ? "$temporary" : "$stackVariable";
    out.add(`${out.local(variable)}??=${allocate}(${variableLayout(out, variable)})`);
    return memoryAt(out.local(variable));
  }
  const meaning = out.linker.meaningOf(variable, use);
  if (meaning.kind === "own") return memoryAt(meaning.code);
  const code = valueOfExport(meaning);
  if (meaning.kind === "kernel" && !isAggregate(variable.type)) return { kind: "kernel", code };
  return memoryAt(out.keep(`$pointerFrom(${code}${targetArgument(out.output, variable.type)})`));
}

/** An array that ends its struct with one element or none is an old flexible array. */
function boundsOf({ record, member }: NodeOf<"member">): number | undefined {
  const { type } = member;
  if (type.kind !== "array" || !type.length || record.type.kind !== "record") return undefined;
  const { keyword, members } = record.type.record;
  if (keyword === "union" || (type.length === 1 && members?.at(-1) === member)) return undefined;
  return sizeOf(type);
}

/** Where an lvalue is. A struct that is only a value is somewhere too. */
export function placeOf(out: Emitter, node: Expression): Place {
  switch (node.kind) {
    case "variable":
      return variablePlace(out, node.variable, node.token);
    case "compound": {
      const { variable, token } = node;
      if (variable.storage === "automatic") {
        out.statement({ kind: "declare", variable, token, end: token });
      }
      return variablePlace(out, variable, token);
    }
    case "dereference":
      return memoryAt(out.keep(out.value(node.pointer)));
    case "member": {
      const { pointer, offset } = placeOf(out, node.record) as MemoryPlace;
      const { member } = node;
      const place = memoryAt(pointer, offset + member.offset);
      return { ...place, bits: member.bits, bounds: boundsOf(node) };
    }
    default:
      return memoryAt(out.atom(out.value(node)));
  }
}

export function addressOf(out: Emitter, place: Place, type: Type): string {
  if (place.kind === "memory") {
    const { pointer, offset, bounds } = place;
    if (bounds !== undefined) return `$narrowed(${pointer},${offset},${bounds})`;
    return offset === 0 ? pointer : `$advance(${pointer},${offset})`;
  }
  // The kernel's own scalars are in no memory, so this points to a copy.
  const copy = memoryAt(out.keep(`$temporary(${layoutOf(out.output, type)})`));
  out.add(storing(out, copy, type, loading(out, place, type)));
  return copy.pointer;
}

/** The code that reads a scalar, with no checkpoint. */
export function loading(out: Emitter, place: Place, type: Type): string {
  if (place.kind === "local") return out.local(place.variable);
  if (place.kind === "kernel") return fromKernel(out.output, type, place.code);
  const at = `${place.pointer},${place.offset}`;
  if (type.kind !== "integer") return `$loadPointer(${at}${targetArgument(out.output, type)})`;
  if (place.bits) return `$loadBits(${at},${place.bits.shift},${place.bits.width},${type.signed})`;
  return `$load${type.signed ? "S" : "U"}${type.size * 8}(${at})`;
}

/** The code that writes a value, with no checkpoint. */
export function storing(out: Emitter, place: Place, type: Type, value: string): string {
  if (place.kind === "local") return `${out.local(place.variable)}=${value}`;
  if (place.kind === "kernel") return "$readOnlyVariable()";
  const at = `${place.pointer},${place.offset}`;
  if (isAggregate(type)) return `$copy(${at},${value},${sizeOf(type)})`;
  if (type.kind === "pointer")
    return `$storePointer(${at},${value}${targetArgument(out.output, type)})`;
  if (place.bits) return `$storeBits(${at},${place.bits.shift},${place.bits.width},${value})`;
  return `$store${(type as IntegerType).size * 8}(${at},${value})`;
}

export function read(out: Emitter, place: Place, type: Type, token: Token): string {
  if (isAggregate(type) || type.kind === "function") return addressOf(out, place, type);
  if (type.kind === "void") return "0";
  if (place.kind !== "local") {
    out.checkpoint(token);
    return out.keep(loading(out, place, type));
  }
  const { variable } = place;
  const name = out.local(variable);
  const report = `$unsetLocal(${quote(variable.name)},${out.site(variable.token)})`;
  const zero = type.kind === "pointer" ? "null" : "0";
  out.add(`if(${name}===void 0)$running.site=${out.site(token)},${report},${name}=${zero}`);
  return name;
}

export function write(out: Emitter, place: Place, type: Type, value: string, token: Token): void {
  if (place.kind !== "local") out.checkpoint(token);
  out.add(storing(out, place, type, value));
}
