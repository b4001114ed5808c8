// Per-CPU data: one block that holds a copy for each CPU. The module's handle points to the first.

import { badArgument } from "../core/exceptions.ts";
import { macro, type Place } from "../core/macro.ts";
import { unobserved } from "../data/accesses.ts";
import type { Block } from "../data/block.ts";
import { describeValue, requirePointer, sizeof } from "../data/cast.ts";
import { big, like } from "../data/integer.ts";
import {
  type CType,
  type InitializerOf,
  isPointer,
  type Pointer,
  type Ptr,
  pointerTo,
} from "../data/pointer.ts";
import type { ValuePointer } from "../data/scalar.ts";
import { array } from "../data/struct.ts";
import { staticVariable } from "../data/variable.ts";
import type { Load, Store } from "../locking/atomic/once.ts";
import { pointee } from "../objects/place.ts";
import {
  cpu_online,
  get_cpu,
  num_online_cpus,
  put_cpu,
  raw_smp_processor_id,
  smp_processor_id,
} from "../sched/cpus.ts";
import { GFP_KERNEL, type gfp_t } from "./gfp.ts";
import { kfree, kzalloc } from "./slab.ts";

const perCpuBlocks = new WeakSet<Block>();

function handleTo<Type extends CType>(type: Type, { $block }: Pointer): Ptr<Type> {
  perCpuBlocks.add($block);
  return pointerTo(type, $block, 0, 0, type.size);
}

/** Makes a variable's block, which has room for them all, hold a copy of its first for each CPU. */
export function spreadOverCpus({ $block }: Pointer): void {
  const size = $block.size / num_online_cpus();
  perCpuBlocks.add($block);
  for (let at = size; at < $block.size; at += size) $block.copyFrom(at, $block, 0, size);
}

/** Declares a variable that each CPU has a copy of: `const hits = DEFINE_PER_CPU(int)`. */
export function DEFINE_PER_CPU<Type extends CType>(
  type: Type,
  initial?: InitializerOf<Type>,
): Ptr<Type>;
export function DEFINE_PER_CPU<Type extends CType>(
  type: Type,
  name: string,
  initial?: InitializerOf<Type>,
): Ptr<Type>;
export function DEFINE_PER_CPU(type: CType, ...args: unknown[]): unknown {
  const [initial] = typeof args[0] === "string" ? args.slice(1) : args;
  const copies = staticVariable(array(type, num_online_cpus()));
  for (let cpu = 0; initial !== undefined && cpu < copies.length; cpu++) copies.$set(cpu, initial);
  return handleTo(type, copies);
}

/** As `alloc_percpu`, with these GFP flags. May sleep, depending on them. */
export function alloc_percpu_gfp<Type extends CType>(type: Type, flags: gfp_t): Ptr<Type> | null {
  const copies = kzalloc(sizeof(type) * num_online_cpus(), flags);
  return copies && handleTo(type, copies);
}

/** Allocates a zeroed copy of `type` for each CPU, or gives null. See `free_percpu`. May sleep. */
export function alloc_percpu<Type extends CType>(type: Type): Ptr<Type> | null {
  return alloc_percpu_gfp(type, GFP_KERNEL);
}

/** Frees what `alloc_percpu` gave. Null is fine. */
export function free_percpu(handle: Pointer | null): void {
  kfree(handle);
}

/** The pointer to one CPU's copy. A scalar is read and set through its `.value`. */
export function per_cpu_ptr<Handle extends Pointer>(handle: Handle, cpu: number): Handle {
  const { $block, $type, $offset, $start, $end } = requirePointer(handle);
  if (!perCpuBlocks.has($block)) {
    badArgument(`${describeValue(handle)} is not from DEFINE_PER_CPU or alloc_percpu`);
  }
  if (!cpu_online(cpu)) badArgument(`there is no CPU ${cpu}: this kernel has ${num_online_cpus()}`);
  const shift = (cpu * $block.size) / num_online_cpus();
  return pointerTo($type, $block, $offset + shift, $start + shift, $end + shift) as Handle;
}

/** The pointer to this CPU's copy. Preemption must be off: see `get_cpu_ptr`. */
export function this_cpu_ptr<Handle extends Pointer>(handle: Handle): Handle {
  return per_cpu_ptr(handle, smp_processor_id());
}

/** As `this_cpu_ptr`, for a task that does not mind being moved to another CPU. */
export function raw_cpu_ptr<Handle extends Pointer>(handle: Handle): Handle {
  return per_cpu_ptr(handle, raw_smp_processor_id());
}

/** Turns preemption off, and gives the pointer to this CPU's copy until `put_cpu_ptr`. */
export function get_cpu_ptr<Handle extends Pointer>(handle: Handle): Handle {
  return per_cpu_ptr(handle, get_cpu());
}

/** Undoes `get_cpu_ptr`. */
export function put_cpu_ptr(_handle: Pointer): void {
  put_cpu();
}

/** Each operation is one instruction on x86, so nothing on its CPU can come between its halves. */
function operation<Signature>(apply: (place: Place, operand: unknown) => unknown): Signature {
  return macro<Signature>(["place", "value"], (argument: Place, operand: unknown) => {
    const { holder, key } = argument;
    const isField = isPointer(holder) && perCpuBlocks.has(holder.$block);
    const copy = raw_cpu_ptr(isField ? holder : (argument.get() as Pointer));
    const field = {
      ...argument,
      get: () => Reflect.get(copy, key),
      set: (value: unknown) => Reflect.set(copy, key, value),
    };
    return unobserved(() => apply(isField ? field : pointee(copy), operand));
  });
}

function adding<Signature>(sign: 1 | -1, fixed?: number): Signature {
  return operation((place, operand) => {
    const old = place.get() as number | bigint;
    const step = fixed ?? (operand as number | bigint);
    const sum = Number(old) + sign * Number(step);
    const isExact = typeof old === "number" && typeof step === "number" && Math.abs(sum) < 2 ** 53;
    place.set(isExact ? sum : like(old, big(old) + BigInt(sign) * big(step)));
    return place.get();
  });
}

interface Add {
  <Value>(variable: ValuePointer<Value>, amount: number | bigint): Value;
  <Value extends number | bigint>(field: Value, amount: number | bigint): Value;
}

/** Reads this CPU's copy of a per-CPU scalar, or of a field: `this_cpu_read(stats.sent)`. */
export const this_cpu_read = operation<Load>((place) => place.get());
/** Sets this CPU's copy. Like all `this_cpu_` operations, it is safe with preemption on. */
export const this_cpu_write = operation<Store>((place, value) => place.set(value));
/** Adds to this CPU's copy, and returns the result. */
export const this_cpu_add = adding<Add>(1);
/** Subtracts from this CPU's copy, and returns the result. */
export const this_cpu_sub = adding<Add>(-1);
/** Adds 1 to this CPU's copy, and returns the result. */
export const this_cpu_inc = adding<Load>(1, 1);
/** Subtracts 1 from this CPU's copy, and returns the result. */
export const this_cpu_dec = adding<Load>(-1, 1);
