// One mistake shows in many runs and in many guises. This sorts the sightings by their cause.
import type { Finding } from "../../kernel/debug/finding.ts";
import { REACHABLE_EARLY } from "../trial/circumstances.ts";
import type { Scenario } from "../trial/scenario.ts";
import type { Trial } from "../trial/trial.ts";

export interface Witness {
  readonly finding: Finding;
  readonly scenario: Scenario;
}

/** The best witness comes first. */
export type Cause = Witness[];

/** What stays the same about a finding as its scenario is shrunk. */
export function identityOf({ kind, sites, message }: Finding): string {
  const places = sites
    .slice(0, kind === "data-race" ? 2 : 1)
    .map(({ file, line }) => `${file}:${line}`);
  return `${kind} ${places.sort().join(" ") || message}`;
}

type FindingSite = Finding["sites"][number];

export function sameLine(a: FindingSite | undefined, b: FindingSite | undefined): boolean {
  return a !== undefined && a.file === b?.file && a.line === b.line;
}

/** A race is about two lines equally, and anything else about its first. */
function pointsAt(finding: Finding, other: Finding): boolean {
  const own = finding.sites.slice(0, finding.kind === "data-race" ? 2 : 1);
  return own.some((site) => other.sites.some((each) => sameLine(site, each)));
}

function related(a: Finding, b: Finding): boolean {
  if (pointsAt(a, b) || pointsAt(b, a)) return true;
  const early = ({ sites }: Finding) => sites.some(({ label }) => label === REACHABLE_EARLY);
  if (early(a) && early(b)) return true;
  const kinds = [a.kind, b.kind];
  if (kinds.includes("missing-owner") && kinds.includes("call-after-unload")) return true;
  if (a.kind !== b.kind) return false;
  // One forgotten lock makes a race of each line that it should have covered.
  const careless = a.kind === "data-race" && a.stack[0]?.function === b.stack[0]?.function;
  return careless || (sameLine(a.sites[1], b.sites[1]) && a.sites[1]?.label === b.sites[1]?.label);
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

  add({ sightings, scenario }: Trial): void {
    let race: Cause | undefined;
    for (const { finding } of sightings) {
      const key = `${identityOf(finding)} ${finding.severity}`;
      let cause = this.known.get(key);
      if (!cause) {
        // What goes wrong only after a race is most likely its doing.
        const damage = scenario.schedule.length > 0 && finding.kind !== "data-race";
        cause = this.causes.find((each) =>
          each.some((witness) => related(witness.finding, finding)),
        );
        cause ??= damage ? race : undefined;
        if (!cause) {
          cause = [];
          this.causes.push(cause);
        }
        cause.push({ finding, scenario });
        this.known.set(key, cause);
        this.hasError ||= finding.severity === "error";
      }
      if (finding.kind === "data-race") race = cause;
    }
  }
}
