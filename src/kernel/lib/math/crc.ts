// Cyclic redundancy checks. As in Linux, none inverts its seed or its result: the caller does.
import { type CString, readBytes } from "../../data/cstring.ts";
import { type Integer, unsigned } from "../../data/integer.ts";
import { sizeArgument } from "../../data/sizes.ts";

/** A CRC that takes each byte from its low bit up. */
function reflected(polynomial: number, bits: number) {
  let table: Uint32Array | undefined;
  const divideByte = (_: number, byte: number): number => {
    let rest = byte;
    for (let bit = 0; bit < 8; bit++) rest = (rest >>> 1) ^ (rest & 1 ? polynomial : 0);
    return rest;
  };
  return (seed: Integer, data: CString, length: number): number => {
    table ??= new Uint32Array(256).map(divideByte);
    let crc = Number(unsigned(bits, seed));
    for (const byte of readBytes(data, sizeArgument(length))) {
      crc = (crc >>> 8) ^ (table[(crc ^ byte) & 0xff] as number);
    }
    return crc >>> 0;
  };
}

/** Ethernet's CRC. For the value that zlib gives, use `~crc32(~0, data, length) >>> 0`. */
export const crc32 = reflected(0xedb88320, 32);
/** Another name for `crc32`. */
export const crc32_le = crc32;
/** Castagnoli's CRC, as iSCSI and ext4 use it. */
export const crc32c = reflected(0x82f63b78, 32);
/** The 16-bit CRC with the polynomial 0x8005. */
export const crc16 = reflected(0xa001, 16);
/** The 16-bit CRC with the polynomial 0x1021. */
export const crc_ccitt = reflected(0x8408, 16);
