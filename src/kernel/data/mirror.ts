// An address for a struct that is a JavaScript object. Its mirror is a block of the struct's size:
// a member's bytes are filled in from the object before each access, and go back after each store.
import { perKernel } from "../core/context.ts";
import { badArgument } from "../core/exceptions.ts";
import { unobserved } from "./accesses.ts";
import { variableAddress } from "./addresses.ts";
import { Block, type BlockMirror } from "./block.ts";
import { type CString, stringBytes, stringOf } from "./cstring.ts";
import type { AnyStruct } from "./kernel-struct.ts";
import { type CType, isPointer, type Pointer, pointerTo, samePointer } from "./pointer.ts";
import { char, u8 } from "./scalar.ts";
import { ArrayType, StructType } from "./struct.ts";

type Path = readonly (string | number)[];

/** A member at any depth, and the properties that lead to it. */
interface Part {
  readonly type: CType;
  readonly offset: number;
  readonly path: Path;
}

/** An array of `char` is one string in JavaScript. */
function isText(type: CType): boolean {
  return type instanceof ArrayType && type.element === char;
}

function* partsOf(type: CType, offset: number, path: Path): Iterable<Part> {
  yield { type, offset, path };
  if (type instanceof StructType) {
    for (const [name, member] of type.members) {
      yield* partsOf(member.type, offset + member.offset, [...path, name]);
    }
  } else if (type instanceof ArrayType && !isText(type)) {
    for (let i = 0; i < type.length; i++) {
      yield* partsOf(type.element, offset + i * type.element.size, [...path, i]);
    }
  }
}

interface Layout {
  /** The struct itself, and those nested in it. */
  readonly structs: readonly Part[];
  /** The members that hold one value each. */
  readonly leaves: readonly Part[];
}

const layouts = new WeakMap<CType, Layout>();

function layoutOf(struct: CType): Layout {
  const known = layouts.get(struct);
  if (known) return known;
  const parts = [...partsOf(struct, 0, [])];
  const layout = {
    structs: parts.filter(({ type }) => type.kind === "struct"),
    leaves: parts.filter(({ type }) => isText(type) || !["struct", "array"].includes(type.kind)),
  };
  layouts.set(struct, layout);
  return layout;
}

function follow(object: unknown, path: Path): unknown {
  let value = object;
  for (const key of path) value = (value as Record<PropertyKey, unknown> | undefined)?.[key];
  return value;
}

function overlaps({ type, offset }: Part, start: number, length: number): boolean {
  return offset < start + length && start < offset + type.size;
}

class Mirror implements BlockMirror {
  readonly block: Block;
  private readonly layout: Layout;
  /** The same bytes as ordinary memory, through which it reads and writes them itself. */
  private readonly bytes: Pointer;
  /** The value that each leaf's bytes stand for. They can say more: what follows a string's NUL. */
  private readonly shown = new Map<Part, unknown>();

  constructor(
    private readonly type: CType,
    private readonly object: object,
  ) {
    const plain = new Block("static", variableAddress(type.size), type.size);
    plain.fill(0, type.size, 0);
    plain.references = [];
    this.bytes = pointerTo(u8, plain);
    this.layout = layoutOf(type);
    this.block = new Block("static", plain.address, type.size, plain.storage, plain.base);
    this.block.references = plain.references;
    this.block.name = type.name;
    this.block.owner = undefined;
    this.block.allocatedAt = undefined;
    this.block.accessible = false;
    this.block.mirror = this;
  }

  refresh(offset: number, length: number): void {
    for (const leaf of this.layout.leaves) {
      if (!overlaps(leaf, offset, length)) continue;
      const value = follow(this.object, leaf.path);
      if (this.shown.has(leaf) && this.shown.get(leaf) === value) continue;
      unobserved(() => this.encode(leaf, value));
      this.shown.set(leaf, value);
    }
  }

  written(offset: number, length: number): void {
    for (const leaf of this.layout.leaves) {
      if (!overlaps(leaf, offset, length)) continue;
      const value = unobserved(() => this.decode(leaf));
      const before = this.shown.get(leaf);
      // Zeroing an absent member leaves it absent.
      if (samePointer(value, before) || (!value && !before)) continue;
      this.shown.delete(leaf);
      this.assign(leaf, value);
      this.shown.set(leaf, follow(this.object, leaf.path));
    }
  }

  objectAt(pointer: Pointer): unknown {
    const { $element, $offset } = pointer;
    const part = this.layout.structs.find(
      ({ type, offset }) => type === $element && offset === $offset,
    );
    const found = part && follow(this.object, part.path);
    if (typeof found !== "object" || found === null) return pointer;
    // A nested object keeps its place in this block, so that `container_of` leads back from it.
    if (!isPointer(found) && !mirrorsOf($element).has(found)) {
      mirrorsOf($element).set(found, pointer);
    }
    return found;
  }

  private encode({ type, offset }: Part, value: unknown): void {
    if (isText(type)) {
      const text = stringBytes((value ?? "") as CString, type.size - 1);
      type.store(this.bytes, offset, text);
    } else {
      type.store(this.bytes, offset, value ?? (type.kind === "scalar" ? 0 : null));
    }
  }

  private decode({ type, offset }: Part): unknown {
    const value = type.load(this.bytes, offset);
    return isText(type) ? stringOf(value as Pointer, type.size) : value;
  }

  /** A getter may give a fresh holder each time, so only reading back shows that a store took. */
  private assign({ path }: Part, value: unknown): void {
    const holder = follow(this.object, path.slice(0, -1));
    const stored =
      typeof holder === "object" &&
      holder !== null &&
      Reflect.set(holder, path.at(-1) as PropertyKey, value) &&
      samePointer(holder, follow(this.object, path.slice(0, -1)));
    if (!stored) badArgument(`${path.join(".")} of a ${this.type.name} cannot be changed here`);
  }
}

const mirrors = perKernel(() => new Map<CType, WeakMap<object, Pointer>>());

/** By type, because one object may be two structs: a node is its own dentry. */
function mirrorsOf(type: CType): WeakMap<object, Pointer> {
  const known = mirrors().get(type) ?? new WeakMap<object, Pointer>();
  mirrors().set(type, known);
  return known;
}

/** The address of an object as a struct of this type, the same each time. A pointer is its own. */
export function pointerToObject(type: AnyStruct, object: object): Pointer {
  if (isPointer(object)) return object;
  const known = mirrorsOf(type);
  const pointer = known.get(object) ?? (pointerTo(type, new Mirror(type, object).block) as Pointer);
  known.set(object, pointer);
  return pointer;
}

/**
 * The way back: the object, or the one nested in it, that a pointer to a struct stands for. The
 * pointer's type tells a struct from its first member. Any other pointer is given back as it is.
 */
export function objectAt(pointer: Pointer): unknown {
  return pointer.$block.mirror?.objectAt(pointer) ?? pointer;
}
