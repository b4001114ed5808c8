// One mistake shows in many runs and in many forms. This sorts its occurrences by their cause.
import type { Finding } from "../../kernel/core/finding.ts";
import { identityOf, mainSites, sameLine } from "../sites.ts";
import type { Scenario } from "../trial/scenario.ts";
import type { Trial } from "../trial/trial.ts";

export interface Witness {
  readonly finding: Finding;
  readonly scenario: Scenario;
}

/** The best witness comes first. */
export type Cause = Witness[];

/** A kind of mistake, and a kind that it leads to at another line. */
const CONSEQUENCES = [
  ["missing-owner", "call-after-unload"],
  // A seek walks through the records, and never gets to the end of them.
  ["seq-position", "soft-lockup"],
];

function pointsAt(finding: Finding, other: Finding): boolean {
  return mainSites(finding).some((site) => other.sites.some((each) => sameLine(site, each)));
}

function related(a: Finding, b: Finding): boolean {
  if (pointsAt(a, b) || pointsAt(b, a)) return true;
  if (a.data?.duringInit && b.data?.duringInit) return true;
  const kinds = [a.kind, b.kind];
  if (CONSEQUENCES.some((pair) => pair.every((kind) => kinds.includes(kind)))) return true;
  if (a.kind !== b.kind) return false;
  // One forgotten lock makes a race of each line that it should have covered.
  const careless = a.kind === "data-race" && a.stack[0]?.function === b.stack[0]?.function;
  return careless || sameLine(a.sites[1], b.sites[1]);
}

/** Kinds that say less than what they come with: the damage itself, or the reason for it. */
const VAGUE = [
  "data-race",
  "bad-result",
  "call-after-unload",
  "deadlock",
  "hung-task",
  "memory-leak",
];

function weight({ finding: { kind, severity } }: Witness): number {
  return (severity === "error" ? 0 : 2) + Number(VAGUE.includes(kind));
}

export class Causes {
  private readonly causes: Cause[] = [];
  private readonly known = new Map<string, Cause>();

  hasError = false;

  get all(): readonly Cause[] {
    return this.causes.map((cause) => cause.toSorted((a, b) => weight(a) - weight(b)));
  }

  add({ occurrences, scenario }: Pick<Trial, "occurrences" | "scenario">): void {
    let race: Cause | undefined;
    for (const { finding } of occurrences) {
      const key = `${identityOf(finding)} ${finding.severity}`;
      // What goes wrong only after a race is most likely its doing.
      const isDamage = scenario.schedule.length > 0 && finding.kind !== "data-race";
      const cause =
        this.known.get(key) ?? this.file({ finding, scenario }, isDamage ? race : undefined);
      this.known.set(key, cause);
      if (finding.kind === "data-race") race = cause;
    }
  }

  /** Adds a new witness to the cause that it is related to, or else to `likely`, or else to a new one. */
  private file(witness: Witness, likely: Cause | undefined): Cause {
    const isRelated = (cause: Cause) =>
      cause.some(({ finding }) => related(finding, witness.finding));
    const cause = this.causes.find(isRelated) ?? likely ?? [];
    if (cause.length === 0) this.causes.push(cause);
    cause.push(witness);
    this.hasError ||= witness.finding.severity === "error";
    return cause;
  }
}
