// What `kmod explore` prints.

import { findingToJson, jsonText } from "../../report/json.ts";
import { formatWarning } from "../../report/test-report.ts";
import {
  counted,
  formatFinding,
  formatFindings,
  hanging,
  oneLine,
  palette,
  type TextOptions,
} from "../../report/text.ts";
import { formatInterleaving } from "../output/text.ts";
import type { Counterexample, Exploration } from "./explore.ts";

export interface ExploredScenario extends Exploration {
  /** That of its export. */
  readonly name: string;
  /** The bound of the search. There is none when one schedule was asked for. */
  readonly preemptions?: number;
  /** Whether that one schedule still fits the scenario. */
  readonly followed?: boolean;
  /** The command that repeats the counterexample. */
  readonly replay?: string;
}

function coverage({ exhausted, concurrent, preemptions, followed }: ExploredScenario): string[] {
  if (followed === false)
    return ["the schedule no longer fits: some of its switches were not made"];
  if (preemptions === undefined) return [];
  if (!concurrent) return ["no two tasks could ever run at once: add some with kernel.spawn()"];
  const bound = `with up to ${counted(preemptions, "preemption")}`;
  return exhausted
    ? [`all schedules ${bound} were covered`]
    : [`not all schedules ${bound} were covered: raise --schedules, or shorten the scenario`];
}

function formatCounterexample(
  found: Counterexample,
  replay: string | undefined,
  options: TextOptions,
): string {
  const { bold } = palette(options);
  const { failures, findings, interleaving, repeats } = found;
  const unrepeatable = "it did not fail so again: does it keep state outside its function?";
  return [
    ...failures.map(({ text }) => `${hanging(text)}\n\n`),
    formatFindings(findings, options),
    formatInterleaving(interleaving, options),
    `  ${bold("replay:")} ${repeats ? oneLine(replay ?? "") : unrepeatable}\n\n`,
  ].join("");
}

export function formatExplored(
  file: string,
  explored: ExploredScenario,
  options: TextOptions,
): string {
  const chalk = palette(options);
  const { name, schedules, counterexample, warnings, unfinished, replay } = explored;
  const title = chalk.bold(oneLine(name === "default" ? file : `${file} (${name})`));
  const verdict = counterexample
    ? `${chalk.red("failed")} under schedule ${schedules.toLocaleString("en-US")}`
    : `${chalk.green("passed")} under ${counted(schedules, "schedule")}`;
  return [
    ...warnings.map((finding) => `${formatFinding(finding, options)}\n`),
    ...unfinished.map((task) => `${formatWarning(task, options)}\n`),
    counterexample ? formatCounterexample(counterexample, replay, options) : "",
    `${title}: ${verdict}\n`,
    ...(counterexample ? [] : coverage(explored).map((line) => `  ${line}\n`)),
  ].join("");
}

export function formatExploredJson(all: readonly ExploredScenario[], seed: number): string {
  const findings = all.flatMap(({ name, counterexample, warnings, replay }) => [
    ...(counterexample?.findings ?? []).map((finding) => {
      const { interleaving } = counterexample as Counterexample;
      return { ...findingToJson({ ...finding, replay }), scenario: name, interleaving };
    }),
    ...warnings.map((finding) => ({ ...findingToJson(finding), scenario: name })),
  ]);
  const scenarios = all.map(({ counterexample, warnings: _, ...rest }) => ({
    ...rest,
    passed: !counterexample,
    failures: counterexample?.failures ?? [],
    interleaving: counterexample?.interleaving,
    repeats: counterexample?.repeats,
  }));
  return jsonText({ findings, scenarios, seed });
}
