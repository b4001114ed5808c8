// One allocation: its bytes, what is known about each of them, and its history.
import { running } from "../core/context.ts";
import type { Module } from "../core/module.ts";
import type { Site } from "../core/site.ts";
import type { Pointer } from "./pointer.ts";
import { NO_STORAGE, type Storage, storageFor } from "./storage.ts";

/** The shadow of a byte says whether it was ever set, and whether it is part of a reference. */
export const UNSET = 0;
export const SET = 1;
const REFERENCE_REST = 2;
const REFERENCE_FIRST = 3;
const REFERENCE_LOW = 0x02020203;
const REFERENCE_HIGH = 0x02020202;

/**
 * Where memory came from. Only the first four can be used directly, and "literal" is all that is
 * read-only. "error" is what ERR_PTR points to, "wild" what a number that is no address does, and
 * "init" is a variable marked `__initdata` once its module has loaded.
 */
export type Region =
  "heap" | "static" | "stack" | "literal" | "user" | "iomem" | "error" | "wild" | "init";

/** Something that needs a block to stay allocated: a registration, a held lock. */
export interface BlockUser {
  memoryFreed(block: Block): void;
}

/** What a heap block was cut from, and goes back to: a slab, a run of pages, a vmalloc area. */
export interface BlockSource {
  readonly allocator: "kmalloc" | "cache" | "pages" | "vmalloc";
  /** The bytes that each of its blocks takes up. */
  readonly footprint: number;
  liveBlocks(): Iterable<Block>;
  /** Ends the block's life, and takes its memory back. */
  release(block: Block): void;
  /** Ends the block's life but keeps its memory, and gives the block for the next use of that. */
  renew?(block: Block): Block;
}

/** What keeps a block in step with the JavaScript object that it stands for: see mirror.ts. */
export interface BlockMirror {
  /** Brings these bytes up to date with the object. */
  refresh(offset: number, length: number): void;
  /** Passes a change of these bytes on to the object. */
  written(offset: number, length: number): void;
  /** The object, or the one nested in it, that a pointer to a struct stands for. Else the pointer. */
  objectAt(pointer: Pointer): unknown;
}

/** Where every allocation of no bytes is. */
export const ZERO_SIZE_ADDRESS = 16;

const formerSizes = new WeakMap<Block, Set<number>>();

export class Block {
  /** Byte `offset` of the block is at `base + offset` in its storage. */
  storage: Storage;
  base: number;
  /** Whether pointers may touch it directly: it is kernel memory, and has not been freed. */
  accessible: boolean;
  freed = false;
  /** The variable that it was declared as. */
  name: string | undefined = undefined;
  allocatedAt: Site | undefined;
  freedAt: Site | undefined = undefined;
  /** The module that has to free it. */
  owner: Module | undefined;
  /** Set while it is a live heap block. */
  source: BlockSource | undefined = undefined;
  /** The provenance of stored pointers, and stored objects, by offset / 8. */
  references: unknown[] | undefined = undefined;
  private users: Set<BlockUser> | undefined = undefined;
  /** The one pointer of each struct that starts it: see `pointerTo`. Most blocks need no list. */
  structPointers: Pointer | Pointer[] | undefined = undefined;
  /** Kept by the race detector. `null` exempts the block: all its accesses count as marked. */
  accessHistory: unknown = undefined;
  /** Set if it stands for an object. It is then not `accessible`, so each access takes the slow path. */
  mirror: BlockMirror | undefined = undefined;

  /**
   * `address` is below 2 ** 48: see addresses.ts. Unless an allocator says where the bytes are,
   * they start as unset zeros. Only `krealloc` changes the size.
   */
  constructor(
    public region: Region,
    readonly address: number,
    public size: number,
    storage = storageFor(size),
    base = storage.take(size),
  ) {
    this.storage = storage;
    this.base = base;
    this.accessible =
      region === "heap" || region === "static" || region === "stack" || region === "literal";
    this.allocatedAt = running.site;
    this.owner = running.task?.module;
  }

  /** For a report: `the 88-byte object`, `the 4-byte variable "count"`. */
  describe(): string {
    if (this.region === "literal" && !this.name) return `a ${this.size}-byte string`;
    if (this.address === ZERO_SIZE_ADDRESS) return "a 0-byte object (ZERO_SIZE_PTR)";
    if (this.mirror || (this.region === "heap" && this.name)) return `a ${this.name}`;
    if (this.region === "heap") return `a ${this.size}-byte object`;
    return `the ${this.size}-byte variable${this.name ? ` "${this.name}"` : ""}`;
  }

  // None of the methods below checks anything: callers go through a pointer's `$check` first.

  /** A live view of some bytes. */
  bytes(offset: number, length: number): Uint8Array {
    return this.storage.bytes.subarray(this.base + offset, this.base + offset + length);
  }

  write(offset: number, data: Uint8Array): void {
    const at = this.base + offset;
    this.storage.bytes.set(data, at);
    fillBytes(this.storage.shadow, at, data.length, SET);
    this.mirror?.written(offset, data.length);
  }

