// `kmod insmod --watch`: keeps the kernel's copy of a module as its files are.
import { setTimeout } from "node:timers/promises";
import type { Runner } from "../host/runner.ts";
import type { Finding } from "../kernel/core/finding.ts";
import { loadedModules, type Module, normalizeModuleName } from "../kernel/core/module.ts";
import { INVALID_MODULE } from "../kernel/module/findings.ts";
import type { CompiledModule } from "../loader/compile.ts";
import { LoadError } from "../loader/load-error.ts";
import { readSources } from "../loader/sources.ts";
import { formatLog } from "../report/log.ts";
import {
  escapeControls,
  formatFindings,
  formatLoadError,
  formatProblems,
  palette,
} from "../report/text.ts";
import type { Command } from "../user/command.ts";
import type { ModuleRequest } from "./c-options.ts";
import type { Session } from "./command.ts";
import { callerFor, runnerOf } from "./kernel.ts";
import { LogCursor } from "./log-cursor.ts";
import { compileFile } from "./module-files.ts";
import { examine } from "./module-info.ts";
import { hint } from "./printing.ts";

/**
 * The files are read again this often. Unlike the system's notifications, that also works across a
 * rename, a symbolic link or a shared folder, and notices an import that did not exist before.
 */
const POLL_MS = 100;

class Watch {
  private readonly runner: Runner;
  /** The name of the module that the next load replaces. */
  private name: string | undefined;
  /** What compiled, but could not replace a module that was in use. */
  private waiting: CompiledModule | undefined;
  private readonly log: LogCursor;
  /** How often each finding had happened at the last load, or Infinity once it has been printed. */
  private counts = new Map<Finding, number>();

  constructor(
    private readonly session: Session,
    private readonly request: ModuleRequest,
    private readonly args: string[],
  ) {
    this.runner = runnerOf(session);
    this.log = this.runner.inspect(() => new LogCursor());
    this.forgetFindings();
  }

  async run(): Promise<never> {
    let loaded = this.fingerprint();
    this.say(`watching ${this.request.file}; Ctrl-C stops, and leaves it loaded`);
    await this.reload();
    for (let previous = loaded; ; ) {
      await setTimeout(POLL_MS, undefined, { signal: this.session.signal });
      await this.printNews();
      const present = this.fingerprint();
      // An editor may be half-way through saving, so the text must hold still for one round.
      if (present === previous && present !== loaded) {
        loaded = present;
        await this.reload();
      } else if (this.waiting && !this.loadedCopy()?.refcount) {
        await this.replaceWith(this.waiting);
      }
      previous = present;
    }
  }

  private fingerprint(): string {
    try {
      return JSON.stringify(readSources(this.request.file, this.session.cwd, this.request.c));
    } catch (error) {
      return String(error);
    }
  }

  private say(text: string): void {
    this.session.err(`${palette(this.session.stderr).cyan(`kmod: ${escapeControls(text)}`)}\n`);
  }

  private loadedCopy(): Module | undefined {
    return this.runner.peek(() => loadedModules().get(this.name ?? ""));
  }

  private forgetFindings(): void {
    const all = this.runner.peek(({ findings }) => [...findings.values()]);
    this.counts = new Map(all.map((finding) => [finding, finding.count]));
  }

  private async printNews(): Promise<void> {
    const { session } = this;
    const [records, findings] = this.runner.inspect(
      (kernel) => [this.log.advance(), [...kernel.findings.values()]] as const,
    );
    await session.out(formatLog(records, { ...session.stdout, utf8: !session.ascii }));
    const fresh = findings.filter((each) => each.count > (this.counts.get(each) ?? 0));
    for (const finding of fresh) this.counts.set(finding, Infinity);
    if (fresh.length > 0) session.err(`\n${formatFindings(fresh, session.stderr)}\n`);
  }

  private async perform(command: Command, modules: CompiledModule[] = []): Promise<void> {
    const hints: string[] = [];
    const ended = this.runner.run(command, modules, callerFor(this.session, hints));
    // An init or an exit may take long, and log as it goes.
    while (!(await Promise.race([ended, setTimeout(POLL_MS)]))) await this.printNews();
    this.session.signal.throwIfAborted();
    // What the kernel logged is about to be printed anyway.
    for (const text of hints) if (!text.startsWith("the kernel logged")) hint(this.session, text);
    await this.printNews();
  }

  /** Gives the module, or prints why it is not fit to replace the one that is loaded. */
  private compile(): CompiledModule | undefined {
    const { cwd, host, stderr } = this.session;
    try {
      const module = compileFile(this.request, cwd, host.compileOptions);
      this.session.err(formatProblems(module.warnings, stderr));
      const invalid = examine(module, cwd).findings.filter(
        ({ kind }) => kind === INVALID_MODULE.kind,
      );
      if (invalid.length === 0) return module;
      this.session.err(formatFindings(invalid, stderr));
    } catch (error) {
      if (!(error instanceof LoadError)) throw error;
      this.session.err(formatLoadError(error, stderr));
    }
    return undefined;
  }

  private async reload(): Promise<void> {
    this.waiting = undefined;
    const module = this.compile();
    if (module) return this.replaceWith(module);
    this.say(this.loadedCopy() ? `the old ${this.name} stays loaded` : "waiting for a change");
  }

  private async replaceWith(module: CompiledModule): Promise<void> {
    const name = normalizeModuleName(module.name);
    if (!this.loadedCopy()) this.name = name;
    const old = this.loadedCopy();
    this.waiting = undefined;
    this.forgetFindings();
    if (old) await this.perform({ verb: "rmmod", names: [old.name] });
    if (old && this.loadedCopy() === old) {
      if (old.state === "live" && old.refcount > 0) this.waiting = module;
      const outlook = this.waiting ? "is replaced once it is free" : "needs `kmod reboot` to go";
      return this.say(`the old ${old.name} stays loaded, and ${outlook}`);
    }
    this.name = name;
    await this.perform({ verb: "insmod", file: this.request.file, args: this.args }, [module]);
    const isLive = this.loadedCopy()?.state === "live";
    this.say(
      isLive
        ? `${old ? "reloaded" : "loaded"} ${name}`
        : `${name} did not load; waiting for a change`,
    );
  }
}

/** Ends only by throwing: when it is interrupted, the kernel stops, or there is no such file. */
export function watchModule(
  session: Session,
  request: ModuleRequest,
  args: string[],
): Promise<never> {
  try {
    readSources(request.file, session.cwd, request.c);
  } catch (error) {
    if (!(error instanceof LoadError) || error.errno !== undefined) throw error;
  }
  return new Watch(session, request, args).run();
}
