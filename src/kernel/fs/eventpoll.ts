// epoll: files that are watched between calls. Linux: fs/eventpoll.c.
import { type Blocking, running } from "../core/context.ts";
import { EEXIST, EINTR, ENOENT, EPERM } from "../core/errno.ts";
import { TASK_INTERRUPTIBLE } from "../sched/task.ts";
import { WaitQueue } from "../sched/wait-queue.ts";
import type { File } from "./file.ts";
import { askDriver, EPOLLERR, EPOLLHUP, PollTable } from "./poll.ts";

const EPOLLONESHOT = 1 << 30;
const EPOLLET = 1 << 31;

/** One watched descriptor. It stays on the driver's queues, and a wake-up makes it a candidate. */
class Interest extends PollTable {
  /** False once EPOLLONESHOT has had its event. */
  armed = true;

  constructor(
    private readonly epoll: EventPoll,
    readonly file: File,
    readonly fd: number,
    events: number,
    readonly data: string,
  ) {
    super(events | EPOLLERR | EPOLLHUP, true);
  }

  override wake(_states: number, key?: number): boolean {
    if (!this.armed || (key && !(key & this.events))) return false;
    this.epoll.nominate(this);
    return true;
  }
}

export class EventPoll {
  private readonly interests = new Set<Interest>();
  /** Those that may be ready, oldest first. Only the driver can say. */
  private readonly candidates = new Set<Interest>();
  private readonly waiters = new WaitQueue();

  /** `data` is the caller's own, and comes back with each event. */
  *add(file: File, fd: number, events: number, data: string): Blocking<number> {
    if (!file.f_op.poll) return -EPERM;
    if (this.find(file, fd)) return -EEXIST;
    const interest = new Interest(this, file, fd, events, data);
    this.interests.add(interest);
    if (yield* askDriver(file, interest)) this.nominate(interest);
    return 0;
  }

  remove(file: File, fd: number): number {
    const interest = this.find(file, fd);
    if (!interest) return file.f_op.poll ? -ENOENT : -EPERM;
    this.drop(interest);
    return 0;
  }

  /** Stops watching a file that is about to be released, or every file. */
  forget(file?: File): void {
    for (const interest of this.interests) if (!file || interest.file === file) this.drop(interest);
  }

  nominate(interest: Interest): void {
    this.candidates.add(interest);
    this.waiters.wakeAll();
  }

  /** Gives at most `limit` events. Unless it may not `wait`, that is at least one, or -EINTR. */
  *collect(limit: number, wait: boolean): Blocking<[events: number, data: string][] | number> {
    for (;;) {
      const ready: [number, string][] = [];
      for (const interest of [...this.candidates]) {
        if (ready.length === limit) break;
        this.candidates.delete(interest);
        const events = yield* askDriver(interest.file, interest);
        if (!events || !this.interests.has(interest)) continue;
        ready.push([events, interest.data]);
        if (interest.events & EPOLLONESHOT) interest.armed = false;
        // What is level-triggered is asked again next time, woken or not.
        else if (!(interest.events & EPOLLET)) this.candidates.add(interest);
      }
      if (ready.length > 0 || !wait) return ready;
      if (running.task.signals !== 0) return -EINTR;
      const reason = { what: "a watched file to be ready" };
      const state = TASK_INTERRUPTIBLE;
      yield* this.waiters.waitUntil(() => this.candidates.size > 0, reason, { state });
    }
  }

  private find(file: File, fd: number): Interest | undefined {
    return [...this.interests].find((each) => each.file === file && each.fd === fd);
  }

  private drop(interest: Interest): void {
    interest.leaveAll();
    this.interests.delete(interest);
    this.candidates.delete(interest);
  }
}
