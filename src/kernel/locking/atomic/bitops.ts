// Operations on one bit of a bitmap. The plain names are atomic; those with `__` are not, and need
// a lock. Where C takes `&flags`, a module may pass the variable or the field itself.

import { badArgument } from "../../core/exceptions.ts";
import { macro, type Place } from "../../core/macro.ts";
import { marked, markedLoad, markedStore, unobserved } from "../../data/accesses.ts";
import { address_of, describeValue } from "../../data/cast.ts";
import { type Integer, like, unsigned } from "../../data/integer.ts";
import { isPointer, type Pointer } from "../../data/pointer.ts";
import { long, u64 } from "../../data/scalar.ts";
import { StructType } from "../../data/struct.ts";

/** A pointer to unsigned longs, or a variable or field that holds one. */
export type Bits = Pointer | Integer;

interface Word {
  get(): bigint;
  set(value: bigint): void;
}

/** A word in memory is reached through its address, since a `number` cannot hold all 64 bits. */
function addressIn(place: Place, value: unknown): Pointer | undefined {
  if (isPointer(value)) return value;
  const { holder, key } = place;
  if (!isPointer(holder) || value === null) return undefined;
  if (holder.$element instanceof StructType) return address_of(holder, key as never);
  return holder.add(key === "value" ? 0 : Number(key));
}

function wordWith(bit: number, place: Place): Word {
  if (!Number.isInteger(bit))
    badArgument(`the bit's number comes first, but got ${describeValue(bit)}`);
  const value = unobserved(() => place.get());
  const address = addressIn(place, value);
  if (address) {
    const offset = address.$offset + 8 * Math.floor(bit / 64);
    return {
      get: () => u64.load(address, offset),
      set: (word) => u64.store(address, offset, word),
    };
  }
  if (typeof value !== "number" && typeof value !== "bigint") {
    badArgument(`expected an unsigned long or a pointer to one, but got ${describeValue(value)}`);
  }
  if (bit < 0 || bit >= 64) badArgument(`a word has no bit ${bit}: use DECLARE_BITMAP`);
  return {
    get: () => unsigned(64, place.get() as Integer),
    set(word) {
      if (!place.assignable)
        badArgument("a constant cannot be changed: use `let` or variable(ulong)");
      place.set(like(value, word));
    },
  };
}

type Change = (word: bigint, mask: bigint) => bigint;
const SET: Change = (word, mask) => word | mask;
const CLEAR: Change = (word, mask) => word & ~mask;
const FLIP: Change = (word, mask) => word ^ mask;

/**
 * "atomic" is fully ordered. "blind" is atomic, but tells the caller nothing and so orders it after
 * nobody; "release" is that, after all earlier accesses. "relaxed" and "acquire" only read.
 */
type Access = "plain" | "atomic" | "blind" | "release" | "relaxed" | "acquire";

function operate(given: number, place: Place, access: Access, change?: Change): boolean {
  const bit = typeof given === "bigint" ? Number(long.wrap(given)) : given;
  const word = wordWith(bit, place);
  const mask = 1n << BigInt(bit & 63);
  if (access === "relaxed" || access === "acquire") {
    return markedLoad(() => (word.get() & mask) !== 0n, access);
  }
  const blind = access === "blind" || access === "release";
  if (blind && change) {
    const old = unobserved(word.get);
    markedStore(
      word.get,
      () => word.set(change(old, mask)),
      access === "blind" ? "update" : access,
    );
    return (old & mask) !== 0n;
  }
  const work = () => {
    const old = word.get();
    if (change) word.set(change(old, mask));
    return (old & mask) !== 0n;
  };
  return access === "plain" ? work() : marked(work);
}

function testing(access: Access, change?: Change) {
  return macro<(bit: number, address: Bits) => boolean>(
    ["value", "place"],
    (bit: number, place: Place) => operate(bit, place, access, change),
  );
}

function changing(access: Access, change: Change): (bit: number, address: Bits) => void {
  return testing(access, change);
}

function assigning(access: Access) {
  return macro<(bit: number, address: Bits, value: unknown) => void>(
    ["value", "place", "value"],
    (bit: number, place: Place, value: unknown) => operate(bit, place, access, value ? SET : CLEAR),
  );
}

/** Whether a bit is set: `test_bit(BUSY, device.flags)`. It needs no lock. */
export const test_bit = testing("relaxed");
/** `test_bit`, after which the caller sees all that preceded the bit's change. */
export const test_bit_acquire = testing("acquire");
/** Sets a bit, atomically. It takes the bit's number, not a mask. */
export const set_bit = changing("blind", SET);
/** Clears a bit, atomically. To release a lock made of a bit, use `clear_bit_unlock`. */
export const clear_bit = changing("blind", CLEAR);
/** Flips a bit, atomically. */
export const change_bit = changing("blind", FLIP);
/** Sets or clears a bit, atomically. */
export const assign_bit = assigning("blind");
/** Sets a bit, atomically, and returns whether it was set before. */
export const test_and_set_bit = testing("atomic", SET);
/** Clears a bit, atomically, and returns whether it was set before. */
export const test_and_clear_bit = testing("atomic", CLEAR);
/** Flips a bit, atomically, and returns whether it was set before. */
export const test_and_change_bit = testing("atomic", FLIP);
/** Tries to take a bit as a lock. False means that the caller now has it. */
export const test_and_set_bit_lock = test_and_set_bit;
/** Releases a bit that `test_and_set_bit_lock` took. */
export const clear_bit_unlock = changing("release", CLEAR);
/** Sets a bit. It is not atomic. */
export const __set_bit = changing("plain", SET);
/** Clears a bit. It is not atomic. */
export const __clear_bit = changing("plain", CLEAR);
/** Flips a bit. It is not atomic. */
export const __change_bit = changing("plain", FLIP);
/** Sets or clears a bit. It is not atomic. */
export const __assign_bit = assigning("plain");
/** Sets a bit, and returns whether it was set before. It is not atomic. */
export const __test_and_set_bit = testing("plain", SET);
/** Clears a bit, and returns whether it was set before. It is not atomic. */
export const __test_and_clear_bit = testing("plain", CLEAR);
/** Flips a bit, and returns whether it was set before. It is not atomic. */
export const __test_and_change_bit = testing("plain", FLIP);
