// irq and gpio: the world outside, acting on the board's pins.
import * as z from "zod/mini";
import { getGpio, handledIrqs, raiseIrq, setGpio } from "../../kernel/drivers/gpio/board.ts";
import { commandLine } from "../command-line.ts";
import { defineVerb } from "../verb.ts";

function adviseOnIrq(number: number, result: number): string | undefined {
  if (result < 0)
    return "the board has IRQ lines 64 to 79, and 1 to 15 once they are requested; `kmod gpio set N 0|1` raises 80+N";
  const handled = handledIrqs().some(({ irq }) => irq === number);
  return handled ? undefined : `no module has requested IRQ ${number}`;
}

export const irq = defineVerb({
  schema: z.object({ verb: z.literal("irq"), number: z.int() }),
  actsThroughOthers: true,
  format: ({ number }) => commandLine("irq", number),
  *run({ number }, process) {
    const result = yield* raiseIrq(number);
    process.hint(() => adviseOnIrq(number, result));
    process.check(result, String(number));
  },
});

export const gpio = defineVerb({
  /** With a `level` it sets the line, and without one it gets it. */
  schema: z.object({ verb: z.literal("gpio"), line: z.int(), level: z.optional(z.int()) }),
  actsThroughOthers: true,
  format: ({ line, level }) =>
    commandLine("gpio", level === undefined ? "get" : "set", line, level),
  *run({ line, level }, process) {
    if (level !== undefined) process.check(yield* setGpio(line, level), "set");
    else yield* process.print(`${process.check(yield* getGpio(line), "get")}\n`);
  },
});
