// Symmetric ciphers. A request finishes before it returns, so its callback never runs.

import { createCipheriv, createDecipheriv } from "node:crypto";
import { EINVAL, ENOKEY } from "../core/errno.ts";
import type { VoidPointer } from "../core/void-pointer.ts";
import { cast, requireStruct } from "../data/cast.ts";
import { type CString, readBytes, writeBytes } from "../data/cstring.ts";
import type { ErrPtr } from "../data/error-pointer.ts";
import { uintArgument } from "../data/integer.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import type { Pointer, Ptr } from "../data/pointer.ts";
import { ptr } from "../data/reference.ts";
import { u32, uint } from "../data/scalar.ts";
import { variable } from "../data/variable.ts";
import type { gfp_t } from "../mm/gfp.ts";
import { kfree, kzalloc } from "../mm/slab.ts";
import { might_sleep_if } from "../sched/might-sleep.ts";
import {
  AES_BLOCK_SIZE,
  AES_MAX_KEY_SIZE,
  AES_MIN_KEY_SIZE,
  type CipherAlgorithm,
  findCipher,
} from "./algorithms.ts";
import { type ScatterList, visitExactly } from "./scatterlist.ts";
import {
  allocateTransform,
  freeTransform,
  type Transform,
  transformOf,
  transformStruct,
} from "./transform.ts";
import { CRYPTO_TFM_REQ_MAY_SLEEP } from "./wait.ts";

/** A cipher in a mode, and its key. */
export const crypto_skcipher = transformStruct<CipherAlgorithm>("crypto_skcipher");
export type crypto_skcipher = Ptr<typeof crypto_skcipher>;

/** What a request calls when it finishes late: `data` is what was given with it. */
export type crypto_completion_t = (data: VoidPointer, error: number) => void;

/** The part that every kind of request has. */
export const crypto_async_request = kernelStruct("struct crypto_async_request", 48, {
  complete: ptr<crypto_completion_t | null>(),
  data: ptr(),
  tfm: ptr<crypto_skcipher>(),
  flags: u32,
});
export type crypto_async_request = Ptr<typeof crypto_async_request>;

/** One encryption or decryption. */
export const skcipher_request = kernelStruct("struct skcipher_request", 80, {
  cryptlen: uint,
  iv: ptr<Pointer | null>(),
  src: ptr<ScatterList>(),
  dst: ptr<ScatterList>(),
  base: crypto_async_request,
});
export type skcipher_request = Ptr<typeof skcipher_request>;

function cipherOf(tfm: unknown): Transform<CipherAlgorithm> {
  return transformOf(crypto_skcipher, tfm);
}

function requireRequest(req: skcipher_request): skcipher_request {
  return requireStruct(skcipher_request, req);
}

/** Finds "cbc(aes)", "ecb(aes)" or "ctr(aes)". Gives an error pointer, -ENOENT or -ENOMEM. May sleep. */
export function crypto_alloc_skcipher(
  name: CString,
  _type = 0,
  _mask = 0,
): crypto_skcipher | ErrPtr {
  return allocateTransform(crypto_skcipher, findCipher(name));
}

/** Frees a transform. Null and error pointers are fine. */
export function crypto_free_skcipher(tfm: crypto_skcipher | ErrPtr | null): void {
  freeTransform(crypto_skcipher, tfm);
}

/** The bytes that a request's length must be a multiple of. */
export function crypto_skcipher_blocksize(tfm: crypto_skcipher): number {
  return cipherOf(tfm).algorithm.blockSize;
}

/** The bytes of an IV: 0 if the mode has none. */
export function crypto_skcipher_ivsize(tfm: crypto_skcipher): number {
  return cipherOf(tfm).algorithm.ivSize;
}

/** The bytes of the shortest key. */
export function crypto_skcipher_min_keysize(tfm: crypto_skcipher): number {
  cipherOf(tfm);
  return AES_MIN_KEY_SIZE;
}

/** The bytes of the longest key. */
export function crypto_skcipher_max_keysize(tfm: crypto_skcipher): number {
  cipherOf(tfm);
  return AES_MAX_KEY_SIZE;
}

/** The implementation's name, such as "cbc(aes-generic)". */
export function crypto_skcipher_driver_name(tfm: crypto_skcipher): string {
  return cipherOf(tfm).algorithm.driver;
}

/** Sets a key of 16, 24 or 32 bytes. Gives 0 or -EINVAL. A bad length between those loses the old key. */
export function crypto_skcipher_setkey(tfm: crypto_skcipher, key: CString, length: number): number {
  length = uintArgument(length);
  const transform = cipherOf(tfm);
  if (!(length >= AES_MIN_KEY_SIZE && length <= AES_MAX_KEY_SIZE)) return -EINVAL;
  transform.key = length % 8 === 0 ? Buffer.from(readBytes(key, length)) : undefined;
  return transform.key ? 0 : -EINVAL;
}

/** Says which transform a request is for. */
export function skcipher_request_set_tfm(req: skcipher_request, tfm: crypto_skcipher): void {
  cipherOf(tfm);
  requireRequest(req).base.tfm = tfm;
}

