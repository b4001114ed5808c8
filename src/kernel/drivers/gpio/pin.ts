// The board's GPIOs. They start as low inputs, and keep their level when turned around or freed.
import { perKernel, running } from "../../core/context.ts";
import { EBUSY, ENOMEM } from "../../core/errno.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import { here, report } from "../../core/report.ts";
import { FIRST_GPIO_IRQ, GPIO_LINES } from "../../irq/line.ts";
import { type Registration, register } from "../../objects/registration.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { BAD_GPIO_FREE } from "./findings.ts";

export class Pin {
  level = 0;
  output = false;
  /** Whether the descriptor functions take 1 to mean low. */
  activeLow = false;
  /** Set while it is requested. */
  claim: { label: string; registration: Registration } | undefined;

  constructor(readonly number: number) {}

  get irq(): number {
    return FIRST_GPIO_IRQ + this.number;
  }

  becomeOutput(level: unknown): void {
    this.output = true;
    this.drive(level);
  }

  /** Setting an input does nothing. */
  drive(level: unknown): void {
    if (this.output) this.level = level ? 1 : 0;
  }

  /** `undo` is the call that frees it. Gives 0, -EBUSY or -ENOMEM. */
  request(label: string, undo: string): number {
    might_sleep();
    if (this.claim) return -EBUSY;
    if (shouldFail("registration")) return -ENOMEM;
    const what = `GPIO ${this.number} ("${label}")`;
    this.claim = { label, registration: register({ what, undo, revoke: () => this.reset() }) };
    return 0;
  }

  free(): void {
    might_sleep();
    const registration = this.claim?.registration;
    const { module } = running.task;
    const foreign = registration?.owner && module && registration.owner !== module;
    if (registration && !foreign) {
      registration.revoke();
      return;
    }
    report(BAD_GPIO_FREE, {
      message: `GPIO ${this.number} was freed, but ${foreign ? `belongs to ${registration.owner?.name}` : "is not requested"}`,
      sites: [here("freed here"), ["requested here", registration?.site]],
    });
  }

  private reset(): void {
    this.claim = undefined;
    this.output = false;
    this.activeLow = false;
  }
}

export const pins = perKernel(() =>
  Array.from({ length: GPIO_LINES }, (_, number) => new Pin(number)),
);

export function pinNumbered(gpio: number): Pin | undefined {
  return pins()[gpio];
}

export interface GpioView {
  readonly gpio: number;
  readonly label: string;
  readonly output: boolean;
  readonly level: number;
}

/** The GPIOs that are requested, as plain data. */
export function inspectGpios(): GpioView[] {
  return pins().flatMap(({ number, claim, output, level }) =>
    claim ? [{ gpio: number, label: claim.label, output, level }] : [],
  );
}
