// An errno in place of a pointer: the last 4095 addresses are never mapped.

import { badArgument } from "../core/exceptions.ts";
import { errnoName } from "../core/strerror.ts";
import { ADDRESS_LIMIT } from "./addresses.ts";
import { Block } from "./block.ts";
import { isPointer, pointerTo } from "./pointer.ts";
import { long, u8 } from "./scalar.ts";

/** The largest errno that an error pointer can carry. */
export const MAX_ERRNO = 4095;

/** What a function returns in place of a pointer when it fails. Test for it with `IS_ERR`. */
export interface ErrPtr {
  readonly $error: true;
}

/** Wraps a negative errno as a pointer. */
export function ERR_PTR(error: number): ErrPtr {
  if (typeof error === "bigint") error = long.wrap(error);
  if (!Number.isInteger(error)) badArgument("expected a negative errno, such as -ENOMEM");
  if (error === 0) return null as never;
  const valid = error < 0 && error >= -MAX_ERRNO;
  const block = new Block(valid ? "error" : "wild", error < 0 ? ADDRESS_LIMIT + error : error, 0);
  block.name = `ERR_PTR(${valid && errnoName(error) ? `-${errnoName(error)}` : error})`;
  return pointerTo(u8, block) as never;
}

/** Whether this is an error pointer. Null is not one. */
export function IS_ERR(pointer: unknown): pointer is ErrPtr {
  return isPointer(pointer) && pointer.$block.region === "error";
}

/** Whether this is an error pointer or null. */
export function IS_ERR_OR_NULL(pointer: unknown): pointer is ErrPtr | null | undefined {
  return pointer === null || pointer === undefined || IS_ERR(pointer);
}

/** The negative errno in an error pointer. For null it is 0, which looks like success. */
export function PTR_ERR(pointer: unknown): number {
  if (!isPointer(pointer)) return 0;
  const address = pointer.$block.address + pointer.$offset;
  return address >= ADDRESS_LIMIT / 2 ? address - ADDRESS_LIMIT : address;
}

/** The errno if this is an error pointer, and otherwise 0. */
export function PTR_ERR_OR_ZERO(pointer: unknown): number {
  return IS_ERR(pointer) ? PTR_ERR(pointer) : 0;
}

/** Passes an error pointer on as one of another type. */
export function ERR_CAST(pointer: ErrPtr): ErrPtr {
  return pointer;
}
