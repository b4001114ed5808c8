// Moving data between the kernel and the calling process. All of it may sleep, as a page of the
// process may have to be read in first.

import { running } from "../core/context.ts";
import { E2BIG, EFAULT } from "../core/errno.ts";
import { badArgument } from "../core/exceptions.ts";
import { macro, type Place } from "../core/macro.ts";
import { currentFunction, here, report } from "../core/report.ts";
import { trace, tracing } from "../core/tracepoints.ts";
import { countBytes, origin } from "../data/bad-access.ts";
import { describeValue, requirePointer, type UserPtr } from "../data/cast.ts";
import { type CString, readable, writeBytes } from "../data/cstring.ts";
import { isPointer, type Pointer } from "../data/pointer.ts";
import { Scalar, type ValuePointer } from "../data/scalar.ts";
import { lengthArgument, sizeArgument } from "../data/sizes.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { INFO_LEAK, USER_OVERFLOW } from "./findings.ts";
import { type ForeignMemory, foreignMemoryOf } from "./foreign-memory.ts";
import { bufferOf } from "./user-memory.ts";

/** Where a real program's addresses end, on either kind of processor. */
const FOREIGN_LIMIT = 2 ** 48;
const NOTHING = new Uint8Array(0);

interface UserRange {
  /** The bytes that exist, from the start of the range. */
  readonly bytes: Uint8Array;
  /** How many bytes at its end cannot be reached. */
  readonly missing: number;
}

function userPointer(user: unknown): Pointer | null {
  if (user === null) return null;
  if (isPointer(user) && user.$block.region === "user") return user;
  // A caller can pass any number, and C makes these of one that is outside user space.
  if (isPointer(user) && ["error", "wild"].includes(user.$block.region)) return user;
  if (typeof user === "number" || typeof user === "bigint" || user === undefined)
    requirePointer(user);
  badArgument(
    `expected a user pointer, but got ${describeValue(user)}: are the arguments swapped?`,
  );
}

function byteCount(size: number | bigint): number {
  // A length that was negative before it became a `size_t` is reported as that.
  const count = Number(typeof size === "bigint" ? BigInt.asIntN(64, size) : size);
  return Number.isInteger(count)
    ? count
    : badArgument(`${describeValue(size)} is no size in bytes`);
}

function reportOverflow(end: number, promised: number, toUser: boolean): void {
  report(USER_OVERFLOW, {
    message: `${toUser ? "write to" : "read of"} the first ${end} bytes of a user buffer of ${countBytes(promised)}`,
    sites: [here("copied here")],
    // Reading too much only gives the driver junk; writing too much corrupts the caller.
    severity: toUser ? "error" : "warning",
  });
}

function reachForeign(
  memory: ForeignMemory,
  address: number,
  size: number,
  toUser: boolean,
): UserRange {
  if (size <= 0 || address < 0 || address + size > FOREIGN_LIMIT)
    return { bytes: NOTHING, missing: size };
  const { offered } = memory;
  const start = address - (offered?.address ?? 0);
  if (offered && start >= 0 && start <= offered.size && start + size > offered.size) {
    reportOverflow(start + size, offered.size, toUser);
  }
  const bytes = toUser ? memory.write(address, size) : memory.read(address, size);
  return { bytes, missing: size - bytes.length };
}

function reach(user: unknown, size: number, toUser: boolean): UserRange {
  might_sleep();
  const pointer = userPointer(user);
  const buffer = bufferOf(pointer);
  let range: UserRange = { bytes: NOTHING, missing: size };
  const foreign = buffer ? undefined : foreignMemoryOf(running.task).memory;
  if (foreign && pointer?.$block.region === "user") {
    range = reachForeign(foreign, pointer.$block.address + pointer.$offset, size, toUser);
  } else if (pointer && buffer && pointer.$offset >= 0) {
    const offset = pointer.$offset;
    const length = Math.max(0, Math.min(size, buffer.size - offset));
    const overflows = size > 0 && offset + size > (buffer.promised ?? Infinity);
    if (overflows) reportOverflow(offset + size, buffer.promised as number, toUser);
    range = { bytes: buffer.bytes(offset, length), missing: overflows ? 0 : size - length };
  }
  if (tracing()) {
    const address = pointer ? pointer.$block.address + pointer.$offset : 0;
    trace({ type: "user-copy", toUser, address, size, failed: range.missing > 0 });
  }
  return range;
}

