// The real programs of one `kmod enter`, as the kernel has them: their threads, open files and
// mappings. All of it follows from their events, so replaying those brings it back.
import type { Blocking } from "../../kernel/core/context.ts";
import { ADDRESS_LIMIT } from "../../kernel/data/addresses.ts";
import type { EventPoll } from "../../kernel/fs/eventpoll.ts";
import { type File, fput } from "../../kernel/fs/file.ts";
import type { AddressSpace } from "../../kernel/mm/mmap/address-space.ts";
import { storeInFrame } from "../../kernel/mm/mmap/page-fault.ts";
import { SIGKILL } from "../../kernel/process/signal.ts";
import {
  type Call,
  kindOf,
  type MemoryAnswer,
  type MemoryRequest,
  type Notice,
  type ProgramEvent,
} from "./events.ts";
import { GuestThread } from "./thread.ts";

export class Guest {
  readonly threads = new Map<number, GuestThread>();
  readonly files = new Map<number, File>();
  readonly epolls = new Map<number, EventPoll>();
  readonly spaces = new Map<number, AddressSpace>();
  /** What its supervisor has yet to be told. */
  readonly notices: Notice[] = [];
  private lastFile = 0;
  private left = false;

  constructor(readonly askAboutMemory: (request: MemoryRequest) => MemoryAnswer) {}

  /** Call this inside the kernel. */
  take(event: ProgramEvent): void {
    const thread = "thread" in event ? this.threads.get(event.thread) : undefined;
    switch (event.kind) {
      case "identity":
        this.identify(event);
        break;
      case "call":
        if (thread) this.begin(thread, event.call);
        break;
      case "interrupt":
        thread?.interrupt(event.signal, event.fatal);
        break;
      case "exit":
        thread?.end();
        this.threads.delete(event.thread);
        break;
      case "store":
        storeInFrame(event.frame, event.offset, Buffer.from(event.bytes, "base64"));
        break;
      case "leave":
        this.leave();
    }
  }

  notify(notice: Notice): void {
    if (!this.left) this.notices.push(notice);
  }

  /** Takes over a reference to a file, and gives its number. */
  keep(file: File): number {
    const id = ++this.lastFile;
    this.files.set(id, file);
    file.signalOwner = (reason) => this.notify({ kind: "ready", file: id, reason });
    // An open that was under way as its supervisor went has nobody to close it.
    if (this.left) this.leave();
    return id;
  }

  /** Hands the reference to a file back to the caller. */
  forget(id: number): void {
    for (const epoll of this.epolls.values()) epoll.forget(this.files.get(id));
    this.files.delete(id);
  }

  /** Drops a reference that a call held. Unless it is the last, that orders nothing. */
  *putFile(file: File): Blocking<void> {
    if (file.references > 1) file.references--;
    else yield* fput(file);
  }

  private begin(thread: GuestThread, call: Call): void {
    thread.begin(() => kindOf(call).run(call, this, thread));
  }

  private identify({
    thread: id,
    comm,
    process,
    parent,
  }: ProgramEvent & { kind: "identity" }): void {
    const thread = this.threads.get(id) ?? new GuestThread(this, id, comm);
    this.threads.set(id, thread);
    thread.task.comm = comm;
    thread.leader = (this.threads.get(process) ?? thread).task;
    thread.parent = this.threads.get(parent ?? 0)?.task;
  }

  /** Kills every thread, and has one more close what they had. */
  private leave(): void {
    this.left = true;
    for (const thread of this.threads.values()) {
      thread.interrupt(SIGKILL, true);
      thread.end();
    }
    this.threads.clear();
    if (this.files.size + this.spaces.size === 0) return;
    const last = new GuestThread(this, undefined, "kmod");
    for (const space of this.spaces.keys()) {
      this.begin(last, { op: "unmap", space, address: 0, length: ADDRESS_LIMIT });
    }
    for (const file of this.files.keys())
      this.begin(last, { op: "close", file, fd: 3, last: true });
    last.end();
  }
}
