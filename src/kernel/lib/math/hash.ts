// Hashes for tables. They give Linux's values, so entries land in the same buckets.
import { type CString, readBytes } from "../../data/cstring.ts";
import { big, type Integer, uintArgument, unsigned } from "../../data/integer.ts";
import { sizeArgument } from "../../data/sizes.ts";
import { printedAddress } from "../../printk/format-pointer.ts";
import { lower_32_bits, rol32 } from "./bits.ts";

/** The odd number that `hash_32` multiplies by. */
export const GOLDEN_RATIO_32: number = 0x61c88647;
/** The odd number that `hash_64` multiplies by. */
export const GOLDEN_RATIO_64: bigint = 0x61c8864680b583ebn;
/** The constant that `jhash` starts from. */
export const JHASH_INITVAL: number = 0xdeadbeef;

/** Hashes a u32 to `bits` bits: the top ones of a product, which depend on all of the value. */
export function hash_32(value: Integer, bits: number): number {
  bits = uintArgument(bits);
  return bits === 0 ? 0 : Math.imul(lower_32_bits(value), GOLDEN_RATIO_32) >>> (32 - bits);
}

/** Hashes a u64 to `bits` bits, at most 32. */
export function hash_64(value: Integer, bits: number): number {
  return lower_32_bits(
    unsigned(64, big(value) * GOLDEN_RATIO_64) >> BigInt(64 - uintArgument(bits)),
  );
}

/** Another name for `hash_64`. */
export const hash_long = hash_64;

/** Hashes a pointer's address to `bits` bits. */
export function hash_ptr(pointer: object | null, bits: number): number {
  return hash_64(printedAddress(pointer), bits);
}

/** `hash_64` for a bigint or a number too wide for 32 bits, and otherwise `hash_32`. */
export function hash_min(value: Integer, bits: number): number {
  const narrow = typeof value === "number" && value >= -(2 ** 31) && value < 2 ** 32;
  return (narrow ? hash_32 : hash_64)(value, bits);
}

/** Bob Jenkins's lookup3 keeps three words, and stirs each in turn with the two others. */
type Words = [number, number, number];

function mix(words: Words): Words {
  let [a, b, c] = words;
  for (const turn of [4, 6, 8, 16, 19, 4]) [a, b, c] = [b, (c + b) | 0, (a - c) ^ rol32(c, turn)];
  return [a, b, c];
}

function finish(words: Words): number {
  let [a, b, c] = words;
  for (const turn of [14, 11, 25, 16, 4, 14, 24])
    [a, b, c] = [b, ((c ^ b) - rol32(b, turn)) | 0, a];
  return b >>> 0;
}

/** Hashes `length` bytes to a u32, starting from any `seed`. */
export function jhash(key: CString, length: number, seed: number): number {
  const size = sizeArgument(length);
  const bytes = readBytes(key, size);
  const padded = Buffer.concat([bytes], Math.ceil(size / 12) * 12);
  const start = (JHASH_INITVAL + size + uintArgument(seed)) >>> 0;
  let words: Words = [start, start, start];
  for (let at = 0; at < size; at += 12) {
    if (at > 0) words = mix(words);
    words = words.map((word, i) => (word + padded.readInt32LE(at + 4 * i)) | 0) as Words;
  }
  return size === 0 ? start : finish(words);
}

/** Hashes `count` u32 words. */
export function jhash2(key: CString, count: number, seed: number): number {
  return jhash(key, 4 * uintArgument(count), seed);
}

function hashWords(given: Integer[], seed: number): number {
  const start = JHASH_INITVAL + 4 * given.length + seed;
  return finish([0, 1, 2].map((i) => (start + lower_32_bits(given[i] ?? 0)) | 0) as Words);
}

/** Hashes one u32. */
export function jhash_1word(a: Integer, seed: number): number {
  return hashWords([a], uintArgument(seed));
}

/** Hashes two u32 values. */
export function jhash_2words(a: Integer, b: Integer, seed: number): number {
  return hashWords([a, b], uintArgument(seed));
}

/** Hashes three u32 values. */
export function jhash_3words(a: Integer, b: Integer, c: Integer, seed: number): number {
  return hashWords([a, b, c], uintArgument(seed));
}

function rol64(word: bigint, shift: bigint): bigint {
  return unsigned(64, word << shift) | (word >> (64n - shift));
}

/** A hash of `length` bytes of a name. `salt` is any pointer, or null. */
export function full_name_hash(salt: object | null, name: CString, length: number): number {
  const size = sizeArgument(length);
  const tail = size - (size % 8);
  const words = Buffer.concat([readBytes(name, size)], tail + 8);
  let [x, y] = [0n, unsigned(64, printedAddress(salt))];
  for (let at = 0; at < tail; at += 8) {
    const stirred = x ^ words.readBigUInt64LE(at);
    x = unsigned(64, rol64(stirred, 12n) + (y ^ stirred));
    y = unsigned(64, rol64(y ^ stirred, 45n) * 9n);
  }
  return hash_64(y ^ ((x ^ words.readBigUInt64LE(tail)) * GOLDEN_RATIO_64), 32);
}
