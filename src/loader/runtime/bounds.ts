// The limits that a module tests its numbers against, for `check` to try.
type BoundHook = (left: number, right: number) => void;

const watcher: { hook: BoundHook | undefined } = { hook: undefined };

/** Shows `hook` what modules compare with `<` and its kin outside loops, until it is unset. */
export function watchBounds(hook: BoundHook | undefined): void {
  watcher.hook = hook;
}

export function noteBound(left: number | bigint, right: number | bigint): void {
  if (watcher.hook !== undefined) watcher.hook(Number(left), Number(right));
}
