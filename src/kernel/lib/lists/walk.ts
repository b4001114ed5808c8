// The loop behind each `for_each` macro over linked nodes, and the mistakes that it notices.
import { running } from "../../core/context.ts";
import { here, oops } from "../../core/report.ts";
import { type Pointer, samePointer } from "../../data/pointer.ts";
import { LIST_CORRUPTION } from "./findings.ts";
import { deletedAt, isPoison, NEVER_SET_UP } from "./list-links.ts";

/** Ends the task if a loop has stepped on from a deleted entry. */
export function requireLive(node: Pointer | null): void {
  if (!node || !isPoison(node)) return;
  oops(LIST_CORRUPTION, {
    message: "the loop stepped on from an entry that had been deleted",
    sites: [here("in this loop"), deletedAt(node)],
    headline:
      "Oops: general protection fault, probably for non-canonical address 0xdead000000000100",
    help: "To delete entries in a loop, use its _safe form. Against other tasks, hold the list's lock.",
  });
}

const SHORTEST_WATCHED_WALK = 64;

/**
 * The watchdog sees only a module's own loops. A walk that spends no fuel is the kernel's, or a
 * spread, and changes nothing: if it meets a node again, it will never end.
 */
function cycleDetector(): (node: Pointer) => void {
  let fuel = running.fuel;
  let steps = 0;
  let landmark: Pointer | undefined;
  return (node) => {
    steps = fuel === running.fuel ? steps + 1 : 0;
    fuel = running.fuel;
    if (steps > SHORTEST_WATCHED_WALK && samePointer(node, landmark)) {
      oops(LIST_CORRUPTION, {
        message: "the list runs in a circle: an entry was added or set up again while it was on it",
        sites: [here("walked here")],
      });
    }
    // Moving the landmark ever less often lets a cycle of any length come back to it.
    if ((steps & (steps - 1)) === 0) landmark = node;
  };
}

/**
 * The nodes from `first` up to `end`. As in C, the step is taken from the current node after the
 * loop's body has run, unless the walk is `safe`, when it is taken before.
 */
export function* walk<Node extends Pointer>(
  first: Node | null,
  end: Node | null,
  step: (node: Node) => Node | null,
  safe: boolean,
): Generator<Node, void, void> {
  const loop = running.site;
  const watch = cycleDetector();
  for (let node = first; !samePointer(node, end); ) {
    if (!node) {
      oops(LIST_CORRUPTION, {
        message:
          node === first
            ? NEVER_SET_UP
            : "an entry's link is null: it was overwritten while on the list",
        sites: [here("in this loop")],
        headline: "BUG: kernel NULL pointer dereference, address: 0000000000000000",
      });
    }
    requireLive(node);
    watch(node);
    const saved = safe ? step(node) : null;
    yield node;
    running.site = loop;
    node = safe ? saved : step(node);
  }
}
