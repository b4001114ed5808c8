// The processor's registers, as a probe or a system call sees them.

import type { VoidPointer } from "../core/void-pointer.ts";
import { longAddress, shortAddress } from "../data/addresses.ts";
import { requireStruct } from "../data/cast.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import type { Pointer, Ptr } from "../data/pointer.ts";
import { Reference } from "../data/reference.ts";
import { long, u64 } from "../data/scalar.ts";
import { staticVariable } from "../data/variable.ts";

/** In the order in which x86-64 saves them. */
// biome-ignore format: three groups
const NAMES = [
  "r15", "r14", "r13", "r12", "bp", "bx",
  "r11", "r10", "r9", "r8", "ax", "cx", "dx", "si", "di", "orig_ax",
  "ip", "cs", "flags", "sp", "ss",
] as const;
type Name = (typeof NAMES)[number];

/** Where a function's arguments are, and where a system call's are. */
export const FUNCTION_ARGUMENTS: readonly Name[] = ["di", "si", "dx", "cx", "r8", "r9"];
export const SYSCALL_ARGUMENTS: readonly Name[] = ["di", "si", "dx", "r10", "r8", "r9"];

/** Bytes that were stored as an integer read back as one, where a `void *` would give a pointer. */
class Register extends Reference<VoidPointer> {
  override load(through: Pointer, offset: number): VoidPointer {
    const holdsValue = through.$block.referenceAt(offset) !== undefined;
    return holdsValue ? super.load(through, offset) : long.load(through, offset);
  }
}

/** It holds an address, whose bytes have all 64 bits. */
class InstructionPointer extends Register {
  override load(through: Pointer, offset: number): VoidPointer {
    const value = super.load(through, offset);
    return typeof value === "number" ? shortAddress(value) : value;
  }

  override store(through: Pointer, offset: number, value: VoidPointer): void {
    if (typeof value === "number") u64.store(through, offset, longAddress(value));
    else super.store(through, offset, value);
  }
}

const register: Reference<VoidPointer> = new Register("void *");
const ip = new InstructionPointer("void *");

/** Saved registers. Each holds its value as it was passed: a number, a pointer, a string or an object. */
export const pt_regs = kernelStruct(
  "struct pt_regs",
  168,
  Object.fromEntries(NAMES.map((name) => [name, name === "ip" ? ip : register])) as Record<
    Name,
    typeof register
  >,
);
export type pt_regs = Ptr<typeof pt_regs>;

// biome-ignore lint/suspicious/noExplicitAny: an unsigned long is cast to anything, as in C
type Word = any;

export function saveRegisters(order: readonly Name[], args: readonly unknown[]): pt_regs {
  const regs = staticVariable(pt_regs);
  regs.$block.owner = undefined;
  for (const name of NAMES) regs[name] = 0;
  for (const [i, name] of order.slice(0, args.length).entries()) regs[name] = args[i];
  return regs;
}

/** The arguments again, with whatever a handler has changed in their registers. */
export function restoreArguments(regs: pt_regs, args: readonly unknown[]): unknown[] {
  return args.map((given, i) => {
    const name = FUNCTION_ARGUMENTS[i];
    return name && given !== undefined ? regs[name] : given;
  });
}

/** A probed function's argument, counted from 0. Only the first six are in registers: others give 0. */
export function regs_get_kernel_argument(regs: pt_regs, index: number): Word {
  const name = FUNCTION_ARGUMENTS[index];
  return name ? requireStruct(pt_regs, regs)[name] : 0;
}

/** What the function returned: for a kretprobe's handler. */
export function regs_return_value(regs: pt_regs): Word {
  return requireStruct(pt_regs, regs).ax;
}

/** Changes what the function's caller gets. */
export function regs_set_return_value(regs: pt_regs, value: unknown): void {
  requireStruct(pt_regs, regs).ax = value;
}

/** In a `pre_handler`, one byte past the start of the probed function. */
export function instruction_pointer(regs: pt_regs): number {
  return requireStruct(pt_regs, regs).ip;
}

/** The address of a function that does nothing but return. */
export const JUST_RETURN = 0xffff_8100_0000;

/** In a `pre_handler` that then returns 1: skips the function. Set its result with `regs_set_return_value`. */
export function override_function_with_return(regs: pt_regs): void {
  requireStruct(pt_regs, regs).ip = JUST_RETURN;
}