  fill(offset: number, length: number, value: number): void {
    const at = this.base + offset;
    fillBytes(this.storage.bytes, at, length, value);
    fillBytes(this.storage.shadow, at, length, SET);
    this.mirror?.written(offset, length);
  }

  /** The offset of the first byte in the range that was never set, or -1. */
  firstUnset(offset: number, length: number): number {
    const { shadow } = this.storage;
    const at = this.base + offset;
    if (length > 64) {
      const found = Buffer.from(shadow.buffer, at, length).indexOf(UNSET);
      return found < 0 ? -1 : offset + found;
    }
    for (let i = 0; i < length; i++) if (shadow[at + i] === UNSET) return offset + i;
    return -1;
  }

  /** Copies bytes with all that is known of them. The ranges may overlap. */
  copyFrom(offset: number, source: Block, sourceOffset: number, length: number): void {
    const to = this.base + offset;
    const from = source.base + sourceOffset;
    const carried: [number, unknown][] = [];
    for (let i = 0; source.references && i + 8 <= length; i++) {
      if (source.storage.shadow[from + i] !== REFERENCE_FIRST) continue;
      carried.push([offset + i, source.references[(sourceOffset + i) >> 3]]);
    }
    copyBytes(this.storage.bytes, to, source.storage.bytes, from, length);
    copyBytes(this.storage.shadow, to, source.storage.shadow, from, length);
    for (const [at, reference] of carried) this.remember(at, reference);
    this.mirror?.written(offset, length);
  }

  /** What the eight bytes at `offset` refer to, unless anything has overwritten one of them. */
  referenceAt(offset: number): unknown {
    const { shadowView } = this.storage;
    const at = this.base + offset;
    const intact =
      shadowView.getUint32(at, true) === REFERENCE_LOW &&
      shadowView.getUint32(at + 4, true) === REFERENCE_HIGH;
    return intact ? this.references?.[offset >> 3] : undefined;
  }

  /** Stores a kernel or user address, and beside it what it refers to. */
  setReference(offset: number, reference: unknown, address: number): void {
    const { view, shadowView } = this.storage;
    const at = this.base + offset;
    const high = Math.floor(address / 2 ** 32);
    view.setUint32(at, address >>> 0, true);
    view.setUint32(at + 4, high >= 0x8000 ? high | 0xffff0000 : high, true);
    shadowView.setUint32(at, REFERENCE_LOW, true);
    shadowView.setUint32(at + 4, REFERENCE_HIGH, true);
    this.remember(offset, reference);
    this.mirror?.written(offset, 8);
  }

  /** Whether the byte at `offset` belongs to a stored reference. */
  holdsReference(offset: number): boolean {
    return (this.storage.shadow[this.base + offset] as number) >= REFERENCE_REST;
  }

  private remember(offset: number, reference: unknown): void {
    // Left to grow, the list of a small object would take more room than all the rest of it.
    this.references ??= this.size <= 128 ? new Array((this.size + 7) >> 3) : [];
    this.references[offset >> 3] = reference;
  }

  /** Changes the size in place. Pointers to the whole block follow: see `limitOf`. */
  resize(size: number): void {
    formerSizes.set(this, (formerSizes.get(this) ?? new Set<number>()).add(this.size));
    this.size = size;
  }

  hadSize(size: number): boolean {
    return formerSizes.get(this)?.has(size) ?? false;
  }

  addUser(user: BlockUser): void {
    this.users ??= new Set();
    this.users.add(user);
  }

  removeUser(user: BlockUser): void {
    this.users?.delete(user);
  }

  /** Makes it count as freed, but keeps its contents and tells none of its users. */
  suspend(): void {
    this.freedAt = running.site;
    this.freed = true;
    this.accessible = false;
  }

  /** Undoes `suspend` or `free`, for an object that has to keep its block: see constructed-slab.ts. */
  revive(storage = this.storage, references = this.references): void {
    this.storage = storage;
    this.references = references;
    this.allocatedAt = running.site;
    this.freedAt = undefined;
    this.freed = false;
    this.accessible = true;
  }

  /** Ends the block's life. Its pointers keep it, and so can tell this story however late. */
  free(site: Site | undefined = running.site): void {
    this.freedAt = site;
    if (this.users) for (const user of [...this.users]) user.memoryFreed(this);
    this.freed = true;
    this.accessible = false;
    this.storage = NO_STORAGE;
    this.source = undefined;
    this.references = undefined;
    this.accessHistory = undefined;
  }
}

// For a few bytes, a loop is quicker than a call of a typed array's own method.

function fillBytes(to: Uint8Array, at: number, length: number, value: number): void {
  if (length > 32) to.fill(value, at, at + length);
  else for (let i = 0; i < length; i++) to[at + i] = value;
}

function copyBytes(to: Uint8Array, at: number, from: Uint8Array, start: number, length: number) {
  if (to === from) to.copyWithin(at, start, start + length);
  else if (length > 32) to.set(from.subarray(start, start + length), at);
  else for (let i = 0; i < length; i++) to[at + i] = from[start + i] as number;
}
