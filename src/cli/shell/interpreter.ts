// Runs the statements of `kmod shell`, and keeps its variables, its jobs and its status.
import { statSync } from "node:fs";
import { basename, resolve } from "node:path";
import { Misuse, Refusal } from "../../host/refusal.ts";
import type { Terminal } from "../../host/terminal.ts";
import { escapeControls } from "../../report/text.ts";
import { Status } from "../../user/status.ts";
import { kernelPathOf } from "../kernel-paths.ts";
import { takesEscapes } from "../ui/cursor.ts";
import { echo, printf } from "./echo.ts";
import { refuseKernelPaths } from "./real-programs.ts";
import { filter, pipe, type Run, redirect, type Stage, tee } from "./streams.ts";
import { expand, type SimpleCommand, type Statement, type Word } from "./syntax.ts";

interface BackgroundJob {
  readonly text: string;
  readonly controller: AbortController;
  readonly ended: Promise<number>;
  running: boolean;
}

type Builtin = (args: string[], terminal: Terminal) => number | Promise<number>;

const KEYWORDS = ["for", "while", "until", "if", "case", "{", "("];
/** The commands that hand their arguments to a program of the real machine. */
const RUN_REAL_PROGRAMS = ["run", "static-nodes"];
/** How long jobs get to end by themselves when the shell does. */
const GRACE_MS = 1000;

const HELP = `
In this shell:
  echo TEXT > FILE     also printf, >>, <, 2>&1 and 2>/dev/null; FILE is the emulated kernel's
  dmesg | grep WORD    after a pipe, your machine's own programs work too, on your own files
  echo 1 | tee FILE    as >, if FILE is in /dev, /proc or /sys
  cat FILE &           with jobs, wait [%N] and kill %N; Ctrl-C interrupts the command in front
  A && B || C; D       with NAME=value, $NAME and $?
  cd FOLDER, pwd       where modules' files are looked for
  set -e, exit [N]     end at the first failure, or now
`;

function finalStateOf(status: number, { aborted }: AbortSignal): string {
  if (aborted) return "Killed";
  return status === 0 ? "Done" : `Exit ${status}`;
}

export class Interpreter {
  /** Of the last command. */
  status = 0;
  /** Of the first command that failed with no `||` to catch it. */
  failure = 0;
  /** Set once the shell is to end. */
  exitStatus: number | undefined;
  cwd: string;
  /** Put before the shell's own complaints: where in a script it is. */
  place = "";
  private stopsAtFailure = false;
  private readonly variables = new Map(Object.entries(process.env));
  private readonly jobs = new Map<number, BackgroundJob>();

  readonly builtins = new Map<string, Builtin>(
    Object.entries({
      echo: (args, { out }) => out(echo(args)).then(() => 0),
      printf: (args, { out }) => out(printf(args)).then(() => 0),
      pwd: (_, { out }) => out(`${this.cwd}\n`).then(() => 0),
      clear: (_, { out, stdout }) => out(takesEscapes(stdout) ? "\x1b[H\x1b[2J" : "").then(() => 0),
      true: () => 0,
      false: () => 1,
      cd: ([folder]) => this.changeFolder(folder ?? this.variables.get("HOME") ?? "/"),
      set: (args) => this.setOption(args.join(" ")),
      exit: ([status]) => this.exit(status),
      jobs: (_, terminal) => this.listJobs(terminal),
      wait: (names, { signal }) => this.waitFor(this.jobsNamed(names), signal),
      kill: (args) => this.kill(args.filter((word) => !word.startsWith("-"))),
      help: async (args, terminal) => {
        const status = await this.run(
          ["help", ...args.filter((word) => !this.builtins.has(word))],
          terminal,
        );
        if (args.every((word) => this.builtins.has(word))) await terminal.out(HELP);
        return status;
      },
    } satisfies Record<string, Builtin>),
  );

