import { availableParallelism } from "node:os";
import { FORMATS, type Format } from "../../check/output/formats.ts";
import { formatLcov } from "../../check/output/lcov.ts";
import { exitStatusOf, type FileReport } from "../../check/output/report.ts";
import { formatLoadErrors } from "../../check/output/text.ts";
import { Misuse } from "../../host/refusal.ts";
import type { Terminal } from "../../host/terminal.ts";
import { commandLine } from "../../user/command-line.ts";
import { formatOption, integer, jobsOption, jsonOption } from "../arguments.ts";
import { seedFromEnvironment, seedOption } from "../boot-options.ts";
import { type COptions, manyModules, withCOptions } from "../c-options.ts";
import { checkFiles } from "../checking/check-files.ts";
import { cacheDirectory, saveRecording } from "../checking/storage.ts";
import type { CliCommand } from "../command.ts";
import { realMachinePath } from "../kernel-paths.ts";
import { type FileKind, forceOption, OutputFile } from "../output-file.ts";
import { showWarnings } from "../printing.ts";
import { type Shard, shardOf, shardOption } from "../shard.ts";

const COVERAGE: FileKind = { name: "an lcov file", opening: /^(TN|SF):/ };

interface Options extends COptions {
  seed?: number;
  steps?: number;
  strict?: boolean;
  json?: boolean;
  format: string;
  lcov?: string;
  force?: boolean;
  replays?: string;
  shard?: Shard;
  jobs?: number;
}

function isParameter(word: string): boolean {
  return /^[\w-]+=/.test(word);
}

function saveReplays({ name, findings }: FileReport, folder: string | undefined): void {
  for (const finding of findings) {
    const path = finding.recording && saveRecording(name, finding.recording, folder);
    if (path) finding.replay = commandLine("replay", path);
  }
}

export default {
  examples: [
    "kmod check mailbox.ts",
    "kmod check --strict ring.ts size=4",
    "kmod check main.c queue.c -D DEBUG",
    "kmod check --json --shard 1/4 submissions/*.ts",
  ],
  define: (command) =>
    withCOptions(command)
      .argument("<modules...>", "their C or TypeScript files, and any parameters as name=value")
      .addOption(seedOption("what is tried"))
      .option(
        "--steps <n>",
        "about how many commands to run on each module (default: by its size)",
        integer(1, Number.MAX_SAFE_INTEGER),
      )
      .option("--strict", "fail on warnings too, and on a module whose code was not reached")
      .addOption(jsonOption().conflicts("format"))
      .addOption(formatOption(Object.keys(FORMATS)))
      .option("--lcov <file>", "write the coverage of each module")
      .addOption(forceOption(COVERAGE))
      .option("--replays <folder>", "where replay files go (default: $KMOD_HOME/replays)")
      .addOption(shardOption())
      .addOption(jobsOption("check")),

  async run(terminal, [words]: [string[]], options: Options) {
    const {
      seed = seedFromEnvironment(terminal).seed ?? 1,
      steps,
      strict = false,
      shard,
    } = options;
    const given = [...new Set(words.filter((word) => !isParameter(word)))];
    if (given.length === 0)
      throw new Misuse("name a module to check, as in `kmod check mailbox.ts`");
    const settings = {
      args: words.filter(isParameter),
      seed,
      steps,
      cacheDirectory: cacheDirectory(),
    };
    const files = await checkFiles(
      shardOf(manyModules(given, options, terminal.cwd), shard),
      settings,
      options.jobs ?? availableParallelism(),
      terminal,
    );

    const report = { files, seed, strict };
    let failure: unknown;
    try {
      for (const file of files)
        saveReplays(file, options.replays && realMachinePath(options.replays, terminal.cwd));
      if (options.lcov)
        await new OutputFile(terminal, options.lcov, COVERAGE, options.force).write(
          formatLcov(report),
        );
    } catch (error) {
      failure = error;
    }
    // The report is worth having even if a file beside it could not be written.
    showWarnings(
      terminal,
      files.map(({ compilerWarnings }) => ({ warnings: compilerWarnings })),
    );
    terminal.err(formatLoadErrors(report, terminal.stderr));
    const format = FORMATS[options.json ? "json" : options.format] as Format;
    await terminal.out(await format(report, terminal.stdout));
    if (failure) throw failure;
    return exitStatusOf(report);
  },
} satisfies CliCommand<Terminal>;
