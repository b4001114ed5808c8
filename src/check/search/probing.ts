// The first stage: each probe alone in a fresh kernel, and then those that its outcome suggests.

import type { Command, CommandOf } from "../../user/command.ts";
import type { Step } from "../trial/scenario.ts";
import { type Started, succeeded } from "../trial/session.ts";
import type { Attempt } from "./campaign.ts";
import { variantsOf } from "./comparisons.ts";
import type { Surface } from "./discovery.ts";
import {
  interleave,
  ioctlProbes,
  probesOf,
  read,
  steps,
  TELLTALE_IOCTL,
  TELLTALE_TEXT,
  USUAL_READ,
  write,
} from "./probes.ts";
import { fileOf, outcomeOf, type Repertoire, type Strategy } from "./repertoire.ts";
import { sweep } from "./sweeps.ts";

/** How many commands may be derived from comparisons, for each file. */
const MAX_DERIVED = 120;

interface Probe {
  /** What has to happen first, for its file to exist. */
  readonly after: readonly Step[];
  readonly step: Step;
  /** Whether the comparisons that it causes are worth following. */
  readonly derived?: boolean;
}

export class Prober {
  private readonly basics: Probe[] = [];
  private readonly queue: Probe[] = [];
  /** These go ahead of all but the basics. */
  private readonly leads: Probe[] = [];
  /** These take turns with the rest. */
  private readonly swept: Probe[] = [];
  private readonly derived = new Map<string | undefined, number>();
  /** For each file, the longest write that it took whole, and the shortest that it did not. */
  private readonly limits = new Map<string, { taken: number; refused: number }>();
  /** Operations that a file does not have: there is no point in varying them. */
  private readonly absent = new Map<string, number>();
  private corpusSeen = 0;

  constructor(
    private readonly repertoire: Repertoire,
    /** The branches that a run with no steps takes. */
    private readonly idleSignature: string,
  ) {}

  /** Whether every file has had the probes that any file deserves. */
  get pastBasics(): boolean {
    return this.basics.length === 0;
  }

  add(surface: Surface, after: readonly Step[]): void {
    const { repertoire } = this;
    const lists = repertoire.extend(surface).map((file) => probesOf(file, repertoire.vocabulary));
    const events = surface.events.filter((event) => repertoire.isFirst(JSON.stringify(event)));
    const basics = [...steps(events), ...interleave(lists.map(([first]) => first))];
    const rest = interleave(lists.map(([, second]) => second));
    repertoire.probes.push(...basics, ...rest);
    this.basics.push(...basics.map((step) => ({ after, step })));
    this.queue.push(...rest.map((step) => ({ after, step })));
  }

  /** Ends when there is nothing left to try. Run it again to look into files that appear later. */
  *run(): Strategy {
    const { campaign } = this.repertoire;
    for (;;) {
      for (const { surface, plan } of campaign.corpus.slice(this.corpusSeen)) {
        if (surface && !plan.faults?.length && !plan.early) this.add(surface, plan.steps);
      }
      this.corpusSeen = campaign.corpus.length;
      const probe = this.next();
      if (!probe) return;
      const { after, step } = probe;
      const operation = `${step.command.verb} ${fileOf(step)}`;
      if ((this.absent.get(operation) ?? 0) >= 2) continue;
      if (!this.repertoire.isFirst(`probe ${JSON.stringify(step)}`)) continue;
      const attempt = campaign.attempt({ steps: [...after, step] });
      const started = attempt.started[after.length];
      if (started) this.study(probe, attempt, started, operation);
      yield;
    }
  }

  private next(): Probe | undefined {
    const { leads, swept, queue } = this;
    const [first, second] = this.repertoire.campaign.runs % 2 ? [swept, queue] : [queue, swept];
    return this.basics.shift() ?? leads.shift() ?? first.shift() ?? second.shift();
  }

