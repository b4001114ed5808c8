import { availableParallelism } from "node:os";
import type { Terminal } from "../../host/terminal.ts";
import { CI_FORMATS } from "../../report/ci-formats.ts";
import { countCases, type Results } from "../../report/results.ts";
import { formatFileResult, formatResultsJson, formatSummary } from "../../report/test-report.ts";
import { escapeControls } from "../../report/text.ts";
import { Status } from "../../user/status.ts";
import { formatOption, jobsOption, jsonOption } from "../arguments.ts";
import { seedFromEnvironment, seedOption } from "../boot-options.ts";
import { type COptions, manyModules, withCOptions } from "../c-options.ts";
import type { CliCommand } from "../command.ts";
import { type Shard, shardOf, shardOption } from "../shard.ts";
import { findTests, kindOf } from "../test-runner/discovery.ts";
import { parseTimeout } from "../test-runner/job.ts";
import { runTests } from "../test-runner/run.ts";
import { showProgress } from "../ui/cursor.ts";

interface Options extends COptions {
  update?: boolean;
  seed?: number;
  races?: boolean;
  strict?: boolean;
  timeout?: number;
  json?: boolean;
  format: string;
  shard?: Shard;
  jobs?: number;
}

const DEFAULT_TIMEOUT_MS = 60_000;
/** A transcript's shell and kernel are out of the terminal's reach, so they are ended by hand. */
const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function render(format: string, results: Results, terminal: Terminal): string | Promise<string> {
  if (format === "json") return formatResultsJson(results);
  return CI_FORMATS[format]?.(results) ?? formatSummary(results, terminal.stdout);
}

export default {
  examples: [
    "kmod test ring_test.ts mailbox.t",
    "kmod test --update mailbox.t",
    "kmod test --format junit --shard 1/4 tests/ > results.xml",
  ],
  define: (command) =>
    withCOptions(command)
      .argument("<files...>", "KUnit modules, .t transcripts, scenarios, or folders of them")
      .option("-u, --update", "record in each transcript what its commands print")
      .addOption(seedOption("every choice"))
      .option("--races", "run the data-race detector on suites and scenarios")
      .option("--strict", "fail on a warning, a skipped case and a task that is cut short")
      .option("--timeout <time>", "real time for each file (default: 60s)", parseTimeout)
      .addOption(jsonOption().conflicts("format"))
      .addOption(formatOption(["text", "json", ...Object.keys(CI_FORMATS)]))
      .addOption(shardOption())
      .addOption(jobsOption("run")),

  async run(terminal, [words]: [string[]], options: Options) {
    const { cwd } = terminal;
    const { seed = seedFromEnvironment(terminal).seed, timeout = DEFAULT_TIMEOUT_MS } = options;
    const { races, update, strict } = options;
    const format = options.json ? "json" : options.format;
    const tests = manyModules(findTests(words, cwd), options, cwd);
    const jobs = shardOf(tests, options.shard).map(({ file, c }) => {
      return { file, c, kind: kindOf(file, cwd), cwd, seed, races, update, strict, timeout };
    });

    let done = 0;
    const show = (text: string) => showProgress(terminal, text);
    const interruption = new AbortController();
    const interrupt = () => interruption.abort();
    terminal.signal.addEventListener("abort", interrupt);
    for (const signal of ENDING_SIGNALS) process.on(signal, interrupt);
    show(`0/${jobs.length} files`);
    const files = await runTests(jobs, options.jobs ?? availableParallelism(), {
      signal: interruption.signal,
      aside: (text) => terminal.err(escapeControls(text)),
      finished(result) {
        show("");
        if (format === "text") void terminal.out(formatFileResult(result, terminal.stdout));
        show(`${++done}/${jobs.length} files`);
      },
    });
    show("");
    for (const signal of ENDING_SIGNALS) process.off(signal, interrupt);
    if (interruption.signal.aborted) return Status.interrupted;

    await terminal.out(await render(format, { tool: "kmod test", files }, terminal));
    const { failed, error } = countCases(files.flatMap(({ cases }) => cases));
    if (error > 0) return Status.usage;
    return failed > 0 ? Status.failed : Status.ok;
  },
} satisfies CliCommand<Terminal>;
