// An LED: the struct that its driver fills in, and the core that sets it and blinks it.

import { type Blocking, running } from "../../core/context.ts";
import { EBUSY, ENOTSUPP } from "../../core/errno.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import type { VoidPointer } from "../../core/void-pointer.ts";
import { marked } from "../../data/accesses.ts";
import type { CString } from "../../data/cstring.ts";
import { addLongs } from "../../data/integer.ts";
import { kernelStruct, pointerMembers } from "../../data/kernel-struct.ts";
import type { Pointer } from "../../data/pointer.ts";
import { hidden, ptr } from "../../data/reference.ts";
import { int, uint, ulong, type ValuePointer } from "../../data/scalar.ts";
import { integerResult } from "../../fs/results.ts";
import type { Registration } from "../../objects/registration.ts";
import { abort } from "../../sched/callback.ts";
import { SleepLock } from "../../sched/sleep-lock.ts";
import { currentJiffies, msecs_to_jiffies } from "../../time/jiffies.ts";
import {
  DEFINE_TIMER,
  disownTimer,
  mod_timer,
  timer_delete,
  timer_delete_sync,
} from "../../timers/timer.ts";
import { cancel_work, DECLARE_WORK, flush_work, schedule_work } from "../../workqueue/work.ts";
import { workOf } from "../../workqueue/work-item.ts";
import { dev_err } from "../base/printk.ts";
import type { device, Groups } from "../base/types.ts";

/** The brightness of an LED that is off. */
export const LED_OFF: number = 0;
/** The brightness of an LED that is on, if its `max_brightness` is 1. */
export const LED_ON: number = 1;
/** Half of `LED_FULL`. */
export const LED_HALF: number = 127;
/** The `max_brightness` of an LED whose driver gives none. */
export const LED_FULL: number = 255;
/** From `LED_OFF` up to an LED's `max_brightness`. */
export type led_brightness = number;

export type Delay = ValuePointer<number>;

/** An LED in /sys/class/leds. Give it a `name`, and one of the two setters. */
export const led_classdev = kernelStruct("struct led_classdev", 424, {
  name: ptr<CString | null>(),
  brightness: uint,
  max_brightness: uint,
  color: uint,
  flags: int,
  brightness_set: ptr<led_classdev["brightness_set"]>(),
  brightness_set_blocking: ptr<led_classdev["brightness_set_blocking"]>(),
  brightness_get: ptr<led_classdev["brightness_get"]>(),
  blink_set: ptr<led_classdev["blink_set"]>(),
  ...pointerMembers("pattern_set", "pattern_clear"),
  dev: ptr<device>(),
  groups: ptr<Groups>(),
  default_trigger: ptr<CString | null>(),
  blink_delay_on: ulong,
  blink_delay_off: ulong,
  ...pointerMembers(
    "flash_resume",
    "trigger_type",
    "hw_control_trigger",
    "hw_control_is_supported",
  ),
  ...pointerMembers("hw_control_set", "hw_control_get", "hw_control_get_device"),
  $state: hidden<Led>(),
});
export interface led_classdev extends Pointer {
  readonly [index: number]: VoidPointer;
  /** By custom "device:colour:function". */
  name: CString | null;
  brightness: number;
  max_brightness: number;
  flags: number;
  /** Must not sleep: timers and interrupt handlers call it. */
  brightness_set: ((led: led_classdev, brightness: number) => void) | null;
  /** May sleep, as a worker calls it. Gives 0 or an errno. */
  brightness_set_blocking: ((led: led_classdev, brightness: number) => number) | null;
  brightness_get: ((led: led_classdev) => number) | null;
  /** Has the hardware blink, in milliseconds that it may adjust. If it fails, a timer does the job. */
  blink_set: ((led: led_classdev, delay_on: Delay, delay_off: Delay) => number) | null;
  /** Set by `led_classdev_register`. Its drvdata is the LED. */
  dev: device;
  groups: Groups;
  default_trigger: CString | null;
  blink_delay_on: number;
  blink_delay_off: number;
  $state: Led | null;
}

const DEFAULT_DELAY = 500;

/** Gives the next brightness of a pattern, and the milliseconds until the one after, if any. */
export type Pattern = () => readonly [brightness: number, milliseconds?: number];

export class Led {
  /** Held by sysfs calls, and while the trigger changes. */
  readonly lock = new SleepLock("another change to the LED");
  device: device | undefined;
  registration: Registration | undefined;
  /** Set once it is on its way out. */
  going = false;
  /** How bright it is in the lit part of a pattern. */
  litBrightness = 0;
  private pattern: Pattern | undefined;
  /** The latest pattern that `blinkOnce` made. */
  private oneShot: Pattern | undefined;
  /** What the worker has yet to tell a driver that sleeps: at most an "off", and a level after it. */
  private backlog: number[] = [];
  private readonly timer = DEFINE_TIMER(exportSymbol(() => this.step()));
  private readonly work = DECLARE_WORK(exportSymbol(() => this.catchUp()));

  constructor(readonly cdev: led_classdev) {
    // These are the core's. An LED that is left behind is one mistake, even if it blinks.
    disownTimer(this.timer);
    workOf(this.work).owner = undefined;
  }

  /** Reads one of the driver's fields. A struct that is an object literal may lack it. */
  field<Key extends keyof led_classdev>(key: Key): led_classdev[Key] {
    return marked(() => this.cdev[key]);
  }

