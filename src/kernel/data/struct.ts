// Structs, unions and arrays, laid out as on x86-64.
import { badArgument } from "../core/exceptions.ts";
import {
  type CType,
  type InitializerOf,
  isPointer,
  type Pointer,
  type PointerClass,
  pointerClass,
  pointerTo,
  requireType,
  type ValueOf,
} from "./pointer.ts";
import { ptr, SelfReference } from "./reference.ts";
import { VALUE_MEMBER } from "./scalar.ts";

export type Fields = Record<string, CType>;

/** What a field reads as. Only its struct knows what `ptr("self")` points to. */
type FieldValue<Type extends CType, F extends Fields> = Type extends SelfReference
  ? StructPointer<F> | null
  : Type extends { element: SelfReference }
    ? ArrayPointer<StructPointer<F> | null>
    : ValueOf<Type>;

/** A pointer to a struct: its fields are its members. */
export type StructPointer<F extends Fields> = {
  -readonly [K in keyof F]: FieldValue<F[K], F>;
} & Pointer &
  Elements<F>;
/** C's `p[i]`. It has a name because a declaration file cannot spell out a recursive type. */
export interface Elements<F extends Fields> {
  readonly [index: number]: StructPointer<F>;
}
/** C's `{ .field = value }`, which zeroes the rest, or a struct to copy. */
export type StructInitializer<F extends Fields> =
  { [K in keyof F]?: InitializerOf<F[K]> } | StructPointer<F>;

export interface Member {
  readonly type: CType;
  readonly offset: number;
}

export interface StructLayout {
  /** No padding, and an alignment of 1: C's `__packed`. */
  packed?: boolean;
  /** C's `__aligned(n)`. */
  aligned?: number;
}

function roundUp(value: number, step: number): number {
  return Math.ceil(value / step) * step;
}

/** Assigns a whole struct or array. Copying unset bytes is legal: they stay unset. */
function copyWhole(to: Pointer, offset: number, from: Pointer, size: number): void {
  from.$check(from.$offset, size, false);
  to.$check(offset, size, true);
  to.$block.copyFrom(offset, from.$block, from.$offset, size);
}

function zero(to: Pointer, offset: number, size: number): void {
  to.$check(offset, size, true);
  to.$block.fill(offset, size, 0);
}

/** What DECLARE_BITMAP and its kind give. As in C, each serves as a variable or as a field. */
export const declarations = new WeakSet<Pointer>();

/** What LIST_HEAD_INIT and its kind give. Storing one sets its target up, where a copy would not do. */
export const initializers = new WeakMap<Pointer, (target: never) => void>();

export class StructType<F extends Fields = Fields>
  implements CType<StructPointer<F>, StructPointer<F>, StructInitializer<F>>
{
  readonly kind = "struct";
  readonly size: number;
  readonly align: number;
  readonly members = new Map<string, Member>();
  private pointers: PointerClass | undefined;
  declare readonly target?: StructPointer<F>;

  /** A module's own struct is named after the constant that it is assigned to. */
  constructor(
    public name: string,
    fields: F,
    layout: StructLayout & { union?: boolean; size?: number } = {},
  ) {
    let end = 0;
    let align = layout.aligned ?? 1;
    if (!Number.isInteger(Math.log2(align)) || align < 1) {
      badArgument(`an alignment must be a power of two, but got ${align}`);
    }
    for (const [key, given] of Object.entries(fields)) {
      const declared = isPointer(given) && declarations.has(given) ? given.$type : given;
      requireType(declared, `field "${key}"`);
      const type = bindSelf(declared, this);
      const offset = layout.union ? 0 : roundUp(end, layout.packed ? 1 : type.align);
      this.members.set(key, { type, offset });
      end = Math.max(end, offset + type.size);
      if (!layout.packed) align = Math.max(align, type.align);
    }
    this.align = align;
    this.size = roundUp(Math.max(end, layout.size ?? 0), align);
  }

  /** Made on demand: a module uses few of the kernel's structs. */
  get Pointer(): PointerClass {
    this.pointers ??= pointerClass(this, memberAccessors(this));
    return this.pointers;
  }

  member(name: string): Member {
    return this.members.get(name) ?? badArgument(`${this.name} has no member "${name}"`);
  }

  load(through: Pointer, offset: number): StructPointer<F> {
    return pointerTo(this, through.$block, offset, through.$start, through.$end) as never;
  }

  store(through: Pointer, offset: number, value: StructInitializer<F>): void {
    if (isPointer(value)) {
      const setUp = initializers.get(value);
      if (setUp) setUp(this.load(through, offset) as never);
      else copyWhole(through, offset, value, this.size);
      return;
    }
    if (typeof value !== "object" || value === null) {
      badArgument(`${this.name} is set from { field: value } or another one, not from ${value}`);
    }
    zero(through, offset, this.size);
    for (const [key, given] of Object.entries(value)) {
      const member = this.member(key);
      if (given !== undefined) member.type.store(through, offset + member.offset, given);
    }
  }
}

