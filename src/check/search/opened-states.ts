// The states that commands open up: those in which another command gets further than it did.
import type { Step } from "../trial/scenario.ts";
import { outcomeOf, type Started, succeeded } from "../trial/session.ts";
import { changesState, isPlain, requestOf } from "../trial/steps.ts";
import type { Campaign } from "./campaign.ts";
import { MARKER_IOCTL } from "./probes.ts";

const MAX_DEPTH = 4;
const MAX_STATES = 32;
const MAX_OPERATIONS = 20;

/** The commands that lead to it from a fresh load, on one descriptor. */
export type State = readonly Step[];

/** A command that has worked, and where. */
export interface Use {
  readonly state: State;
  readonly step: Step;
}

export class OpenedStates {
  /** In the order of their discovery. The fresh load is not among them. */
  readonly all: State[] = [];
  /** What is tried in each state: one command for each thing that the module does or refuses. */
  readonly operations: Step[] = [];
  /** Each of these took a branch of its own. */
  readonly uses: Use[] = [];
  /** The ways that each operation has gone. What other strategies stumble on is still news here. */
  private readonly paths = new Set<string>();
  /** How often each point is hit on the way to a state. */
  private readonly baselines = new Map<State, readonly number[]>();
  /** The same for loading, opening, closing and unloading. */
  private idle: readonly number[] = [];
  private readonly reached = new Set<number>();
  private readonly keys = new Set<string>();

  constructor(private readonly campaign: Campaign) {}

  /** The commands that work only after others. */
  get lateInputs(): Step[] {
    return [...new Set(this.uses.flatMap(({ state, step }) => (state.length > 0 ? step : [])))];
  }

  private get hits(): number[] {
    return [...this.campaign.subject.image.coverage.hits];
  }

  /** The latest run has led to this state and done no more, or with none, has only opened files. */
  takeBaseline(state?: State): void {
    if (state) this.baselines.set(state, this.hits);
    else this.idle = this.hits;
    this.reachedNewPoint();
  }

  private reachedNewPoint(): boolean {
    const before = this.reached.size;
    for (const [point, hits] of this.hits.entries()) if (hits > 0) this.reached.add(point);
    return this.reached.size > before;
  }

  /** Getting past a guard clause reaches no new point, so it is the set of points that counts. */
  private tookNewPath(state: State, started: Started): boolean {
    const { step } = started;
    const baseline = this.baselines.get(state);
    const own = this.hits.map((hits, point) =>
      Number(!this.idle[point] && hits > (baseline?.[point] ?? 0)),
    );
    const before = this.paths.size;
    this.paths.add(`${requestOf(step)} ${isPlain(step)} ${own.join("")} ${outcomeOf(started)}`);
    return this.reachedNewPoint() || this.paths.size > before;
  }

  add(state: State): void {
    const key = JSON.stringify(state);
    if (state.length > MAX_DEPTH || this.all.length >= MAX_STATES || this.keys.has(key)) return;
    this.keys.add(key);
    this.all.push(state);
  }

  /** Learns from a probe that has just run in a state, and says whether it got somewhere new. */
  note(state: State, started: Started): boolean {
    const { step, reachedModule, blocked } = started;
    const { command } = step;
    const isNew = this.tookNewPath(state, started);
    const isMarker = command.verb === "ioctl" && command.request === MARKER_IOCTL;
    if (!(reachedModule || blocked) || !isPlain(step) || command.verb === "cat" || isMarker) {
      return isNew;
    }
    const worked = succeeded(started);
    if (isNew && worked) this.uses.push({ state, step });
    if (isNew && worked && changesState(step)) this.add([...state, step]);
    this.noteOperation(step, isNew, worked);
    return isNew;
  }

  /** Of an ioctl, a form that works is worth more than one that does not. Writes may be commands. */
  private noteOperation(step: Step, isNew: boolean, worked: boolean): void {
    const { operations } = this;
    if (operations.includes(step)) return;
    const first = operations.findIndex((each) => requestOf(each) === requestOf(step));
    const hasWorked = this.uses.some((use) => use.step === operations[first]);
    const { command } = step;
    const isCommand = command.verb === "write" && !/^a*$/.test(command.data);
    if (first >= 0 && isNew && worked && !hasWorked && !isCommand) {
      operations[first] = step;
    } else if (first < 0 || (isNew && (isCommand || (worked && changesState(step))))) {
      if (operations.length < MAX_OPERATIONS) operations.push(step);
    }
  }
}
