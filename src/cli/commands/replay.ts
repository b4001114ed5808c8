import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { explainedToJson } from "../../check/output/json.ts";
import { formatExplained } from "../../check/output/text.ts";
import { causeOf, Misuse, Refusal } from "../../host/refusal.ts";
import type { Terminal } from "../../host/terminal.ts";
import { decodeText } from "../../loader/decode.ts";
import { LoadError } from "../../loader/load-error.ts";
import { oneLine } from "../../report/text.ts";
import { Status } from "../../user/status.ts";
import { jsonOption } from "../arguments.ts";
import type { ReplayJob, Results } from "../checking/protocol.ts";
import { cacheDirectory } from "../checking/storage.ts";
import { runawayFinding, Worker } from "../checking/worker.ts";
import type { CliCommand } from "../command.ts";
import { printJson } from "../printing.ts";

const MAX_BYTES = 64 * 1024 * 1024;

/** It throws a Refusal that names the file. */
export function readReplayFile(file: string, cwd: string): string {
  try {
    const stats = statSync(resolve(cwd, file));
    if (!stats.isFile() || stats.size > MAX_BYTES) throw new Error("this is not a replay file");
    return decodeText(readFileSync(resolve(cwd, file)), file);
  } catch (error) {
    throw new Misuse(`${file}: ${causeOf(error)}`);
  }
}

function remarkOn(result: Results["replay"]): string | undefined {
  const { finding, same, runs, recorded, obstacle } = result;
  if (obstacle)
    return `Cannot tell whether the ${recorded.kind} is mended, as its steps no longer get that far: ${obstacle}`;
  const tried = runs > 1 ? `in ${runs} runs of its steps` : "on its steps";
  if (same) return undefined;
  const gone = `The recorded ${recorded.kind} does not happen ${tried}`;
  return finding ? `${gone}, but this does.` : `${gone}.`;
}

export default {
  examples: [
    "kmod replay mailbox-data-race-5d41402a.json",
    "kmod replay --step mailbox-data-race-5d41402a.json",
    "kmod replay --current mailbox-data-race-5d41402a.json",
  ],
  define: (command) =>
    command
      .argument("<file>", "a replay file from `kmod check`")
      .argument("[module]", "with --current: where the module is now, if it has moved")
      .option("--current", "run the module as it is now, instead of the copy in the file")
      .option("--step", "walk forward and back through the run, a line at a time")
      .addOption(jsonOption().conflicts("step")),

  async run(
    terminal,
    [file, module]: [string, string?],
    options: { current?: boolean; json?: boolean; step?: boolean },
  ) {
    if (module !== undefined && !options.current)
      throw new Misuse("a module can be named only with --current");
    const { cwd } = terminal;
    const worker = new Worker();
    const job: ReplayJob = {
      type: "replay",
      text: readReplayFile(file, cwd),
      current: module ?? options.current,
      cwd,
      cacheDirectory: cacheDirectory(),
    };
    const outcome = await worker.run(job);
    worker.stop();
    if (outcome.type === "load-error") throw new LoadError(outcome.error.message, outcome.error);
    if (outcome.type === "refused")
      throw new Refusal(`${file}: ${outcome.message}`, outcome.status);
    if (options.step && outcome.type === "done")
      await (await import("../ui/step-through.ts")).stepThrough(terminal, job);

    const finding =
      outcome.type === "done" ? outcome.result.finding : await runawayFinding(outcome);
    const remark = outcome.type === "done" ? remarkOn(outcome.result) : undefined;
    const findings = finding ? [finding] : [];
    const obstacle = outcome.type === "done" ? outcome.result.obstacle : undefined;
    const verdict = finding ? "failed" : obstacle ? "unreached" : "passed";
    if (options.json) {
      await printJson(terminal, {
        findings: findings.map(explainedToJson),
        verdict,
        reason: obstacle,
      });
    } else {
      if (remark) await terminal.out(`${oneLine(remark)}\n`);
      if (finding) await terminal.out(formatExplained(finding, terminal.stdout));
    }
    return verdict === "passed" ? Status.ok : Status.failed;
  },
} satisfies CliCommand<Terminal>;
