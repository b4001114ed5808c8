// In each state that has been opened up, every operation is tried again. One that gets further
// there than before is given all its probes again, and may open up the next state.
import type { Step } from "../trial/scenario.ts";
import { succeeded } from "../trial/session.ts";
import { asSteps, changesState, requestOf, write } from "../trial/steps.ts";
import type { InputPool } from "./input-pool.ts";
import type { State } from "./opened-states.ts";
import { Prober } from "./probing.ts";
import type { Strategy } from "./strategy.ts";

/** An operation's probes end after this many in a row that show nothing new. */
const PLATEAU_PROBES = 30;
const AT_ONCE = 4;
const WALK_LENGTH = 14;
const MAX_WALKS = 60;

function* probeAgain(pool: InputPool, state: State, step: Step): Strategy {
  const { command } = step;
  const longest = Math.max(...pool.dictionary.lengths);
  const long = command.verb === "write" ? asSteps([write(command.file, "a".repeat(longest))]) : [];
  const probes = pool.probes.filter((probe) => requestOf(probe) === requestOf(step));
  const prober = new Prober(pool, "", state);
  prober.begin(step, [...long, ...probes]);
  for (const _ of prober.run()) {
    yield;
    if (prober.sinceNews > PLATEAU_PROBES) return;
  }
}

function* survey(pool: InputPool, state: State, waiting: Strategy[]): Strategy {
  const { opened } = pool;
  pool.attemptIn(state, []);
  opened.takeBaseline(state);
  for (const step of opened.operations) {
    const started = pool.attemptIn(state, [step]).started[0];
    const gotFurther = started !== undefined && opened.note(state, { ...started, step });
    const worked = started !== undefined && succeeded(started);
    if (gotFurther) waiting.push(probeAgain(pool, state, step));
    if (gotFurther && worked && changesState(step)) {
      pool.boundaryStates.push({ steps: [...state], last: step });
    }
    // Undoing a thing takes the same branches whether or not something else still refers to it.
    const needsState = !worksAtOnce(pool, step);
    if (worked && needsState && changesState(step) && !state.includes(step)) {
      opened.add([...state, step]);
    }
    // It has passed one of its conditions, and another command may meet the next.
    if (gotFurther && !worked) {
      for (const [other] of opened.all.filter(({ length }) => length === 1)) {
        if (other && !state.includes(other)) opened.add([...state, other]);
      }
    }
    yield;
  }
}

function worksAtOnce({ opened }: InputPool, step: Step): boolean {
  return opened.uses.some((use) => use.step === step && use.state.length === 0);
}

/** Works through the states, and ends when it has caught up. */
export function* deepening(pool: InputPool, from: { next: number }): Strategy {
  const { all } = pool.opened;
  const waiting: Strategy[] = [];
  while (waiting.length > 0 || from.next < all.length) {
    // A few at a time, so that those near the start are finished before the budget is.
    if (from.next < all.length && waiting.length < AT_ONCE) {
      waiting.push(survey(pool, all[from.next++] as State, waiting));
    }
    const strategy = waiting.shift() as Strategy;
    if (strategy.next().done) continue;
    waiting.push(strategy);
    yield;
  }
}

/**
 * Long runs of different calls, from each state. Each draws on only some of the operations (swarm
 * testing), since one that resets the module would otherwise keep it from getting far.
 */
export function* walks(pool: InputPool, from: { next: number }): Strategy {
  const { all, operations } = pool.opened;
  const { random } = pool.campaign;
  const changers = operations.filter(changesState).length;
  if (changers < 3 || all.length < 2) return;
  for (; from.next < Math.min(MAX_WALKS, changers * all.length); from.next++) {
    const some = operations.filter(() => random.below(operations.length) < 4);
    const choices = some.length > 1 ? some : operations;
    const steps = Array.from({ length: WALK_LENGTH }, () => random.pick(choices));
    pool.attemptIn(random.pick(all), steps);
    yield;
  }
}
