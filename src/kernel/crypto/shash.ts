// Synchronous hashes. A transform holds the algorithm and any key; a descriptor holds one
// computation, so that many can share a transform. Nothing here but the allocation sleeps.
import { createHash, type Hash } from "node:crypto";
import { ENOKEY, ENOSYS } from "../core/errno.ts";
import { here, oops } from "../core/report.ts";
import { requireStruct } from "../data/cast.ts";
import { type CString, readBytes, writeBytes } from "../data/cstring.ts";
import type { ErrPtr } from "../data/error-pointer.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import { type Pointer, type Ptr, pointerTo } from "../data/pointer.ts";
import { ptr } from "../data/reference.ts";
import { u8 } from "../data/scalar.ts";
import { array } from "../data/struct.ts";
import { variable } from "../data/variable.ts";
import { bytesAt, memmove } from "../lib/string/memory.ts";
import { requireInteger } from "../objects/arguments.ts";
import { USED_BEFORE_INIT } from "../objects/findings.ts";
import { findHash, HASH_MAX_DESCSIZE, type HashAlgorithm } from "./algorithms.ts";
import {
  allocateTransform,
  freeTransform,
  type Transform,
  transformOf,
  transformStruct,
} from "./transform.ts";

/** A hash algorithm, and its key if it takes one. */
export const crypto_shash = transformStruct<HashAlgorithm>("crypto_shash");
export type crypto_shash = Ptr<typeof crypto_shash>;

/** One computation. Allocate `sizeof(shash_desc) + crypto_shash_descsize(tfm)` bytes, and set `tfm`. */
export const shash_desc = kernelStruct("struct shash_desc", 8, { tfm: ptr<crypto_shash>() });
export type shash_desc = Ptr<typeof shash_desc>;

/** What has been hashed so far. It never changes, so a copy of a descriptor is independent. */
class Progress {
  constructor(readonly hash: Hash) {}
}

function hashOf(tfm: unknown): Transform<HashAlgorithm> {
  return transformOf(crypto_shash, tfm);
}

/** Finds a hash by name: "sha256", "hmac(sha1)". Gives an error pointer, -ENOENT or -ENOMEM. May sleep. */
export function crypto_alloc_shash(name: CString, _type = 0, _mask = 0): crypto_shash | ErrPtr {
  return allocateTransform(crypto_shash, findHash(name));
}

/** Frees a transform. Null and error pointers are fine. */
export function crypto_free_shash(tfm: crypto_shash | ErrPtr | null): void {
  freeTransform(crypto_shash, tfm);
}

/** The bytes of a digest. */
export function crypto_shash_digestsize(tfm: crypto_shash): number {
  return hashOf(tfm).algorithm.digestSize;
}

/** The bytes that the hash takes in at a time. */
export function crypto_shash_blocksize(tfm: crypto_shash): number {
  return hashOf(tfm).algorithm.blockSize;
}

/** The bytes that must follow a `shash_desc`. */
export function crypto_shash_descsize(tfm: crypto_shash): number {
  return hashOf(tfm).algorithm.stateSize;
}

/** The bytes that `crypto_shash_export` writes. */
export const crypto_shash_statesize = crypto_shash_descsize;

/** The algorithm's name, such as "sha256". */
export function crypto_shash_alg_name(tfm: crypto_shash): string {
  return hashOf(tfm).algorithm.name;
}

/** The implementation's name, such as "sha256-generic". */
export function crypto_shash_driver_name(tfm: crypto_shash): string {
  return hashOf(tfm).algorithm.driver;
}

function inputBytes(data: CString, length: number | bigint): Uint8Array {
  const count = requireInteger(length, "the length");
  return count === 0 ? new Uint8Array(0) : readBytes(data, count);
}

/** Sets the key of an HMAC, which may have any length. Gives 0, or -ENOSYS for a plain hash. */
export function crypto_shash_setkey(tfm: crypto_shash, key: CString, length: number): number {
  const transform = hashOf(tfm);
  const { keyed, hash, blockSize } = transform.algorithm;
  if (!keyed) return -ENOSYS;
  const given = inputBytes(key, length);
  const short = length > blockSize ? createHash(hash).update(given).digest() : given;
  transform.key = Buffer.concat([short], blockSize);
  return 0;
}

// Node's own HMAC cannot be copied in mid-computation, so its two hashes are made here.
const INNER_PAD = 0x36;
const OUTER_PAD = 0x5c;

function begin({ algorithm, key }: Transform<HashAlgorithm>, pad: number): Hash {
  const hash = createHash(algorithm.hash);
  return key ? hash.update(key.map((byte) => byte ^ pad)) : hash;
}

