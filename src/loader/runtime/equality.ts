// Two pointers to one place are different objects, and have to compare equal all the same.
import { isPointer, samePointer } from "../../kernel/data/pointer.ts";

type ComparisonHook = (left: number, right: number) => void;

const watcher: { hook: ComparisonHook | undefined } = { hook: undefined };

/** Shows `hook` the numbers that modules compare with `===`, `==` or `switch`, until it is unset. */
export function watchComparisons(hook: ComparisonHook | undefined): void {
  watcher.hook = hook;
}

/** `===`. */
export function same(left: unknown, right: unknown): boolean {
  if (typeof left === "object") return samePointer(left, right);
  if (watcher.hook !== undefined && typeof left === "number" && typeof right === "number") {
    watcher.hook(left, right);
  }
  return left === right;
}

export const identical = Object.is;

/** `==`. */
export function alike(left: unknown, right: unknown): boolean {
  // biome-ignore lint/suspicious/noDoubleEquals: this is the module's own `==`
  return same(left, right) || left == right;
}

/** What to look for in `array` so that `includes` and `indexOf` find an equal pointer. */
export function searchTarget(array: unknown, wanted: unknown): unknown {
  if (!Array.isArray(array) || !isPointer(wanted)) return wanted;
  return array.find((element) => samePointer(element, wanted)) ?? wanted;
}
