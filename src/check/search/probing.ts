// The first stage: each probe alone in a fresh kernel, and then those that its outcome suggests.
import type { Command, CommandOf } from "../../user/command.ts";
import type { Step } from "../trial/scenario.ts";
import { outcomeOf, type Started, succeeded } from "../trial/session.ts";
import { asSteps, fileOf, isPlain, operationOf, read, requestOf, write } from "../trial/steps.ts";
import type { Attempt } from "./campaign.ts";
import type { Pair } from "./comparison-log.ts";
import { variantsAtLimits, variantsOf, variantsWithWords } from "./comparisons.ts";
import type { Surface } from "./discovery.ts";
import type { InputPool } from "./input-pool.ts";
import type { State } from "./opened-states.ts";
import { ioctlProbes, MARKER_IOCTL, MARKER_TEXT, probesOf, USUAL_READ } from "./probes.ts";
import { largerMappings, rewritesOf, withZeros } from "./sequels.ts";
import { interleave, type Strategy } from "./strategy.ts";
import { sweep } from "./sweeps.ts";

/** How many commands may be derived from comparisons, for each file. */
const MAX_DERIVED = 120;
/** The same from limits, for each operation. */
const MAX_AT_LIMITS = 30;
/** After this many, there is no point in varying an operation that a file does not have. */
const MAX_REFUSALS = 2;

interface Probe {
  /** What has to happen first, for its file to exist. */
  readonly after: readonly Step[];
  readonly step: Step;
  /** Whether the comparisons that it causes are worth following. */
  readonly derived?: boolean;
  /** The comparison whose sides it is meant to make equal. */
  readonly answers?: Pair<number>;
  /** Whether it is already known to get somewhere new. */
  readonly isNews?: boolean;
}

function probesAfter(after: readonly Step[], commands: readonly Command[]): Probe[] {
  return commands.map((command) => ({ after, step: { command } }));
}

/** Whether the kernel turned it away, as it does when the driver has no such method. */
function isUnsupported(started: Started): boolean {
  const { step, reachedModule, blocked } = started;
  const outsideSysfs = fileOf(step)?.startsWith("/sys") === false;
  return outsideSysfs && !reachedModule && !blocked && !succeeded(started);
}

/** Whether its input can be recognised in what the module compares. */
function isMarker(command: Command): boolean {
  if (command.verb === "write") return [MARKER_TEXT, "5\n"].includes(command.data);
  return command.verb === "ioctl" && command.request === MARKER_IOCTL;
}

export class Prober {
  /** How many probes have run since one reached a new branch. */
  sinceNews = 0;
  private readonly seen = new Set<string>();
  private readonly basics: Probe[] = [];
  private readonly queue: Probe[] = [];
  /** These go ahead of all but the basics. */
  private readonly leads: Probe[] = [];
  /** These take turns with the rest. */
  private readonly swept: Probe[] = [];
  private readonly derived = new Map<string | undefined, number>();
  /** For each file, the longest write that it took whole, and the shortest that it did not. */
  private readonly limits = new Map<string, { taken: number; refused: number }>();
  /** How often the kernel has refused each operation, or -Infinity once it has not. */
  private readonly refusals = new Map<string, number>();
  private corpusSeen = 0;

  constructor(
    private readonly pool: InputPool,
    /** The branches that a run with no steps takes. */
    private readonly idleSignature: string,
    /** Where its probes start from, if not from a fresh load. */
    private readonly state?: State,
  ) {}

  /** Whether every file has had the probes that any file deserves. */
  get pastBasics(): boolean {
    return this.basics.length === 0;
  }

  add(surface: Surface, after: readonly Step[]): void {
    const { pool } = this;
    const lists = pool.extend(surface).map((file) => probesOf(file, pool.dictionary));
    const events = surface.events.filter((event) => pool.isFirst(JSON.stringify(event)));
    const basics = [...asSteps(events), ...interleave(lists.map(([first]) => first))];
    const rest = interleave(lists.map(([, second]) => second));
    pool.probes.push(...basics, ...rest);
    this.basics.push(...basics.map((step) => ({ after, step })));
    this.queue.push(...rest.map((step) => ({ after, step })));
  }

