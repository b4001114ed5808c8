// The code that converts a value between C and the kernel. The C type alone decides it, so that a
// prototype is all the binding that a kernel function needs. See runtime/boundary.ts.
import { kernelStructs } from "../../../kernel/data/kernel-struct.ts";
import { Scalar } from "../../../kernel/data/scalar.ts";
import { libraries } from "../../kernel-exports.ts";
import {
  alignOf,
  type IntegerType,
  isBool,
  type RecordDefinition,
  sizeOf,
  type Type,
} from "../types.ts";
import { wrapped } from "./integers.ts";
import { type Output, quote } from "./output.ts";

/** The name of the kernel's integer type: the typedef's own if there is one, as for `loff_t`. */
function scalarName(type: IntegerType): string {
  const named = libraries.kmod[type.alias ?? ""];
  if (named instanceof Scalar && named.size === type.size) return type.alias as string;
  if (isBool(type)) return "bool";
  if (type.size < 8 || type.name.includes("long long")) {
    return `${type.signed ? "s" : "u"}${type.size * 8}`;
  }
  return type.signed ? "long" : "ulong";
}

function readsAsBigint(type: IntegerType): boolean {
  return (libraries.kmod[scalarName(type)] as Scalar<unknown>).representation === "bigint";
}

export function isKernelStruct(type: Type): boolean {
  return (
    type.kind === "record" && type.record.library && kernelStructs().has(type.record.name ?? "")
  );
}

const recordTypes = new WeakMap<Output, Map<RecordDefinition, string>>();

function recordType(output: Output, record: RecordDefinition): string {
  const known = recordTypes.get(output) ?? new Map<RecordDefinition, string>();
  recordTypes.set(output, known);
  if (!known.has(record)) {
    const { name = record.keyword, size, align } = record;
    known.set(
      record,
      output.constant(
        `$ownStruct(${quote(name)},${size},${align},[${membersOf(output, record, 0)}])`,
      ),
    );
  }
  return known.get(record) as string;
}

function membersOf(output: Output, record: RecordDefinition, base: number): string[] {
  return (record.members ?? []).flatMap(({ name, type, offset, bits }) => {
    if (bits) return [];
    if (name) return `[${quote(name)},${kernelType(output, type)},${base + offset}]`;
    return type.kind === "record" ? membersOf(output, type.record, base + offset) : [];
  });
}

/** The kernel's `CType` for a C type. */
export function kernelType(output: Output, type: Type): string {
  switch (type.kind) {
    case "integer":
      return output.constant(`$libraries.kmod.${scalarName(type)}`);
    case "pointer":
      return output.constant("$referenceType()");
    case "array":
      return output.constant(`$arrayType(${kernelType(output, type.element)},${type.length ?? 0})`);
    case "record":
      if (isKernelStruct(type)) return output.constant(`$kernelStruct("${type.record.name}")`);
      return recordType(output, type.record);
    default:
      return output.constant("$libraries.kmod.u8");
  }
}

/** For a pointer to a kernel struct, or an array of them, a further argument that names the struct. */
export function targetArgument(output: Output, type: Type): string {
  if (type.kind === "array") return targetArgument(output, type.element);
  const target = type.kind === "pointer" ? type.target : type;
  return isKernelStruct(target) ? `,${kernelType(output, target)}` : "";
}

/** A `Layout`, as runtime/storage.ts has it. */
export function layoutOf(output: Output, type: Type, name = "", site = "", align = 0): string {
  const place = `name:${name ? quote(name) : "void 0"},site:${site.startsWith("$sites") ? site : "void 0"}`;
  const shape = `size:${sizeOf(type)},align:${align || alignOf(type)},type:${kernelType(output, type)}`;
  return output.constant(`{${place},${shape}}`);
}

function isOpaque(type: Type): boolean {
  if (type.kind === "record") return !isKernelStruct(type) && type.record.members === undefined;
  return type.kind === "void" || type.kind === "function";
}

function isArgumentList(type: Type): boolean {
  return type.kind === "record" && type.record.name?.endsWith("__va_list_tag") === true;
}

/** From C's form of a value to the kernel's, which TypeScript modules share. */
export function toKernel(output: Output, type: Type, code: string): string {
  if (type.kind === "integer") {
    if (isBool(type)) return `(${code}!==0)`;
    return readsAsBigint(type) ? `BigInt(${code})` : code;
  }
  if (type.kind === "record") return `$typedFor(${code},${kernelType(output, type)})`;
  if (type.kind !== "pointer") return code;
  const { target } = type;
  if (isOpaque(target)) return `$untypedFor(${code})`;
  if (isArgumentList(target)) return `$argumentsIn(${code})`;
  const isByte =
    target.kind === "integer" && target.size === 1 && !target.signed && !isBool(target);
  return isByte ? code : `$typedFor(${code},${kernelType(output, target)})`;
}

/** From the kernel's form of a value, or C's own, to C's. */
export function fromKernel(output: Output, type: Type, code: string): string {
  if (type.kind === "void") return code;
  if (type.kind !== "integer") return `$pointerFrom(${code}${targetArgument(output, type)})`;
  if (isBool(type)) return `(${code}?1:0)`;
  if (type.size === 8) return `$${type.signed ? "signed" : "unsigned"}From(${code})`;
  return type.size === 4 && type.signed ? `$intFrom(${code})` : wrapped(type, `$intFrom(${code})`);
}
