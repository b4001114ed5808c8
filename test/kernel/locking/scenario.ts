// Runs a module's functions side by side, each in a thread of its own.
import { Machine } from "../../support/machine.ts";

export const SEEDS = [1, 2, 3, 4, 5, 6];

/** `together(a, b)` in a module starts a thread for each function, and returns when all have ended. */
const TOGETHER = `
function together(...bodies) {
  const ended = DECLARE_COMPLETION();
  const threads = bodies.map((body, i) => kthread_create(() => {
    body();
    complete(ended);
    while (!kthread_should_stop()) schedule_timeout_interruptible(HZ);
    return 0;
  }, null, "t%d", i));
  for (const thread of threads) wake_up_process(thread);
  for (const _ of threads) wait_for_completion(ended);
  for (const thread of threads) kthread_stop(thread);
}`;

/** Loads a module, with the race detector on. */
export function load(text: string, options = {}) {
  const machine = new Machine({ races: true, ...options });
  machine.load(`${text}\n${TOGETHER}`);
  return machine;
}

/** Each finding as its kind, then the `// marker` comment on the line of each site that has one. */
export function marks(machine: Machine, text: string) {
  const lines = text.split("\n");
  return machine.findings.map(({ kind, sites }) => {
    const markers = sites.map(({ line }) => lines[line - 1]?.match(/\/\/ (\w+)$/)?.[1]);
    return [kind, ...new Set(markers.filter(Boolean))].join(" ");
  });
}

/** Loads a module, and gives its findings as `marks` does. */
export function findingsOf(text: string, options = {}) {
  return marks(load(text, options), text);
}