function bindSelf(type: CType, self: CType): CType {
  if (type instanceof SelfReference) return ptr(() => self);
  if (!(type instanceof ArrayType && type.element instanceof SelfReference)) return type;
  return array(bindSelf(type.element, self), type.length);
}

function memberAccessors({ members }: Pick<StructType, "members">): PropertyDescriptorMap {
  const accessors: PropertyDescriptorMap = {};
  for (const [key, { type, offset }] of members) accessors[key] = memberAccessor(type, offset);
  return accessors;
}

function memberAccessor(type: CType, offset: number): PropertyDescriptor {
  return {
    get(this: Pointer): unknown {
      return type.load(this, this.$offset + offset);
    },
    set(this: Pointer, value: unknown): void {
      type.store(this, this.$offset + offset, value);
    },
  };
}

/** An array in place. It serves as a pointer to its first element, and keeps its own bounds. */
export interface ArrayPointer<Value> extends Pointer, Iterable<Value> {
  value: Value;
  [index: number]: Value;
  readonly length: number;
}

type ArrayTarget<Element extends CType> = ArrayPointer<ValueOf<Element>> &
  (Element extends { kind: "struct" } ? ValueOf<Element> : unknown);
type ArrayInitializer<Element extends CType> = readonly InitializerOf<Element>[] | string | Pointer;

export class ArrayType<Element extends CType = CType>
  implements CType<ArrayTarget<Element>, ArrayTarget<Element>, ArrayInitializer<Element>>
{
  readonly kind = "array";
  readonly size: number;
  readonly align: number;
  readonly Pointer: PointerClass;
  declare readonly target?: ArrayTarget<Element>;

  constructor(
    readonly element: Element,
    readonly length: number,
  ) {
    this.size = element.size * length;
    this.align = element.align;
    const accessors = element instanceof StructType ? memberAccessors(element) : {};
    this.Pointer = pointerClass(this, {
      ...accessors,
      ...VALUE_MEMBER,
      $element: { value: element },
      length: { value: length },
      [Symbol.iterator]: {
        *value(this: Pointer) {
          for (let i = 0; i < length; i++) yield this.$get(i);
        },
      },
    });
  }

  get name(): string {
    return `${this.element.name}[${this.length}]`;
  }

  load(through: Pointer, offset: number): ArrayTarget<Element> {
    const end = this.length === 0 ? through.$end : Math.min(offset + this.size, through.$end);
    return new this.Pointer(through.$block, offset, Math.max(offset, through.$start), end) as never;
  }

  store(through: Pointer, offset: number, value: ArrayInitializer<Element>): void {
    if (isPointer(value)) {
      copyWhole(through, offset, value, this.size);
      return;
    }
    const items = typeof value === "string" ? Buffer.from(value) : value;
    if (typeof items?.length !== "number")
      badArgument(`${this.name} is set from a list or a string`);
    if (items.length > this.length)
      badArgument(`${items.length} values do not fit in ${this.name}`);
    zero(through, offset, this.size);
    for (let i = 0; i < items.length; i++) {
      this.element.store(through, offset + i * this.element.size, items[i]);
    }
  }
}

/**
 * Declares a struct type, with C's layout and padding: `struct({ id: u16, text: array(u8, 8) })`.
 * Kernel objects such as `mutex` and `list_head` embed as fields.
 */
export function struct<F extends Fields>(fields: F, layout?: StructLayout): StructType<F> {
  return new StructType("struct", fields, layout);
}

/** Declares a union type: all its fields start at offset 0. */
export function union<F extends Fields>(fields: F, layout?: StructLayout): StructType<F> {
  return new StructType("union", fields, { ...layout, union: true });
}

/** Making a type makes a class, so each `variable(array(u8, 24))` must not make another. */
const arrayTypes = new WeakMap<CType, Map<number, ArrayType>>();
const MAX_KEPT_LENGTHS = 4096;

/**
 * Declares an array type. With no length, or 0, it is a flexible array: a struct's last field,
 * which reaches to the end of the allocation.
 */
export function array<Element extends CType>(element: Element, length = 0): ArrayType<Element> {
  requireType(element, "an array's element");
  if (!Number.isSafeInteger(length) || length < 0) badArgument(`${length} is no array length`);
  const known = arrayTypes.get(element) ?? new Map<number, ArrayType>();
  const type = known.get(length) ?? new ArrayType(element, length);
  if (known.size < MAX_KEPT_LENGTHS) arrayTypes.set(element, known.set(length, type));
  return type as ArrayType<Element>;
}
