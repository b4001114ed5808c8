// Loads and stores. Each takes a pointer and an offset in bytes, and goes through the same check
// as a TypeScript module's.

import { running } from "../../../kernel/core/context.ts";
import type { Severity } from "../../../kernel/core/finding.ts";
import { usedUninitialized } from "../../../kernel/data/bad-access.ts";
import { type Block, SET } from "../../../kernel/data/block.ts";
import type { Integer } from "../../../kernel/data/integer.ts";
import { type CType, checkAccess, isPointer, type Pointer } from "../../../kernel/data/pointer.ts";
import { testOfTask } from "../../../kernel/kunit/test.ts";
import { pointerFrom, retyped } from "./boundary.ts";
import { functionPointerAt } from "./handles.ts";
import { signed64, unsigned64 } from "./integers.ts";
import {
  type CPointer,
  isUncanonical,
  pointerFromInteger,
  pointerToInteger,
  present,
} from "./pointers.ts";

/** Where the latest `reach` led, in its block's storage. It saves each access an object. */
let at = 0;

function reach(given: CPointer, bytes: number, size: number, write: boolean): Block {
  const pointer = present(given);
  const offset = pointer.$offset + bytes;
  const block = checkAccess(pointer, offset, size, write);
  at = block.base + offset;
  return block;
}

/**
 * Debian's kernel zeroes the stack, and Linux's own tests lean on that. A KUnit case that reads its
 * own variable so is warned, and keeps the verdict that it has on Linux.
 */
function severityOfUnset({ region, allocatedAt }: Block): Severity {
  const name = testOfTask(running.task).test?.name;
  const isOwn = name && allocatedAt?.function === name && running.site?.function === name;
  return isOwn && region === "stack" ? "warning" : "error";
}

function reading(pointer: CPointer, bytes: number, size: number): DataView {
  const block = reach(pointer, bytes, size, false);
  const offset = at - block.base;
  if (block.firstUnset(offset, size) >= 0) {
    usedUninitialized(block, offset, size, severityOfUnset(block));
  }
  return block.storage.view;
}

export function loadU8(pointer: CPointer, bytes: number): number {
  return reading(pointer, bytes, 1).getUint8(at);
}

export function loadS8(pointer: CPointer, bytes: number): number {
  return reading(pointer, bytes, 1).getInt8(at);
}

export function loadU16(pointer: CPointer, bytes: number): number {
  return reading(pointer, bytes, 2).getUint16(at, true);
}

export function loadS16(pointer: CPointer, bytes: number): number {
  return reading(pointer, bytes, 2).getInt16(at, true);
}

export function loadU32(pointer: CPointer, bytes: number): number {
  return reading(pointer, bytes, 4).getUint32(at, true);
}

export function loadS32(pointer: CPointer, bytes: number): number {
  return reading(pointer, bytes, 4).getInt32(at, true);
}

export function loadU64(pointer: CPointer, bytes: number): Integer {
  const view = reading(pointer, bytes, 8);
  const start = at;
  const { $block: block } = pointer as Pointer;
  // A pointer that is read as a number may come back as a pointer.
  const held = block.references && block.referenceAt(start - block.base);
  // The kernel may keep a number where it could keep a pointer, as in a tasklet's `data`.
  if (typeof held === "number" || typeof held === "bigint") return unsigned64.from(held);
  if (held) return pointerToInteger(pointerFrom(held));
  const high = view.getUint32(start + 4, true);
  if (high < 2 ** 21) return high * 2 ** 32 + view.getUint32(start, true);
  return view.getBigUint64(start, true);
}

export function loadS64(pointer: CPointer, bytes: number): Integer {
  return signed64.from(loadU64(pointer, bytes));
}

/** `target` is the kernel's struct that it points to, if it is one. */
export function loadPointer(pointer: CPointer, bytes: number, target?: CType): CPointer {
  const block = reach(pointer, bytes, 8, false);
  const held = block.referenceAt(at - block.base);
  return held === undefined
    ? pointerFromInteger(loadU64(pointer, bytes))
    : pointerFrom(held, target);
}

