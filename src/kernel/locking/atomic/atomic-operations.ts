// The operations of atomic_t, atomic64_t and atomic_long_t. None contains a checkpoint, and that
// is all it takes to be atomic here.

import { badArgument } from "../../core/exceptions.ts";
import { macro, type Place } from "../../core/macro.ts";
import type { LoadOrder, StoreOrder } from "../../core/memory-model.ts";
import { marked, markedLoad, markedStore, unobserved } from "../../data/accesses.ts";
import { cast, describeValue, requireStruct } from "../../data/cast.ts";
import type { Integer } from "../../data/integer.ts";
import { isPointer, pointerTo } from "../../data/pointer.ts";
import type { Scalar, ValuePointer } from "../../data/scalar.ts";
import type { StructPointer, StructType } from "../../data/struct.ts";
import { staticVariable } from "../../data/variable.ts";
import { pointee } from "../../objects/place.ts";
import { tryExchange } from "./once.ts";

type Operator = (old: Integer, operand: Integer) => Integer;

function integer(value: unknown): Integer {
  if (typeof value === "bigint") return value;
  if (typeof value === "number" || typeof value === "boolean") return Math.trunc(+value) || 0;
  badArgument(`expected an integer, but got ${describeValue(value)}: check the arguments' order`);
}

export function atomicOperations<Value extends Integer>(
  type: StructType<{ counter: Scalar<Value> }>,
) {
  type Atomic = StructPointer<{ counter: Scalar<Value> }>;
  const scalar = type.member("counter").type as Scalar<Value>;
  /** JavaScript's operators take two numbers or two bigints, and only bigints have 64 bits. */
  const widen = (value: unknown) =>
    (scalar.size === 8 ? BigInt(integer(value)) : scalar.wrap(integer(value))) as number;
  const operator =
    (apply: (a: number, b: number) => number): Operator =>
    (a, b) =>
      apply(widen(a), widen(b));
  const plus = operator((a, b) => a + b);
  const minus = operator((a, b) => a - b);
  const and = operator((a, b) => a & b);
  const andnot = operator((a, b) => a & ~b);
  const or = operator((a, b) => a | b);
  const xor = operator((a, b) => a ^ b);

  /** Linux's atomic_long_t is another name for atomic64_t, so either may be passed for the other. */
  function atomicAt(v: unknown): Atomic {
    if (v instanceof type.Pointer) return v as Atomic;
    const isTwin = scalar.size === 8 && isPointer(v) && /^atomic(64|_long)_t$/.test(v.$type.name);
    return isTwin ? cast(type, v) : requireStruct(type, v);
  }

  function read(v: Atomic): Value {
    const atomic = atomicAt(v);
    return marked(() => atomic.counter);
  }

  function set(v: Atomic, i: Integer): void {
    const atomic = atomicAt(v);
    marked(() => scalar.store(atomic, atomic.$offset, integer(i)));
  }

  const loading =
    (order: LoadOrder) =>
    (v: Atomic): Value => {
      const atomic = atomicAt(v);
      return markedLoad(() => atomic.counter, order);
    };
  const storing =
    (order: StoreOrder) =>
    (v: Atomic, i: Integer): void => {
      const atomic = atomicAt(v);
      markedStore(
        () => atomic.counter,
        () => scalar.store(atomic, atomic.$offset, integer(i)),
        order,
      );
    };
  const update = storing("update");

  /** The caller learns nothing from it, so it orders the caller after nobody. */
  const blind = (apply: Operator) => (i: Integer, v: Atomic) =>
    update(
      v,
      apply(
        unobserved(() => read(v)),
        i,
      ),
    );
  const fetching = (apply: Operator) => (i: Integer, v: Atomic) => {
    const old = read(v);
    set(v, apply(old, i));
    return old;
  };
  const returning = (apply: Operator) => (i: Integer, v: Atomic) => {
    const result = scalar.wrap(apply(read(v), i));
    set(v, result);
    return result;
  };
  const byOne =
    <Result>(operation: (i: Integer, v: Atomic) => Result) =>
    (v: Atomic) =>
      operation(1, v);
  const add_return = returning(plus);
  const sub_return = returning(minus);
  const equals = (value: Value, other: Integer) => value === scalar.wrap(integer(other));

  function addIf(v: Atomic, i: Integer, allowed: (old: Value) => boolean): boolean {
    const old = read(v);
    if (allowed(old)) set(v, plus(old, i));
    return allowed(old);
  }

  return {
    init: (i: Integer = 0): Atomic => staticVariable(type, { counter: integer(i) }),
    read: loading("relaxed"),
    read_acquire: loading("acquire"),
    set: storing("relaxed"),
    set_release: storing("release"),
    add: blind(plus),
    sub: blind(minus),
    and: blind(and),
    andnot: blind(andnot),
    or: blind(or),
    xor: blind(xor),
    inc: byOne(blind(plus)),
    dec: byOne(blind(minus)),
    add_return,
    sub_return,
    inc_return: byOne(add_return),
    dec_return: byOne(sub_return),
    fetch_add: fetching(plus),
    fetch_sub: fetching(minus),
    fetch_and: fetching(and),
    fetch_andnot: fetching(andnot),
    fetch_or: fetching(or),
    fetch_xor: fetching(xor),
    fetch_inc: byOne(fetching(plus)),
    fetch_dec: byOne(fetching(minus)),
    sub_and_test: (i: Integer, v: Atomic) => equals(sub_return(i, v), 0),
    dec_and_test: (v: Atomic) => equals(sub_return(1, v), 0),
    inc_and_test: (v: Atomic) => equals(add_return(1, v), 0),
    add_negative: (i: Integer, v: Atomic) => add_return(i, v) < 0,
    add_unless: (v: Atomic, a: Integer, u: Integer) => addIf(v, a, (old) => !equals(old, u)),
    inc_not_zero: (v: Atomic) => addIf(v, 1, (old) => !equals(old, 0)),
    inc_unless_negative: (v: Atomic) => addIf(v, 1, (old) => old >= 0),
    dec_unless_positive: (v: Atomic) => addIf(v, -1, (old) => old <= 0),
    fetch_add_unless(v: Atomic, a: Integer, u: Integer): Value {
      const old = read(v);
      if (!equals(old, u)) set(v, plus(old, a));
      return old;
    },
    dec_if_positive(v: Atomic): Value {
      const result = scalar.wrap(minus(read(v), 1));
      if (result >= 0) set(v, result);
      return result;
    },
    xchg(v: Atomic, i: Integer): Value {
      const old = read(v);
      set(v, i);
      return old;
    },
    cmpxchg(v: Atomic, old: Integer, i: Integer): Value {
      const found = read(v);
      if (equals(found, old)) set(v, i);
      return found;
    },
    try_cmpxchg: macro<(v: Atomic, old: Value | ValuePointer<Value>, i: Integer) => boolean>(
      ["value", "place", "value"],
      (v: Atomic, old: Place, i: Integer) => {
        const { $block, $offset, $start, $end } = atomicAt(v);
        const counter = pointerTo(scalar, $block, $offset, $start, $end);
        return tryExchange(pointee(counter), old, integer(i));
      },
    ),
  };
}
