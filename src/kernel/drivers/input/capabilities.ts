// What an input device can report: a bitmap of types, and for each type a bitmap of codes.

import { badArgument } from "../../core/exceptions.ts";
import { marked } from "../../data/accesses.ts";
import { readBytes } from "../../data/cstring.ts";
import { uintArgument } from "../../data/integer.ts";
import { u8 } from "../../data/scalar.ts";
import { array } from "../../data/struct.ts";
import { staticVariable } from "../../data/variable.ts";
import { requireInteger } from "../../objects/arguments.ts";
import { warn } from "../../printk/bug.ts";
import {
  ABS_MT_SLOT,
  ABS_MT_TOOL_Y,
  EV_ABS,
  EV_FF,
  EV_KEY,
  EV_LED,
  EV_MSC,
  EV_PWR,
  EV_REL,
  EV_SND,
  EV_SW,
} from "./codes/events.ts";
import {
  ABS_CNT,
  ABS_MAX,
  KEY_MAX,
  LED_MAX,
  MSC_MAX,
  REL_MAX,
  SND_MAX,
  SW_MAX,
} from "./codes/limits.ts";
import { type Bitmap, input_absinfo, type input_dev, inputState } from "./types.ts";

export interface CodeFamily {
  /** Its bitmap of capabilities is this and "bit". */
  readonly name: "key" | "rel" | "abs" | "msc" | "led" | "snd" | "ff" | "sw";
  readonly max: number;
}

/** The types that have codes, in the order in which Linux prints them. */
export const FAMILIES = new Map<number, CodeFamily>([
  [EV_KEY, { name: "key", max: KEY_MAX }],
  [EV_REL, { name: "rel", max: REL_MAX }],
  [EV_ABS, { name: "abs", max: ABS_MAX }],
  [EV_MSC, { name: "msc", max: MSC_MAX }],
  [EV_LED, { name: "led", max: LED_MAX }],
  [EV_SND, { name: "snd", max: SND_MAX }],
  [EV_FF, { name: "ff", max: 0x7f }],
  [EV_SW, { name: "sw", max: SW_MAX }],
]);

export function hasBit(bits: Bitmap, bit: number): boolean {
  if (bit < 0 || bit >= 64 * bits.length) return false;
  return (marked(() => u8.load(bits, bits.$offset + (bit >> 3))) & (1 << (bit & 7))) !== 0;
}

/** Sets or clears a bit, and says whether that changed it. */
export function putBit(bits: Bitmap, bit: number, on: boolean): boolean {
  if (hasBit(bits, bit) === on) return false;
  const at = bits.$offset + (bit >> 3);
  marked(() => u8.store(bits, at, u8.load(bits, at) ^ (1 << (bit & 7))));
  return true;
}

export function bytesOf(bits: Bitmap): Buffer {
  return Buffer.from(marked(() => readBytes(bits, 8 * bits.length)));
}

/** The numbers of the bits that are set, lowest first. */
export function bitsIn(bytes: Uint8Array): number[] {
  const found: number[] = [];
  bytes.forEach((byte, index) => {
    for (let bit = 0; byte >> bit; bit++) if ((byte >> bit) & 1) found.push(8 * index + bit);
  });
  return found;
}

/** The codes of one type that a device has. */
export function codesOf(dev: input_dev, type: number): number[] {
  const family = FAMILIES.get(type);
  return family ? bitsIn(bytesOf(dev[`${family.name}bit`])) : [];
}

/** Gives a device its table of absolute axes. `input_set_abs_params` does this by itself. */
export function input_alloc_absinfo(dev: input_dev): void {
  inputState(dev);
  dev.absinfo ??= staticVariable(array(input_absinfo, ABS_CNT));
}

/** Says that a device has an event, before it is registered: `(dev, EV_KEY, KEY_A)`. */
export function input_set_capability(dev: input_dev, type: number, code: number): void {
  type = uintArgument(type);
  inputState(dev);
  const family = FAMILIES.get(requireInteger(type, "the event's type"));
  const bit = requireInteger(uintArgument(code), "the event's code") >>> 0;
  if (!family && type !== EV_PWR) {
    warn(`input: input_set_capability: unknown type ${type} (code ${bit})`);
  } else if (family && bit > family.max) {
    warn(`input: input_set_capability: invalid code ${bit} for type ${type}`);
  } else {
    if (type === EV_ABS) input_alloc_absinfo(dev);
    if (family) putBit(dev[`${family.name}bit`], bit, true);
    putBit(dev.evbit, type, true);
  }
}

/** Whether an absolute axis belongs to one finger of several. */
export function isContactAxis(axis: number): boolean {
  return axis >= ABS_MT_SLOT && axis <= ABS_MT_TOOL_Y;
}

export function axisOf(dev: input_dev, axis: number): input_absinfo {
  const index = requireInteger(axis, "the axis");
  if (index < 0 || index > ABS_MAX) badArgument(`there is no absolute axis ${axis}`);
  if (!marked(() => dev.absinfo)) input_alloc_absinfo(dev);
  return marked(() => dev.absinfo as input_absinfo).add(index);
}

/** Gives a device an absolute axis. Changes within `fuzz` are smoothed away as noise. */
export function input_set_abs_params(
  dev: input_dev,
  axis: number,
  minimum: number,
  maximum: number,
  fuzz: number,
  flat: number,
): void {
  Object.assign(axisOf(inputState(dev).dev, axis), { minimum, maximum, fuzz, flat });
  input_set_capability(dev, EV_ABS, axis);
}

type AxisField = "value" | "minimum" | "maximum" | "fuzz" | "flat" | "resolution";

function getter(field: AxisField) {
  return (dev: input_dev, axis: number): number =>
    marked(() => (inputState(dev).dev.absinfo ? axisOf(dev, axis)[field] : 0));
}

function setter(field: AxisField) {
  return (dev: input_dev, axis: number, value: number): void => {
    marked(() => (axisOf(inputState(dev).dev, axis)[field] = value));
  };
}

/** Gives an absolute axis's position. */
export const input_abs_get_val = getter("value");
/** Sets an absolute axis's position, with no event. */
export const input_abs_set_val = setter("value");
/** Gives an absolute axis's lowest value. */
export const input_abs_get_min = getter("minimum");
/** Sets an absolute axis's lowest value, with no event. */
export const input_abs_set_min = setter("minimum");
/** Gives an absolute axis's highest value. */
export const input_abs_get_max = getter("maximum");
/** Sets an absolute axis's highest value, with no event. */
export const input_abs_set_max = setter("maximum");
/** Gives an absolute axis's noise. */
export const input_abs_get_fuzz = getter("fuzz");
/** Sets an absolute axis's noise, with no event. */
export const input_abs_set_fuzz = setter("fuzz");
/** Gives an absolute axis's dead zone. */
export const input_abs_get_flat = getter("flat");
/** Sets an absolute axis's dead zone, with no event. */
export const input_abs_set_flat = setter("flat");
/** Gives an absolute axis's units per millimetre. */
export const input_abs_get_res = getter("resolution");
/** Sets an absolute axis's units per millimetre, with no event. */
export const input_abs_set_res = setter("resolution");
