import { InvalidArgumentError } from "commander";
import { Explorer } from "../../check/explore/explore.ts";
import {
  type ExploredScenario,
  formatExplored,
  formatExploredJson,
} from "../../check/explore/output.ts";
import { type Schedule, scheduleSchema } from "../../check/schedule/schedule.ts";
import { Misuse, Refusal } from "../../host/refusal.ts";
import { runWithin } from "../../host/resource-limits.ts";
import type { Terminal } from "../../host/terminal.ts";
import { running } from "../../kernel/core/context.ts";
import { describeSite } from "../../kernel/core/site.ts";
import { ScenarioFile } from "../../testing/scenario-file.ts";
import { commandLine, option } from "../../user/command-line.ts";
import { integer, jsonOption } from "../arguments.ts";
import { seedFromEnvironment, seedOption } from "../boot-options.ts";
import type { CliCommand } from "../command.ts";
import { parseTimeout, requireFile } from "../test-runner/job.ts";

interface Options {
  preemptions?: number;
  schedules?: number;
  seed?: number;
  timeout?: number;
  only?: string;
  strict?: boolean;
  replay?: Schedule;
  json?: boolean;
}

const DEFAULT_PREEMPTIONS = 2;
const DEFAULT_SCHEDULES = 20_000;
const DEFAULT_TIMEOUT_MS = 600_000;

/** A schedule as one word for a shell. */
function encodeSchedule(schedule: Schedule): string {
  return Buffer.from(JSON.stringify(schedule)).toString("base64url");
}

function parseSchedule(word: string): Schedule {
  try {
    return scheduleSchema.parse(JSON.parse(Buffer.from(word, "base64url").toString()));
  } catch {
    throw new InvalidArgumentError("It must be the whole word that `kmod explore` printed.");
  }
}

function within<Result>(milliseconds: number, work: () => Result): Result {
  let result: Result | undefined;
  const late = runWithin({ milliseconds }, () => {
    result = work();
  });
  if (!late) return result as Result;
  const where = running.site ? `, at ${describeSite(running.site)}` : "";
  const advice = "raise --timeout, or lower --schedules";
  throw new Refusal(`the limit of ${milliseconds / 1000} s ran out${where}: ${advice}`);
}

export default {
  examples: [
    "kmod explore mailbox.scenario.ts",
    "kmod explore --preemptions 3 --schedules 500000 ring.scenario.ts",
  ],
  define: (command) =>
    command
      .argument("<scenario>", 'a TypeScript file that exports scenario(...) from "kmod/testing"')
      .option(
        "--preemptions <n>",
        `the bound of the search (default: ${DEFAULT_PREEMPTIONS})`,
        integer(0, 100),
      )
      .option(
        "--schedules <n>",
        `the most to try (default: ${DEFAULT_SCHEDULES})`,
        integer(1, Number.MAX_SAFE_INTEGER),
      )
      .addOption(seedOption("what is random"))
      .option("--timeout <time>", "real time for each scenario (default: 10m)", parseTimeout)
      .option("--strict", "fail on warnings too, and on a task that is cut short")
      .option("--only <name>", "explore only this export of the file")
      .option("--replay <schedule>", "run one schedule, as a failure printed it", parseSchedule)
      .addOption(jsonOption()),

  async run(terminal, [file]: [string], options: Options) {
    const { seed = seedFromEnvironment(terminal).seed ?? 1, only, json } = options;
    const { preemptions = DEFAULT_PREEMPTIONS, schedules = DEFAULT_SCHEDULES } = options;
    const { timeout = DEFAULT_TIMEOUT_MS } = options;
    requireFile(file, terminal.cwd);
    const loaded = within(timeout, () => new ScenarioFile(file, terminal.cwd));
    const { scenarios } = loaded;
    if (only !== undefined && !scenarios.has(only)) {
      throw new Misuse(
        `${file} has no scenario "${only}", only ${[...scenarios.keys()].join(", ")}`,
      );
    }

    const all: ExploredScenario[] = [];
    for (const [name, definition] of scenarios) {
      if (only !== undefined && name !== only) continue;
      const strict = options.strict ?? definition.options.strict;
      const settings = { ...definition.options, strict };
      const explorer = new Explorer(loaded, { ...definition, options: settings }, seed);
      const result = within(timeout, () =>
        options.replay
          ? explorer.repeat(options.replay)
          : { ...explorer.search({ preemptions, schedules }), preemptions },
      );
      const schedule = result.counterexample?.schedule;
      const replay =
        schedule &&
        commandLine(
          [
            "explore",
            option("--seed", seed),
            option("--strict", options.strict),
            option("--only", scenarios.size > 1 ? name : undefined),
          ],
          [option("--replay", encodeSchedule(schedule)), file],
        );
      const explored = { name, ...result, replay };
      all.push(explored);
      if (!json) await terminal.out(formatExplored(file, explored, terminal.stdout));
    }
    if (json) await terminal.out(formatExploredJson(all, seed));
    return Number(all.some(({ counterexample }) => counterexample));
  },
} satisfies CliCommand<Terminal>;