  /** Asks the driver how bright the LED is, if it can say. Gives 0 or its errno. */
  *refresh(): Blocking<number> {
    const get = this.field("brightness_get");
    if (!get) return 0;
    const brightness = integerResult("brightness_get", yield* call(get, this.cdev));
    if (brightness >= 0) marked(() => (this.cdev.brightness = brightness));
    return Math.min(brightness, 0);
  }

  /** While it blinks, this sets how bright it blinks, and 0 stops that. It never sleeps. */
  *set(brightness: number): Blocking<void> {
    if (this.pattern && brightness !== LED_OFF) {
      this.litBrightness = brightness;
      return;
    }
    if (this.pattern) {
      this.pattern = undefined;
      this.recordDelays(0, 0);
      timer_delete(this.timer);
    }
    yield* this.show(brightness);
  }

  /** Calls the sleeping setter here and now. Gives its result, -EBUSY or -ENOTSUPP. */
  *setAndWait(brightness: number): Blocking<number> {
    if (this.field("blink_delay_on") || this.field("blink_delay_off")) return -EBUSY;
    return yield* this.tellSleepingDriver(this.record(brightness));
  }

  /** Blinks for ever, in hardware if the driver can. The delays become those that were chosen. */
  *blink(on: Delay, off: Delay): Blocking<void> {
    yield* this.stopPattern();
    const inHardware = this.field("blink_set");
    if (inHardware && (yield* call(inHardware, this.cdev, on, off)) === 0) return;
    if (!on.value && !off.value) on.value = off.value = DEFAULT_DELAY;
    const [lit, dark] = [on.value, off.value];
    this.recordDelays(lit, dark);
    this.chooseLitBrightness();
    if (!lit || !dark) return yield* this.show(lit ? this.litBrightness : LED_OFF);
    this.play(() => (this.field("brightness") ? [LED_OFF, dark] : [this.litBrightness, lit]));
  }

  /** Blinks once, unless it is in the middle of that. Inverted, it goes dark and ends up lit. */
  blinkOnce(on: Delay, off: Delay, invert: boolean): void {
    if (this.pattern && this.pattern === this.oneShot) return;
    if (!on.value && !off.value) on.value = off.value = DEFAULT_DELAY;
    this.recordDelays(on.value, off.value);
    this.chooseLitBrightness();
    const steps = [[this.litBrightness, on.value] as const, [LED_OFF, off.value] as const];
    if (invert) steps.reverse();
    this.oneShot = () => steps.shift() ?? [invert ? this.litBrightness : LED_OFF];
    this.play(this.oneShot);
  }

  /** Starts a pattern at the next jiffy. */
  play(pattern: Pattern): void {
    this.pattern = pattern;
    mod_timer(this.timer, currentJiffies() + 1);
  }

  *stopPattern(): Blocking<void> {
    this.pattern = undefined;
    yield* call(timer_delete_sync, this.timer);
    this.recordDelays(0, 0);
  }

  recordDelays(on: number, off: number): void {
    marked(() => Object.assign(this.cdev, { blink_delay_on: on, blink_delay_off: off }));
  }

  /** Waits until a driver that sleeps has been told everything. */
  *flush(): Blocking<void> {
    yield* call(flush_work, this.work);
  }

  /** Stops all that is pending, without waiting or touching the driver's struct. */
  abandon(): void {
    this.pattern = undefined;
    this.backlog = [];
    timer_delete(this.timer);
    cancel_work(this.work);
    const worker = this.work.$state?.runner;
    if (worker && worker !== running.task) abort(worker);
  }

  private chooseLitBrightness(): void {
    this.litBrightness =
      this.field("brightness") || this.litBrightness || this.field("max_brightness");
  }

  private record(wanted: number): number {
    const brightness = Math.min(wanted, this.field("max_brightness"));
    marked(() => (this.cdev.brightness = brightness));
    return brightness;
  }

  private *show(wanted: number): Blocking<void> {
    const brightness = this.record(wanted);
    const set = this.field("brightness_set");
    if (set) return yield* call(set, this.cdev, brightness);
    // An "off" is never skipped, since it also stops a blink in hardware.
    const offFirst = brightness !== LED_OFF && this.backlog[0] === LED_OFF;
    this.backlog = offFirst ? [LED_OFF, brightness] : [brightness];
    schedule_work(this.work);
  }

  private *step(): Blocking<void> {
    const { pattern } = this;
    if (!pattern) return;
    const [brightness, milliseconds] = pattern();
    if (milliseconds === undefined) {
      this.pattern = undefined;
      return;
    }
    yield* this.show(brightness);
    if (this.pattern === pattern) {
      mod_timer(this.timer, addLongs(currentJiffies(), msecs_to_jiffies(milliseconds)));
    } else if (!this.pattern && !this.field("brightness")) {
      // It was turned off from another CPU while the driver was lighting it.
      yield* this.show(LED_OFF);
    }
  }

  private *tellSleepingDriver(brightness: number): Blocking<number> {
    const set = this.field("brightness_set_blocking");
    if (!set) return -ENOTSUPP;
    return integerResult("brightness_set_blocking", yield* call(set, this.cdev, brightness));
  }

  private *catchUp(): Blocking<void> {
    for (const brightness of this.backlog.splice(0)) {
      const error = yield* this.tellSleepingDriver(brightness);
      if (error < 0 && error !== -ENOTSUPP) {
        dev_err(this.device ?? null, "Setting an LED's brightness failed (%d)\n", error);
      }
    }
  }
}
