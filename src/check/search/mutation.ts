// The stage with no end: changes a scenario that once reached something new, and runs it under PCT.
import type { Random } from "../../kernel/core/random.ts";
import type { Command } from "../../user/command.ts";
import { PctPolicy } from "../schedule/pct.ts";
import type { Step } from "../trial/scenario.ts";
import { closing, FIRST_FD, fileOf, inBackground, on, PAUSE, SECOND_FD } from "../trial/steps.ts";
import type { Attempt, Campaign, Plan } from "./campaign.ts";
import { variantsOf } from "./comparisons.ts";
import type { Dictionary } from "./dictionary.ts";
import type { InputPool } from "./input-pool.ts";
import { byValue, fieldOf } from "./ioctl-arguments.ts";
import type { Strategy } from "./strategy.ts";

const MAX_STEPS = 14;
/** The most commands that start at one moment. */
const MAX_TOGETHER = 3;

function changeText(data: string, { words, numbers, lengths }: Dictionary, random: Random): string {
  const word = words.length > 0 ? random.pick(words) : "a";
  const number = random.pick(numbers);
  const line = data.replace(/\n$/, "");
  const binary = () =>
    Buffer.from(Int32Array.of(number, random.pick(numbers)).buffer).toString("latin1");
  return random.pick([
    () => data.replace(/-?\d+(?=\D*$)/, String(number)),
    () => data.replace(/-?\d+/, String(number)),
    () => `${line}${random.pick(["", " ", "=", ",", ":"])}${number}\n`,
    () => `${line} ${word}\n`,
    () => `${word}${random.pick(["", " "])}${data}`,
    () => line.padEnd(random.pick(lengths), random.pick(["a", " ", "\n", "1", "\xff"])),
    () => data.slice(0, random.below(data.length + 1)),
    () => data.slice(0, random.pick([0, 1, 2, 4])) + binary(),
    () => binary().padEnd(random.pick(lengths), "\0"),
  ])();
}

function changeCommand(command: Command, dictionary: Dictionary, random: Random): Command {
  const length = random.pick(dictionary.lengths);
  const number = random.pick(dictionary.numbers);
  const option = random.pick([{ offset: length }, { nonblock: true }, { badAddress: true }]);
  const rarely = random.below(4) === 0;
  if (command.verb === "read") return { ...command, ...(rarely ? option : { count: length }) };
  if (command.verb === "write") {
    return {
      ...command,
      ...(rarely ? option : { data: changeText(command.data, dictionary, random) }),
    };
  }
  if (command.verb === "open")
    return { ...command, nonblock: rarely, mode: random.pick(["r", "w", "rw"] as const) };
  if (command.verb === "seek") return { ...command, offset: number };
  if (command.verb !== "ioctl") return command;
  const { argument } = command;
  if (!Array.isArray(argument)) return { ...command, argument: byValue(number) };
  const at = random.below(argument.length);
  return {
    ...command,
    argument: argument.map((field, i) => (i === at ? fieldOf(field.type, number) : field)),
  };
}

function anyStep(pool: InputPool, steps: readonly Step[]): Step {
  const { seedInputs, novelInputs, probes } = pool;
  const { random } = pool.campaign;
  const list = random.pick([seedInputs, seedInputs, novelInputs, probes]);
  if (list.length === 0 || random.below(12) === 0) return PAUSE;
  const step = random.pick(list);
  const file = fileOf(step);
  const opened = steps.filter(({ command }) => command.verb === "open").map(fileOf);
  const fd = [FIRST_FD, SECOND_FD].filter((_, i) => file !== undefined && opened[i] === file);
  if (fd.length === 0) return file && random.below(10) === 0 ? pool.open(file) : step;
  return random.below(8) === 0 ? closing(random.pick(fd)) : on(random.pick(fd), step);
}

function mutate(pool: InputPool, parent: Attempt, steps: Step[]): void {
  const { campaign, dictionary } = pool;
  const { random } = campaign;
  const at = random.below(steps.length);
  const step = steps[at];
  const insert = (added: Step) => steps.splice(random.below(steps.length + 1), 0, added);
  if (!step) return void steps.push(anyStep(pool, steps));
  const replace = (command: Command) => steps.splice(at, 1, { ...step, command });
  random.pick<() => unknown>([
    () => steps.push(anyStep(pool, steps)),
    () => steps.push(anyStep(pool, steps)),
    () => insert(anyStep(pool, steps)),
    () => steps.splice(at, 1, inBackground(step), anyStep(pool, steps)),
    () => steps.splice(at, 0, inBackground(step)),
    () => replace(changeCommand(step.command, dictionary, random)),
    () => replace(changeCommand(step.command, dictionary, random)),
    () => steps.push({ command: changeCommand(step.command, dictionary, random) }),
    () =>
      replace(random.pick([step.command, ...variantsOf(step.command, parent.comparisons.numbers)])),
    () => steps.push(...random.pick(campaign.corpus).plan.steps.slice(-3)),
    () => steps.splice(at, 1, ...(random.below(3) === 0 ? [{ ...step, interrupted: true }] : [])),
  ])();
}

function limitConcurrency(steps: readonly Step[]): Step[] {
  let concurrent = 0;
  return steps.map((step) => {
    concurrent = step.background ? (concurrent + 1) % MAX_TOGETHER : 0;
    return step.background && concurrent === 0 ? { ...step, background: false } : step;
  });
}

/** A late one has got further, but one that is much shorter is cheaper to run. */
function pickParent({ random, corpus }: Campaign): Attempt {
  const any = random.pick(corpus);
  const late = corpus[
    Math.max(random.below(corpus.length), random.below(corpus.length))
  ] as Attempt;
  return any.plan.steps.length < late.plan.steps.length - MAX_STEPS / 2 ? any : late;
}

export function* mutation(pool: InputPool): Strategy {
  const { campaign } = pool;
  const { random, corpus } = campaign;
  while (corpus.length > 0) {
    const parent = pickParent(campaign);
    const steps = [...parent.plan.steps];
    for (let changes = 1 + random.below(4); changes > 0; changes--) mutate(pool, parent, steps);
    steps.length = Math.min(steps.length, Math.max(MAX_STEPS, parent.plan.steps.length + 2));

    const { opportunities, policy } = parent.trial;
    const faulty = opportunities.length > 0 && random.below(8) === 0;
    const plan: Plan = {
      steps: limitConcurrency(steps),
      early: parent.plan.early,
      faults: faulty ? [random.pick(opportunities).fault] : undefined,
      seed: random.below(1000),
    };
    const choices = Math.max(
      policy.choices.length,
      25 * steps.filter(({ background }) => background).length,
      10,
    );
    campaign.attempt(plan, new PctPolicy(random, 1 + random.below(3), choices));
    yield;
  }
}
