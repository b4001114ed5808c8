// An ioctl's number packs four fields: direction (2 bits), size (14), type (8) and number (8).

import { running } from "../core/context.ts";
import { badArgument } from "../core/exceptions.ts";
import { sizeof } from "../data/cast.ts";
import { uintArgument } from "../data/integer.ts";
import type { CType } from "../data/pointer.ts";

/** The direction of an ioctl that moves no data. */
export const _IOC_NONE: number = 0;
/** The direction bit for data that the caller writes to the driver. */
export const _IOC_WRITE: number = 1;
/** The direction bit for data that the caller reads from the driver. */
export const _IOC_READ: number = 2;

const MAX_SIZE = 0x3fff;

/** Builds an ioctl number from all four of its fields. `type` is a character or its code. */
export function _IOC(direction: number, type: string | number, nr: number, size: number): number {
  if (size > MAX_SIZE)
    badArgument(`${size} bytes do not fit in an ioctl number, whose limit is ${MAX_SIZE}`);
  const code = typeof type === "string" ? type.charCodeAt(0) : type;
  const number = ((direction << 30) | (size << 16) | (code << 8) | nr) >>> 0;
  running.task?.module?.ioctlNumbers.add(number);
  return number;
}

function withData(direction: number) {
  return (type: string | number, nr: number, data: CType | number): number => {
    if (typeof data === "number") return _IOC(direction, type, nr, data);
    const number = _IOC(direction, type, nr, sizeof(data));
    running.task?.module?.ioctlArguments.set(number, data);
    return number;
  };
}

/** The number of an ioctl with no data, or with an argument passed by value. */
export function _IO(type: string | number, nr: number): number {
  return _IOC(_IOC_NONE, type, nr, 0);
}

/** The number of an ioctl whose caller reads a `data`: `_IOR("m", 1, stats)`. */
export const _IOR = withData(_IOC_READ);
/** The number of an ioctl whose caller writes a `data`. */
export const _IOW = withData(_IOC_WRITE);
/** The number of an ioctl whose caller writes a `data`, and reads it back. */
export const _IOWR = withData(_IOC_READ | _IOC_WRITE);

/** The direction bits of an ioctl number. */
export function _IOC_DIR(cmd: number): number {
  return uintArgument(cmd) >>> 30;
}

/** The size in bytes that an ioctl number encodes. */
export function _IOC_SIZE(cmd: number): number {
  return (uintArgument(cmd) >>> 16) & MAX_SIZE;
}

/** The type of an ioctl number, as a character code: compare it with `"m".charCodeAt(0)`. */
export function _IOC_TYPE(cmd: number): number {
  return (uintArgument(cmd) >>> 8) & 0xff;
}

/** The number of an ioctl within its type. */
export function _IOC_NR(cmd: number): number {
  return uintArgument(cmd) & 0xff;
}
