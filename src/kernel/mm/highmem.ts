// The older way to reach the bytes of a page, which many block drivers still use.

import type { Pointer, Ptr } from "../data/pointer.ts";
import type { u8 } from "../data/scalar.ts";
import { preempt_disable, preempt_enable } from "../sched/preempt.ts";
import { kmap_local_page, kunmap_local, type page, runOf } from "./page.ts";

/** As `kmap_local_page`, but preemption is off until `kunmap_atomic`: do not sleep meanwhile. */
export function kmap_atomic(target: page): Ptr<typeof u8> {
  const bytes = kmap_local_page(target);
  preempt_disable();
  return bytes;
}

/** Ends a `kmap_atomic`. It takes the pointer, not the page. */
export function kunmap_atomic(address: Pointer): void {
  kunmap_local(address);
  preempt_enable();
}

/** Shows the kernel's writes to a page to its other mappings. On x86-64 they see them anyway. */
export function flush_dcache_page(target: page): void {
  runOf(target);
}
