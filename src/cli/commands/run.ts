import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { callHost } from "../../host/client.ts";
import type { BootOptions } from "../../host/records.ts";
import { Refusal } from "../../host/refusal.ts";
import type { Terminal } from "../../host/terminal.ts";
import { installed } from "../../loader/installation.ts";
import type { FindingJson } from "../../report/json.ts";
import { Status } from "../../user/status.ts";
import { defineBootOptions } from "../boot-options.ts";
import type { CliCommand } from "../command.ts";
import { captureOutput } from "../printing.ts";

const PASSED_ON = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Gives its status as a shell would. */
function runProgram([program = "", ...args]: string[], cwd: string, home: string): Promise<number> {
  const PATH = [installed("bin"), process.env.PATH ?? "/usr/bin:/bin"].join(delimiter);
  const env = { ...process.env, PATH, KMOD_HOME: home };
  const child = spawn(program, args, { cwd, env, stdio: "inherit" });
  const passOn = (signal: NodeJS.Signals) => child.kill(signal);
  for (const signal of PASSED_ON) process.on(signal, passOn);
  return new Promise<number>((resolve, reject) => {
    child.on("exit", (status, signal) =>
      resolve(status ?? 128 + constants.signals[signal ?? "SIGKILL"]),
    );
    child.on("error", ({ code }: NodeJS.ErrnoException) => {
      const [problem, status] =
        code === "ENOENT" ? ["command not found", 127] : ["cannot be run", 126];
      reject(new Refusal(`${program}: ${problem}`, status));
    });
  }).finally(() => {
    for (const signal of PASSED_ON) process.off(signal, passOn);
  });
}

async function runInside(argv: string[], terminal: Terminal, home: string): Promise<number> {
  return (await import("../../enter/supervisor.ts")).enter(argv, terminal, home);
}

/** What a command prints, as it would look on standard error. */
async function capture(argv: string[], terminal: Terminal, home: string): Promise<string> {
  const stdout = terminal.stderr;
  const { text } = await captureOutput((out) => callHost(argv, { ...terminal, stdout, out }, home));
  return text;
}

export default {
  examples: [
    "kmod run -- sh test.sh",
    "kmod run --seed 7 --races -- make test",
    "kmod run --enter -- ./grade.sh",
  ],
  define: (command) =>
    defineBootOptions(command)
      .option("--enter", "let it see the modules' files, as `kmod enter` does")
      .argument("<command...>", "a program and its arguments; this kmod is first on its PATH")
      .passThroughOptions(),

  async run(
    terminal,
    [argv]: [string[]],
    { enter, ...options }: Partial<BootOptions> & { enter?: boolean },
  ) {
    const home = mkdtempSync(join(tmpdir(), "kmod-run-"));
    const flags = Object.entries(options).map(
      ([key, value]) => `--${key}${value === true ? "" : `=${value}`}`,
    );
    try {
      // With no options, the program is free to boot as it likes.
      const booted = flags.length > 0 ? await callHost(["boot", ...flags], terminal, home) : 0;
      const status =
        booted ||
        (await (enter ? runInside(argv, terminal, home) : runProgram(argv, terminal.cwd, home)));
      if (status !== 0) return status;
      const json = await capture(["findings", "--json"], terminal, home);
      const findings: FindingJson[] = JSON.parse(json).findings;
      if (!findings.some(({ severity }) => severity === "error")) return 0;
      terminal.err(await capture(["findings"], terminal, home));
      return Status.bug;
    } finally {
      await callHost(["halt"], terminal, home);
      rmSync(home, { recursive: true, force: true });
    }
  },
} satisfies CliCommand<Terminal>;
