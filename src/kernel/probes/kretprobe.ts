// kretprobes: a handler that runs as a function returns. Each call in progress takes an instance.

import { running } from "../core/context.ts";
import { E2BIG } from "../core/errno.ts";
import { call } from "../core/symbol.ts";
import { requireStruct } from "../data/cast.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import { type Ptr, pointerTo } from "../data/pointer.ts";
import { hidden, ptr } from "../data/reference.ts";
import { int, size_t, u8 } from "../data/scalar.ts";
import { sizeArgument } from "../data/sizes.ts";
import { array } from "../data/struct.ts";
import { requireTable } from "../data/table.ts";
import { kernelBlock } from "../mm/heap.ts";
import { attach, countMiss, kprobe, kprobeWrapper } from "./kprobe.ts";
import type { pt_regs } from "./registers.ts";

const MAX_DATA_SIZE = 4096;

/** One call of the probed function. `data` has `data_size` bytes, from its entry to its return. */
export const kretprobe_instance = kernelStruct("struct kretprobe_instance", 0, {
  $state: hidden<kretprobe>(),
  data: array(u8),
});
export type kretprobe_instance = Ptr<typeof kretprobe_instance>;

/** A handler of a kretprobe. It runs with preemption off. */
export type kretprobe_handler_t = (instance: kretprobe_instance, regs: pt_regs) => number;

/** A probe on a function's return. It may be a `variable` or an object literal. */
export const kretprobe = kernelStruct("struct kretprobe", 168, {
  kp: kprobe,
  handler: ptr<kretprobe_handler_t | null>(),
  entry_handler: ptr<kretprobe_handler_t | null>(),
  maxactive: int,
  nmissed: int,
  data_size: size_t,
});
export interface kretprobe {
  /** Says which function: see `kprobe`. Its own handlers are not used. */
  kp: kprobe;
  /** Runs after the function. `regs_return_value` gives its result. */
  handler?: kretprobe_handler_t | null;
  /** Runs before it. Any result but 0 leaves this call alone. */
  entry_handler?: kretprobe_handler_t | null;
  /** How many calls may be in progress at once. With 0, at least 10. */
  maxactive?: number;
  /** The calls that found no free instance. */
  nmissed?: number;
  data_size?: number;
}

function newInstance(probe: kretprobe, dataSize: number): kretprobe_instance {
  const size = kretprobe_instance.size + dataSize;
  const block = kernelBlock(size, `kretprobe instance with ${dataSize} bytes of data`);
  const instance = pointerTo(kretprobe_instance, block);
  instance.$state = probe;
  return instance;
}

/** As `register_kprobe`, for a function's return. It also gives -E2BIG for too much data. May sleep. */
export function register_kretprobe(given: kretprobe): number {
  const probe = requireTable(kretprobe, given);
  const { handler, entry_handler, maxactive = 0 } = probe;
  const dataSize = sizeArgument(probe.data_size ?? 0);
  if (dataSize > MAX_DATA_SIZE) return -E2BIG;
  let free = maxactive > 0 ? maxactive : Math.max(10, 2 * running.kernel.options.cpus);
  probe.maxactive = free;
  probe.nmissed = 0;
  return attach("kretprobe", probe.kp, function* (regs) {
    if (free === 0) return void countMiss(probe);
    const instance = newInstance(probe, dataSize);
    free--;
    const over = () => {
      free++;
      instance.$block.free();
    };
    if (entry_handler && (yield* call(entry_handler, instance, regs))) return void over();
    return { over, returned: handler ? (saved) => call(handler, instance, saved) : undefined };
  });
}

const calls = kprobeWrapper(kretprobe, register_kretprobe);
/** Removes a kretprobe. Calls that are in progress return without its handler. May sleep. */
export const unregister_kretprobe = calls.unregister;
/** Registers a list of kretprobes: all of them, or none. May sleep. */
export const register_kretprobes = calls.several.add;
/** Removes a list of kretprobes. May sleep. */
export const unregister_kretprobes = calls.several.remove;
/** `enable_kprobe` for a kretprobe. May sleep. */
export const enable_kretprobe = calls.enable;
/** `disable_kprobe` for a kretprobe. May sleep. */
export const disable_kretprobe = calls.disable;

/** The kretprobe that an instance belongs to. */
export function get_kretprobe(instance: kretprobe_instance): kretprobe {
  return requireStruct(kretprobe_instance, instance).$state as kretprobe;
}
