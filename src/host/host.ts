// The power switch: boots, halts, recovers and restores the one kernel that commands share.
import { existsSync, readFileSync, renameSync, rmSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { loadedModules } from "../kernel/core/module.ts";
import { DEFAULT_OPTIONS } from "../kernel/kernel.ts";
import type { CompileOptions } from "../loader/compile.ts";
import { heldFiles } from "../user/handles.ts";
import { listDifferences } from "./differences.ts";
import { decodeHistory } from "./history-text.ts";
import { CACHE, JOURNAL, LOG, recentCrashes } from "./home.ts";
import type { BootOptions, History } from "./records.ts";
import { causeOf, Refusal } from "./refusal.ts";
import { Runaway } from "./runaway.ts";
import { Runner } from "./runner.ts";

/** The journal of a host that left because nothing was loaded. */
const SUSPENDED = `${JOURNAL}.idle`;
/** A journal that could not be used, kept for whoever wants to know why. */
const SET_ASIDE = `${JOURNAL}.failed`;
const MAX_CRASHES = 3;

const { seed, cpus, memory, races } = DEFAULT_OPTIONS;
export const DEFAULT_BOOT: BootOptions = { seed, cpus, memory, races, clock: "wall" };

/** Takes what the user must be told, whether or not standard error is a terminal. */
export type Notify = (message: string) => void;

export class Host {
  readonly compileOptions: CompileOptions;
  private runner: Runner | undefined;
  private retired = false;

  /** With no `home` it keeps no files, and its kernel ends with the process. */
  constructor(readonly home?: string) {
    this.compileOptions = { cacheDirectory: home && join(home, CACHE) };
  }

  get running(): boolean {
    return this.runner !== undefined && !this.runner.stopped;
  }

  /** Whether a module is loaded or a file is held open. */
  get inUse(): boolean {
    return this.running && !!this.runner?.peek(() => loadedModules().size + heldFiles().size > 0);
  }

  /** The kernel that runs, or that ran until its host was killed. */
  current(notify: Notify): Runner | undefined {
    if (this.runner?.stopped) {
      notify(this.runner.stopped.message);
      this.halt();
    }
    if (!this.runner && this.has(JOURNAL)) this.recover(notify);
    return this.runner;
  }

  /** As `current`, but boots one if there is none. */
  demand(notify: Notify, options: () => BootOptions): Runner {
    return this.current(notify) ?? this.resume() ?? this.boot({ options: options(), records: [] });
  }

  /** Replaces the kernel with one that has lived through `history`, unless that fails. */
  boot(history: History): Runner {
    if (this.retired) throw new Refusal("the kernel was halted");
    const journal = this.home && this.path(JOURNAL);
    let runner: Runner;
    try {
      runner = new Runner(history, { ...this.compileOptions, journal });
    } catch (error) {
      throw error instanceof Runaway ? new Refusal("a module in it ran away") : error;
    }
    this.runner?.stop(new Refusal("the kernel was rebooted"));
    this.runner = runner;
    this.remove(SUSPENDED);
    if (history.records.length === 0) this.forgetCrashes();
    return runner;
  }

  halt(): void {
    this.runner?.stop(new Refusal("the kernel was halted"));
    this.runner = undefined;
    this.remove(JOURNAL);
    this.remove(SUSPENDED);
    this.forgetCrashes();
  }

  /** Stops the kernel, but keeps its log and options for the next command to pick up in silence. */
  suspend(): void {
    if (!this.running) return;
    this.runner?.acknowledge();
    this.runner?.stop(new Refusal("the kernel was halted"));
    this.runner = undefined;
    if (this.has(JOURNAL)) renameSync(this.path(JOURNAL), this.path(SUSPENDED));
  }

  /** The folder is about to be another host's, so no kernel may start here any more. */
  retire(): void {
    this.retired = true;
  }

  private path(name: string): string {
    return join(this.home as string, name);
  }

  private has(name: string): boolean {
    return this.home !== undefined && !this.retired && existsSync(this.path(name));
  }

  private remove(name: string): void {
    if (this.has(name)) rmSync(this.path(name), { force: true, recursive: true });
  }

  private forgetCrashes(): void {
    if (this.has(LOG)) truncateSync(this.path(LOG));
  }

  private resume(): Runner | undefined {
    if (!this.has(SUSPENDED)) return undefined;
    try {
      return this.boot(decodeHistory(readFileSync(this.path(SUSPENDED), "utf8")));
    } catch {
      // Nothing was loaded in it, so a fresh kernel will do.
      return undefined;
    }
  }

  private recover(notify: Notify): void {
    try {
      const crashes = recentCrashes(this.home as string);
      if (crashes.length >= MAX_CRASHES) throw new Refusal(`it keeps crashing (${crashes.at(-1)})`);
      const text = readFileSync(this.path(JOURNAL), "utf8");
      if (text === "") throw new Refusal("recovery was off");
      const { options, records, end } = decodeHistory(text);
      // What was never acknowledged is not repeated: it may be what brought the host down.
      const acknowledged = records.slice(0, records.findLastIndex(({ input }) => !input) + 1);
      const { differences } = this.boot({ options, records: acknowledged }).state;
      const caveat =
        end === "damaged"
          ? `, as far as a damaged record (number ${records.length + 1})`
          : differences.size > 0
            ? `, but some commands ended differently this time:${listDifferences(differences)}`
            : "";
      notify(`the host had died; recovered its kernel from the journal${caveat}`);
    } catch (error) {
      rmSync(this.path(SET_ASIDE), { force: true, recursive: true });
      renameSync(this.path(JOURNAL), this.path(SET_ASIDE));
      notify(`the host had died, and its kernel could not be recovered: ${causeOf(error)}`);
    }
  }
}
