// The callbacks that a module queues for after a grace period.

import { type Blocking, running } from "../core/context.ts";
import { Notifier } from "../core/notifier.ts";
import { here, report } from "../core/report.ts";
import type { Site } from "../core/site.ts";
import { call } from "../core/symbol.ts";
import { requireStruct } from "../data/cast.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import { type Pointer, type Ptr, samePointer } from "../data/pointer.ts";
import { hidden } from "../data/reference.ts";
import { blockToFree, disown, freeBlock } from "../mm/heap.ts";
import { requireFunction } from "../objects/arguments.ts";
import { type Registration, register } from "../objects/registration.ts";
import { DOUBLE_CALL_RCU, RCU_CALLBACK_AFTER_UNLOAD } from "./findings.ts";
import type { GracePeriods } from "./grace-period.ts";

interface Queued {
  /** Tells a head from a copy of it. */
  readonly head: Pointer;
  readonly site: Site | undefined;
}

/** Embed this in a struct that is to be retired with `call_rcu` or `kfree_rcu`. It needs no init. */
export const rcu_head = kernelStruct("struct rcu_head", 16, { $state: hidden<Queued>() });
export type rcu_head = Ptr<typeof rcu_head>;

/** What `call_rcu` calls after a grace period, in softirq context. */
export type rcu_callback_t = (head: rcu_head) => void;

/** Fires as an object is handed over, to be freed after a grace period. */
export const rcuRetired = new Notifier<[object: Pointer]>();

/** Marks a head as queued, and says whether it was free to be. */
function claim(head: rcu_head): boolean {
  const queued = head.$state;
  if (!queued || !samePointer(queued.head, head)) {
    head.$state = { head, site: running.site };
    return true;
  }
  report(DOUBLE_CALL_RCU, {
    message: "an rcu_head was queued while it still waited for its grace period",
    sites: [here("queued again here"), ["first queued here", queued.site]],
    headline: "ODEBUG: activate active (active state 1) object type: rcu_head",
  });
  return false;
}

/** `barrier` names the function that waits for it. */
export function queueCallback(
  periods: GracePeriods,
  pointer: rcu_head,
  callback: rcu_callback_t,
  barrier: string,
): void {
  const head = requireStruct(rcu_head, pointer);
  requireFunction(callback, "the callback");
  if (!claim(head)) return;
  rcuRetired.notify(head);
  let revoked = false;
  const options = {
    what: `the RCU callback ${callback.name ? `${callback.name}()` : "of this call"}`,
    undo: barrier,
    kind: RCU_CALLBACK_AFTER_UNLOAD,
    revoke() {
      revoked = true;
      // The callback would have freed it, so this is no leak besides.
      disown(head);
    },
  };
  // The callback may free its head, but its module must stay until it has returned.
  const code = register(options);
  const memory = register({ ...options, uses: [head] });
  periods.defer(runCallback(head, callback, { code, memory, revoked: () => revoked }));
}

function* runCallback(
  head: rcu_head,
  callback: rcu_callback_t,
  held: { code: Registration; memory: Registration; revoked(): boolean },
): Blocking<void> {
  held.memory.end();
  try {
    if (held.revoked()) return;
    head.$state = null;
    yield* call(callback, head);
  } finally {
    held.code.end();
  }
}

function* freeAt(site: Site | undefined, object: Pointer): Blocking<void> {
  running.site = site;
  const block = blockToFree(object);
  if (block) freeBlock(block);
}

/** Frees `object` as if the current line had. No module code runs, so its module may go meanwhile. */
export function queueFree(periods: GracePeriods, object: Pointer, head?: rcu_head): void {
  if (!blockToFree(object) || (head && !claim(head))) return;
  rcuRetired.notify(object);
  disown(object);
  periods.defer(freeAt(running.site, object));
}
