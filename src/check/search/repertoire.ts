// What the probes have taught: the few commands that each make the module do something different.
import { EAGAIN } from "../../kernel/core/errno.ts";
import type { Command } from "../../user/command.ts";
import type { Step } from "../trial/scenario.ts";
import { type Started, succeeded } from "../trial/session.ts";
import type { Campaign, Plan } from "./campaign.ts";
import type { Binding, FileTarget, Surface } from "./discovery.ts";
import { Extremes } from "./extremes.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** Each strategy yields after every attempt, so that all of them share the budget. */
export type Strategy = Generator<void, void, void>;

export const PAUSE: Step = { command: { verb: "sleep", milliseconds: 10_000 } };
/** The first two descriptors that `kmod open` gives. */
export const [FIRST_FD, SECOND_FD] = ["fd:3", "fd:4"];

export function fileOf({ command }: Step): string | undefined {
  return "file" in command && command.verb !== "insmod" ? command.file : undefined;
}

export function inBackground(step: Step): Step {
  return { ...step, background: true };
}

/** The same command on another file or descriptor. */
export function on(file: string, step: Step): Step {
  return fileOf(step) === undefined
    ? step
    : { ...step, command: { ...step.command, file } as Command };
}

/** How a command came out, coarsely enough for two of the same sort to be equal. */
export function outcomeOf(started: Started): string {
  const {
    step: { command },
    blocked,
    result,
  } = started;
  if (blocked) return "blocked";
  if (result === undefined || result <= 0) return `${succeeded(started)} ${result}`;
  return command.verb === "write" && result < command.data.length ? "part" : "done";
}

function isPlain({ command, interrupted }: Step): boolean {
  const options = ["badAddress", "offset", "nonblock", "append", "compat", "mode"];
  const empty =
    command.verb === "write" ? command.data === "" : command.verb === "read" && command.count === 0;
  return !interrupted && !empty && !options.some((option) => option in command);
}

export class Repertoire {
  readonly files: FileTarget[] = [];
  readonly bindings: Binding[] = [];
  /** The files and the board's lines, by name. */
  readonly targets: string[] = [];
  /** Every probe there is, tried or not. */
  readonly probes: Step[] = [];
  /** Lists of commands that differ by one number. */
  readonly sweeps: Step[][] = [];
  /** Those that did something new, failures included. */
  readonly moves: Step[] = [];
  /** One ordinary use of each thing that the module does: those worth combining in every way. */
  readonly staples: Step[] = [];
  /** The staples that wait for something. */
  readonly sleepers: Step[] = [];
  /** Sequences that leave the module one step short of a limit, and that step. */
  readonly brinks: { steps: Step[]; last: Step }[] = [];
  readonly extremes = new Extremes();
  private readonly seen = new Set<string>();

  constructor(
    readonly campaign: Campaign,
    readonly vocabulary: Vocabulary,
  ) {}

  /** Takes in what has been discovered, and gives the files that are new. */
  extend({ files, bindings, events }: Surface): FileTarget[] {
    const fresh = files.filter(({ path }) => !this.target(path));
    this.files.push(...fresh);
    const lines = events.map((event) => {
      if (event.verb === "irq") return `IRQ ${event.number}`;
      if (event.verb === "write") return event.file;
      return event.verb === "gpio" ? `GPIO ${event.line}` : "system calls";
    });
    const names = [...fresh.map(({ path }) => path), ...lines];
    this.targets.push(...names.filter((name) => this.isFirst(`target ${name}`)));
    for (const { node } of fresh) if (node) this.campaign.prelude.push({ command: node });
    if (this.bindings.length === 0) this.bindings.push(...bindings);
    return fresh;
  }

  target(path: string | undefined): FileTarget | undefined {
    return this.files.find((file) => file.path === path);
  }

  /** True the first time that it is given this key. */
  isFirst(key: string): boolean {
    return this.seen.size < this.seen.add(key).size;
  }

  /** Notes how a probe came out by itself. `signature` says which branches it took. */
  learn(started: Started, signature: string, reachedModule: boolean): void {
    const { step, blocked, result } = started;
    const { verb } = step.command;
    const file = fileOf(step) ?? JSON.stringify(step.command);
    const worked = succeeded(started) && (verb !== "poll" || reachedModule);
    if (!worked && !reachedModule) return;
    if (this.isFirst(`move ${verb} ${file} ${signature} ${outcomeOf(started)}`))
      this.moves.push(step);
    const inert = verb === "read" && !reachedModule && file.startsWith("/sys/module/");
    if (!isPlain(step) || verb === "cat" || inert) return;
    // A read of an empty device may fail, and is still what one does with a full one.
    const needsState = verb === "read" || result === -EAGAIN;
    const request = "request" in step.command ? step.command.request : "input" in step.command;
    const known = verb === "ioctl" && this.vocabulary.ioctls.includes(request as number);
    const sort = worked || blocked ? signature : needsState || known ? "" : undefined;
    if (sort === undefined) return;
    const first = this.isFirst(`staple ${verb} ${file} ${request}`);
    if ((sort === "" && !first) || !this.isFirst(`staple ${verb} ${file} ${request} ${sort}`))
      return;
    this.staples.push(step);
    if (blocked) this.sleepers.push(step);
  }

  open(path: string): Step {
    const { readable = true, writable = true } = this.target(path) ?? {};
    const mode = readable && writable ? undefined : readable ? "r" : "w";
    return { command: { verb: "open", file: path, mode } };
  }

  /** The same steps through one descriptor, if they have a file for which that could matter. */
  throughDescriptor(steps: readonly Step[]): Plan | undefined {
    const path = steps.map(fileOf).find((file) => this.target(file)?.kind !== "attribute" && file);
    if (path === undefined) return undefined;
    const moved = steps.map((step) => (fileOf(step) === path ? on(FIRST_FD, step) : step));
    return { steps: [this.open(path), ...moved] };
  }
}

/** Gives each strategy a turn, again and again, until all have finished. */
export function* inTurns(strategies: Iterable<Strategy>): Strategy {
  let active: Strategy[] = [];
  for (const strategy of strategies) {
    if (strategy.next().done) continue;
    active.push(strategy);
    yield;
  }
  while (active.length > 0) {
    const round = active;
    active = [];
    for (const strategy of round) {
      if (strategy.next().done) continue;
      active.push(strategy);
      yield;
    }
  }
}
