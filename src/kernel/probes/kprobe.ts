// kprobes: handlers that run as a function is entered. They run with preemption off.

import { type Blocking, perKernel, running } from "../core/context.ts";
import { EINVAL, ENOENT, ENOMEM } from "../core/errno.ts";
import { shouldFail } from "../core/fault-injection.ts";
import { moduleGone } from "../core/lifecycle.ts";
import { report } from "../core/report.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import type { VoidPointer } from "../core/void-pointer.ts";
import { marked, release } from "../data/accesses.ts";
import { ARRAY_SIZE } from "../data/cast.ts";
import type { CString } from "../data/cstring.ts";
import { type AnyStruct, kernelStruct } from "../data/kernel-struct.ts";
import { ptr } from "../data/reference.ts";
import { u32, uint, ulong } from "../data/scalar.ts";
import { requireTable, tableOf } from "../data/table.ts";
import { BAD_RESULT } from "../fs/findings.ts";
import { register } from "../objects/registration.ts";
import { attached, peekState, type Stateful, setState } from "../objects/state.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { function_at, type KernelSymbol, symbolAt, symbolNamed } from "./kallsyms.ts";
import { type Handlers, Probe } from "./probe-point.ts";
import { JUST_RETURN, type pt_regs } from "./registers.ts";

/** In a probe's `flags`: the module that it watched has been unloaded. */
export const KPROBE_FLAG_GONE: number = 1;
/** In a probe's `flags`: it does not fire. Set it beforehand to register a probe that way. */
export const KPROBE_FLAG_DISABLED: number = 2;

/** A probe on a function. It may be a `variable` or an object literal. */
export const kprobe = kernelStruct("struct kprobe", 128, {
  nmissed: ulong,
  addr: ptr(),
  symbol_name: ptr<CString | null>(),
  offset: uint,
  pre_handler: ptr<NonNullable<kprobe["pre_handler"]> | null>(),
  post_handler: ptr<NonNullable<kprobe["post_handler"]> | null>(),
  flags: u32,
  $state: attached<Probe>(),
});
export interface kprobe extends Stateful<Probe> {
  /** The function's name, or `module:name`. Set either this or `addr`. */
  symbol_name?: CString | null;
  /** The function, or its address. Registering sets it to the function. */
  addr?: VoidPointer;
  /** Must be 0: only a function's entry can be probed. */
  offset?: number;
  /** Runs before the function, and gives 0. */
  pre_handler?: ((probe: kprobe, regs: pt_regs) => number) | null;
  /** Runs after the function's first instruction, so still before its body. */
  post_handler?: ((probe: kprobe, regs: pt_regs, flags: number) => void) | null;
  flags?: number;
  /** The calls that were made from inside a handler, and so not seen. */
  nmissed?: number;
}

const registered = perKernel(() => new Map<Probe, kprobe>());

function probeOf(kp: kprobe): Probe | null {
  return peekState(tableOf(kprobe, kp));
}

function flagsOf(kp: kprobe): number {
  return marked(() => tableOf(kprobe, kp).flags ?? 0);
}

function setFlags(kp: kprobe, flags: number): void {
  marked(() => (kp.flags = flags));
}

export function countMiss(counted: { nmissed?: number }): void {
  marked(() => (counted.nmissed = (counted.nmissed ?? 0) + 1));
}

function target({ symbol_name, addr, offset }: kprobe): KernelSymbol | number {
  if (!symbol_name === !addr) return -EINVAL;
  const symbol = symbol_name ? symbolNamed(symbol_name) : symbolAt(addr);
  if (!symbol) return -ENOENT;
  const atEntry = !offset && (symbol_name || function_at(addr));
  return symbol.routine && atEntry ? symbol : -EINVAL;
}

/** What every kind of probe does to begin. `kind` is "kprobe", "kretprobe" or "jprobe". */
export function attach(kind: string, given: kprobe, entered: Handlers["entered"]): number {
  might_sleep();
  const kp = requireTable(kprobe, given);
  const symbol = target(kp);
  if (typeof symbol === "number") return symbol;
  if (probeOf(kp)) return -EINVAL;
  if (shouldFail("registration")) return -ENOMEM;
  kp.addr = symbol.routine;
  kp.nmissed = 0;
  setFlags(kp, flagsOf(kp) & KPROBE_FLAG_DISABLED);
  const probe = new Probe(symbol, {
    get enabled() {
      return !kprobe_disabled(kp);
    },
    entered,
    missed: () => countMiss(kp),
  });
  registered().set(probe, kp);
  setState(kp, probe);
  probe.registration = register({
    what: `the ${kind} on ${symbol.name}`,
    undo: `unregister_${kind}`,
    uses: [kp],
    revoke() {
      probe.detach();
      registered().delete(probe);
      setState(kp, null);
    },
  });
  return 0;
}

