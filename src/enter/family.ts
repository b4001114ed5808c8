// The threads that are traced, from the fork that makes each to its exec or its exit.

import { follow } from "./dispatch.ts";
import type { Link } from "./link.ts";
import { AddressSpace, Thread } from "./process.ts";
import type { Surroundings } from "./system-call.ts";
import { architecture, numberOf } from "./tracing/architecture.ts";
import { readLink } from "./tracing/libc.ts";
import { Event, Gone } from "./tracing/tracee.ts";

const [CLONE_VM, CLONE_FS, CLONE_FILES, CLONE_THREAD] = [0x100, 0x200, 0x400, 0x10000];
const SIGKILL = 9;
const WHOLE_SPACE = { address: 0, length: 2 ** 48 };

function cloneFlags(parent: Thread): number {
  const { registers } = parent;
  const number = Number(registers[architecture.begun ?? architecture.number]);
  const first = registers[architecture.args[0] as number] as bigint;
  if (number === numberOf("clone3")) return parent.memory.read(Number(first), 4).readInt32LE();
  if (number === numberOf("clone")) return Number(BigInt.asIntN(32, first));
  return number === numberOf("vfork") ? CLONE_VM : 0;
}

export class Family {
  readonly threads = new Map<number, Thread>();
  /** New threads whose first stop has come before their parent's, and the reverse. */
  private readonly arrivals = new Map<number, (() => void) | undefined>();

  /** `crash` hears of a fault of the supervisor's own. */
  constructor(
    private readonly surroundings: Surroundings,
    private readonly links: readonly Link[],
    private readonly crash: (error: unknown) => void,
  ) {}

  /** Follows a thread that is stopped. */
  run(thread: Thread): void {
    this.attend(follow(thread, this.surroundings, (parent) => this.adopt(parent)));
  }

  /** Acts on what `waitpid` has said of a thread that has stopped. */
  stopped(id: number, signal: number, event: number): void {
    const thread = this.threads.get(id);
    if (event === Event.exit) {
      // Its files are released before its parent can hear that it has ended.
      const stopped = thread ?? new Thread(id);
      this.attend(this.retire(stopped).then(() => stopped.release()));
    } else if (!thread || this.arrivals.get(id)) {
      this.arrive(id);
    } else if (event === Event.exec) {
      this.attend(this.replace(thread));
    } else {
      thread.stopped({ signal, event });
    }
  }

  ended(id: number): Promise<void> {
    const thread = this.threads.get(id);
    this.threads.delete(id);
    this.arrivals.delete(id);
    return thread ? this.retire(thread) : Promise.resolve();
  }

  private attend(work: Promise<unknown>): void {
    work.catch((error) => error instanceof Gone || this.crash(error));
  }

  private arrive(id: number): void {
    const start = this.arrivals.get(id);
    if (start) this.arrivals.delete(id);
    else this.arrivals.set(id, undefined);
    start?.();
  }

  private async adopt(parent: Thread): Promise<void> {
    const [id, flags] = [parent.eventMessage, cloneFlags(parent)];
    const { descriptors, space, directory } = parent;
    const child = new Thread(
      id,
      flags & CLONE_FILES ? descriptors : descriptors.copy(),
      flags & CLONE_VM ? space : space.copy(),
      flags & CLONE_FS ? directory : { ...directory },
    );
    child.leader = flags & CLONE_THREAD ? parent.leader : child;
    child.parent = flags & CLONE_THREAD ? parent.parent : parent.leader;
    this.threads.set(id, child);
    const needsCopy = child.space !== space && space.pages.size > 0 && space.link;
    const copied =
      needsCopy &&
      parent.send(needsCopy, { op: "fork", space: space.id, child: child.space.id }).done;
    const start = (): void => this.attend(Promise.resolve(copied).then(() => this.run(child)));
    if (this.arrivals.delete(id)) start();
    else this.arrivals.set(id, start);
    await copied;
  }

  /** After an exec, which any thread of the process may have made. */
  private async replace(leader: Thread): Promise<void> {
    const former = this.threads.get(leader.eventMessage) ?? leader;
    const thread = new Thread(
      leader.id,
      former.descriptors.copy(),
      new AddressSpace(),
      former.directory,
    );
    thread.parent = former.parent;
    this.threads.delete(former.id);
    this.threads.set(thread.id, thread);
    for (const other of this.threads.values()) if (other.parent === leader) other.parent = thread;
    for (const old of new Set([leader, former])) old.abandon();
    // The new table has taken over the old one's descriptors, which is no closing of them.
    if (--former.descriptors.users === 0)
      for (const file of former.descriptors.values()) file.descriptors--;
    former.retired = true;
    await this.leaveSpace(former, thread);
    const isClosed = (fd: number): boolean =>
      typeof readLink(`/proc/${thread.id}/fd/${fd}`) === "number";
    await this.close(thread, [...thread.descriptors.keys()].filter(isClosed));
    this.run(thread);
  }

  private async leaveSpace({ space }: Thread, by: Thread): Promise<void> {
    if (--space.users > 0 || !space.link) return;
    await by.send(space.link, { op: "unmap", space: space.id, ...WHOLE_SPACE }).done;
  }

  private async close(thread: Thread, descriptors: readonly number[]): Promise<void> {
    for (const fd of descriptors) {
      const closing = thread.letGo(fd);
      if (closing) await thread.send(...closing).done;
    }
  }

  private async retire(thread: Thread): Promise<void> {
    if (thread.retired) return;
    thread.retired = true;
    thread.abandon();
    const knowing = (): Link[] => this.links.filter(({ names }) => names.has(thread.id));
    for (const link of knowing())
      link.tell({ kind: "interrupt", thread: thread.id, signal: SIGKILL, fatal: true });
    const { descriptors } = thread;
    const opened = await thread.opening;
    if (opened) descriptors.put(-thread.id, opened);
    await this.leaveSpace(thread, thread);
    await this.close(thread, --descriptors.users === 0 ? [...descriptors.keys()] : [-thread.id]);
    for (const link of knowing()) {
      link.tell({ kind: "exit", thread: thread.id });
      link.names.delete(thread.id);
    }
  }
}
