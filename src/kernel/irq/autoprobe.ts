// Finding a device's line by making it interrupt. Linux: kernel/irq/autoprobe.c.
import type { Blocking } from "../core/context.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import type { Integer } from "../data/integer.ts";
import { msleep } from "../timers/delay.ts";
import { FIRST_GPIO_IRQ, knownLines, lineNumbered } from "./line.ts";

/** A line that interrupts this soon does so by itself, and is left out. */
const SETTLING_MILLISECONDS = 120;

/**
 * Starts to watch the lines that have no handler. Make the device interrupt, then call
 * `probe_irq_off`. Gives a mask of the watched lines below 32. May sleep.
 */
export const probe_irq_on = exportSymbol(function* (): Blocking<number> {
  for (let irq = 1; irq < FIRST_GPIO_IRQ; irq++) {
    const line = lineNumbered(irq);
    if (line?.actions.length === 0) line.probe = "waiting";
  }
  yield* call(msleep, SETTLING_MILLISECONDS);
  let mask = 0;
  for (const line of knownLines()) {
    if (line.probe === "raised") line.probe = undefined;
    else if (line.probe && line.number < 32) mask += 2 ** line.number;
  }
  return mask;
});

/** Stops watching, and gives the line that interrupted: 0 if none did, or minus the first of several. */
export function probe_irq_off(_mask: Integer): number {
  const [first, second] = knownLines().filter(({ probe }) => probe === "raised");
  for (const line of knownLines()) line.probe = undefined;
  if (!first) return 0;
  return second ? -first.number : first.number;
}