/**
 * Puts a probe on a module's top-level function, or on a way into a system call: see
 * /proc/kallsyms. Gives 0, -ENOENT for an unknown symbol, -EINVAL or -ENOMEM. May sleep.
 */
export function register_kprobe(kp: kprobe): number {
  return attach("kprobe", kp, function* (regs) {
    const { pre_handler, post_handler } = kp;
    const diverted = pre_handler && (yield* call(pre_handler, kp, regs));
    if (diverted && regs.ip === JUST_RETURN) return undefined;
    if (diverted) {
      report(BAD_RESULT, {
        message: `pre_handler returned ${diverted}, which says that it has changed where execution goes on`,
        sites: [["returned here", running.task.returnedAt]],
        help: "Return 0, unless the handler has called override_function_with_return().",
      });
    }
    if (post_handler) yield* call(post_handler, kp, regs, 0);
    return undefined;
  });
}

/** Removes a probe, and waits for its handlers. Clear `addr` before using it again by name. May sleep. */
export const unregister_kprobe = exportSymbol(function* (kp: kprobe): Blocking<void> {
  might_sleep();
  const probe = probeOf(kp);
  if (!probe) {
    kp.addr = null;
    return;
  }
  probe.registration?.revoke();
  yield* probe.drain();
  setFlags(kp, flagsOf(kp) | KPROBE_FLAG_DISABLED);
});

/** The calls that register and unregister the first `count` of a list of probes: all, or none. */
function forSeveral<Item>(add: (item: Item) => number, remove: (item: Item) => void) {
  function* removeAll(items: ArrayLike<Item>, count = ARRAY_SIZE(items)): Blocking<void> {
    for (let i = 0; i < count; i++) yield* call(remove, items[i] as Item);
  }
  function* addAll(items: ArrayLike<Item>, count = ARRAY_SIZE(items)): Blocking<number> {
    for (let i = 0; i < count; i++) {
      const error = add(items[i] as Item);
      if (!error) continue;
      yield* removeAll(items, i);
      return error;
    }
    return count > 0 ? 0 : -EINVAL;
  }
  return { add: exportSymbol(addAll), remove: exportSymbol(removeAll) };
}

const several = forSeveral(register_kprobe, unregister_kprobe);
/** Registers a list of probes: all of them, or none. May sleep. */
export const register_kprobes = several.add;
/** Removes a list of probes. May sleep. */
export const unregister_kprobes = several.remove;

/** Lets a probe fire. Gives 0, or -EINVAL if it is not registered or its function has gone. May sleep. */
export function enable_kprobe(kp: kprobe): number {
  might_sleep();
  const probe = probeOf(kp);
  if (!probe || kprobe_gone(kp)) return -EINVAL;
  release(probe);
  setFlags(kp, flagsOf(kp) & ~KPROBE_FLAG_DISABLED);
  return 0;
}

/** Keeps a probe from firing. Calls do not nest. Gives 0, or -EINVAL if it is not registered. May sleep. */
export function disable_kprobe(kp: kprobe): number {
  might_sleep();
  if (!probeOf(kp)) return -EINVAL;
  setFlags(kp, flagsOf(kp) | KPROBE_FLAG_DISABLED);
  return 0;
}

/** Whether the module that a probe watched has been unloaded. Such a probe never fires again. */
export function kprobe_gone(kp: kprobe): boolean {
  return (flagsOf(kp) & KPROBE_FLAG_GONE) !== 0;
}

/** Whether a probe is disabled or gone. */
export function kprobe_disabled(kp: kprobe): boolean {
  return (flagsOf(kp) & (KPROBE_FLAG_GONE | KPROBE_FLAG_DISABLED)) !== 0;
}

/** The other calls of a kind of probe that embeds a kprobe as `kp`, and that `add` registers. */
export function kprobeWrapper<Wrapper extends { kp: kprobe }>(
  type: AnyStruct,
  add: (probe: Wrapper) => number,
) {
  const inner = (probe: Wrapper): kprobe => tableOf(type, probe).kp;
  const unregister = exportSymbol((probe: Wrapper) => call(unregister_kprobe, inner(probe)));
  return {
    unregister,
    several: forSeveral(add, unregister),
    enable: (probe: Wrapper): number => enable_kprobe(inner(probe)),
    disable: (probe: Wrapper): number => disable_kprobe(inner(probe)),
  };
}

/** Disarms the probes on a module that goes. */
export function initKprobes(): void {
  moduleGone.subscribe((module) => {
    for (const [probe, kp] of registered()) {
      if (probe.symbol.module !== module) continue;
      probe.detach();
      setFlags(kp, flagsOf(kp) | KPROBE_FLAG_GONE);
    }
  });
}
