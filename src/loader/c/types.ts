// C's types, with the sizes and alignments of x86-64.
import type { Token } from "./token.ts";

interface Qualified {
  readonly const?: boolean;
  readonly volatile?: boolean;
  /** The typedef that it was written as. */
  readonly alias?: string;
  /** From an `aligned` attribute on a typedef. */
  readonly alignment?: number;
}

export interface VoidType extends Qualified {
  readonly kind: "void";
}

/** Also `_Bool`, and an enum with the size and sign that gcc gives it. */
export interface IntegerType extends Qualified {
  readonly kind: "integer";
  /** As gcc prints it: "_Bool", "char", "long unsigned int", "enum state". */
  readonly name: string;
  readonly size: 1 | 2 | 4 | 8;
  readonly signed: boolean;
  /** Tells one enum from another. */
  readonly enumeration?: object;
}

export interface PointerType extends Qualified {
  readonly kind: "pointer";
  readonly target: Type;
}

export interface ArrayType extends Qualified {
  readonly kind: "array";
  readonly element: Type;
  /** Unknown for `[]`. */
  readonly length: number | undefined;
}

export interface FunctionType extends Qualified {
  readonly kind: "function";
  readonly result: Type;
  /** Arrays and functions among them have become pointers. */
  readonly parameters: readonly Type[];
  readonly variadic: boolean;
  /** False for `f()`. */
  readonly prototyped: boolean;
}

export interface RecordType extends Qualified {
  readonly kind: "record";
  readonly record: RecordDefinition;
}

export type Type = VoidType | IntegerType | PointerType | ArrayType | FunctionType | RecordType;

/** A struct or a union. Every type that names it shares this, which is filled in at its `}`. */
export interface RecordDefinition {
  readonly keyword: "struct" | "union";
  /** "struct file". One with no tag is named after its first typedef: "atomic_t". */
  name: string | undefined;
  /** Whether kmod's headers define it. */
  library: boolean;
  /** Unset while it is incomplete. */
  members: readonly Member[] | undefined;
  size: number;
  align: number;
}

export interface Member {
  /** Unset for an anonymous struct or union. */
  readonly name: string | undefined;
  readonly type: Type;
  /** In bytes. For a bit-field, of the byte that has its first bit. */
  readonly offset: number;
  readonly bits?: BitField;
  readonly token: Token;
}

export interface BitField {
  /** From 0 to 7. */
  readonly shift: number;
  readonly width: number;
}

/** As gcc has it: 1 for `void` and for a function, and 0 for `[]`. */
export function sizeOf(type: Type): number {
  switch (type.kind) {
    case "integer":
      return type.size;
    case "pointer":
      return 8;
    case "array":
      return sizeOf(type.element) * (type.length ?? 0);
    case "record":
      return type.record.size;
    default:
      return 1;
  }
}

export function alignOf(type: Type): number {
  if (type.alignment) return type.alignment;
  if (type.kind === "array") return alignOf(type.element);
  return type.kind === "record" ? type.record.align : sizeOf(type);
}

export function isBool(type: Type): boolean {
  return type.kind === "integer" && type.name === "_Bool";
}
