// The links of a doubly linked list, and the checks that each change to them must pass.

import { here, type LabelledSite, report } from "../../core/report.ts";
import { Block } from "../../data/block.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import { type CType, type Pointer, pointerTo, samePointer } from "../../data/pointer.ts";
import { ptr, type Reference } from "../../data/reference.ts";
import { u8 } from "../../data/scalar.ts";
import type { StructType } from "../../data/struct.ts";
import { printedAddress } from "../../printk/format-pointer.ts";
import { LIST_CORRUPTION } from "./findings.ts";

export interface list_head extends Pointer {
  readonly [index: number]: list_head;
  next: list_head;
  prev: list_head;
}

const link = ptr((): CType => list_head) as Reference<list_head>;

/** A circular list's head, or the node that puts a struct on such a list. */
export const list_head: StructType<{ next: typeof link; prev: typeof link }> = kernelStruct(
  "list_head",
  16,
  { next: link, prev: link },
);

export const LIST_POISON1 = 0x100;
export const LIST_POISON2 = 0x122;
const POISON_NAME = "the poisoned link of a deleted list entry";

/** What a deleted entry's links hold. It leads nowhere, and remembers the line that deleted. */
export function poison(address: number): never {
  const block = new Block("wild", address, 0);
  block.name = POISON_NAME;
  return pointerTo(u8, block) as never;
}

export function isPoison(pointer: Pointer | null): boolean {
  return pointer?.$block.region === "wild" && pointer.$block.name === POISON_NAME;
}

export function deletedAt(poisoned: Pointer): LabelledSite {
  return ["deleted here", poisoned.$block.allocatedAt];
}

export function corrupted(headline: string, message: string, ...sites: LabelledSite[]): false {
  report(LIST_CORRUPTION, { message, sites: [here("noticed here"), ...sites], headline });
  return false;
}

export const NEVER_SET_UP = "the list's head was never set up with INIT_LIST_HEAD()";
const DISAGREE =
  "neighbours on the list do not point at each other: an entry was added twice, copied or overwritten, or two tasks changed the list at once";

/** A headline, with each pointer in it as `%px` prints it. */
function px(text: TemplateStringsArray, ...pointers: (Pointer | null)[]): string {
  const addresses = pointers.map((each) => printedAddress(each).toString(16).padStart(16, "0"));
  return String.raw(text, ...addresses);
}

function mayLink(entry: list_head, prev: list_head, next: list_head): boolean {
  if (!prev) return corrupted("list_add corruption. prev is NULL.", NEVER_SET_UP);
  if (!next) return corrupted("list_add corruption. next is NULL.", NEVER_SET_UP);
  const poisoned = [prev, next].find(isPoison);
  if (poisoned) {
    const message = "an entry was added beside one that has been deleted";
    return corrupted("list_add corruption.", message, deletedAt(poisoned));
  }
  if (!samePointer(next.prev, prev)) {
    const headline = px`list_add corruption. next->prev should be prev (${prev}), but was ${next.prev}. (next=${next}).`;
    return corrupted(headline, DISAGREE);
  }
  if (!samePointer(prev.next, next)) {
    const headline = px`list_add corruption. prev->next should be next (${next}), but was ${prev.next}. (prev=${prev}).`;
    return corrupted(headline, DISAGREE);
  }
  if (samePointer(entry, prev) || samePointer(entry, next)) {
    const headline = px`list_add double add: new=${entry}, prev=${prev}, next=${next}.`;
    return corrupted(headline, "the entry is on the list already");
  }
  return true;
}

/** Puts `entry` between two neighbours. If the list is corrupt it is left alone, as in Linux. */
export function linkBetween(entry: list_head, prev: list_head, next: list_head): void {
  if (!mayLink(entry, prev, next)) return;
  entry.next = next;
  entry.prev = prev;
  next.prev = entry;
  prev.next = entry;
}

function mayUnlink(entry: list_head, prev: list_head, next: list_head): boolean {
  if (!next || !prev) {
    const headline = `${px`list_del corruption, ${entry}`}->${next ? "prev" : "next"} is NULL`;
    return corrupted(headline, "the entry was never added to a list");
  }
  const poisoned = [next, prev].find(isPoison);
  if (poisoned) {
    const which =
      poisoned === next
        ? px`${entry}->next is LIST_POISON1 (dead000000000100)`
        : px`${entry}->prev is LIST_POISON2 (dead000000000122)`;
    return corrupted(
      `list_del corruption, ${which}`,
      "the entry was deleted twice",
      deletedAt(poisoned),
    );
  }
  if (!samePointer(prev.next, entry)) {
    const headline = px`list_del corruption. prev->next should be ${entry}, but was ${prev.next}. (prev=${prev})`;
    return corrupted(headline, DISAGREE);
  }
  if (!samePointer(next.prev, entry)) {
    const headline = px`list_del corruption. next->prev should be ${entry}, but was ${next.prev}. (next=${next})`;
    return corrupted(headline, DISAGREE);
  }
  return true;
}

/** Joins the neighbours of `entry`, whose own links stay as they are. False if it is corrupt. */
export function unlink(entry: list_head): boolean {
  const { prev, next } = entry;
  if (!mayUnlink(entry, prev, next)) return false;
  next.prev = prev;
  prev.next = next;
  return true;
}
