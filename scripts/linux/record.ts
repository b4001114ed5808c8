// Runs transcripts on Linux under QEMU, and writes what it printed into them.
import * as fs from "node:fs";
import { join, relative, resolve } from "node:path";
import { Command, CommanderError } from "commander";
import { LoadError } from "../../src/loader/load-error.ts";
import { type StepResult, scriptOf, withResults } from "../../src/testing/transcript.ts";
import { compareTranscriptFile } from "../../src/testing/transcript-file.ts";
import type { Step } from "../../src/testing/transcript-format.ts";
import { inTemporaryFolder } from "./cache.ts";
import { buildInitramfs } from "./initramfs.ts";
import {
  builtKernel,
  type LinuxKernel,
  missingPackages,
  missingPrograms,
  RecorderError,
  stockKernel,
} from "./installation.ts";
import { boot } from "./qemu.ts";

interface Options {
  readonly check?: boolean;
  readonly console?: boolean;
  readonly kernel?: string;
}

const CASES = "fixtures/linux";
const DIFFERENCES = "fixtures/differences/linux.t";
/** Linux logs these when the machine under QEMU is busy. */
const SLOW_HOST_NOISE = /^.*(hrtimer: interrupt took|clocksource: .* read-back delay of) \d.*\n/gm;
const UNFINISHED = "the script ended or ran out of time (try --console)";

function allTranscripts(): string[] {
  const paths = fs.readdirSync(CASES, { recursive: true, encoding: "utf8" }).sort();
  const cases = paths.filter((path) => path.endsWith(".t")).map((path) => resolve(CASES, path));
  return [...cases, resolve(DIFFERENCES)];
}

function chooseKernel(build: string | undefined): LinuxKernel {
  const missing = build ? missingPrograms() : missingPackages();
  if (missing.length > 0) {
    const install = `apt-get install --no-install-recommends ${missing.join(" ")}`;
    throw new RecorderError(`packages are missing. On Debian 12, run:\n  ${install}`);
  }
  return build ? builtKernel(build) : stockKernel();
}

function runOnLinux(
  kernel: LinuxKernel,
  steps: readonly Step[],
  folder: string,
  options: Options,
): StepResult[] {
  const serial = inTemporaryFolder((work) => {
    fs.writeFileSync(join(work, "initrd"), buildInitramfs(kernel, folder, scriptOf(steps)));
    return boot(kernel, work);
  });
  if (options.console) console.log(serial.console);
  const panic = /Kernel panic.*/.exec(serial.console)?.[0];
  if (panic) throw new RecorderError(`the guest stopped (--console shows more): ${panic}`);
  const printed = Buffer.from(serial.output, "base64").toString("latin1");
  return withResults(steps, printed.replace(SLOW_HOST_NOISE, ""), UNFINISHED);
}

/** It throws again what is a fault of the recorder's own. */
function messageOf(error: unknown): string {
  const ofSystem = error instanceof Error && "syscall" in error;
  if (error instanceof LoadError && error.line) return `line ${error.line}: ${error.message}`;
  if (ofSystem || error instanceof RecorderError || error instanceof LoadError)
    return error.message;
  throw error;
}

/** Whether the file now holds what Linux printed. */
async function recordFile(
  kernel: LinuxKernel,
  file: string,
  cwd: string,
  options: Options,
): Promise<boolean> {
  try {
    const { cases, log } = await compareTranscriptFile(
      file,
      { cwd, update: !options.check },
      (steps, folder) => runOnLinux(kernel, steps, folder, options),
    );
    const failures = cases.flatMap((each) => each.failures);
    for (const { text } of failures) console.log(text);
    if (failures.length === 0) console.log(`${file}: ${log?.trim() ?? "the same"}`);
    return failures.length === 0;
  } catch (error) {
    console.error(`${file}: ${messageOf(error)}`);
    return false;
  }
}

async function recordFiles(paths: string[], cwd: string, options: Options): Promise<number> {
  const files = paths.length > 0 ? paths : allTranscripts().map((path) => relative(cwd, path));
  for (const file of files) {
    if (!file.endsWith(".t") || !fs.existsSync(resolve(cwd, file))) {
      throw new RecorderError(`${file} is not a transcript: give the path of a .t file`);
    }
  }
  const kernel = chooseKernel(options.kernel && resolve(cwd, options.kernel));
  let matching = 0;
  for (const file of files) {
    if (await recordFile(kernel, file, cwd, options)) matching++;
  }
  console.log(`${matching} of ${files.length} hold what Linux ${kernel.release} printed.`);
  return matching === files.length ? 0 : 1;
}

/** Gives the exit status. It runs in the repository's root, and paths in `args` start at `cwd`. */
export async function record(args: string[], cwd: string): Promise<number> {
  const command = new Command("npm run record --")
    .description("Runs transcripts on Linux under QEMU, and writes what it printed into them.")
    .argument("[FILE.t...]", `by default, all in ${CASES}, and ${DIFFERENCES}`)
    .option("--check", "only compare: show what differs, and change no file")
    .option("--console", "show the guest's console")
    .option("--kernel <folder>", "boot the Linux that was built in this folder")
    .exitOverride();
  try {
    command.parse(args, { from: "user" });
    return await recordFiles(command.args, cwd, command.opts<Options>());
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    console.error(`record: ${messageOf(error)}`);
    return 2;
  }
}
