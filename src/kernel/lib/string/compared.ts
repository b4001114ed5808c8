// The strings that a module compares, from which `check` learns its command words.
import { Notifier } from "../../core/notifier.ts";
import { type CString, readable } from "../../data/cstring.ts";

const LONGEST = 64;

/** Hears of two that differ: the start of each, as bytes, one to a character. */
export const stringsCompared = new Notifier<[left: string, right: string]>();

/** It is no access of the module's, so nothing is checked. */
function peek(text: CString, limit: number): string {
  if (typeof text === "string") return Buffer.from(text).toString("latin1", 0, limit);
  const { $block: block, $offset: offset } = readable(text);
  const length = Math.max(0, Math.min(limit, block.size - offset));
  return Buffer.from(block.bytes(offset, length)).toString("latin1");
}

/** Of memory, all `limit` bytes count. A string ends at its NUL. */
export function noteMismatch(a: CString, b: CString, limit: number, isMemory = false): void {
  if (!stringsCompared.hasListeners) return;
  const [left = "", right = ""] = [a, b].map((side) => {
    const bytes = peek(side, Math.min(limit, LONGEST));
    return isMemory ? bytes : bytes.split("\0", 1)[0];
  });
  stringsCompared.notify(left, right);
}
