// What the supervisor keeps for each thread, and what threads share with one another.
import type { Call, Store } from "../user/programs/events.ts";
import type { OpenDetails } from "../user/programs/file-calls.ts";
import type { NodeStatus } from "../user/programs/queries.ts";
import { type Piece, scattered } from "./gathering.ts";
import type { Link, Pending } from "./link.ts";
import { Tracee } from "./tracing/tracee.ts";

/**
 * What descriptors of the emulated kernel lead to. The real kernel has a placeholder at each such
 * number, so it still chooses the numbers, and closes them at an exec.
 */
export interface OpenFile {
  /** A "place" is a directory or an O_PATH, which the kernel need not know of. */
  readonly kind: "file" | "place" | "epoll";
  readonly link: Link;
  /** Its number in that kernel. */
  readonly id: number;
  readonly path: string;
  /** Whether the driver hears of every close, and not only of the last. */
  readonly flushes?: boolean;
  /** Whether it has `read_iter`, and `write_iter`. */
  readonly iterates?: OpenDetails["iterates"];
  descriptors: number;
  /** Who gets a signal when it is ready: a process, or minus a group. See fcntl. */
  async?: { owner?: number; signal?: number; fd?: number };
  /** A directory's entries, from the first read on, and how many have been read. */
  listing?: { entries: [string, NodeStatus][]; position: number };
  /** An epoll's events that the caller had no room for. */
  backlog?: [events: number, data: string][];
}

/** One page of a mapping of an emulated file. */
export interface MappedPage {
  protection: number;
  readonly shared: boolean;
  /** Until it is, it is inaccessible, so that touching it asks the driver. */
  present: boolean;
}

export class AddressSpace {
  private static count = 0;
  readonly id = ++AddressSpace.count;
  users = 0;
  /** By address. */
  pages = new Map<number, MappedPage>();
  /** The kernel that has those. */
  link: Link | undefined;
  /** Where a system call instruction is, once there are any. */
  instruction = 0n;
  /** Areas for the arguments of the supervisor's own calls, which are free just now. */
  readonly scratch: number[] = [];

  copy(): AddressSpace {
    const pages = new Map(Array.from(this.pages, ([address, page]) => [address, { ...page }]));
    const link = pages.size > 0 ? this.link : undefined;
    return Object.assign(new AddressSpace(), { pages, link, instruction: this.instruction });
  }
}

export class Descriptors extends Map<number, OpenFile> {
  users = 0;

  put(fd: number, file: OpenFile): void {
    file.descriptors++;
    this.set(fd, file);
  }

  copy(): Descriptors {
    const copy = new Descriptors();
    for (const [fd, file] of this) copy.put(fd, file);
    return copy;
  }
}

/** The working directory, if that is an emulated one. The real one then stays where it was. */
export interface WorkingDirectory {
  path: string | undefined;
}

export class Thread extends Tracee {
  /** The first thread of its process. */
  leader: Thread = this;
  parent: Thread | undefined;
  /** Its name, unless that may have changed. */
  comm: string | undefined;
  /** The signal that its next fault on a page is to bring. */
  verdict: { page: number; signal: number } | undefined;
  /** Whether its files and mappings have been let go of. */
  retired = false;
  /** Set while the driver is asked to open a file, which is to be closed if the thread is killed. */
  opening: Promise<OpenFile | undefined> | undefined;
  /** The buffers of the readv that it is making, if the driver sees them as one. */
  pieces: readonly Piece[] = [];

  constructor(
    id: number,
    readonly descriptors = new Descriptors(),
    readonly space = new AddressSpace(),
    readonly directory: WorkingDirectory = { path: undefined },
  ) {
    super(id);
    descriptors.users++;
    space.users++;
  }

  /** Gives the program what the kernel has stored for it. */
  store(stores: readonly Store[]): void {
    for (const { address, bytes } of stores.flatMap((each) => scattered(each, this.pieces))) {
      this.memory.writeSome(address, bytes);
    }
  }

  /** Gives the kernel a call of this thread's. */
  send(link: Link, call: Call): Pending {
    this.introduce(link);
    return link.call(this.id, call);
  }

  /** Closes a descriptor as far as the emulated kernel is concerned, and gives the call, if any. */
  letGo(fd: number): [Link, Call] | undefined {
    const file = this.descriptors.get(fd);
    if (!file) return undefined;
    this.descriptors.delete(fd);
    const last = --file.descriptors === 0;
    if (file.kind === "epoll" && last) return [file.link, { op: "closeEpoll", epoll: file.id }];
    if (file.kind !== "file" || !(last || (file.flushes && fd >= 0))) return undefined;
    return [file.link, { op: "close", file: file.id, fd: Math.max(fd, 0), last }];
  }

  /** One that has been killed may be beyond asking. */
  private name(): string {
    try {
      return this.status().Name ?? "";
    } catch {
      return "";
    }
  }

  /** Tells a kernel who it is, after its process and that one's parent. */
  private introduce(link: Link, withParent = true): void {
    if (this.comm !== undefined && link.names.get(this.id) === this.comm) return;
    const { leader, parent } = this;
    if (leader !== this && !leader.retired) leader.introduce(link, false);
    if (withParent && parent && !parent.retired) parent.introduce(link, false);
    this.comm ??= this.name();
    if (withParent) link.names.set(this.id, this.comm);
    else if (!link.names.has(this.id)) link.names.set(this.id, "");
    link.tell({
      kind: "identity",
      thread: this.id,
      comm: this.comm,
      process: leader.id,
      parent: parent?.id,
    });
  }
}
