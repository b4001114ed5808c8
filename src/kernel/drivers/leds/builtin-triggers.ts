// The triggers timer, heartbeat and default-on.

import type { Blocking } from "../../core/context.ts";
import { canonical } from "../../data/integer.ts";
import { addSetting, numeric, removeSetting } from "./attributes.ts";
import { delayArgument } from "./control.ts";
import { LED_OFF, type Led } from "./led.ts";
import { builtinTriggers } from "./trigger.ts";

const DELAYS = ["delay_on", "delay_off"] as const;
/** Milliseconds lit, dark, lit and dark, as Linux beats with no load. */
const HEARTBEAT = [70, 245, 70, 875];

function* blink(led: Led, changes: { delay_on?: number; delay_off?: number }): Blocking<number> {
  const on = delayArgument(changes.delay_on ?? (led.field("blink_delay_on") || 0));
  const off = delayArgument(changes.delay_off ?? (led.field("blink_delay_off") || 0));
  yield* led.blink(on, off);
  led.recordDelays(on.value, off.value);
  return 0;
}

/** Adds the triggers that every kernel has. */
export function initLedTriggers(): void {
  builtinTriggers.set("timer", {
    activate(led) {
      for (const name of DELAYS) {
        addSetting(led, name, {
          *get() {
            return led.field(`blink_${name}`);
          },
          set: numeric((value) => blink(led, { [name]: canonical(value) })),
        });
      }
      return blink(led, {});
    },
    *deactivate(led) {
      for (const name of DELAYS) yield* removeSetting(led, name);
      yield* led.stopPattern();
    },
  });
  builtinTriggers.set("heartbeat", {
    *activate(led) {
      let phase = -1;
      let inverted = false;
      function* invert(value: bigint): Blocking<number> {
        inverted = value !== 0n;
        return 0;
      }
      addSetting(led, "invert", {
        *get() {
          return Number(inverted);
        },
        set: numeric(invert, 0),
      });
      led.litBrightness ||= led.field("max_brightness");
      led.play(() => {
        phase = (phase + 1) % HEARTBEAT.length;
        const lit = (phase % 2 === 0) !== inverted;
        return [lit ? led.litBrightness : LED_OFF, HEARTBEAT[phase]];
      });
      return 0;
    },
    deactivate: (led) => removeSetting(led, "invert"),
  });
  builtinTriggers.set("default-on", {
    *activate(led) {
      yield* led.set(led.field("max_brightness"));
      return 0;
    },
  });
}