/**
 * Copies `size` bytes to the caller's memory. It returns how many could NOT be copied, so 0 is
 * success, and anything else should become -EFAULT. May sleep.
 */
export function copy_to_user(to: UserPtr<unknown>, from: CString, size: number): number {
  const count = byteCount(size);
  if (count === 0) return reach(to, 0, true).missing;
  userPointer(to);
  const source = readable(from);
  const { $block: block, $offset: offset } = source;
  source.$check(offset, count, false);
  const { bytes, missing } = reach(to, count, true);
  const unset = block.firstUnset(offset, bytes.length);
  if (unset >= 0) {
    report(INFO_LEAK, {
      message: `byte ${unset} of ${block.describe()} reached user space, but nothing had set it`,
      sites: [here("copied here"), origin(block)],
      headline: `BUG: KMSAN: kernel-infoleak in ${currentFunction()}`,
    });
  }
  bytes.set(block.bytes(offset, bytes.length));
  return missing;
}

/**
 * Copies `size` bytes from the caller's memory, and adds no NUL. It returns how many could NOT be
 * copied, and zeroes those in `to`: 0 is success. May sleep.
 */
export function copy_from_user(to: Pointer, from: UserPtr<unknown>, size: number): number {
  const count = byteCount(size);
  if (count === 0) return reach(from, 0, false).missing;
  userPointer(from);
  const target = requirePointer(to);
  const { $block: block, $offset: offset } = target;
  target.$check(offset, count, true);
  const { bytes, missing } = reach(from, count, false);
  block.write(offset, bytes);
  if (bytes.length < count) block.fill(offset + bytes.length, count - bytes.length, 0);
  return missing;
}

/**
 * Copies a struct that may have grown or shrunk since the caller was compiled. What the caller
 * lacks is zeroed. Gives 0, -EFAULT, or -E2BIG if what the kernel lacks is not all zeros. May sleep.
 */
export function copy_struct_from_user(
  to: Pointer,
  size: number,
  from: UserPtr<unknown>,
  userSize: number,
): number {
  size = lengthArgument(size);
  userSize = lengthArgument(userSize);
  if (userSize > size) {
    const { bytes, missing } = reach(from, byteCount(userSize), false);
    if (missing > 0) return -EFAULT;
    if (bytes.subarray(size).some((byte) => byte !== 0)) return -E2BIG;
  }
  writeBytes(to, new Uint8Array(byteCount(size)));
  return copy_from_user(to, from, Math.min(size, userSize)) ? -EFAULT : 0;
}

/** Zeroes the caller's memory, and returns how many bytes it could NOT reach. May sleep. */
export function clear_user(to: UserPtr<unknown>, size: number): number {
  const { bytes, missing } = reach(to, byteCount(size), true);
  bytes.fill(0);
  return missing;
}

/** Whether a range lies in user space at all. It can still be unmapped: the copy decides. */
export function access_ok(user: UserPtr<unknown>, size: number): boolean {
  const pointer = userPointer(user);
  const address = pointer ? pointer.$block.address + pointer.$offset : 0;
  return address >= 0 && address + sizeArgument(size) <= 2 ** 47;
}

function scalarBehind(user: unknown): Scalar<unknown> | undefined {
  const type = userPointer(user)?.$element;
  if (type === undefined || type instanceof Scalar) return type;
  badArgument(`it moves one integer, not a ${type.name}: use copy_to_user or copy_from_user`);
}

/**
 * Stores one value through a user pointer, in as many bytes as the pointer's type has:
 * `put_user(n, cast(int, u64_to_user_ptr(arg)))`. Gives 0 or -EFAULT. May sleep.
 */
