// An input device's life: allocated, described by its driver, registered, and freed with its last
// reference.

import { type Blocking, perKernel } from "../../core/context.ts";
import { EINVAL } from "../../core/errno.ts";
import { LOGLEVEL_INFO, logLine } from "../../core/log.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import type { VoidPointer } from "../../core/void-pointer.ts";
import { marked, release } from "../../data/accesses.ts";
import { cast, container_of } from "../../data/cast.ts";
import { stringOf } from "../../data/cstring.ts";
import { nameKobject } from "../../fs/sysfs/kobject.ts";
import { spin_lock_init } from "../../locking/spinlock.ts";
import { GFP_KERNEL } from "../../mm/gfp.ts";
import { disown } from "../../mm/heap.ts";
import { kfree, kzalloc } from "../../mm/slab.ts";
import { register } from "../../objects/registration.ts";
import { warn } from "../../printk/bug.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { SleepLock } from "../../sched/sleep-lock.ts";
import { disownTimer, timer_delete, timer_delete_sync, timer_setup } from "../../timers/timer.ts";
import { dev_get_drvdata, dev_name, dev_set_drvdata, deviceState } from "../base/accessors.ts";
import {
  addDevice,
  device_del,
  device_initialize,
  get_device,
  put_device,
  revokeDevice,
} from "../base/device.ts";
import { manage, unmanage } from "../base/devres.ts";
import { dev_err } from "../base/printk.ts";
import type { device, device_type } from "../base/types.ts";
import {
  axisOf,
  bitsIn,
  bytesOf,
  codesOf,
  FAMILIES,
  hasBit,
  isContactAxis,
  putBit,
} from "./capabilities.ts";
import { ABS_MT_POSITION_X, ABS_MT_TRACKING_ID, EV_ABS, EV_REL, EV_SYN } from "./codes/events.ts";
import { KEY_RESERVED } from "./codes/keys.ts";
import { connectKeyboard, connectLights } from "./console.ts";
import { addAttributes, inputDevices, sysfsPath, ueventVariables } from "./description.ts";
import { EventNode, inputClass } from "./event-node.ts";
import { input_enable_softrepeat, repeatKey, sendKeys, withEventLock } from "./events.ts";
import { type InputState, input_dev, inputState } from "./types.ts";

/** Room in a frame for keys, scan codes and its end, beside the events of the axes. */
const SPARE_EVENTS = 8;

/** input0 is the console's keyboard, of which only the lights are emulated. */
const numbering = perKernel(() => ({ next: 1 }));

/** The input device that a `device` is embedded in. */
export function to_input_dev(dev: device): input_dev {
  return container_of(dev, input_dev, "dev");
}

const inputType: device_type = {
  release: (dev) => kfree(to_input_dev(dev)),
  uevent(dev, env) {
    env.envp.push(...ueventVariables(to_input_dev(dev)));
    return 0;
  },
};

/** Allocates an input device with no capabilities, or gives null. May sleep. */
export function input_allocate_device(): input_dev | null {
  const dev: input_dev | null = cast(input_dev, kzalloc(input_dev.size, GFP_KERNEL));
  if (!dev) return null;
  const input: InputState = {
    dev,
    lock: new SleepLock("an open or a close of the input device"),
    handles: [],
    frame: [],
    longestFrame: SPARE_EVENTS,
    repeats: false,
    repeatingKey: KEY_RESERVED,
  };
  dev.$state = input;
  spin_lock_init(dev.event_lock);
  timer_setup(
    dev.timer,
    exportSymbol(() => withEventLock(input, repeatKey(input))),
  );
  // The timer is the core's. A device that is left behind is one mistake, even if a key repeats.
  disownTimer(dev.timer);
  device_initialize(dev.dev);
  dev.dev.class = inputClass();
  dev.dev.type = inputType;
  nameKobject(dev.dev.kobj, "input%u", [numbering().next++]);
  return dev;
}

/** As `input_allocate_device`. It is unregistered and freed when the driver is unbound. May sleep. */
export function devm_input_allocate_device(parent: device): input_dev | null {
  deviceState(parent);
  const dev = input_allocate_device();
  if (!dev) return null;
  disown(dev);
  dev.dev.parent = parent;
  inputState(dev).manager = parent;
  manage(parent, { keys: [dev, "allocated"], release: () => call(input_put_device, dev) });
  return dev;
}

/** Takes a reference, and gives the device back. Null is fine. */
export function input_get_device<Device extends input_dev | null>(dev: Device): Device {
  if (dev) get_device(inputState(dev).dev.dev);
  return dev;
}

/** Drops a reference, and frees the device with the last. May sleep. */
export const input_put_device = exportSymbol(function* (dev: input_dev | null): Blocking<void> {
  if (dev) yield* call(put_device, inputState(dev).dev.dev);
});

/** Frees a device that was never registered. Not after `input_unregister_device`. May sleep. */
export const input_free_device = exportSymbol(function* (dev: input_dev | null): Blocking<void> {
  if (!dev) return;
  const { manager, registration } = inputState(dev);
  if (registration)
    return warn("input_free_device() of a registered device: use input_unregister_device()");
  if (manager) unmanage(manager, dev, "allocated");
  yield* call(input_put_device, dev);
});

