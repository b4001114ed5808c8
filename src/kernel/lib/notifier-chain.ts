// Notifier chains: lists of callbacks, by which one module tells any others of an event.

import { type Blocking, currentModule } from "../core/context.ts";
import { EEXIST, ENOENT } from "../core/errno.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import type { VoidPointer } from "../core/void-pointer.ts";
import { acquire, release } from "../data/accesses.ts";
import { requireStruct } from "../data/cast.ts";
import { intArgument } from "../data/integer.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import { type Pointer, type Ptr, samePointer } from "../data/pointer.ts";
import { hidden, ptr } from "../data/reference.ts";
import { int } from "../data/scalar.ts";
import { requireTable } from "../data/table.ts";
import { staticVariable } from "../data/variable.ts";
import {
  down_read,
  down_write,
  init_rwsem,
  rw_semaphore,
  up_read,
  up_write,
} from "../locking/rwsem.ts";
import { requireFunction } from "../objects/arguments.ts";
import { type Registration, register } from "../objects/registration.ts";
import { warn } from "../printk/bug.ts";
import { rcu_read_lock, rcu_read_unlock, synchronize_rcu } from "../rcu/rcu.ts";

/** A callback's result: the event was of no interest. */
export const NOTIFY_DONE: number = 0;
/** A callback's result: the event was handled. */
export const NOTIFY_OK: number = 1;
/** The bit of a callback's result that keeps the rest of the chain from being called. */
export const NOTIFY_STOP_MASK: number = 0x8000;
/** A callback's result: it refuses the event, and the chain stops. */
export const NOTIFY_BAD: number = NOTIFY_STOP_MASK | 2;
/** A callback's result: the event was handled, and the chain stops. */
export const NOTIFY_STOP: number = NOTIFY_STOP_MASK | NOTIFY_OK;

/** A callback's result that carries 0 or a negative errno, which stops the chain. */
export function notifier_from_errno(error: number): number {
  error = intArgument(error);
  return error ? NOTIFY_STOP_MASK | (NOTIFY_OK - error) : NOTIFY_OK;
}

/** The errno in a chain's result, or 0. */
export function notifier_to_errno(result: number): number {
  return Math.min(0, NOTIFY_OK - (intArgument(result) & ~NOTIFY_STOP_MASK));
}

/** Gives one of the NOTIFY_ results. */
export type notifier_fn_t = (block: VoidPointer, action: number, data: VoidPointer) => number;
export interface notifier_block {
  notifier_call: notifier_fn_t | null;
  /** The highest is called first, and equal ones in order of registration. */
  priority?: number;
}
/** One callback on a chain: a field, a `variable` or a plain object. */
export const notifier_block = kernelStruct("notifier_block", 24, {
  notifier_call: ptr<notifier_fn_t | null>(),
  next: ptr(),
  priority: int,
});

interface Link {
  readonly block: notifier_block;
  readonly priority: number;
  readonly registration: Registration | undefined;
}

type Head = Pointer & { $state: Chain | null };

class Chain {
  links: readonly Link[] = [];

  constructor(private readonly head: Head) {}

  add(block: notifier_block, undo: string): number {
    requireFunction(block.notifier_call, "its notifier_call");
    requireTable(notifier_block, block);
    if (this.find(block)) {
      warn("the notifier_block is on this chain already");
      return -EEXIST;
    }
    // A chain that goes with the module cannot call it afterwards.
    const outlivesCaller = this.head.$block.owner !== currentModule();
    const revoke = () => void this.remove(block);
    const registration = outlivesCaller
      ? register({ what: "a notifier_block", undo, revoke, uses: [block] })
      : undefined;
    const link = { block, priority: block.priority ?? 0, registration };
    this.links = [...this.links, link].sort((a, b) => b.priority - a.priority);
    release(this);
    return 0;
  }

  remove(block: notifier_block): number {
    const link = this.find(block);
    link?.registration?.end();
    this.links = this.links.filter((other) => other !== link);
    return link ? 0 : -ENOENT;
  }

  *notify(action: number, data: unknown): Blocking<number> {
    acquire(this);
    let result = NOTIFY_DONE;
    for (const link of this.links) {
      if (!this.links.includes(link)) continue;
      const { block } = link;
      const callback = requireFunction(block.notifier_call, "a notifier_call");
      result = yield* call(callback, block, action, data);
      if (result & NOTIFY_STOP_MASK) break;
    }
    return result;
  }

  private find(block: notifier_block): Link | undefined {
    return this.links.find((link) => samePointer(link.block, block));
  }
}

/** A head of zeros is an empty chain. */
function chainOf(head: Head): Chain {
  head.$state ??= new Chain(head);
  return head.$state;
}

/** A chain with no locking: its owner provides that. */
export const raw_notifier_head = kernelStruct("raw_notifier_head", 8, { $state: hidden<Chain>() });
export type raw_notifier_head = Ptr<typeof raw_notifier_head>;

/** A chain that can be called from any context. Its callbacks may not sleep. */
export const atomic_notifier_head = kernelStruct("atomic_notifier_head", 16, {
  $state: hidden<Chain>(),
});
export type atomic_notifier_head = Ptr<typeof atomic_notifier_head>;