  /** For a state: starts from the command that got further in it. */
  begin(step: Step, probes: readonly Step[]): void {
    const after = this.state ?? [];
    this.basics.push({ after, step, derived: true, isNews: true });
    this.queue.push(...probes.map((each) => ({ after, step: each })));
  }

  private isFirst(key: string): boolean {
    return !this.seen.has(key) && Boolean(this.seen.add(key));
  }

  /** Ends when there is nothing left to try. Run it again to look into files that appear later. */
  *run(): Strategy {
    const { campaign } = this.pool;
    for (;;) {
      for (const { surface, plan } of this.state ? [] : campaign.corpus.slice(this.corpusSeen)) {
        if (surface && !plan.faults?.length && !plan.early) this.add(surface, plan.steps);
      }
      this.corpusSeen = campaign.corpus.length;
      const probe = this.next();
      if (!probe) return;
      const { after, step } = probe;
      if ((this.refusals.get(operationOf(step)) ?? 0) >= MAX_REFUSALS) continue;
      if (!this.isFirst(`probe ${JSON.stringify(step)}`)) continue;
      const attempt = this.state
        ? this.pool.attemptIn(after, [step])
        : campaign.attempt({ steps: [...after, step] });
      const started = attempt.started[this.state ? 0 : after.length];
      this.sinceNews++;
      if (started) this.study(probe, attempt, { ...started, step });
      yield;
    }
  }

  private next(): Probe | undefined {
    const { leads, swept, queue } = this;
    const [first, second] = this.pool.campaign.runs % 2 ? [swept, queue] : [queue, swept];
    return this.basics.shift() ?? leads.shift() ?? first.shift() ?? second.shift();
  }

  /** Learns from how a probe came out, and lines up those that it suggests. */
  private study(probe: Probe, attempt: Attempt, started: Started): void {
    const { pool } = this;
    const { after, step } = probe;
    const { command } = step;
    const operation = operationOf(step);
    const signature = pool.campaign.coverage.signature();
    const refusals = isUnsupported(started) ? (this.refusals.get(operation) ?? 0) + 1 : -Infinity;
    this.refusals.set(operation, refusals);
    if (after.length === 0 && !attempt.trial.cutShort) pool.learn(started, signature);
    const isKnownState = after.length === 0 || this.state !== undefined;
    const isNews = (isKnownState && pool.opened.note(after, started)) || probe.isNews === true;
    if (isNews) this.sinceNews = 0;
    if (started.refetched && !step.rewrite && this.isFirst(`refetch ${signature}`)) {
      this.leads.push(...rewritesOf(started).map((each) => ({ after, step: each })));
    }
    if (step.rewrite) return;

    // A file that has to be made first has no seed inputs, so nothing else would use it twice at once.
    const worksLater = !isKnownState && command.verb === "write" && succeeded(started);
    if (worksLater && pool.isFirst(`late ${operation}`)) {
      pool.boundaryStates.push({ steps: [...after], last: step });
    }

    this.leads.push(...probesAfter(after, this.sequelsOf(started)));
    if (succeeded(started) && started.reachedModule) {
      this.leads.push(...probesAfter(after, pool.extremes.note(command)));
    }

    const tookRecord =
      command.verb === "write" && command.data.startsWith("\0") && outcomeOf(started) === "done";
    if (
      attempt.surface ||
      (isNews && isPlain(step) && (this.state || succeeded(started))) ||
      (tookRecord && this.isFirst(`record ${operation}`))
    ) {
      const variants = sweep(command, pool.dictionary);
      if (!this.state) pool.sweeps.push(asSteps(variants));
      this.swept.push(...probesAfter(after, variants));
    }

    const stillDiffers = attempt.comparisons.numbers.some(
      (pair) => String(pair) === String(probe.answers),
    );
    if (probe.answers && !stillDiffers && !succeeded(started)) {
      const zeroed = probesAfter(after, withZeros(command));
      this.leads.push(...zeroed.map((each) => ({ ...each, derived: true })));
    }

    const reached = signature !== this.idleSignature;
    if (
      reached &&
      (isMarker(command) || probe.derived || attempt.novel || (isNews && isPlain(step)))
    ) {
      const novel = attempt.novel || (isNews && succeeded(started));
      const variants = this.derive(probe, attempt, novel);
      this.leads.push(...variants.map((each) => ({ ...each, derived: true })));
      const atLimits = probesAfter(after, this.deriveFromLimits(probe, attempt));
      this.swept.unshift(...atLimits);
    }
  }

