// What a handler returns, and how it is requested.

import type { VoidPointer } from "../core/void-pointer.ts";

/** From a handler: the interrupt was not from this device. */
export const IRQ_NONE: number = 0;
/** From a handler: the interrupt was from this device, and has been dealt with. */
export const IRQ_HANDLED: number = 1;
/** From a handler: run the thread function that was requested with it. */
export const IRQ_WAKE_THREAD: number = 2;
/** `IRQ_NONE`, `IRQ_HANDLED` or `IRQ_WAKE_THREAD`. */
export type irqreturn_t = number;
/** An interrupt handler. `dev_id` is the last argument of `request_irq`. */
export type irq_handler_t<Cookie = VoidPointer> = (irq: number, dev_id: Cookie) => irqreturn_t;

/** `IRQ_HANDLED` if `handled`, and otherwise `IRQ_NONE`. */
export function IRQ_RETVAL(handled: unknown): irqreturn_t {
  return handled ? IRQ_HANDLED : IRQ_NONE;
}

/** Keep the trigger that the line has. */
export const IRQF_TRIGGER_NONE: number = 0;
/** Interrupt when the line goes from low to high. */
export const IRQF_TRIGGER_RISING: number = 0x1;
/** Interrupt when the line goes from high to low. */
export const IRQF_TRIGGER_FALLING: number = 0x2;
/** Interrupt while the line is high. The board's GPIOs cannot. */
export const IRQF_TRIGGER_HIGH: number = 0x4;
/** Interrupt while the line is low. The board's GPIOs cannot. */
export const IRQF_TRIGGER_LOW: number = 0x8;
/** All the trigger flags. */
export const IRQF_TRIGGER_MASK: number = 0xf;
/** Other handlers may share the line. Each needs this flag and a cookie of its own. */
export const IRQF_SHARED: number = 0x80;
/** A refusal to share is expected, and is not logged. */
export const IRQF_PROBE_SHARED: number = 0x100;
/** Users cannot move the interrupt between CPUs through /proc/irq. */
export const IRQF_NOBALANCING: number = 0x800;
/** The line stays masked until the thread function has returned. */
export const IRQF_ONESHOT: number = 0x2000;
/** The line stays enabled while the machine suspends, as every line does here. */
export const IRQF_NO_SUSPEND: number = 0x4000;
/** The handler is never moved into a thread. */
export const IRQF_NO_THREAD: number = 0x10000;
/** The line starts disabled, until `enable_irq`. */
export const IRQF_NO_AUTOEN: number = 0x80000;
/** Be `IRQF_ONESHOT` if the line's other handlers are. `request_irq` adds it. */
export const IRQF_COND_ONESHOT: number = 0x200000;

/** For `irq_set_irq_type`: no change. */
export const IRQ_TYPE_NONE: number = IRQF_TRIGGER_NONE;
/** For `irq_set_irq_type`: a rising edge. */
export const IRQ_TYPE_EDGE_RISING: number = IRQF_TRIGGER_RISING;
/** For `irq_set_irq_type`: a falling edge. */
export const IRQ_TYPE_EDGE_FALLING: number = IRQF_TRIGGER_FALLING;
/** For `irq_set_irq_type`: either edge. */
export const IRQ_TYPE_EDGE_BOTH: number = IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING;
/** For `irq_set_irq_type`: a high level. */
export const IRQ_TYPE_LEVEL_HIGH: number = IRQF_TRIGGER_HIGH;
/** For `irq_set_irq_type`: a low level. */
export const IRQ_TYPE_LEVEL_LOW: number = IRQF_TRIGGER_LOW;
