// Triggers: sources of brightness that the user connects to LEDs, through each one's `trigger` file.

import { type Blocking, perKernel } from "../../core/context.ts";
import { acquire, release } from "../../data/accesses.ts";
import { KOBJ_CHANGE, sendUevent } from "../../fs/sysfs/uevent.ts";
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

/** Says whether the trigger took the LED. */
function* connect(led: Led, trigger: Trigger): Blocking<boolean> {
  const { activate } = trigger.methods;
  yield* led.flush();
  release(led);
  trigger.leds.add(led);
  if (!activate) yield* led.set(trigger.brightness);
  if (!activate || (yield* activate(led)) === 0) return true;
  trigger.leds.delete(led);
  yield* led.set(LED_OFF);
  return false;
}

/**
 * Connects an LED to a trigger, or to none. As in Linux, nobody is told if the trigger refuses. The
 * caller holds the LED's lock.
 */
export function* setTrigger(led: Led, next: Trigger | undefined): Blocking<void> {
  const previous = triggerOf(led);
  if (previous) {
    previous.leds.delete(led);
    yield* led.stopPattern();
    if (previous.methods.deactivate) yield* previous.methods.deactivate(led);
    yield* led.set(LED_OFF);
  }
  const changed = next ? yield* connect(led, next) : previous !== undefined;
  if (changed && led.device) {
    yield* sendUevent(led.device.kobj, KOBJ_CHANGE, [`TRIGGER=${next?.name ?? "none"}`]);
  }
}
