// A system call at which a thread has stopped, and the ways to answer it.
import { EINTR, ENOMEM } from "../kernel/core/errno.ts";
import type { Call } from "../user/programs/events.ts";
import type { Link, Pending, Result } from "./link.ts";
import type { OpenFile, Thread } from "./process.ts";
import type { StandIns } from "./real-files.ts";
import { pendingSignal } from "./signals.ts";
import { architecture } from "./tracing/architecture.ts";
import { libc } from "./tracing/libc.ts";
import { fail, type Memory } from "./tracing/memory.ts";
import type { CallName } from "./tracing/numbers.ts";
import { type Argument, isRestart, Puppet } from "./tracing/puppet.ts";
import { Gone } from "./tracing/tracee.ts";

/** A call's result. With none, the real kernel gets the call as it is. */
export type Answer = Argument | undefined;
export type Handler = (call: SystemCall) => Answer | Promise<Answer>;
export type Handlers = Partial<Record<CallName, Handler>>;

/** What a handler needs of the supervisor. */
export interface Surroundings {
  /** The link to the kernel that runs now. */
  kernel(): Promise<Link>;
  /** The emulated release, as `uname -r` has it. */
  readonly release: string;
  readonly standIns: StandIns;
  /** Says on the terminal what kmod cannot do. */
  warn(message: string): void;
}

export const SCRATCH_SIZE = 64 * 1024;
const ERESTART_RESTARTBLOCK = 516;
const SIGKILL = 9;
const READ_WRITE = 3;
const PRIVATE_ANONYMOUS = 0x22;

/** A stopped thread that can make calls in either kernel. */
export class Caller extends Puppet {
  readonly memory: Memory;
  private area: number | undefined;

  constructor(
    readonly thread: Thread,
    readonly surroundings: Surroundings,
    instruction?: bigint,
  ) {
    super(thread, instruction);
    this.memory = thread.memory;
  }

  /** An address in the thread's memory that is the supervisor's until `putAway`. */
  async scratch(): Promise<number> {
    this.area ??=
      this.thread.space.scratch.pop() ??
      (await this.run("mmap", [0, SCRATCH_SIZE, READ_WRITE, PRIVATE_ANONYMOUS, -1, 0]));
    return this.area > 0 ? this.area : fail(ENOMEM);
  }

  /** Puts bytes in the scratch area, and gives their address. */
  async lend(bytes: Uint8Array, offset = 0): Promise<number> {
    const address = (await this.scratch()) + offset;
    this.memory.write(address, bytes);
    return address;
  }

  putAway(): void {
    if (this.area !== undefined && this.area > 0) this.thread.space.scratch.push(this.area);
    this.area = undefined;
  }

  /** Makes a call in the emulated kernel, and gives its result. */
  async ask(link: Link, call: Call): Promise<Argument> {
    return this.accept(await this.complete(link, this.thread.send(link, call)));
  }

  /**
   * A thread in a ptrace stop does not wake for a signal, so while the driver sleeps, the thread
   * sleeps in the real kernel. A signal that ends that sleep is passed on to the driver.
   */
  async complete(link: Link, pending: Pending): Promise<Result> {
    await pending.heard;
    while (!pending.result) {
      await this.runUntil(pending.done, "ppoll", [0, 0, 0, 0, 0]);
      if (pending.result) break;
      const { signal, fatal, ignored } = pendingSignal(this.thread);
      this.unwanted = ignored;
      if (signal === undefined) continue;
      link.tell({ kind: "interrupt", thread: this.thread.id, signal, fatal });
      break;
    }
    return pending.done;
  }

  /** Gives the program what the call stored. An oops kills it, as on Linux. */
  accept({ result, stores }: Result): Argument {
    if (this.thread.gone) throw new Gone();
    this.thread.store(stores);
    if (result === undefined) {
      libc.kill(this.thread.id, SIGKILL);
      throw new Gone();
    }
    return Number.isSafeInteger(Number(result)) ? Number(result) : BigInt(result);
  }
}

export class SystemCall extends Caller {
  /** `info` is the stop's `struct ptrace_syscall_info`. */
  constructor(
    thread: Thread,
    surroundings: Surroundings,
    readonly name: CallName,
    private readonly info: Buffer,
  ) {
    super(thread, surroundings);
  }

  /** An argument, as an `int`. */
  int(index: number): number {
    return this.info.readInt32LE(32 + 8 * index);
  }

  /** An argument that is an address or a size. */
  size(index: number): number {
    return (
      this.info.readUInt32LE(36 + 8 * index) * 2 ** 32 + this.info.readUInt32LE(32 + 8 * index)
    );
  }

  long(index: number): bigint {
    return this.info.readBigInt64LE(32 + 8 * index);
  }

  /** What a descriptor among the arguments leads to, if it is an emulated file or directory. */
  file(index: number): OpenFile | undefined {
    const file = this.thread.descriptors.get(this.int(index));
    return file?.kind === "epoll" ? undefined : file;
  }

  /** Lets the real kernel have the call, with some arguments changed, and gives its result. */
  pass(changes: Record<number, Argument> = {}): Promise<number> {
    return this.run(
      this.name,
      architecture.args.map((_, index) => changes[index] ?? this.long(index)),
    );
  }

  /** Leaves the thread as if its own call had returned this. */
  finish(answer: Argument): void {
    const result = answer === -ERESTART_RESTARTBLOCK ? -EINTR : answer;
    const registers = this.registers.slice();
    registers[architecture.result] = BigInt(result);
    const restarts = this.woken && isRestart(result);
    this.thread.setRegisters(registers, restarts ? this.info.readInt32LE(24) : -1);
    // The real kernel restarts a call only on its way to look for a signal.
    if (restarts) this.thread.interrupt();
  }

  /** Has the thread make its own call afresh. */
  repeat(): void {
    const registers = this.registers.slice();
    registers[architecture.counter] = this.ownInstruction;
    registers[architecture.number] = this.info.readBigInt64LE(24);
    this.thread.setRegisters(registers, -1);
  }
}
