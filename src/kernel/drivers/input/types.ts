// An input device: what its driver fills in, and what the input core keeps beside that.

import type { Blocking } from "../../core/context.ts";
import type { VoidPointer } from "../../core/void-pointer.ts";
import { requireStruct } from "../../data/cast.ts";
import type { CString } from "../../data/cstring.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import type { Pointer, Ptr } from "../../data/pointer.ts";
import { hidden, ptr } from "../../data/reference.ts";
import { int, s32, u16, uint, ulong } from "../../data/scalar.ts";
import { type ArrayPointer, array } from "../../data/struct.ts";
import type { File } from "../../fs/file.ts";
import { spinlock_t } from "../../locking/spinlock.ts";
import type { Registration } from "../../objects/registration.ts";
import { requireState } from "../../objects/state.ts";
import type { SleepLock } from "../../sched/sleep-lock.ts";
import { timer_list } from "../../timers/timer.ts";
import { device } from "../base/types.ts";
import * as limits from "./codes/limits.ts";

/** Who made an input device, and how it is attached. */
export const input_id = kernelStruct("struct input_id", 8, {
  bustype: u16,
  vendor: u16,
  product: u16,
  version: u16,
});
export type input_id = Ptr<typeof input_id>;

/** An absolute axis: where it is, its range, its noise (`fuzz`) and its dead zone (`flat`). */
export const input_absinfo = kernelStruct("struct input_absinfo", 24, {
  value: s32,
  minimum: s32,
  maximum: s32,
  fuzz: s32,
  flat: s32,
  resolution: s32,
});
export type input_absinfo = Ptr<typeof input_absinfo>;

export type Bitmap = ArrayPointer<number>;
const bitmap = (bits: number) => array(ulong, Math.ceil(bits / 64));

/** A keyboard, mouse or the like. Only `input_allocate_device` makes one. */
export const input_dev = kernelStruct("struct input_dev", 1400, {
  name: ptr<CString | null>(),
  phys: ptr<CString | null>(),
  uniq: ptr<CString | null>(),
  id: input_id,
  propbit: bitmap(limits.INPUT_PROP_CNT),
  evbit: bitmap(limits.EV_CNT),
  keybit: bitmap(limits.KEY_CNT),
  relbit: bitmap(limits.REL_CNT),
  absbit: bitmap(limits.ABS_CNT),
  mscbit: bitmap(limits.MSC_CNT),
  ledbit: bitmap(limits.LED_CNT),
  sndbit: bitmap(limits.SND_CNT),
  ffbit: bitmap(128),
  swbit: bitmap(limits.SW_CNT),
  hint_events_per_packet: uint,
  keycodemax: uint,
  keycodesize: uint,
  keycode: ptr<Pointer | null>(),
  timer: timer_list,
  rep: array(int, limits.REP_CNT),
  absinfo: ptr(input_absinfo),
  key: bitmap(limits.KEY_CNT),
  led: bitmap(limits.LED_CNT),
  snd: bitmap(limits.SND_CNT),
  sw: bitmap(limits.SW_CNT),
  open: ptr<input_dev["open"]>(),
  close: ptr<input_dev["close"]>(),
  flush: ptr<input_dev["flush"]>(),
  event: ptr<input_dev["event"]>(),
  event_lock: spinlock_t,
  users: uint,
  dev: device,
  $state: hidden<InputState>(),
});
export interface input_dev extends Pointer {
  readonly [index: number]: VoidPointer;
  name: CString | null;
  /** Where it is plugged in. */
  phys: CString | null;
  /** Its serial number. */
  uniq: CString | null;
  id: input_id;
  propbit: Bitmap;
  /** The types of event that it has. The bitmaps that follow hold the codes of each. */
  evbit: Bitmap;
  keybit: Bitmap;
  relbit: Bitmap;
  absbit: Bitmap;
  mscbit: Bitmap;
  ledbit: Bitmap;
  sndbit: Bitmap;
  ffbit: Bitmap;
  swbit: Bitmap;
  /** The events in its longest frame, if the input core's estimate is too low. */
  hint_events_per_packet: number;
  /** A table of `keycodemax` keys by scan code, each `keycodesize` bytes, that users may edit. */
  keycode: Pointer | null;
  keycodemax: number;
  keycodesize: number;
  timer: timer_list;
  /** The delay and the period of a repeating key, in milliseconds. */
  rep: ArrayPointer<number>;
  absinfo: input_absinfo | null;
  /** The keys that are down now, and likewise for lights, sounds and switches. */
  key: Bitmap;
  led: Bitmap;
  snd: Bitmap;
  sw: Bitmap;
  /** Runs when it gets its first user. May sleep. */
  open: ((dev: input_dev) => number) | null;
  /** Runs when its last user goes, or it is unregistered while it has one. May sleep. */
  close: ((dev: input_dev) => void) | null;
  /** Runs as a reader goes, and with a null file if it is unregistered while it has any. */
  flush: ((dev: input_dev, file: File) => number) | null;
  /** Gets the events that go to the hardware, such as `EV_LED`. Interrupts are off. */
  event: ((dev: input_dev, type: number, code: number, value: number) => number) | null;
  event_lock: spinlock_t;
  users: number;
  dev: device;
  $state: InputState | null;
}

export interface InputValue {
  readonly type: number;
  readonly code: number;
  readonly value: number;
}

/** One consumer's attachment to a device. */
export interface InputHandle {
  /** As /proc/bus/input/devices lists it. */
  readonly name: string;
  /** Takes a whole frame. `time` is in nanoseconds since boot. */
  receive?(frame: readonly InputValue[], time: bigint): void;
  disconnect(): Blocking<void>;
  /** Lets go without sleeping or calling the driver, after a finding. */
  revoke(): void;
}

export interface Poller {
  /** In milliseconds. */
  interval: number;
  /** Polls now, and again after each interval. */
  start(): Blocking<void>;
  stop(): Blocking<unknown>;
  /** Stops without waiting, after a finding. */
  abandon(): void;
}

export interface InputState {
  readonly dev: input_dev;
  /** Held around the driver's `open`, `close` and `flush`. */
  readonly lock: SleepLock;
  /** The device whose unbinding frees it, if it came from `devm_input_allocate_device`. */
  manager?: device;
  registration?: Registration;
  poller?: Poller;
  handles: InputHandle[];
  /** The one handle that gets events, and may send them, while it is set. */
  grab?: InputHandle;
  // The rest is guarded by `event_lock`.
  frame: InputValue[];
  /** A frame that grows to this length is ended for the driver. */
  longestFrame: number;
  timestamp?: bigint;
  /** Whether the input core repeats keys, or leaves that to the hardware. */
  repeats: boolean;
  repeatingKey: number;
}

export function inputState(dev: input_dev): InputState {
  const complaint = "an input device must come from input_allocate_device()";
  return requireState(requireStruct(input_dev, dev), complaint);
}
