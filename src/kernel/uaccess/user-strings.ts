// Text and numbers straight from the calling process. All of it may sleep.

import { EFAULT, EINVAL, ENOMEM } from "../core/errno.ts";
import { Block } from "../data/block.ts";
import type { UserPtr } from "../data/cast.ts";
import { ERR_PTR, type ErrPtr, IS_ERR } from "../data/error-pointer.ts";
import { pointerTo } from "../data/pointer.ts";
import { u8, type ValuePointer } from "../data/scalar.ts";
import { sizeArgument } from "../data/sizes.ts";
import * as kstrtox from "../lib/string/kstrtox.ts";
import type { BytePointer } from "../lib/string/memory.ts";
import { __GFP_NOWARN, GFP_USER } from "../mm/gfp.ts";
import { kfree, kmalloc } from "../mm/slab.ts";
import type { IntegerPointer } from "../objects/result-pointer.ts";
import { copy_from_user, strnlen_user } from "./uaccess.ts";

type User = UserPtr<unknown>;

function duplicate(from: User, size: number, extra: number): BytePointer | ErrPtr {
  const copy = kmalloc(size + extra, GFP_USER | __GFP_NOWARN);
  if (!copy) return ERR_PTR(-ENOMEM);
  if (copy_from_user(copy, from, size) === 0) return copy;
  kfree(copy);
  return ERR_PTR(-EFAULT);
}

/** A copy of the caller's bytes, for `kfree`. Fails with `ERR_PTR` of -ENOMEM or -EFAULT. May sleep. */
export function memdup_user(from: User, size: number): BytePointer | ErrPtr {
  return duplicate(from, sizeArgument(size), 0);
}

/** `memdup_user`, with a NUL after the bytes: the usual first step of a `write`. May sleep. */
export function memdup_user_nul(from: User, size: number): BytePointer | ErrPtr {
  const copy = duplicate(from, sizeArgument(size), 1);
  if (!IS_ERR(copy)) copy.$set(size, 0);
  return copy;
}

/** A copy of the caller's string, or `ERR_PTR`: -EINVAL if it needs over `limit` bytes. May sleep. */
export function strndup_user(from: User, limit: number): BytePointer | ErrPtr {
  const size = strnlen_user(from, limit);
  if (size === 0) return ERR_PTR(-EFAULT);
  return size > limit ? ERR_PTR(-EINVAL) : memdup_user_nul(from, size - 1);
}

/** At most `limit` of the caller's bytes as a string, or null at a fault. */
function fetchText(from: User, count: number, limit: number): BytePointer | null {
  const block = new Block("stack", 0, limit + 1);
  block.fill(0, block.size, 0);
  const text = pointerTo(u8, block);
  return copy_from_user(text, from, Math.min(sizeArgument(count), limit)) === 0 ? text : null;
}

function fromUser(convert: typeof kstrtox.kstrtoint, bits: number) {
  return (from: User, count: number, base: number, result: IntegerPointer): number => {
    // The longest number is in binary, with a sign and a newline.
    const text = fetchText(from, count, bits + 2);
    return text ? convert(text, base, result) : -EFAULT;
  };
}

/** `kstrtobool` of the caller's bytes. Returns 0, -EINVAL or -EFAULT. May sleep. */
export function kstrtobool_from_user(
  from: User,
  count: number,
  result: ValuePointer<boolean>,
): number {
  const text = fetchText(from, count, 3);
  return text ? kstrtox.kstrtobool(text, result) : -EFAULT;
}

/** `kstrtoint` of the caller's bytes. Returns 0, -EINVAL, -ERANGE or -EFAULT. May sleep. */
export const kstrtoint_from_user = fromUser(kstrtox.kstrtoint, 32);
/** `kstrtouint` of the caller's bytes. Returns 0, -EINVAL, -ERANGE or -EFAULT. May sleep. */
export const kstrtouint_from_user = fromUser(kstrtox.kstrtouint, 32);
/** `kstrtol` of the caller's bytes. Returns 0, -EINVAL, -ERANGE or -EFAULT. May sleep. */
export const kstrtol_from_user = fromUser(kstrtox.kstrtol, 64);
/** `kstrtoul` of the caller's bytes. Returns 0, -EINVAL, -ERANGE or -EFAULT. May sleep. */
export const kstrtoul_from_user = fromUser(kstrtox.kstrtoul, 64);
/** `kstrtoll` of the caller's bytes. Returns 0, -EINVAL, -ERANGE or -EFAULT. May sleep. */
export const kstrtoll_from_user = fromUser(kstrtox.kstrtoll, 64);
/** `kstrtoull` of the caller's bytes. Returns 0, -EINVAL, -ERANGE or -EFAULT. May sleep. */
export const kstrtoull_from_user = fromUser(kstrtox.kstrtoull, 64);
/** `kstrtos8` of the caller's bytes. Returns 0, -EINVAL, -ERANGE or -EFAULT. May sleep. */
export const kstrtos8_from_user = fromUser(kstrtox.kstrtos8, 8);
/** `kstrtou8` of the caller's bytes. Returns 0, -EINVAL, -ERANGE or -EFAULT. May sleep. */
export const kstrtou8_from_user = fromUser(kstrtox.kstrtou8, 8);
/** `kstrtos16` of the caller's bytes. Returns 0, -EINVAL, -ERANGE or -EFAULT. May sleep. */
export const kstrtos16_from_user = fromUser(kstrtox.kstrtos16, 16);
/** `kstrtou16` of the caller's bytes. Returns 0, -EINVAL, -ERANGE or -EFAULT. May sleep. */
export const kstrtou16_from_user = fromUser(kstrtox.kstrtou16, 16);
/** `kstrtos32` of the caller's bytes. Returns 0, -EINVAL, -ERANGE or -EFAULT. May sleep. */
export const kstrtos32_from_user = fromUser(kstrtox.kstrtos32, 32);
/** `kstrtou32` of the caller's bytes. Returns 0, -EINVAL, -ERANGE or -EFAULT. May sleep. */
export const kstrtou32_from_user = fromUser(kstrtox.kstrtou32, 32);
/** `kstrtos64` of the caller's bytes. Returns 0, -EINVAL, -ERANGE or -EFAULT. May sleep. */
export const kstrtos64_from_user = fromUser(kstrtox.kstrtos64, 64);
/** `kstrtou64` of the caller's bytes. Returns 0, -EINVAL, -ERANGE or -EFAULT. May sleep. */
export const kstrtou64_from_user = fromUser(kstrtox.kstrtou64, 64);
