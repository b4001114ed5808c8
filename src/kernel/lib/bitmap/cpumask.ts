// Sets of CPUs. Print one with `"%*pbl"` and `...cpumask_pr_args(mask)`.

import { perKernel } from "../../core/context.ts";
import { liveValue } from "../../core/symbol.ts";
import { marked, unobserved } from "../../data/accesses.ts";
import { requireStruct } from "../../data/cast.ts";
import { intArgument } from "../../data/integer.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import type { Pointer, Ptr } from "../../data/pointer.ts";
import { u64 } from "../../data/scalar.ts";
import { array } from "../../data/struct.ts";
import { staticVariable } from "../../data/variable.ts";
import { requireCpu } from "../../objects/arguments.ts";
import { num_online_cpus } from "../../sched/cpus.ts";
import { bitmap_weight, find_next_bit, for_each_set_bit } from "./bitmap.ts";

/** A set of CPUs, one bit for each. */
export const cpumask = kernelStruct("cpumask", 8, { bits: array(u64, 1) });
export type cpumask = Ptr<typeof cpumask>;
/** `cpumask`, under its typedef's name. */
export const cpumask_t = cpumask;
export type cpumask_t = cpumask;

/** A mask as a bitmap, for the `bitmap_` functions. */
export function cpumask_bits(mask: cpumask): Pointer {
  return requireStruct(cpumask, mask).bits;
}

function read(mask: cpumask): bigint {
  return marked(() => requireStruct(cpumask, mask).bits.value) & allCpus();
}

/** Says whether any CPU is in the result. */
function write(mask: cpumask, bits: bigint): boolean {
  requireStruct(cpumask, mask).bits.value = bits;
  return bits !== 0n;
}

function allCpus(): bigint {
  return (1n << BigInt(num_online_cpus())) - 1n;
}

function bitOf(cpu: number): bigint {
  return 1n << BigInt(requireCpu(cpu));
}

const constants = perKernel(() => new Map<bigint, cpumask>());

/** The kernel's own, as if it had been there since boot, whichever module asks for it first. */
function constant(bits: bigint): cpumask {
  const mask = constants().get(bits) ?? unobserved(() => staticVariable(cpumask, { bits: [bits] }));
  mask.$block.owner = undefined;
  mask.$block.name = "cpumask";
  constants().set(bits, mask);
  return mask;
}

/** The CPUs that are running, which here is all of them. Do not change it. */
export const cpu_online_mask: cpumask = liveValue(() => constant(allCpus()));
/** The CPUs that there could ever be. Do not change it. */
export const cpu_possible_mask: cpumask = cpu_online_mask;
/** The CPUs that are plugged in. Do not change it. */
export const cpu_present_mask: cpumask = cpu_online_mask;

/** The mask that holds one CPU. Do not change it. */
export function cpumask_of(cpu: number): cpumask {
  return constant(bitOf(cpu));
}

/** Adds a CPU to a mask, atomically. */
export function cpumask_set_cpu(cpu: number, mask: cpumask): void {
  marked(() => write(mask, read(mask) | bitOf(cpu)));
}

/** Takes a CPU out of a mask, atomically. */
export function cpumask_clear_cpu(cpu: number, mask: cpumask): void {
  marked(() => write(mask, read(mask) & ~bitOf(cpu)));
}

/** Whether a CPU is in a mask. */
export function cpumask_test_cpu(cpu: number, mask: cpumask): boolean {
  return (read(mask) & bitOf(cpu)) !== 0n;
}

/** Empties a mask. */
export function cpumask_clear(mask: cpumask): void {
  write(mask, 0n);
}

/** Puts every CPU in a mask. */
export function cpumask_setall(mask: cpumask): void {
  write(mask, allCpus());
}

/** Makes `target` the same as `source`. */
export function cpumask_copy(target: cpumask, source: cpumask): void {
  write(target, read(source));
}

function combining(operator: (a: bigint, b: bigint) => bigint) {
  return (target: cpumask, a: cpumask, b: cpumask) => write(target, operator(read(a), read(b)));
}

/** Sets `target` to the CPUs in both masks, and says whether there are any. */
export const cpumask_and = combining((a, b) => a & b);
/** Sets `target` to the CPUs in either mask. */
export const cpumask_or = combining((a, b) => a | b);
/** Sets `target` to the CPUs that are in `a` but not `b`, and says whether there are any. */
export const cpumask_andnot = combining((a, b) => a & ~b);

/** Whether two masks hold the same CPUs. */
export function cpumask_equal(a: cpumask, b: cpumask): boolean {
  return read(a) === read(b);
}

/** Whether a mask holds no CPU. */
export function cpumask_empty(mask: cpumask): boolean {
  return read(mask) === 0n;
}

/** How many CPUs a mask holds. */
export function cpumask_weight(mask: cpumask): number {
  return bitmap_weight(cpumask_bits(mask), num_online_cpus());
}

/** The first CPU in a mask after `cpu`, which may be -1. With none, it is `nr_cpu_ids`. */
export function cpumask_next(cpu: number, mask: cpumask): number {
  return find_next_bit(cpumask_bits(mask), num_online_cpus(), intArgument(cpu) + 1);
}

/** The first CPU in a mask. With none, it is `nr_cpu_ids`. */
export function cpumask_first(mask: cpumask): number {
  return cpumask_next(-1, mask);
}

/** Each CPU in a mask: `for (const cpu of for_each_cpu(mask))`. */
export function for_each_cpu(mask: cpumask): Iterable<number> {
  return for_each_set_bit(cpumask_bits(mask), num_online_cpus());
}

/** The two arguments of `%*pb` and `%*pbl`: `pr_info("%*pbl\n", ...cpumask_pr_args(mask))`. */
export function cpumask_pr_args(mask: cpumask): [bits: number, map: Pointer] {
  return [num_online_cpus(), cpumask_bits(mask)];
}