function finish(transform: Transform<HashAlgorithm>, hash: Hash, out: Pointer): number {
  const digest = hash.digest();
  writeBytes(out, transform.key ? begin(transform, OUTER_PAD).update(digest).digest() : digest);
  return 0;
}

function needsKey({ algorithm, key }: Transform<HashAlgorithm>): boolean {
  return algorithm.keyed && !key;
}

/** The bytes behind a descriptor, which are about to be written. */
function stateOf(desc: shash_desc): Pointer {
  const { tfm, $block, $offset, $start, $end } = requireStruct(shash_desc, desc);
  const state = pointerTo(u8, $block, $offset + shash_desc.size, $start, $end);
  state.$check(state.$offset, crypto_shash_descsize(tfm), true);
  return state;
}

function record(desc: shash_desc, hash: Hash | undefined): number {
  const { $block, $offset } = stateOf(desc);
  $block.fill($offset, crypto_shash_descsize(desc.tfm), 0);
  if (hash) $block.setReference($offset, new Progress(hash), 0);
  return 0;
}

function resume(desc: shash_desc): Hash {
  const { $block, $offset } = stateOf(desc);
  const progress = $block.referenceAt($offset);
  if (progress instanceof Progress) return progress.hash.copy();
  oops(USED_BEFORE_INIT, {
    message: "a shash_desc was used before crypto_shash_init() began a computation in it",
    sites: [here("used here"), ["allocated here", $block.allocatedAt]],
    help: "Call crypto_shash_init() first, and again after each crypto_shash_final().",
  });
}

/** Begins a computation. Gives 0, or -ENOKEY for an HMAC with no key. */
export function crypto_shash_init(desc: shash_desc): number {
  const transform = hashOf(requireStruct(shash_desc, desc).tfm);
  return needsKey(transform) ? -ENOKEY : record(desc, begin(transform, INNER_PAD));
}

/** Adds `length` bytes to a computation. Gives 0. */
export function crypto_shash_update(desc: shash_desc, data: CString, length: number): number {
  return record(desc, resume(desc).update(inputBytes(data, length)));
}

/** Ends a computation, and writes its digest to `out`. Gives 0. */
export function crypto_shash_final(desc: shash_desc, out: Pointer): number {
  const hash = resume(desc);
  record(desc, undefined);
  return finish(hashOf(desc.tfm), hash, out);
}

/** `crypto_shash_update`, then `crypto_shash_final`. */
export function crypto_shash_finup(
  desc: shash_desc,
  data: CString,
  length: number,
  out: Pointer,
): number {
  return crypto_shash_update(desc, data, length) || crypto_shash_final(desc, out);
}

/** A whole computation in one call. Gives 0, or -ENOKEY for an HMAC with no key. */
export function crypto_shash_digest(
  desc: shash_desc,
  data: CString,
  length: number,
  out: Pointer,
): number {
  return crypto_shash_init(desc) || crypto_shash_finup(desc, data, length, out);
}

/** As `crypto_shash_digest`, with no descriptor to set up. */
export function crypto_shash_tfm_digest(
  tfm: crypto_shash,
  data: CString,
  length: number,
  out: Pointer,
): number {
  const transform = hashOf(tfm);
  if (needsKey(transform)) return -ENOKEY;
  return finish(transform, begin(transform, INNER_PAD).update(inputBytes(data, length)), out);
}

/** Saves a computation in `crypto_shash_statesize` bytes, which only `crypto_shash_import` can read. */
export function crypto_shash_export(desc: shash_desc, out: Pointer): number {
  memmove(out, stateOf(desc), crypto_shash_descsize(desc.tfm));
  return 0;
}

/** Carries on from a saved computation. Gives 0, or -ENOKEY for an HMAC with no key. */
export function crypto_shash_import(desc: shash_desc, saved: Pointer): number {
  const state = stateOf(desc);
  if (needsKey(hashOf(desc.tfm))) return -ENOKEY;
  memmove(state, bytesAt(saved), crypto_shash_descsize(desc.tfm));
  return 0;
}

/** Wipes a descriptor's computation, and its `tfm`. */
export function shash_desc_zero(desc: shash_desc): void {
  record(desc, undefined);
  shash_desc.store(desc, desc.$offset, {});
}

/** A descriptor on the stack, with room for any hash: `const desc = SHASH_DESC_ON_STACK(tfm)`. Set its `tfm`. */
export function SHASH_DESC_ON_STACK(..._tfm: unknown[]): shash_desc {
  return pointerTo(shash_desc, variable(array(u8, shash_desc.size + HASH_MAX_DESCSIZE)).$block);
}