/** A chain that is called from process context. Its callbacks may sleep. */
export const blocking_notifier_head = kernelStruct("blocking_notifier_head", 48, {
  rwsem: rw_semaphore,
  $state: hidden<Chain>(),
});
export type blocking_notifier_head = Ptr<typeof blocking_notifier_head>;

const rawChain = (head: Head) => chainOf(requireStruct(raw_notifier_head, head));
const atomicChain = (head: Head) => chainOf(requireStruct(atomic_notifier_head, head));
const blockingChain = (head: Head) => chainOf(requireStruct(blocking_notifier_head, head));

/** Declares an empty raw chain. */
export function RAW_NOTIFIER_HEAD(_name?: string): raw_notifier_head {
  return staticVariable(raw_notifier_head);
}

/** Declares an empty atomic chain. */
export function ATOMIC_NOTIFIER_HEAD(_name?: string): atomic_notifier_head {
  return staticVariable(atomic_notifier_head);
}

/** Declares an empty blocking chain. */
export function BLOCKING_NOTIFIER_HEAD(_name?: string): blocking_notifier_head {
  const head = staticVariable(blocking_notifier_head);
  BLOCKING_INIT_NOTIFIER_HEAD(head);
  return head;
}

/** Sets up a raw chain that is a field or a `variable`. */
export function RAW_INIT_NOTIFIER_HEAD(head: raw_notifier_head): void {
  requireStruct(raw_notifier_head, head).$state = null;
}

/** Sets up an atomic chain that is a field or a `variable`. */
export function ATOMIC_INIT_NOTIFIER_HEAD(head: atomic_notifier_head): void {
  requireStruct(atomic_notifier_head, head).$state = null;
}

/** Sets up a blocking chain that is a field or a `variable`. */
export function BLOCKING_INIT_NOTIFIER_HEAD(head: blocking_notifier_head): void {
  init_rwsem(requireStruct(blocking_notifier_head, head).rwsem);
  head.$state = null;
}

/** Adds a callback. Gives 0, or -EEXIST with a warning. */
export function raw_notifier_chain_register(
  head: raw_notifier_head,
  block: notifier_block,
): number {
  return rawChain(head).add(block, "raw_notifier_chain_unregister");
}

/** Removes a callback. Gives 0 or -ENOENT. */
export function raw_notifier_chain_unregister(
  head: raw_notifier_head,
  block: notifier_block,
): number {
  return rawChain(head).remove(block);
}

/**
 * Calls each callback until one stops the chain. Gives the last result, or NOTIFY_DONE. Never
 * sleeps, unless a callback does.
 */
export const raw_notifier_call_chain = exportSymbol(
  (head: raw_notifier_head, action: number, data: unknown) => rawChain(head).notify(action, data),
);

/** Adds a callback. Gives 0, or -EEXIST with a warning. Never sleeps. */
export function atomic_notifier_chain_register(
  head: atomic_notifier_head,
  block: notifier_block,
): number {
  return atomicChain(head).add(block, "atomic_notifier_chain_unregister");
}

/** Removes a callback, and waits for calls that are under way. Gives 0 or -ENOENT. May sleep. */
export const atomic_notifier_chain_unregister = exportSymbol(function* (
  head: atomic_notifier_head,
  block: notifier_block,
): Blocking<number> {
  const error = atomicChain(head).remove(block);
  yield* call(synchronize_rcu);
  return error;
});

/** As `raw_notifier_call_chain`, in an RCU read section. Never sleeps. */
export const atomic_notifier_call_chain = exportSymbol(function* (
  head: atomic_notifier_head,
  action: number,
  data: unknown,
): Blocking<number> {
  rcu_read_lock();
  const result = yield* atomicChain(head).notify(action, data);
  rcu_read_unlock();
  return result;
});

function underWriteLock(change: (chain: Chain, block: notifier_block) => number) {
  return exportSymbol(function* (
    head: blocking_notifier_head,
    block: notifier_block,
  ): Blocking<number> {
    const chain = blockingChain(head);
    yield* call(down_write, head.rwsem);
    const error = change(chain, block);
    up_write(head.rwsem);
    return error;
  });
}

/** Adds a callback. Gives 0, or -EEXIST with a warning. Not from a callback. May sleep. */
export const blocking_notifier_chain_register = underWriteLock((chain, block) =>
  chain.add(block, "blocking_notifier_chain_unregister"),
);

/** Removes a callback, and waits for calls that are under way. Gives 0 or -ENOENT. May sleep. */
export const blocking_notifier_chain_unregister = underWriteLock((chain, block) =>
  chain.remove(block),
);

/** As `raw_notifier_call_chain`, with the chain's rwsem held for reading. May sleep. */
export const blocking_notifier_call_chain = exportSymbol(function* (
  head: blocking_notifier_head,
  action: number,
  data: unknown,
): Blocking<number> {
  const chain = blockingChain(head);
  if (chain.links.length === 0) return NOTIFY_DONE;
  yield* call(down_read, head.rwsem);
  const result = yield* chain.notify(action, data);
  up_read(head.rwsem);
  return result;
});