  /** What a person would try next, having seen this result. */
  private sequelsOf(started: Started): Command[] {
    const { result = 0, reachedModule, blocked } = started;
    const { command } = started.step;
    if (command.verb === "read" && command.count === USUAL_READ && result < USUAL_READ) {
      const oneShort = result > 1 ? [read(command.file, result - 1)] : [];
      return [{ verb: "cat", files: [command.file] }, ...oneShort];
    }
    if (command.verb === "write" && /^a+$/.test(command.data) && command.offset === undefined) {
      return this.nearLimit(command, started);
    }
    const isMapped = command.verb === "mmap" && succeeded(started);
    if (isMapped && !this.pool.files.some(({ size }) => size)) return largerMappings(command);
    // A device that always has room never keeps a plain poll waiting.
    if (command.verb === "poll" && reachedModule && !blocked) return [{ ...command, input: true }];
    return [];
  }

  /** Closes in on the largest write that the file takes. */
  private nearLimit({ file, data: { length } }: CommandOf<"write">, started: Started): Command[] {
    const limit = this.limits.get(file) ?? { taken: 0, refused: Infinity };
    this.limits.set(file, limit);
    const outcome = outcomeOf(started);
    if (outcome === "done") limit.taken = Math.max(limit.taken, length);
    else limit.refused = Math.min(limit.refused, length);
    const { taken, refused } = limit;
    const isLongest = outcome === "done" && length === taken && length > 2;
    if (isLongest && !this.state) this.pool.longestWrites.set(file, started.step);
    const part = started.result as number;
    const between =
      taken > 0 && taken < refused && refused < Infinity ? [(taken + refused) >> 1] : [];
    const lengths = outcome === "part" ? [part, part + 1] : between;
    const texts = lengths.map((each) => "a".repeat(each));
    // The longest number, and the longest line.
    if (refused === taken + 1 && taken > 1)
      texts.push("1".padStart(taken, "0"), `${"a".repeat(taken - 1)}\n`);
    return texts.map((text) => write(file, text));
  }

  /** The same command, with what the module compared its input with in place of that input. */
  private derive({ step, after }: Probe, { comparisons }: Attempt, novel: boolean): Probe[] {
    const { pool } = this;
    const { command } = step;
    const file = fileOf(step);
    if (
      command.verb === "ioctl" &&
      novel &&
      ![MARKER_IOCTL, ...pool.dictionary.ioctls].includes(command.request as number)
    ) {
      const probes = ioctlProbes(command.file, command.request as number, pool.dictionary);
      pool.probes.push(...probes);
      this.queue.unshift(...probes.map((each) => ({ after, step: each })));
    }
    const count = this.derived.get(file) ?? 0;
    // A comparison that has been answered once, on this path through the module, needs no more.
    const path = pool.campaign.coverage.signature();
    const isFresh = ([a, b]: Pair<unknown>) => this.isFirst(`compared ${file} ${a} ${b} ${path}`);
    const variants = [
      ...comparisons.numbers
        .filter(isFresh)
        .flatMap((answers) =>
          probesAfter(after, variantsOf(command, [answers])).map((each) => ({ ...each, answers })),
        ),
      ...probesAfter(after, variantsWithWords(command, comparisons.texts.filter(isFresh))),
    ].slice(0, MAX_DERIVED - count);
    this.derived.set(file, count + variants.length);
    return variants;
  }

  private deriveFromLimits({ step }: Probe, { comparisons }: Attempt): Command[] {
    const key = requestOf(step);
    if (!this.isFirst(`limits ${key} ${this.pool.campaign.coverage.signature()}`)) return [];
    const count = this.derived.get(key) ?? 0;
    const variants = variantsAtLimits(step.command, comparisons.bounds).slice(
      0,
      MAX_AT_LIMITS - count,
    );
    this.derived.set(key, count + variants.length);
    return variants;
  }
}
