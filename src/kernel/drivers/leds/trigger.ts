// Triggers: sources of brightness that the user connects to LEDs, through each one's `trigger` file.
import { type Blocking, perKernel } from "../../core/context.ts";
import { acquire, release } from "../../debug/accesses.ts";
import { LED_OFF, type Led } from "./led.ts";

export interface TriggerMethods {
  /** Gives 0 or an errno. Without it, a new LED gets the trigger's latest brightness. */
  activate?: ((led: Led) => Blocking<number>) | undefined;
  deactivate?: ((led: Led) => Blocking<void>) | undefined;
}

export class Trigger {
  readonly leds = new Set<Led>();
  brightness = LED_OFF;

  constructor(
    readonly name: string,
    readonly methods: TriggerMethods,
  ) {}

  /** Sets all its LEDs. It never sleeps. */
  *fire(brightness: number): Blocking<void> {
    this.brightness = brightness;
    for (const led of this.leds) {
      acquire(led);
      yield* led.set(brightness);
    }
  }
}

/** The kernel's own triggers, by name. Add to it at the top level of a file. */
export const builtinTriggers = new Map<string, TriggerMethods>();

export const triggers = perKernel(
  () => new Map([...builtinTriggers].map(([name, methods]) => [name, new Trigger(name, methods)])),
);

/** The registered LEDs, oldest first. */
export const leds = perKernel(() => new Set<Led>());

export function triggerOf(led: Led): Trigger | undefined {
  return [...triggers().values()].find((trigger) => trigger.leds.has(led));
}

/** Connects an LED to a trigger, or to none. Gives 0 or an errno. The caller holds the LED's lock. */
export function* setTrigger(led: Led, next: Trigger | undefined): Blocking<number> {
  const previous = triggerOf(led);
  if (previous) {
    previous.leds.delete(led);
    yield* led.stopPattern();
    if (previous.methods.deactivate) yield* previous.methods.deactivate(led);
    yield* led.set(LED_OFF);
  }
  if (!next) return 0;
  yield* led.flush();
  release(led);
  next.leds.add(led);
  if (!next.methods.activate) yield* led.set(next.brightness);
  const error = next.methods.activate ? yield* next.methods.activate(led) : 0;
  if (error) next.leds.delete(led);
  return error;
}
