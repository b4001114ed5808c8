// An ioctl's `TYPE:VALUE` fields, laid out in user memory as a C struct's members are.
import * as z from "zod/mini";
import { UserBuffer } from "../kernel/uaccess/user-memory.ts";

/** The size of the struct's buffer, and of each that a `ptr` field points to. */
export const IOCTL_BUFFER_SIZE = 16_384;

export const FIELD_TYPE = /^(?:[us](?:8|16|32|64)|char[1-9]\d{0,4}|ptr)$/;

/** An integer's value is in decimal. That of a `charN` or a `ptr` is bytes, one to a character. */
export const ioctlField = z
  .object({
    type: z.string().check(z.regex(FIELD_TYPE)),
    value: z.string().check(z.maxLength(IOCTL_BUFFER_SIZE)),
  })
  .check(z.refine(({ type, value }) => !isInteger(type) || /^-?\d{1,20}$/.test(value)));
export type IoctlField = z.infer<typeof ioctlField>;

export function isInteger(type: string): boolean {
  return /^[us]/.test(type);
}

interface Member extends IoctlField {
  offset: number;
  size: number;
}

function layOut(fields: readonly IoctlField[], compat: boolean): Member[] {
  let end = 0;
  return fields.map(({ type, value }) => {
    const text = type.startsWith("char");
    const pointerSize = compat ? 4 : 8;
    const size = text ? +type.slice(4) : type === "ptr" ? pointerSize : +type.slice(1) / 8;
    const offset = text ? end : Math.ceil(end / size) * size;
    end = offset + size;
    return { type, value, offset, size };
  });
}

export function fitsInBuffer(fields: readonly IoctlField[]): boolean {
  return layOut(fields, false).every(({ offset, size }) => offset + size <= IOCTL_BUFFER_SIZE);
}

function storeInteger(bytes: Uint8Array, value: bigint): void {
  for (const i of bytes.keys()) bytes[i] = Number(BigInt.asUintN(8, value >> BigInt(8 * i)));
}

function loadInteger(bytes: Uint8Array, signed: boolean): bigint {
  const value = bytes.reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n);
  return signed ? BigInt.asIntN(8 * bytes.length, value) : value;
}

function storeText(bytes: Uint8Array, text: string): void {
  bytes.set(Buffer.from(text.slice(0, bytes.length), "latin1"));
}

function loadText(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("latin1").split("\0", 1)[0] as string;
}

/** Packs the fields into memory of the current process. `unpack` gives what they hold by then. */
export function packFields(
  fields: readonly IoctlField[],
  compat: boolean,
): { address: number; unpack(): IoctlField[] } {
  const struct = new UserBuffer(IOCTL_BUFFER_SIZE);
  const readers = layOut(fields, compat).map(({ type, value, offset, size }) => {
    let bytes = struct.bytes(offset, size);
    if (isInteger(type)) {
      storeInteger(bytes, BigInt(value));
      return () => ({ type, value: String(loadInteger(bytes, type.startsWith("s"))) });
    }
    if (type === "ptr") {
      const second = new UserBuffer(IOCTL_BUFFER_SIZE);
      storeInteger(bytes, BigInt(second.address));
      bytes = second.bytes(0, second.size);
    }
    storeText(bytes, value);
    return () => ({ type, value: loadText(bytes) });
  });
  return { address: struct.address, unpack: () => readers.map((read) => read()) };
}