export function put_user(value: number | bigint | boolean | string, to: UserPtr<unknown>): number {
  const type = scalarBehind(to);
  const { bytes, missing } = reach(to, type?.size ?? 1, true);
  if (!type || missing > 0) return -EFAULT;
  const scratch = new Uint8Array(8);
  type.encode(new DataView(scratch.buffer), 0, value);
  bytes.set(scratch.subarray(0, bytes.length));
  return 0;
}

/**
 * Loads one value through a user pointer, whose type gives its size, into a `variable`, a field
 * or a `let`. Gives 0, or -EFAULT after storing a zero. May sleep.
 */
export const get_user = macro<
  (
    into: ValuePointer<unknown> | number | bigint | boolean | undefined,
    from: UserPtr<unknown>,
  ) => number
>(["place"], (into: Place, from: UserPtr<unknown>): number => {
  const type = scalarBehind(from);
  const { bytes, missing } = reach(from, type?.size ?? 1, false);
  const scratch = new Uint8Array(8);
  if (missing === 0) scratch.set(bytes);
  const value = type?.decode(new DataView(scratch.buffer), 0) ?? 0;
  // A field of kernel memory is not looked at first, since it may never have been set.
  const present = into.assignable && isPointer(into.holder) ? undefined : into.get();
  if (isPointer(present) || !into.assignable) requirePointer(present).$set(0, value);
  else into.set(value);
  return missing > 0 ? -EFAULT : 0;
});

/** The caller's bytes up to and including a NUL, at most `limit`, or null at a fault. */
function userString(from: UserPtr<unknown>, limit: number): Uint8Array | null {
  const pointer = userPointer(from);
  const buffer = bufferOf(pointer);
  const foreign = buffer ? undefined : foreignMemoryOf(running.task).memory;
  if (pointer && foreign) {
    might_sleep();
    const text = foreign.read(pointer.$block.address + pointer.$offset, limit);
    if (text.includes(0)) return text.subarray(0, text.indexOf(0) + 1);
    return text.length === limit ? text : null;
  }
  const end = buffer?.promised ?? buffer?.size ?? 0;
  const room = pointer ? Math.min(limit, Math.max(0, end - pointer.$offset)) : 0;
  const { bytes, missing } = reach(from, buffer ? room : limit, false);
  const nul = bytes.indexOf(0);
  if (nul >= 0) return bytes.subarray(0, nul + 1);
  if (missing === 0 && room === limit) return bytes;
  // What follows the data of a write is the rest of the process's memory, which here is zeros.
  return buffer?.promised === undefined ? null : Buffer.concat([bytes, new Uint8Array(1)]);
}

/**
 * Copies a string from the caller. It gives the length without the NUL, or `size` if it met no
 * NUL (and then stores none), or -EFAULT. May sleep.
 */
export function strncpy_from_user(to: Pointer, from: UserPtr<unknown>, size: number): number {
  if (size <= 0) return 0;
  const text = userString(from, byteCount(size));
  if (!text) return -EFAULT;
  writeBytes(to, text);
  return text.at(-1) === 0 ? text.length - 1 : text.length;
}

/** The length of the caller's string WITH its NUL: over `limit` if too long, 0 at a fault. May sleep. */
export function strnlen_user(from: UserPtr<unknown>, limit: number): number {
  const text = limit > 0 ? userString(from, lengthArgument(limit)) : null;
  if (!text) return 0;
  return text.at(-1) === 0 ? text.length : Number(limit) + 1;
}

/** `put_user`, after `access_ok`. Here it checks the address all the same. May sleep. */
export const __put_user = put_user;
/** `get_user`, after `access_ok`. Here it checks the address all the same. May sleep. */
export const __get_user = get_user;
/** `copy_to_user`, after `access_ok`. Here it checks the address all the same. May sleep. */
export const __copy_to_user = copy_to_user;
/** `copy_from_user`, after `access_ok`. Here it checks the address all the same. May sleep. */
export const __copy_from_user = copy_from_user;
/** The architecture's part of `copy_to_user`, which is the one to call. May sleep. */
export const raw_copy_to_user = copy_to_user;
/** The architecture's part of `copy_from_user`, which is the one to call. May sleep. */
export const raw_copy_from_user = copy_from_user;
