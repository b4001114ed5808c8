// Pointers to what has an address in C and no bytes here: a function, or an opaque object.
import { perKernel } from "../../../kernel/core/context.ts";
import { longAddress, variableAddress } from "../../../kernel/data/addresses.ts";
import { Block, type BlockMirror } from "../../../kernel/data/block.ts";
import type { Integer } from "../../../kernel/data/integer.ts";
import { type Pointer, pointerTo } from "../../../kernel/data/pointer.ts";
import { u8 } from "../../../kernel/data/scalar.ts";
import { FUNCTION_SIZE, TEXT_START } from "../../../kernel/probes/entry.ts";
import { function_at, symbolAt } from "../../../kernel/probes/kallsyms.ts";

export class Handle implements BlockMirror {
  constructor(readonly value: object) {}

  refresh(): void {}

  written(): void {}

  objectAt(): object {
    return this.value;
  }
}

const handles = perKernel(() => new WeakMap<object, Pointer>());

/** The same pointer each time. */
export function handleTo(value: object): Pointer {
  const known = handles().get(value);
  if (known) return known;
  const block = new Block("static", variableAddress(0), 0);
  block.accessible = false;
  block.owner = undefined;
  block.name = typeof value === "function" ? "function" : "kernel object that is opaque in kmod";
  block.mirror = new Handle(value);
  const pointer = pointerTo(u8, block);
  handles().set(value, pointer);
  return pointer;
}

/** For a pointer to a function that /proc/kallsyms lists, the address that it has there. */
export function symbolAddress({ $block: { mirror }, $offset }: Pointer): number | undefined {
  if (!(mirror instanceof Handle) || typeof mirror.value !== "function") return undefined;
  const symbol = symbolAt(mirror.value);
  return symbol && symbol.address + $offset;
}

const LOWEST_CODE = longAddress(TEXT_START);

/** The way back: the function that starts at an `unsigned long`, if one does. */
export function functionPointerAt(address: Integer): Pointer | null {
  if (typeof address === "number" || address < LOWEST_CODE) return null;
  const routine = address % BigInt(FUNCTION_SIZE) === 0n && function_at(address);
  return routine ? handleTo(routine) : null;
}
