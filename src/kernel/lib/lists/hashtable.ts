// A hash table of fixed size: an array of hlists.

import { badArgument } from "../../core/exceptions.ts";
import { macro, type Named, type Place, withoutName } from "../../core/macro.ts";
import { describeValue, type MemberName, requirePointer } from "../../data/cast.ts";
import type { Integer } from "../../data/integer.ts";
import type { Ptr } from "../../data/pointer.ts";
import type { ValuePointer } from "../../data/scalar.ts";
import { type ArrayType, array, type Fields, type StructType } from "../../data/struct.ts";
import { staticVariable } from "../../data/variable.ts";
import { type Declaration, declaration } from "../../objects/declaration.ts";
import type { Entry } from "../../objects/embedded.ts";
import { assignable } from "../../objects/place.ts";
import { ilog2 } from "../math/bits.ts";
import { hash_min } from "../math/hash.ts";
import {
  hlist_add_head,
  hlist_del_init,
  hlist_empty,
  hlist_for_each_entry,
  hlist_for_each_entry_safe,
  hlist_head,
  type hlist_node,
  hlist_unhashed,
  INIT_HLIST_HEAD,
} from "./hlist.ts";

type TableType = ArrayType<typeof hlist_head>;
export type Hashtable = Ptr<TableType>;
type Bits = Named<[bits: number]>;

function tableType(args: Bits): TableType {
  return array(hlist_head, 2 ** withoutName<[number]>(args)[0]);
}

/** Declares an empty table with 2 ** bits buckets: `const table = DEFINE_HASHTABLE(4)`. */
export function DEFINE_HASHTABLE(...args: Bits): Hashtable {
  return staticVariable(tableType(args));
}

/** Declares a variable or field that is a table with 2 ** bits buckets. Call `hash_init` before use. */
export function DECLARE_HASHTABLE(...args: Bits): Declaration<TableType> {
  return declaration(tableType(args));
}

/** How many buckets the table has. */
export function HASH_SIZE(table: Hashtable): number {
  const { $type, $element } = requirePointer(table);
  if ($type.kind === "array" && $element === hlist_head) return table.length;
  badArgument(`expected a hash table, but got ${describeValue(table)}`);
}

/** The base-2 logarithm of the number of buckets. */
export function HASH_BITS(table: Hashtable): number {
  return ilog2(HASH_SIZE(table));
}

function* bucketsOf(table: Hashtable): Generator<hlist_head, void, void> {
  for (let i = 0; i < HASH_SIZE(table); i++) yield table.$get(i) as hlist_head;
}

function bucketFor(table: Hashtable, key: Integer): hlist_head {
  if (typeof key !== "number" && typeof key !== "bigint") {
    badArgument(
      `a key is an integer, not ${describeValue(key)}: hash anything else with jhash() first`,
    );
  }
  return table.$get(hash_min(key, HASH_BITS(table))) as hlist_head;
}

/** Makes the table empty. */
export function hash_init(table: Hashtable): void {
  for (const bucket of bucketsOf(table)) INIT_HLIST_HEAD(bucket);
}

/** Adds a node at the front of its key's bucket. Use a number each time, or a bigint each time. */
export function hash_add(table: Hashtable, node: hlist_node, key: Integer): void {
  hlist_add_head(node, bucketFor(table, key));
}

/** Takes a node out of its table, if it is in one. */
export const hash_del = hlist_del_init;

/** Whether the node is in a table. */
export function hash_hashed(node: hlist_node): boolean {
  return !hlist_unhashed(node);
}

/** Whether the table has no entries. */
export function hash_empty(table: Hashtable): boolean {
  return [...bucketsOf(table)].every(hlist_empty);
}

interface EachEntry {
  <F extends Fields>(
    table: Hashtable,
    type: StructType<F>,
    member: MemberName<F>,
  ): Iterable<Entry<F>>;
  <F extends Fields>(
    table: Hashtable,
    bucket: number | ValuePointer<number>,
    type: StructType<F>,
    member: MemberName<F>,
  ): Iterable<Entry<F>>;
}

/** Makes a loop over a whole table from one over a bucket. */
export function overAllBuckets(each: typeof hlist_for_each_entry): EachEntry {
  function* walk(table: Hashtable, index: Place | undefined, type: StructType, member: string) {
    let number = 0;
    for (const bucket of bucketsOf(table)) {
      index?.set(number++);
      yield* each(bucket, type, member);
    }
  }
  return macro<EachEntry>(
    ["value", "place"],
    (table: Hashtable, second: Place, third: never, member?: string) =>
      member === undefined
        ? walk(table, undefined, second.get() as StructType, third)
        : walk(table, assignable(second), third, member),
  );
}

/**
 * Each entry, bucket by bucket: `for (const item of hash_for_each(table, type, "node"))`. A variable
 * after the table, as in C, is set to each bucket's number.
 */
export const hash_for_each = overAllBuckets(hlist_for_each_entry);
/** `hash_for_each`, where the loop may delete and free the current entry. */
export const hash_for_each_safe = overAllBuckets(hlist_for_each_entry_safe);

/** Makes a loop over a key's bucket. */
export function overOneBucket(each: typeof hlist_for_each_entry) {
  return <F extends Fields>(
    table: Hashtable,
    type: StructType<F>,
    member: MemberName<F>,
    key: Integer,
  ): Iterable<Entry<F>> => each(bucketFor(table, key), type, member);
}

/** Each entry in a key's bucket. Other keys share it, so the loop must compare. */
export const hash_for_each_possible = overOneBucket(hlist_for_each_entry);
/** `hash_for_each_possible`, where the loop may delete and free the current entry. */
export const hash_for_each_possible_safe = overOneBucket(hlist_for_each_entry_safe);