/** The transform that a request is for. */
export function crypto_skcipher_reqtfm(req: skcipher_request): crypto_skcipher {
  return requireRequest(req).base.tfm;
}

/** Allocates a request for a transform, or gives null. May sleep, depending on the flags. */
export function skcipher_request_alloc(
  tfm: crypto_skcipher,
  flags: gfp_t,
): skcipher_request | null {
  cipherOf(tfm);
  const req = cast(skcipher_request, kzalloc(skcipher_request.size, flags));
  if (req) req.base.tfm = tfm;
  return req;
}

/** Frees a request. Null is fine. */
export function skcipher_request_free(req: skcipher_request | null): void {
  kfree(req);
}

/** Wipes a request. */
export function skcipher_request_zero(req: skcipher_request): void {
  skcipher_request.store(requireRequest(req), req.$offset, {});
}

/** Sets a request's `CRYPTO_TFM_REQ_` flags, and what is called if it finishes late. */
export function skcipher_request_set_callback(
  req: skcipher_request,
  flags: number,
  callback: crypto_completion_t | null,
  data: unknown,
): void {
  Object.assign(requireRequest(req).base, { flags, complete: callback, data });
}

/** Sets what a request works on. The lists may be the same. `iv` is read, and left as the next IV. */
export function skcipher_request_set_crypt(
  req: skcipher_request,
  src: ScatterList,
  dst: ScatterList,
  length: number,
  iv: Pointer | null,
): void {
  Object.assign(requireRequest(req), { src, dst, cryptlen: length, iv });
}

/** CTR's next IV is its counter, moved on by the blocks that were begun. */
function advanceCounter(iv: Buffer, length: number): Buffer {
  const next = BigInt(`0x${iv.toString("hex")}`) + BigInt(Math.ceil(length / AES_BLOCK_SIZE));
  return Buffer.from(BigInt.asUintN(128, next).toString(16).padStart(32, "0"), "hex");
}

function crypt(req: skcipher_request, encrypting: boolean): number {
  const { base, cryptlen } = requireRequest(req);
  const { algorithm, key } = cipherOf(base.tfm);
  const { mode, blockSize, ivSize } = algorithm;
  might_sleep_if(base.flags & CRYPTO_TFM_REQ_MAY_SLEEP);
  if (!key) return -ENOKEY;
  // As in Linux, the whole blocks are done before a partial one is refused.
  const length = cryptlen - (cryptlen % blockSize);
  const result = length < cryptlen ? -EINVAL : 0;
  if (length === 0) return result;

  const pieces: Uint8Array[] = [];
  visitExactly(req.src, length, (piece, _done, size) => pieces.push(readBytes(piece, size)));
  const input = Buffer.concat(pieces);
  const iv = ivSize > 0 ? Buffer.from(readBytes(req.iv as Pointer, ivSize)) : null;
  const create = encrypting ? createCipheriv : createDecipheriv;
  const output = create(`aes-${key.length * 8}-${mode}`, key, iv)
    .setAutoPadding(false)
    .update(input);
  visitExactly(req.dst, length, (piece, done, size) =>
    writeBytes(piece, output.subarray(done, done + size)),
  );
  const lastBlock = (encrypting ? output : input).subarray(-AES_BLOCK_SIZE);
  if (iv) writeBytes(req.iv as Pointer, mode === "ctr" ? advanceCounter(iv, length) : lastBlock);
  return result;
}

/** Encrypts, with no padding. Gives 0, -ENOKEY, or -EINVAL for a partial block. May sleep if its flags say so. */
export function crypto_skcipher_encrypt(req: skcipher_request): number {
  return crypt(req, true);
}

/** Decrypts, with the results of `crypto_skcipher_encrypt`. May sleep if its flags say so. */
export function crypto_skcipher_decrypt(req: skcipher_request): number {
  return crypt(req, false);
}

/** A cipher that is sure to finish before it returns. Here that is any. */
export type crypto_sync_skcipher = crypto_skcipher;
/** `crypto_alloc_skcipher`, for use with `SYNC_SKCIPHER_REQUEST_ON_STACK`. May sleep. */
export const crypto_alloc_sync_skcipher = crypto_alloc_skcipher;
/** Frees a transform from `crypto_alloc_sync_skcipher`. */
export const crypto_free_sync_skcipher = crypto_free_skcipher;
/** `crypto_skcipher_setkey`, for a transform from `crypto_alloc_sync_skcipher`. */
export const crypto_sync_skcipher_setkey = crypto_skcipher_setkey;
/** `skcipher_request_set_tfm`, for a transform from `crypto_alloc_sync_skcipher`. */
export const skcipher_request_set_sync_tfm = skcipher_request_set_tfm;

/** A request on the stack. Give it its transform with `skcipher_request_set_sync_tfm`. */
export function SYNC_SKCIPHER_REQUEST_ON_STACK(..._tfm: unknown[]): skcipher_request {
  return variable(skcipher_request);
}
