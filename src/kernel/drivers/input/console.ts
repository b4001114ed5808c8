// The kernel's own consumers. The console keeps every keyboard open, and a device's lights appear
// in /sys/class/leds, where those of the lock keys follow the console's.
import { type Blocking, onBehalfOf } from "../../core/context.ts";
import { exportSymbol } from "../../core/symbol.ts";
import { marked } from "../../data/accesses.ts";
import { staticVariable } from "../../data/variable.ts";
import { dev_name } from "../base/accessors.ts";
import { addLed, removeLed } from "../leds/class.ts";
import { type Led, led_classdev } from "../leds/led.ts";
import { codesOf, hasBit } from "./capabilities.ts";
import { EV_KEY, EV_LED, EV_SND } from "./codes/events.ts";
import { KEY_BRL_DOT1, KEY_BRL_DOT10 } from "./codes/special-keys.ts";
import { BTN_MISC } from "./codes/synonyms.ts";
import { submit } from "./events.ts";
import type { InputHandle, InputState } from "./types.ts";
import { addUser, removeUser } from "./users.ts";

/** By code: each light's name, and the trigger that it follows. */
const LIGHTS: readonly { name: string; trigger?: string }[] = [
  { name: "numlock", trigger: "kbd-numlock" },
  { name: "capslock", trigger: "kbd-capslock" },
  { name: "scrolllock", trigger: "kbd-scrolllock" },
  { name: "compose" },
  { name: "kana", trigger: "kbd-kanalock" },
  { name: "sleep" },
  { name: "suspend" },
  { name: "mute", trigger: "audio-mute" },
  { name: "misc" },
  { name: "mail" },
  { name: "charging" },
];

/** Opens the device for a consumer. One whose driver refuses goes without. */
function* connect(
  input: InputState,
  name: string,
  leds: Led[] = [],
): Blocking<InputHandle | undefined> {
  if (yield* input.lock.holding(addUser(input))) return undefined;
  const handle: InputHandle = {
    name,
    *disconnect() {
      for (const led of leds) yield* removeLed(led);
      yield* input.lock.holding(removeUser(input));
    },
    revoke() {
      for (const { registration } of leds) registration?.revoke();
    },
  };
  input.handles.push(handle);
  return handle;
}

export function* connectKeyboard(input: InputState): Blocking<void> {
  const isTyped = (key: number) => key < BTN_MISC || (key >= KEY_BRL_DOT1 && key <= KEY_BRL_DOT10);
  const { dev } = input;
  if (hasBit(dev.evbit, EV_SND) || codesOf(dev, EV_KEY).some(isTyped)) yield* connect(input, "kbd");
}

export function* connectLights(input: InputState): Blocking<void> {
  const { dev } = input;
  const codes = codesOf(dev, EV_LED).filter((code) => code < LIGHTS.length);
  const leds: Led[] = [];
  const handle = codes.length > 0 && (yield* connect(input, "leds", leds));
  if (!handle) return;
  for (const code of codes) {
    const light = staticVariable(led_classdev, {
      name: `${dev_name(dev.dev)}::${LIGHTS[code]?.name}`,
      max_brightness: 1,
      default_trigger: LIGHTS[code]?.trigger ?? null,
      brightness_get: () => Number(marked(() => hasBit(dev.led, code))),
      brightness_set: exportSymbol((_: led_classdev, value: number) =>
        submit(input, { type: EV_LED, code, value }, handle),
      ),
    });
    const led = yield* onBehalfOf(undefined, addLed(dev.dev, light));
    if (typeof led !== "number") leds.push(led);
  }
}
