// Boundary values in each number of each command that works. One that the module takes is followed
// by every use, since the harm is often done by a later command that trusts it.
import type { Command } from "../../user/command.ts";
import { storedInteger } from "../../user/verb.ts";
import type { Step } from "../trial/scenario.ts";
import { succeeded } from "../trial/session.ts";
import { requestOf } from "../trial/steps.ts";
import { bothWays } from "./comparison-log.ts";
import type { InputPool } from "./input-pool.ts";
import { fieldOf, takesValue } from "./ioctl-arguments.ts";
import type { State, Use } from "./opened-states.ts";
import { everyUseOf } from "./sequences.ts";
import { roundRobin, type Strategy } from "./strategy.ts";

const MAX_SLOTS = 8;
const MAX_USES = 10;
const MAX_LIMITS = 4;
const NUMBER = /-?\d+/g;

/** A place in a command that holds a number, or several that are given the same one. */
interface Slot {
  /** The same for the same place in commands that differ only in their numbers. */
  readonly key: string;
  readonly bits: number;
  with(value: bigint): Command;
}

/** For each width: the ends of both signs, and what wraps to little when it is multiplied. */
function boundariesOf(bits: number): bigint[] {
  const widths = [8, 16, 32, 64].filter((width) => width <= bits);
  const values = widths.flatMap((width) => {
    const half = 1n << BigInt(width - 1);
    const wraps = width < 32 ? [] : [half / 2n + 1n, half + 1n];
    const beyond = width < bits ? [2n * half] : [];
    return [...wraps, half - 1n, half, 2n * half - 1n, ...beyond];
  });
  const lowest = [32, 64].flatMap((width) => (width <= bits ? -(1n << BigInt(width - 1)) : []));
  return [0n, 2n, 3n, 7n, 32n, 64n, -1n, ...values, ...lowest];
}

function slotsOf(command: Command): Slot[] {
  if (command.verb === "write") {
    const { data } = command;
    if (!/^[\n -~]*$/.test(data)) return [];
    return [...data.matchAll(NUMBER)].map(({ 0: old, index }, nth) => ({
      key: `${data.replace(NUMBER, "#")} ${nth}`,
      bits: 64,
      with: (value) => ({
        ...command,
        data: data.slice(0, index) + value + data.slice(index + old.length),
      }),
    }));
  }
  if (command.verb !== "ioctl" || command.argument === undefined) return [];
  const fields = command.argument;
  if (!Array.isArray(fields)) {
    const stored = (value: bigint) => storedInteger(BigInt.asIntN(64, value));
    return [{ key: "value", bits: 64, with: (value) => ({ ...command, argument: stored(value) }) }];
  }
  if (!takesValue(command.request as number)) return [];
  const integers = fields.flatMap(({ type }, at) => (/^[us]/.test(type) ? at : []));
  // Two numbers may each be within bounds, while their product or their sum is not.
  const neighbours = integers.slice(1).map((at, nth) => [integers[nth] as number, at]);
  return [...integers.map((at) => [at]), ...neighbours].map((places) => ({
    key: `fields ${places}`,
    bits: Math.max(...places.map((at) => Number(fields[at]?.type.slice(1)))),
    with: (value) => ({
      ...command,
      argument: fields.map((field, at) =>
        places.includes(at) ? fieldOf(field.type, value) : field,
      ),
    }),
  }));
}

/** The ends, and the largest values that truncation or a product would turn into 0 or 1. */
function mostTelling(taken: readonly bigint[]): bigint[] {
  const sorted = taken.toSorted((a, b) => Number(a - b));
  const isPower = (value: bigint) => value > 2n && (value & (value - 1n)) === 0n;
  const chosen = [
    ...sorted.filter((value) => [0n, 2n, -1n].includes(value)),
    sorted.at(-1),
    sorted[0],
    sorted.findLast((value) => isPower(value) && value <= 1n << 32n),
    sorted.find((value) => value > 256n && isPower(value - 1n)),
  ];
  return [...new Set(chosen)].filter((value) => value !== undefined);
}

function* fill(pool: InputPool, state: State, slot: Slot): Strategy {
  const stepOf = (value: bigint): Step => ({ command: slot.with(value) });
  const taken: bigint[] = [];
  function tryAll(values: readonly bigint[]): bigint[] {
    const { started, comparisons } = pool.attemptIn(state, values.map(stepOf));
    taken.push(...values.filter((_, at) => started[at] && succeeded(started[at])));
    const limits = bothWays(comparisons.bounds).flatMap(([found, limit]) =>
      found === 7 && limit > 1 ? BigInt(limit) : [],
    );
    return [...new Set(limits)].slice(0, MAX_LIMITS);
  }

  const limits = tryAll(boundariesOf(slot.bits));
  yield;
  if (limits.length > 0) {
    tryAll(limits.flatMap((limit) => [limit - 1n, limit, limit + 1n]));
    yield;
  }
  for (const value of mostTelling(taken)) {
    const step = stepOf(value);
    const uses = everyUseOf(pool).slice(-MAX_USES);
    // The value is set again each time, as a use may undo it.
    const { surface } = pool.attemptIn(
      state,
      uses.flatMap((use) => [step, use]),
    );
    if (surface) pool.opened.add([...state, step]);
    yield;
  }
}

function fillsOf(pool: InputPool, { state, step }: Use): Strategy[] {
  return slotsOf(step.command)
    .slice(0, MAX_SLOTS)
    .filter(({ key }) => pool.isFirst(`slot ${requestOf(step)} ${key}`))
    .map((slot) => fill(pool, state, slot));
}

/** Works through the commands that have worked, and ends when it has caught up. */
export function* boundaries(pool: InputPool, from: { next: number }): Strategy {
  const { uses } = pool.opened;
  while (from.next < uses.length) {
    const fresh = uses.slice(from.next);
    from.next = uses.length;
    yield* roundRobin(fresh.flatMap((use) => fillsOf(pool, use)));
  }
}