function stored(block: Block, size: number): void {
  const { shadow } = block.storage;
  for (let i = 0; i < size; i++) shadow[at + i] = SET;
  block.mirror?.written(at - block.base, size);
}

export function store8(pointer: CPointer, bytes: number, value: number): void {
  const block = reach(pointer, bytes, 1, true);
  block.storage.view.setUint8(at, value);
  stored(block, 1);
}

export function store16(pointer: CPointer, bytes: number, value: number): void {
  const block = reach(pointer, bytes, 2, true);
  block.storage.view.setUint16(at, value, true);
  stored(block, 2);
}

export function store32(pointer: CPointer, bytes: number, value: number): void {
  const block = reach(pointer, bytes, 4, true);
  block.storage.view.setUint32(at, value, true);
  stored(block, 4);
}

export function store64(pointer: CPointer, bytes: number, value: Integer): void {
  // The kernel may call what is stored, as it does an entry of sys_call_table.
  const code = functionPointerAt(value);
  if (code) {
    storePointer(pointer, bytes, code);
    return;
  }
  const block = reach(pointer, bytes, 8, true);
  const { view } = block.storage;
  if (typeof value === "bigint") {
    view.setBigUint64(at, value, true);
  } else {
    view.setUint32(at, value, true);
    view.setUint32(at + 4, Math.floor(value / 2 ** 32), true);
  }
  stored(block, 8);
}

/** With a `target`, what is stored has that type, since the kernel may read it and not cast. */
export function storePointer(to: CPointer, bytes: number, value: CPointer, target?: CType): void {
  if (isUncanonical(value)) {
    store64(to, bytes, pointerToInteger(value));
    return;
  }
  const held = target ? retyped(value, target) : value;
  const block = reach(to, bytes, 8, true);
  block.setReference(
    at - block.base,
    held,
    isPointer(held) ? held.$block.address + held.$offset : 0,
  );
}

/** The bytes that hold a bit-field, as one number. */
function unitAt(block: Block, size: number): bigint {
  let unit = 0n;
  for (let i = size - 1; i >= 0; i--)
    unit = (unit << 8n) | BigInt(block.storage.bytes[at + i] ?? 0);
  return unit;
}

export function loadBits(
  pointer: CPointer,
  bytes: number,
  shift: number,
  width: number,
  signed: boolean,
): Integer {
  const size = (shift + width + 7) >> 3;
  reading(pointer, bytes, size);
  const bits = unitAt((pointer as Pointer).$block, size) >> BigInt(shift);
  return signed
    ? signed64.from(BigInt.asIntN(width, bits))
    : unsigned64.from(BigInt.asUintN(width, bits));
}

/** Whether a byte was set is all that is kept, so the other bits of these bytes count as set too. */
export function storeBits(
  pointer: CPointer,
  bytes: number,
  shift: number,
  width: number,
  value: Integer,
): void {
  const size = (shift + width + 7) >> 3;
  const block = reach(pointer, bytes, size, true);
  const mask = ((1n << BigInt(width)) - 1n) << BigInt(shift);
  let unit = (unitAt(block, size) & ~mask) | ((BigInt(value) << BigInt(shift)) & mask);
  for (let i = 0; i < size; i++, unit >>= 8n) block.storage.bytes[at + i] = Number(unit & 0xffn);
  stored(block, size);
}

/** Assigns a struct. Bytes that were never set stay so in the copy. */
export function copy(to: CPointer, bytes: number, from: CPointer, size: number): void {
  if (size === 0) return;
  const source = reach(from, 0, size, false);
  const sourceOffset = at - source.base;
  const block = reach(to, bytes, size, true);
  block.copyFrom(at - block.base, source, sourceOffset, size);
}

export function zero(pointer: CPointer, bytes: number, size: number): void {
  const block = reach(pointer, bytes, size, true);
  block.fill(at - block.base, size, 0);
}

export function storeBytes(pointer: CPointer, bytes: number, data: Uint8Array): void {
  const block = reach(pointer, bytes, data.length, true);
  block.write(at - block.base, data);
}
