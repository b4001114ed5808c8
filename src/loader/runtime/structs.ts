// Copying structs with JavaScript's means. A struct is a pointer, so these would copy the pointer.
import type { Block } from "../../kernel/data/block.ts";
import { type CType, isPointer, type Pointer, pointerTo } from "../../kernel/data/pointer.ts";
import { ArrayType, array, initializers, StructType } from "../../kernel/data/struct.ts";
import { staticVariable } from "../../kernel/data/variable.ts";

interface Slot {
  readonly type: CType;
  /** In the block. */
  readonly offset: number;
}

/** Where `holder[key]` is, if it is in kernel memory. */
function slotOf(holder: unknown, key: PropertyKey): Slot | undefined {
  if (!isPointer(holder)) return undefined;
  const { $element: type, $offset: offset } = holder;
  if (typeof key === "number") return { type, offset: offset + key * type.size };
  const member = type instanceof StructType ? type.members.get(key as string) : undefined;
  if (member) return { type: member.type, offset: offset + member.offset };
  return key === "value" ? { type, offset } : undefined;
}

export function memberType(holder: unknown, key: PropertyKey): CType | undefined {
  return slotOf(holder, key)?.type;
}

function isAggregate({ kind }: CType): boolean {
  return kind === "struct" || kind === "array";
}

/** Unset bytes stay unset, as when C assigns a struct. */
function copyOf(source: Pointer, { type, offset }: Slot): Pointer {
  source.$check(offset, type.size, false);
  const { $block: block } = staticVariable(array(type, 1)) as Pointer;
  block.copyFrom(0, source.$block, offset, type.size);
  return pointerTo(type, block) as Pointer;
}

function keysOf({ $type: type }: Pointer): (string | number)[] {
  if (type instanceof ArrayType) return Array.from({ length: type.length }, (_, index) => index);
  if (!(type instanceof StructType)) return ["value"];
  return [...type.members.keys()].filter((key) => !key.startsWith("$"));
}

/** What a pointer leads to, as a plain object. A member that was never set is left out. */
export function membersOf<Value>(value: Value): Value | object {
  if (!isPointer(value)) return value;
  const copy = copyOf(value, { type: value.$type, offset: value.$offset });
  const entries = keysOf(copy).flatMap((key) => {
    const { type, offset } = slotOf(copy, key) as Slot;
    const isSet = isAggregate(type) || copy.$block.firstUnset(offset, type.size) < 0;
    return isSet ? [[key, type.load(copy, offset)]] : [];
  });
  return Object.fromEntries(entries);
}

/** What `for...in` walks over. */
export function enumerable(value: unknown): unknown {
  return isPointer(value) ? Object.fromEntries(keysOf(value).map((key) => [key, true])) : value;
}

function assign(target: object, ...sources: unknown[]): object {
  for (const source of sources) {
    if (isPointer(target) && isPointer(source) && target.$type === source.$type) {
      const setUp = initializers.get(source);
      if (setUp) setUp(target as never);
      else copyBytes(target, source);
    } else {
      Object.assign(target, membersOf(source));
    }
  }
  return target;
}

function copyBytes(target: Pointer, source: Pointer): void {
  const { size } = source.$type;
  source.$check(source.$offset, size, false);
  target.$check(target.$offset, size, true);
  target.$block.copyFrom(target.$offset, source.$block, source.$offset, size);
}

const STRUCT_AWARE = new Map<PropertyKey, unknown>(
  Object.entries({
    assign,
    keys: (value: object) => Object.keys(enumerable(value) as object),
    values: (value: object) => Object.values(membersOf(value)),
    entries: (value: object) => Object.entries(membersOf(value)),
  }),
);

/** `Object`, as a module sees it. Hiding a pointer's own members would slow every pointer down. */
export const moduleObject: ObjectConstructor = new Proxy(Object, {
  get: (target, key) => STRUCT_AWARE.get(key) ?? Reflect.get(target, key),
});

/** `const saved = holder[key]`, where that struct is about to be overwritten. */
export function saved(value: unknown, holder: unknown, key: PropertyKey): unknown {
  const slot = slotOf(holder, key);
  return slot && isAggregate(slot.type) && isPointer(value) ? copyOf(value, slot) : value;
}

/** The structs that one destructuring assignment has overwritten so far, as they were. */
export class Overwritten {
  private readonly structs: { block: Block; offset: number; copy: Pointer }[] = [];

  /** What to store in `holder[key]` for `value`, which may point to a struct that has changed. */
  valueFor(holder: unknown, key: PropertyKey, value: unknown): unknown {
    const slot = slotOf(holder, key);
    if (!slot || !isAggregate(slot.type) || !isPointer(holder)) return value;
    const source = isPointer(value) ? this.asItWas(value) : value;
    this.structs.push({ block: holder.$block, offset: slot.offset, copy: copyOf(holder, slot) });
    return source;
  }

  private asItWas(pointer: Pointer): Pointer {
    for (const { block, offset, copy } of this.structs) {
      const within = pointer.$offset - offset;
      if (block === pointer.$block && within >= 0 && within < copy.$block.size) {
        return pointerTo(pointer.$type, copy.$block, within) as Pointer;
      }
    }
    return pointer;
  }
}
