// What the probes have taught: the few commands that each make the module do something different.
import { EAGAIN } from "../../kernel/core/errno.ts";
import type { Step } from "../trial/scenario.ts";
import { outcomeOf, type Started, succeeded } from "../trial/session.ts";
import { FIRST_FD, fileOf, isPlain, on } from "../trial/steps.ts";
import type { Attempt, Campaign, Plan } from "./campaign.ts";
import type { Dictionary } from "./dictionary.ts";
import type { Binding, FileTarget, Surface } from "./discovery.ts";
import { Extremes } from "./extremes.ts";
import { OpenedStates, type State } from "./opened-states.ts";

export class InputPool {
  readonly files: FileTarget[] = [];
  readonly bindings: Binding[] = [];
  /** The files and the board's lines, by name. */
  readonly targets: string[] = [];
  /** Every probe there is, tried or not. */
  readonly probes: Step[] = [];
  /** Lists of commands that differ by one number. */
  readonly sweeps: Step[][] = [];
  /** Those that did something new, failures included. */
  readonly novelInputs: Step[] = [];
  /** One ordinary use of each thing that the module does: those worth combining in every way. */
  readonly seedInputs: Step[] = [];
  /** The seed inputs that wait for something. */
  readonly sleepers: Step[] = [];
  /** Sequences that leave the module one step short of a limit, and that step. */
  readonly boundaryStates: { steps: Step[]; last: Step }[] = [];
  readonly extremes = new Extremes();
  /** For each file, the longest write that it has taken whole. */
  readonly longestWrites = new Map<string, Step>();
  readonly opened: OpenedStates;
  private readonly seen = new Set<string>();

  constructor(
    readonly campaign: Campaign,
    readonly dictionary: Dictionary,
  ) {
    this.opened = new OpenedStates(campaign);
  }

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

  private target(path: string | undefined): FileTarget | undefined {
    return this.files.find((file) => file.path === path);
  }

  /** True the first time that it is given this key. */
  isFirst(key: string): boolean {
    if (this.seen.has(key)) return false;
    this.seen.add(key);
    return true;
  }

  /** Notes how a probe came out by itself. `signature` says which branches it took. */
  learn(started: Started, signature: string): void {
    const { step, blocked, result, reachedModule } = started;
    const { command } = step;
    const { verb } = command;
    const file = fileOf(step) ?? JSON.stringify(command);
    const worked = succeeded(started) && (verb !== "poll" || reachedModule);
    if (!worked && !reachedModule) return;
    if (this.isFirst(`novel ${verb} ${file} ${signature} ${outcomeOf(started)}`)) {
      this.novelInputs.push(step);
    }

    const readsParameter = verb === "read" && !reachedModule && file.startsWith("/sys/module/");
    if (!isPlain(step) || verb === "cat" || readsParameter) return;
    // Each ioctl is an operation of its own, and so is a poll for input alone.
    const operation = `seed ${verb} ${file} ${verb === "ioctl" ? command.request : "input" in command}`;
    if (worked || blocked) {
      this.seen.add(operation);
      if (!this.isFirst(`${operation} ${signature}`)) return;
    } else {
      // A read of an empty device may fail, and is still what one does with a full one.
      const needsState = verb === "read" || result === -EAGAIN;
      const declared =
        verb === "ioctl" && this.dictionary.ioctls.includes(command.request as number);
      if (!(needsState || declared) || !this.isFirst(operation)) return;
    }
    this.seedInputs.push(step);
    if (blocked) this.sleepers.push(step);
  }

  open(path: string): Step {
    const { readable = true, writable = true } = this.target(path) ?? {};
    const mode = readable && writable ? undefined : readable ? "r" : "w";
    return { command: { verb: "open", file: path, mode } };
  }

  /** Runs steps in a state, all on one descriptor. What it gives as started are those steps alone. */
  attemptIn(state: State, steps: readonly Step[]): Attempt {
    const all = [...state, ...steps];
    const plan = this.throughDescriptor(all) ?? { steps: all };
    const attempt = this.campaign.attempt(plan);
    return { ...attempt, started: attempt.started.slice(plan.steps.length - steps.length) };
  }

  /** The same steps through one descriptor, if they have a file for which that could matter. */
  throughDescriptor(steps: readonly Step[]): Plan | undefined {
    const path = steps.map(fileOf).find((file) => this.target(file)?.kind !== "attribute" && file);
    if (path === undefined) return undefined;
    const moved = steps.map((step) => (fileOf(step) === path ? on(FIRST_FD, step) : step));
    return { steps: [this.open(path), ...moved] };
  }
}
