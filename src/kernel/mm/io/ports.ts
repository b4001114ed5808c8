// Reaching a device's registers by its I/O ports.

import { cast, requirePointer } from "../../data/cast.ts";
import { type CString, readBytes, writeBytes } from "../../data/cstring.ts";
import type { Integer } from "../../data/integer.ts";
import type { Pointer } from "../../data/pointer.ts";
import { u8 } from "../../data/scalar.ts";
import { type Size, sizeArgument } from "../../data/sizes.ts";
import { portSpace, registerValue } from "./io-space.ts";

function portReader(width: number): (port: number) => number {
  return (port) => portSpace().read(sizeArgument(port), width);
}

function portWriter(width: number): (value: Integer, port: number) => void {
  return (value, port) => portSpace().write(sizeArgument(port), registerValue(value), width);
}

/** Reads an 8-bit I/O port. */
export const inb = portReader(1);
/** Writes an 8-bit I/O port. The value comes first. */
export const outb = portWriter(1);
/** Reads a 16-bit I/O port. */
export const inw = portReader(2);
/** Writes a 16-bit I/O port. The value comes first. */
export const outw = portWriter(2);
/** Reads a 32-bit I/O port. */
export const inl = portReader(4);
/** Writes a 32-bit I/O port. The value comes first. */
export const outl = portWriter(4);

function runReader(width: number): (port: number, buffer: Pointer, count: Size) => void {
  const read = portReader(width);
  return (port, buffer, count) => {
    const target = cast(u8, requirePointer(buffer));
    const bytes = Buffer.alloc(width);
    for (let i = 0; i < sizeArgument(count); i++) {
      bytes.writeUIntLE(read(port), 0, width);
      writeBytes(target.add(i * width), bytes);
    }
  };
}

function runWriter(width: number): (port: number, buffer: CString, count: Size) => void {
  const write = portWriter(width);
  return (port, buffer, count) => {
    const bytes = Buffer.from(readBytes(buffer, sizeArgument(count) * width));
    for (let at = 0; at < bytes.length; at += width) write(bytes.readUIntLE(at, width), port);
  };
}

/** Reads an 8-bit I/O port `count` times, into a buffer. */
export const insb = runReader(1);
/** Writes `count` values from a buffer to an 8-bit I/O port. */
export const outsb = runWriter(1);
/** Reads a 16-bit I/O port `count` times, into a buffer. */
export const insw = runReader(2);
/** Writes `count` values from a buffer to a 16-bit I/O port. */
export const outsw = runWriter(2);
/** Reads a 32-bit I/O port `count` times, into a buffer. */
export const insl = runReader(4);
/** Writes `count` values from a buffer to a 32-bit I/O port. */
export const outsl = runWriter(4);
