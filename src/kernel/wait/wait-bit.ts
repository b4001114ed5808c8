// Waiting on a bit or a variable that has no wait queue of its own.

import { type Blocking, perKernel } from "../core/context.ts";
import { EINTR } from "../core/errno.ts";
import { exportSymbol } from "../core/symbol.ts";
import { acquire, marked, release } from "../data/accesses.ts";
import type { Block } from "../data/block.ts";
import { requirePointer } from "../data/cast.ts";
import { intArgument } from "../data/integer.ts";
import type { Pointer } from "../data/pointer.ts";
import { u8 } from "../data/scalar.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { TASK_INTERRUPTIBLE, TASK_KILLABLE, TASK_UNINTERRUPTIBLE } from "../sched/task.ts";
import { WaitQueue } from "../sched/wait-queue.ts";
import { type Condition, markedTest } from "./wait.ts";

const WHOLE_VARIABLE = -1;

const queues = perKernel(() => new WeakMap<Block, Map<string, WaitQueue>>());

function queueAt(address: Pointer, bit: number): WaitQueue {
  const { $block, $offset } = requirePointer(address);
  const inBlock = queues().get($block) ?? new Map<string, WaitQueue>();
  const key = `${$offset} ${bit}`;
  const queue = inBlock.get(key) ?? new WaitQueue();
  queues().set($block, inBlock.set(key, queue));
  return queue;
}

/** Wakes those who wait for a bit of the unsigned long at `word`. Clear the bit first. */
export function wake_up_bit(word: Pointer, bit: number): void {
  const queue = queueAt(word, bit);
  release(queue);
  queue.wakeAll();
}

/** Sleeps in `state` until a bit is clear. Gives 0, or -EINTR at a signal. May sleep. */
export const wait_on_bit = exportSymbol(function* (
  word: Pointer,
  bit: number,
  state: number,
): Blocking<number> {
  bit = intArgument(bit);
  might_sleep();
  const queue = queueAt(word, bit);
  const isClear = () =>
    !(marked(() => u8.load(word, word.$offset + (bit >> 3))) & (1 << (bit & 7)));
  const error = yield* queue.waitUntil(isClear, { what: `bit ${bit} to clear` }, { state });
  acquire(queue);
  return error ? -EINTR : 0;
});

/** Wakes those who are in `wait_var_event` with this address. */
export function wake_up_var(address: Pointer): void {
  wake_up_bit(address, WHOLE_VARIABLE);
}

function waitingOnVariable(state: number) {
  return exportSymbol((address: Pointer, condition: Condition) => {
    might_sleep();
    const queue = queueAt(address, WHOLE_VARIABLE);
    const holds = markedTest(queue, condition);
    return queue.waitFor(holds, { what: "wake_up_var()", condition: holds }, { state });
  });
}

/** `wait_event` with an address in place of a queue: see `wake_up_var`. May sleep. */
export const wait_var_event = waitingOnVariable(TASK_UNINTERRUPTIBLE);
/** As `wait_var_event`. Gives 0, or -ERESTARTSYS at a signal. May sleep. */
export const wait_var_event_interruptible = waitingOnVariable(TASK_INTERRUPTIBLE);
/** As `wait_var_event`. Gives 0, or -ERESTARTSYS at a fatal signal. May sleep. */
export const wait_var_event_killable = waitingOnVariable(TASK_KILLABLE);
