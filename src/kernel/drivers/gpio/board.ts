// The board from outside: what `kmod irq` and `kmod gpio` do. A user process runs the generators.
import type { Blocking } from "../../core/context.ts";
import { EBUSY, EINVAL } from "../../core/errno.ts";
import { hardirqsOf } from "../../irq/entry/hardirq.ts";
import { softirqsOf } from "../../irq/entry/softirq.ts";
import { IRQF_TRIGGER_FALLING, IRQF_TRIGGER_RISING } from "../../irq/flags.ts";
import {
  FIRST_GPIO_IRQ,
  FIRST_IRQ,
  type IrqLine,
  lineNumbered,
  requestedLines,
} from "../../irq/line.ts";
import { WaitQueue } from "../../sched/wait-queue.ts";
import { pinNumbered } from "./pin.ts";

/** Returns as an interrupted process would go on: after the handlers, and the softirqs they raised. */
function* interrupt(line: IrqLine): Blocking<void> {
  const { cpu } = line;
  const waiter = new WaitQueue();
  let served = false;
  line.raise();
  hardirqsOf(cpu).afterBacklog(() =>
    softirqsOf(cpu).afterBacklog(() => {
      served = true;
      waiter.wakeAll();
    }),
  );
  yield* waiter.waitUntil(() => served, { what: `the handlers of IRQ ${line.number}` });
}

/** Raises one of the lines 64 to 79, or one of 1 to 15 that has a handler. Gives 0 or -EINVAL. */
export function* raiseIrq(irq: number): Blocking<number> {
  const line = lineNumbered(irq);
  if (!line || irq >= FIRST_GPIO_IRQ) return -EINVAL;
  if (irq < FIRST_IRQ && line.actions.length === 0) return -EINVAL;
  yield* interrupt(line);
  return 0;
}

/** Gives a GPIO's level, or -EINVAL. */
export function* getGpio(gpio: number): Blocking<number> {
  return pinNumbered(gpio)?.level ?? -EINVAL;
}

/** Drives an input to 0 or 1. Gives 0, -EINVAL, or -EBUSY for an output. */
export function* setGpio(gpio: number, level: number): Blocking<number> {
  const pin = pinNumbered(gpio);
  if (!pin || (level !== 0 && level !== 1)) return -EINVAL;
  if (pin.output) return -EBUSY;
  if (pin.level === level) return 0;
  pin.level = level;
  const line = lineNumbered(pin.irq) as IrqLine;
  if (line.trigger & (level ? IRQF_TRIGGER_RISING : IRQF_TRIGGER_FALLING)) yield* interrupt(line);
  return 0;
}

/** The lines that have handlers. One with a `gpio` is raised by `setGpio`, the rest by `raiseIrq`. */
export function handledIrqs(): { irq: number; gpio: number | undefined }[] {
  return requestedLines().map(({ number }) => ({
    irq: number,
    gpio: number >= FIRST_GPIO_IRQ ? number - FIRST_GPIO_IRQ : undefined,
  }));
}