  private study(probe: Probe, attempt: Attempt, started: Started, operation: string): void {
    const { repertoire } = this;
    const { command } = probe.step;
    const signature = repertoire.campaign.coverage.signature();
    const reached = signature !== this.idleSignature;
    const missing =
      !started.reachedModule &&
      !succeeded(started) &&
      fileOf(probe.step)?.startsWith("/sys") === false;
    this.absent.set(
      operation,
      missing && !started.blocked ? (this.absent.get(operation) ?? 0) + 1 : -Infinity,
    );
    if (probe.after.length === 0 && !attempt.trial.cutShort)
      repertoire.learn(started, signature, started.reachedModule);

    // A file that has to be made first has no staples, so nothing else would use it twice at once.
    const worksLater = probe.after.length > 0 && command.verb === "write" && succeeded(started);
    if (worksLater && repertoire.isFirst(`late ${operation}`))
      repertoire.brinks.push({ steps: [...probe.after], last: probe.step });

    const follow = (commands: readonly Command[], derived = false) =>
      this.leads.push(...steps(commands).map((step) => ({ after: probe.after, step, derived })));
    if (
      command.verb === "read" &&
      command.count === USUAL_READ &&
      (started.result ?? 0) < USUAL_READ
    ) {
      follow([{ verb: "cat", files: [command.file] }]);
      if ((started.result ?? 0) > 1) follow([read(command.file, (started.result as number) - 1)]);
    }
    if (command.verb === "write" && /^a+$/.test(command.data) && command.offset === undefined) {
      follow(this.nearLimit(command, started));
    }
    // A device that always has room never keeps a plain poll waiting.
    if (command.verb === "poll" && started.reachedModule && !started.blocked)
      follow([{ ...command, input: true }]);
    if (succeeded(started) && started.reachedModule) follow(repertoire.extremes.note(command));
    const isRecord =
      command.verb === "write" && command.data.startsWith("\0") && outcomeOf(started) === "done";
    if (attempt.surface || (isRecord && repertoire.isFirst(`record ${operation}`))) {
      const swept = steps(sweep(command, repertoire.vocabulary));
      repertoire.sweeps.push(swept);
      this.swept.push(...swept.map((step) => ({ after: probe.after, step })));
    }
    const telltale =
      (command.verb === "write" && [TELLTALE_TEXT, "5\n"].includes(command.data)) ||
      (command.verb === "ioctl" && command.request === TELLTALE_IOCTL);
    if (reached && (telltale || probe.derived || attempt.novel))
      follow(this.derive(probe, attempt), true);
  }

  /** Closes in on the largest write that the file takes. */
  private nearLimit({ file, data: { length } }: CommandOf<"write">, started: Started): Command[] {
    const limit = this.limits.get(file) ?? { taken: 0, refused: Infinity };
    this.limits.set(file, limit);
    const outcome = outcomeOf(started);
    if (outcome === "done") limit.taken = Math.max(limit.taken, length);
    else limit.refused = Math.min(limit.refused, length);
    const { taken, refused } = limit;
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

  private derive({ step, after }: Probe, { comparisons, novel }: Attempt): Command[] {
    const { repertoire } = this;
    const { command } = step;
    const file = fileOf(step);
    if (
      command.verb === "ioctl" &&
      novel &&
      ![TELLTALE_IOCTL, ...repertoire.vocabulary.ioctls].includes(command.request as number)
    ) {
      const probes = ioctlProbes(command.file, command.request as number, repertoire.vocabulary);
      repertoire.probes.push(...probes);
      this.queue.unshift(...probes.map((each) => ({ after, step: each })));
    }
    const count = this.derived.get(file) ?? 0;
    // A comparison that has been answered once, on this path through the module, needs no more.
    const path = repertoire.campaign.coverage.signature();
    const fresh = comparisons.filter(([a, b]) =>
      repertoire.isFirst(`compared ${file} ${a} ${b} ${path}`),
    );
    const variants = variantsOf(command, fresh).slice(0, MAX_DERIVED - count);
    this.derived.set(file, count + variants.length);
    return variants;
  }
}