  constructor(
    private readonly terminal: Terminal,
    private readonly run: Run,
    private readonly isCommand: (name: string) => boolean,
    /** Whether a person is told of jobs as they start and end. */
    private readonly interactive = false,
  ) {
    this.cwd = terminal.cwd;
  }

  /** Prints a Refusal, and gives its status. */
  complain(error: unknown, terminal = this.terminal): number {
    if (!(error instanceof Refusal)) throw error;
    terminal.err(`kmod shell: ${this.place}${escapeControls(error.message)}\n`);
    return error.status;
  }

  async execute(statements: readonly Statement[], signal: AbortSignal): Promise<void> {
    for (const statement of statements) {
      if (signal.aborted || this.exitStatus !== undefined) return;
      if (statement.background) this.startJob(statement);
      this.status = statement.background
        ? 0
        : await this.runChain(statement, { ...this.terminal, signal });
      if (this.status !== 0 && this.stopsAtFailure) this.exitStatus ??= this.status;
      this.failure ||= this.status;
    }
  }

  /** Interrupts the jobs that do not end by themselves. */
  async finish(): Promise<void> {
    const running = () => [...this.jobs].filter(([, job]) => job.running);
    const all = running().map(([number]) => number);
    await this.waitFor(all, AbortSignal.timeout(this.interactive ? 0 : GRACE_MS));
    for (const [number, { text, controller, ended }] of running()) {
      this.terminal.err(`kmod shell: interrupting [${number}] ${escapeControls(text)}\n`);
      controller.abort();
      await ended;
    }
  }

  private async runChain(
    { chain }: Statement,
    terminal: Terminal,
    background = false,
  ): Promise<number> {
    let status = this.status;
    for (const { after, pipeline } of chain) {
      if (terminal.signal.aborted || (this.exitStatus !== undefined && !background)) break;
      if (after && (after === "&&") !== (status === 0)) continue;
      const stages = pipeline.map((command, index) => this.stage(command, index > 0, status));
      const whole = stages.reduceRight((reader, writer) => this.guarded(pipe(writer, reader)));
      status = await whole({ ...terminal, cwd: this.cwd });
    }
    return terminal.signal.aborted ? Status.interrupted : status;
  }

  private guarded(stage: Stage): Stage {
    return (terminal, source) =>
      stage(terminal, source).catch((error) => this.complain(error, terminal));
  }

  private stage({ words, redirections }: SimpleCommand, piped: boolean, status: number): Stage {
    const lookUp = (name: string) =>
      name === "?" ? String(status) : (this.variables.get(name) ?? "");
    const argumentsOf = (word: Word) => expand(word, lookUp);
    const bare = this.guarded(this.command(words.flatMap(argumentsOf), piped));
    // The first redirection is outermost, so that `> FILE 2>&1` sends both streams to the file.
    const redirected = redirections.reduceRight(
      (inner, each) => redirect(inner, each, argumentsOf(each.target).join(""), this.run),
      bare,
    );
    return this.guarded(redirected);
  }

  private command(words: readonly string[], piped: boolean): Stage {
    // So that a line can be pasted from a tutorial, or from a report of `kmod check`.
    const argv = words.slice(
      words.findIndex(
        (word, index) => index === words.length - 1 || !/^(sudo|kmod|kmodts)$/.test(word),
      ),
    );
    const [name = "", ...args] = argv;
    const builtin = this.builtins.get(name);
    const [, variable, value] = /^([A-Za-z_]\w*)=(.*)$/s.exec(name) ?? [];
    if (piped && basename(name) === "tee") return tee(argv, this.run);
    if (piped && argv.length > 0 && !builtin && !this.isCommand(name)) return filter(argv);
    return async (terminal) => {
      if (builtin) return builtin(args, terminal);
      if (KEYWORDS.includes(name))
        throw new Misuse(`"${name}" needs a real shell: use sh, with kmod before each command`);
      if (name === "shell") throw new Misuse("this is the shell already");
      if (RUN_REAL_PROGRAMS.includes(name)) refuseKernelPaths(argv, terminal.cwd);
      if (variable && args.length === 0) this.variables.set(variable, value);
      else if (argv.length > 0) return this.run(argv, terminal);
      return 0;
    };
  }

