// /sys/kernel/debug/gpio: the lines that are requested.
import { builtin } from "../../fs/builtin.ts";
import { textFile } from "../../fs/text-file.ts";
import { GPIO_LINES } from "../../irq/line.ts";
import { type Pin, pins } from "./pin.ts";

const COLUMN = 20;

function describe({ number, claim, output, level, activeLow }: Pin): string {
  if (!claim) return "";
  const names = `${" ".repeat(COLUMN)}|${claim.label.padEnd(COLUMN).slice(0, COLUMN)}`;
  const state = `${output ? "out" : "in "} ${level ? "hi" : "lo"}`;
  return ` gpio-${String(number).padEnd(3)} (${names}) ${state} ${activeLow ? "ACTIVE LOW" : ""}\n`;
}

/** Lists the board's GPIOs in debugfs. */
export function initGpio(): void {
  builtin("/sys/kernel/debug/gpio", () =>
    textFile(
      () => `gpiochip0: GPIOs 0-${GPIO_LINES - 1}, board:\n${pins().map(describe).join("")}`,
    ),
  );
}
