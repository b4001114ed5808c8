// Registering an LED, which gives it a directory in /sys/class/leds.
import type { Blocking } from "../../core/context.ts";
import { EEXIST } from "../../core/errno.ts";
import { badArgument } from "../../core/exceptions.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { marked, release } from "../../data/accesses.ts";
import { stringOf } from "../../data/cstring.ts";
import { IS_ERR, PTR_ERR } from "../../data/error-pointer.ts";
import { requireTable } from "../../data/table.ts";
import { builtin, builtinNode } from "../../fs/builtin.ts";
import { register } from "../../objects/registration.ts";
import { peekState, setState } from "../../objects/state.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { deviceState } from "../base/accessors.ts";
import { builtinClass, createDevice } from "../base/class.ts";
import { device_unregister, revokeDevice } from "../base/device.ts";
import { manage, unmanage } from "../base/devres.ts";
import { dev_warn } from "../base/printk.ts";
import type { device } from "../base/types.ts";
import { addAttributes } from "./attributes.ts";
import { requireLed } from "./control.ts";
import { LED_FULL, LED_OFF, Led, led_classdev } from "./led.ts";
import { leds, setTrigger, triggerOf, triggers } from "./trigger.ts";

/** An LED's flag, which the kernel sets: it is being unregistered. */
export const LED_UNREGISTERING: number = 1 << 1;
/** An LED's flag: unregistering it does not turn it off. */
export const LED_RETAIN_AT_SHUTDOWN: number = 1 << 22;
/** An LED's flag: if its name is taken, fail with -EEXIST instead of adding a suffix. */
export const LED_REJECT_NAME_CONFLICT: number = 1 << 24;

const ledClass = builtinClass({ name: "leds" });

function freeName(wanted: string): string {
  const taken = builtinNode("/sys/class/leds").children;
  let name = wanted;
  for (let suffix = 1; taken.has(name); suffix++) name = `${wanted}_${suffix}`;
  return name;
}

function* start(led: Led, parent: device | null, name: string): Blocking<number> {
  const { cdev } = led;
  const { groups } = cdev;
  cdev.max_brightness ||= LED_FULL;
  cdev.brightness ||= LED_OFF;
  setState(cdev, led);
  release(led);
  const dev = yield* createDevice({ class: ledClass(), name, parent, drvdata: cdev, groups });
  if (IS_ERR(dev)) return PTR_ERR(dev);
  marked(() => (cdev.dev = dev));
  led.device = dev;
  addAttributes(led);
  leds().add(led);
  led.registration = register({
    what: `LED "${name}"`,
    undo: "led_classdev_unregister",
    uses: [cdev],
    revoke: () => revokeLed(led),
  });
  yield* led.refresh();
  const trigger = triggers().get(stringOf(led.field("default_trigger") ?? ""));
  if (trigger) yield* setTrigger(led, trigger);
  return 0;
}

/** Gives the LED, or an errno. It is the calling module's, if there is one. */
export function* addLed(parent: device | null, cdev: led_classdev): Blocking<Led | number> {
  might_sleep();
  const wanted = stringOf(cdev.name ?? badArgument("an LED needs a name"));
  requireTable(led_classdev, cdev);
  if (peekState(cdev)?.device) badArgument(`LED "${wanted}" is already registered`);
  const name = freeName(wanted);
  if (name !== wanted) {
    if (cdev.flags & LED_REJECT_NAME_CONFLICT) return -EEXIST;
    dev_warn(parent, "Led %s renamed to %s due to name collision\n", wanted, name);
  }
  const led = new Led(cdev);
  return (yield* led.lock.holding(start(led, parent, name))) || led;
}

function* stop(led: Led): Blocking<void> {
  led.going = true;
  leds().delete(led);
  yield* setTrigger(led, undefined);
  const flags = marked(() => (led.cdev.flags |= LED_UNREGISTERING));
  yield* led.stopPattern();
  if (!(flags & LED_RETAIN_AT_SHUTDOWN)) yield* led.set(LED_OFF);
  yield* led.flush();
}

export function* removeLed(led: Led): Blocking<void> {
  if (!led.device || led.going) return;
  led.registration?.end();
  yield* led.lock.holding(stop(led));
  yield* call(device_unregister, led.device);
  led.device = undefined;
  // The driver's own attributes could still set it until they were removed.
  yield* led.stopPattern();
  yield* led.flush();
}

function revokeLed(led: Led): void {
  led.going = true;
  leds().delete(led);
  triggerOf(led)?.leds.delete(led);
  led.abandon();
  if (led.device) revokeDevice(led.device);
  led.device = undefined;
}

/**
 * Makes /sys/class/leds/NAME, with a suffix if the name is taken. It sets no brightness, unless the
 * LED has a `default_trigger`. Gives 0, -EEXIST or -ENOMEM. May sleep.
 */
export const led_classdev_register = exportSymbol(function* (
  parent: device | null,
  cdev: led_classdev,
): Blocking<number> {
  const led = yield* addLed(parent, requireLed(cdev));
  return typeof led === "number" ? led : 0;
});

/** Stops an LED's blinking, turns it off and removes it. One that is not registered is fine. May sleep. */
export const led_classdev_unregister = exportSymbol(function* (cdev: led_classdev): Blocking<void> {
  might_sleep();
  const led = peekState(requireLed(cdev));
  if (led) yield* removeLed(led);
});

/** `led_classdev_register`, undone when the driver of `parent` is unbound. May sleep. */
export const devm_led_classdev_register = exportSymbol(function* (
  parent: device,
  cdev: led_classdev,
): Blocking<number> {
  deviceState(parent);
  const error = yield* call(led_classdev_register, parent, cdev);
  if (error) return error;
  const led = peekState(requireLed(cdev)) as Led;
  const abandon = () => led.registration?.revoke();
  manage(parent, { keys: [cdev, "led"], release: () => removeLed(led), abandon });
  return 0;
});

/** Unregisters a managed LED early. May sleep. */
export const devm_led_classdev_unregister = exportSymbol(function* (
  parent: device,
  cdev: led_classdev,
): Blocking<void> {
  const resource = unmanage(parent, cdev, "led");
  if (resource) yield* resource.release();
});

/** Makes /sys/class/leds. */
export function initLeds(): void {
  builtin("/sys/class/leds");
}
