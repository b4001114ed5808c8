// A private kernel, and the shell that types commands into it.
import { bootKernel } from "../../kernel/boot.ts";
import { type Blocking, running } from "../../kernel/core/context.ts";
import type { Finding } from "../../kernel/core/finding.ts";
import type { ModuleImage } from "../../kernel/core/image.ts";
import type { Kernel, KernelOptions } from "../../kernel/kernel.ts";
import { SIGINT } from "../../kernel/process/signal.ts";
import type { SchedulingPolicy } from "../../kernel/sched/policy.ts";
import type { Task } from "../../kernel/sched/task.ts";
import { RunningCommand } from "../../user/running-command.ts";
import { settle, WAIT_LIMIT_SECONDS } from "../../user/settle.ts";
import type { Subject } from "../subject.ts";
import { type AccessLog, keepAccessLog } from "./access-log.ts";
import type { Step } from "./scenario.ts";

/** A step that has been started. */
export interface Started {
  readonly step: Step;
  /** `sleep` has none. */
  readonly job?: RunningCommand;
  /** Whether it was still asleep when the shell went on. */
  blocked: boolean;
  /** What its last read, write, ioctl, poll or seek returned. */
  result?: number;
  /** Whether that call ran any code of a module. */
  reachedModule: boolean;
  /** How many bytes its call fetched from user memory a second time, when it first did so. */
  refetched?: number;
  /** What it printed on standard error. */
  complaint: string;
  /** How it was ended from outside, if it was. */
  ending?: "interrupted" | "woken";
}

/** How long to wait. A periodic timer would make any time long, so its ticks are counted too. */
export interface WaitLimit {
  readonly seconds: number;
  readonly alarms: number;
  /** For threads that keep busy meanwhile. */
  readonly ticks: number;
}

export const SHORT_WAIT: WaitLimit = { seconds: 15, alarms: 24, ticks: 200_000 };
const FULL_WAIT: WaitLimit = { seconds: WAIT_LIMIT_SECONDS, alarms: 40_000, ticks: 300_000_000 };

/** Whether only another task can end its sleep. */
export function sleepsForGood(task: Task): boolean {
  return !task.exited && !task.queued && task.deadline === Infinity;
}

/** Whether nobody would put up with its never returning. */
export function mustEnd({ step }: Started): boolean {
  return ["insmod", "rmmod", "close"].includes(step.command.verb);
}

/** Whether its calls worked, whatever the checkers said of them. */
export function succeeded({ job, complaint, result = 0 }: Started): boolean {
  return job?.task.exited === true && !job.task.oopsed && complaint === "" && result >= 0;
}

/** How a command came out, coarsely enough for two of the same sort to be equal. */
export function outcomeOf(started: Started): string {
  const { blocked, result } = started;
  const { command } = started.step;
  if (blocked) return "blocked";
  if (result === undefined || result <= 0) return `${succeeded(started)} ${result}`;
  return command.verb === "write" && result < command.data.length ? "part" : "done";
}

export function isRunning({ job }: Started): boolean {
  return job?.task.exited === false;
}

/** As a task, so that the schedule decides at which line of the others the timer strikes. */
function* skipToNextAlarm(end: number): Blocking<void> {
  const { clock, scheduler } = running.kernel;
  if (clock.nextDue <= end) scheduler.slice.spend(Math.max(0, clock.nextDue - clock.now));
}

export interface Observer {
  /** Hears of each new finding while its circumstances last. True ends the session. */
  found(finding: Finding): boolean;
  /** Runs each time that a task has had its turn. */
  stepped?(): void;
}

export class Session {
  readonly kernel: Kernel;
  readonly log: AccessLog;
  readonly started: Started[] = [];
  /** Once set, nothing more runs. */
  over = false;
  private readonly byTask = new Map<Task, Started>();
  private findingsSeen = 0;

  constructor(
    readonly subject: Subject,
    options: Partial<KernelOptions>,
    policy: SchedulingPolicy,
    private readonly observer: Observer,
  ) {
    this.kernel = bootKernel(options, policy);
    this.log = this.kernel.enter(keepAccessLog);
  }

  startedAs(task: Task): Started | undefined {
    return this.byTask.get(task);
  }

  /** Starts the steps at the same moment, and waits until they have ended or seem not to. */
  run(steps: readonly Step[]): void {
    if (this.over) return;
    const { clock } = this.kernel;
    const begin = clock.now;
    const group = steps.map((step) => this.start(step, steps.length > 1));
    this.settle();
    for (const { command } of steps) {
      if (command.verb !== "sleep") continue;
      const seconds = (command.milliseconds * 1e6 - (clock.now - begin)) / 1e9;
      this.passTime({ ...SHORT_WAIT, seconds });
    }
    this.waitFor(group, group.some(mustEnd) ? FULL_WAIT : SHORT_WAIT);
    if (!this.over) for (const each of group) each.blocked = isRunning(each);
  }

  waitFor(group: readonly Started[], limit: WaitLimit): void {
    this.passTime(limit, () => !group.some(isRunning));
  }

  /** Ctrl-C. */
  interrupt(started: Started): void {
    if (this.over || !isRunning(started)) return;
    started.ending = "interrupted";
    started.job?.signal(SIGINT);
  }

  settle(): void {
    settle(this.kernel, this.look);
    this.look();
  }

  /** Passes on any new findings, and says whether the session is over. */
  readonly look = (): boolean => {
    const { findings } = this.kernel;
    if (this.over) return true;
    this.observer.stepped?.();
    if (findings.size > this.findingsSeen) {
      const fresh = [...findings.values()].slice(this.findingsSeen);
      this.findingsSeen = findings.size;
      this.over = fresh.some((finding) => this.observer.found(finding));
    }
    return this.over;
  };

  /** Skips from alarm to alarm, until `done` holds. With no `done`, all of `seconds` pass. */
  private passTime({ seconds, alarms, ticks }: WaitLimit, done?: () => boolean): void {
    const { clock, scheduler } = this.kernel;
    const end = clock.now + seconds * 1e9;
    const lastTick = scheduler.ticks + ticks;
    let rung = 0;
    while (rung < alarms && !this.over && !done?.()) {
      // Threads that are still at work may be what the command waits for.
      const working =
        done && scheduler.runnable.length > 0 && scheduler.ticks < lastTick && clock.now < end;
      if (!working && clock.nextDue > end) {
        if (!done) clock.now = Math.max(clock.now, end);
        return;
      }
      if (!working) {
        clock.now = Math.max(clock.now, clock.nextDue);
        rung++;
      }
      this.settle();
    }
  }

  private start(step: Step, accompanied: boolean): Started {
    const { kernel, subject } = this;
    const { command } = step;
    const environment = {
      out() {},
      err(text: string) {
        started.complaint += text;
      },
      module: (file: string) => subject.modules.get(file) as ModuleImage,
    };
    const job =
      command.verb === "sleep" ? undefined : new RunningCommand(kernel, command, environment);
    const started: Started = { step, job, blocked: false, reachedModule: false, complaint: "" };
    this.started.push(started);
    if (job) this.byTask.set(job.task, started);
    if (command.verb === "sleep" && accompanied) {
      const body = skipToNextAlarm(kernel.clock.now + command.milliseconds * 1e6);
      kernel.enter(() => kernel.scheduler.spawn({ comm: "sleep", kind: "user" }, body));
    }
    return started;
  }
}