  private startJob(statement: Statement): void {
    const number = Math.max(0, ...this.jobs.keys()) + 1;
    const controller = new AbortController();
    const detached = {
      signal: controller.signal,
      stdin: { isTerminal: false, colour: false },
      input: async () => Buffer.alloc(0),
    };
    const ended = this.runChain(statement, { ...this.terminal, ...detached }, true).then(
      (status) => {
        job.running = false;
        if (!controller.signal.aborted) this.failure ||= status;
        const fate = finalStateOf(status, controller.signal);
        if (this.interactive)
          this.terminal.err(`[${number}] ${fate}  ${escapeControls(job.text)}\n`);
        return status;
      },
    );
    const job: BackgroundJob = { text: statement.text, controller, ended, running: true };
    this.jobs.set(number, job);
    this.variables.set("!", `%${number}`);
    if (this.interactive) this.terminal.err(`[${number}]\n`);
  }

  /** With no names, all of them. */
  private jobsNamed(names: readonly string[]): number[] {
    if (names.length === 0)
      return [...this.jobs].flatMap(([number, { running }]) => (running ? number : []));
    return names.map((name) => {
      const number = Number(name.replace(/^%/, ""));
      if (!this.jobs.has(number)) throw new Refusal(`there is no job ${name}: \`jobs\` lists them`);
      return number;
    });
  }

  /** Gives the status of the last, or 0 for one that was killed. */
  private waitFor(numbers: readonly number[], signal: AbortSignal): Promise<number> {
    const jobs = numbers.map((number) => this.jobs.get(number) as BackgroundJob);
    return new Promise((done) => {
      const giveUp = () => done(Status.interrupted);
      signal.addEventListener("abort", giveUp);
      void Promise.all(jobs.map(({ ended }) => ended)).then((statuses) => {
        signal.removeEventListener("abort", giveUp);
        done(jobs.at(-1)?.controller.signal.aborted ? 0 : (statuses.at(-1) ?? 0));
      });
    });
  }

  private async kill(names: readonly string[]): Promise<number> {
    if (names.length === 0) throw new Misuse("kill: name a job, as in `kill %1`");
    for (const number of this.jobsNamed(names)) {
      this.jobs.get(number)?.controller.abort();
      await this.jobs.get(number)?.ended;
    }
    return 0;
  }

  private async listJobs(terminal: Terminal): Promise<number> {
    const lines = this.jobsNamed([]).map(
      (number) => `[${number}] Running  ${this.jobs.get(number)?.text}\n`,
    );
    await terminal.out(escapeControls(lines.join("")));
    return 0;
  }

  private changeFolder(folder: string): number {
    const path = resolve(this.cwd, folder);
    if (kernelPathOf(path, this.cwd) !== undefined) {
      throw new Refusal(`cd moves among your own files. Name the kernel's in full: \`ls ${path}\``);
    }
    if (!statSync(`${path}/`, { throwIfNoEntry: false })?.isDirectory())
      throw new Refusal(`cd: ${folder}: No such directory`);
    this.cwd = path;
    return 0;
  }

  private setOption(option: string): number {
    if (option !== "-e" && option !== "+e") throw new Misuse("set takes only -e and +e");
    this.stopsAtFailure = option === "-e";
    return 0;
  }

  private exit(status: string | undefined): number {
    if (status !== undefined && !/^\d+$/.test(status))
      throw new Misuse(`exit: "${status}" is not a number`);
    this.exitStatus =
      status === undefined ? (this.interactive ? this.status : this.failure) : Number(status) % 256;
    return this.exitStatus;
  }
}