/** Keeps the driver's own state with an input device. */
export function input_set_drvdata(dev: input_dev, data: unknown): void {
  dev_set_drvdata(inputState(dev).dev.dev, data);
}

/** What `input_set_drvdata` stored. */
export function input_get_drvdata<Data = VoidPointer>(dev: input_dev): Data {
  return dev_get_drvdata(inputState(dev).dev.dev);
}

/** How many fingers a device can be expected to report at once. */
function estimateContacts(dev: input_dev): number {
  if (!hasBit(dev.absbit, ABS_MT_TRACKING_ID)) return hasBit(dev.absbit, ABS_MT_POSITION_X) ? 2 : 0;
  const { minimum, maximum } = axisOf(dev, ABS_MT_TRACKING_ID);
  return Math.min(Math.max(maximum - minimum + 1, 2), 32);
}

/** Each axis may move once in a frame. Each finger has axes of its own, and an event to end them. */
function estimateFrame(dev: input_dev): number {
  const absolute = codesOf(dev, EV_ABS);
  const perContact = absolute.filter(isContactAxis).length;
  const shared = absolute.length - perContact + codesOf(dev, EV_REL).length;
  return shared + estimateContacts(dev) * (perContact + 1) + SPARE_EVENTS;
}

/** Drops the codes of types that the device lacks, and fills in what its driver has left open. */
function completeDescription(input: InputState): void {
  const { dev } = input;
  putBit(dev.evbit, EV_SYN, true);
  putBit(dev.keybit, KEY_RESERVED, false);
  for (const [type, { name }] of FAMILIES) {
    if (!hasBit(dev.evbit, type)) dev[`${name}bit`] = [] as never;
  }
  input.longestFrame = Math.max(dev.hint_events_per_packet, estimateFrame(dev));
  dev.hint_events_per_packet = input.longestFrame;
  if ([...dev.rep].every((setting) => setting === 0)) input_enable_softrepeat(dev, 250, 33);
}

function revoke(input: InputState): void {
  const { dev, handles } = input;
  input.registration = undefined;
  inputDevices().delete(input);
  for (const handle of handles.splice(0)) handle.revoke();
  input.poller?.abandon();
  if (dev.$block.accessible) timer_delete(dev.timer);
  revokeDevice(dev.dev);
}

/**
 * Makes /dev/input/eventN for a device whose capabilities are set. A keyboard's `open` runs before
 * this returns. Gives 0, -EINVAL or -ENOMEM, after which call `input_free_device`. May sleep.
 */
export const input_register_device = exportSymbol(function* (dev: input_dev): Blocking<number> {
  might_sleep();
  const input = inputState(dev);
  if (input.registration) {
    warn(`input device ${dev_name(dev.dev)} is already registered`);
    return -EINVAL;
  }
  if (hasBit(dev.evbit, EV_ABS) && !dev.absinfo) {
    dev_err(dev.dev, "Absolute device without dev->absinfo, refusing to register\n");
    return -EINVAL;
  }
  completeDescription(input);
  const name = stringOf(dev.name ?? "Unspecified device");
  release(input);
  const refused = yield* addDevice(dev.dev);
  if (refused) return refused;
  addAttributes(input);
  const error = yield* input.lock.holding(publish(input, name));
  if (error) {
    yield* call(device_del, dev.dev);
    return error;
  }
  logLine(LOGLEVEL_INFO, `input: ${name} as ${sysfsPath(dev)}`);
  yield* connectLights(input);
  yield* connectKeyboard(input);
  if (input.manager) {
    const abandon = () => input.registration?.revoke();
    manage(input.manager, { keys: [dev, "registered"], release: () => unregister(input), abandon });
  }
  return 0;
});

/** Under the device's lock, so that whoever opens the new node waits until it is ready. */
function* publish(input: InputState, name: string): Blocking<number> {
  const { dev } = input;
  const error = yield* EventNode.connect(input);
  if (error) return error;
  inputDevices().add(input);
  input.registration = register({
    what: `input device "${name}"`,
    undo: "input_unregister_device",
    uses: marked(() => [dev, dev.name, dev.phys, dev.uniq, dev.keycode]),
    revoke: () => revoke(input),
  });
  return 0;
}

function* unregister(input: InputState): Blocking<void> {
  const { dev, registration } = input;
  if (!registration) return;
  registration.end();
  input.registration = undefined;
  inputDevices().delete(input);
  yield* withEventLock(input, sendKeys(input, bitsIn(bytesOf(dev.key)), 0));
  for (const handle of input.handles.splice(0).reverse()) yield* handle.disconnect();
  yield* call(timer_delete_sync, dev.timer);
  yield* call(device_del, dev.dev);
}

/**
 * Releases the keys that are down, removes the node, and frees the device, so do not call
 * `input_free_device` too. Its readers get ENODEV. May sleep.
 */
export const input_unregister_device = exportSymbol(function* (dev: input_dev): Blocking<void> {
  might_sleep();
  const input = inputState(dev);
  if (!input.registration) {
    return warn(
      "input_unregister_device() of a device that is not registered: use input_free_device()",
    );
  }
  if (input.manager) unmanage(input.manager, dev, "registered");
  yield* unregister(input);
  if (!input.manager) yield* call(input_put_device, dev);
});
