// One traced thread: ptrace's requests, and waiting for its next stop.
import { readFileSync } from "node:fs";
import { architecture } from "./architecture.ts";
import { addressOf, libc, pinned } from "./libc.ts";
import { Memory } from "./memory.ts";

export const Resume = { freely: 7, step: 9, toCall: 24, onlyListen: 0x4208 } as const;
const GET_EVENT_MESSAGE = 0x4201;
const GET_SIGNAL_INFO = 0x4202;
const SET_SIGNAL_INFO = 0x4203;
const GET_REGISTERS = 0x4204;
const SET_REGISTERS = 0x4205;
const SEIZE = 0x4206;
const INTERRUPT = 0x4207;
const GET_SIGNAL_MASK = 0x420a;
const SET_SIGNAL_MASK = 0x420b;
const GET_CALL_INFO = 0x420e;

/** Marked call stops, forks of each kind, exec, exit and seccomp; and death if the tracer dies. */
const OPTIONS = 0x01 | 0x02 | 0x04 | 0x08 | 0x10 | 0x40 | 0x80 | 0x100000;

export const Event = {
  none: 0,
  fork: 1,
  vfork: 2,
  clone: 3,
  exec: 4,
  exit: 6,
  seccomp: 7,
  stop: 128,
} as const;
export const SIGTRAP = 5;
/** The signal of a stop at a call's entry or exit. */
export const CALL_TRAP = SIGTRAP | 0x80;
export const Phase = { entry: 1, exit: 2, seccomp: 3 } as const;

const GENERAL_SET = 1;
/** arm64 keeps the number of the call in progress in a set of its own. */
const CALL_NUMBER_SET = 0x404;
const CALL_INFO_SIZE = 88;
const SIGNAL_INFO_SIZE = 128;

export interface Stop {
  readonly signal: number;
  readonly event: number;
}

/** Unwinds the work on a thread that has died, or has become another program. */
export class Gone {}

let exchange: { bytes: Buffer; address: number; vector: Buffer; vectorAddress: number } | undefined;

/** One buffer for what ptrace takes and gives, with an iovec that points to it. */
function buffer(): NonNullable<typeof exchange> {
  if (exchange) return exchange;
  const [bytes, vector] = [pinned(16_384), pinned(16)];
  exchange = { bytes, address: addressOf(bytes), vector, vectorAddress: addressOf(vector) };
  vector.writeBigUInt64LE(BigInt(exchange.address));
  return exchange;
}

export class Tracee {
  readonly memory: Memory;
  gone = false;
  private waiter: { resolve(stop: Stop): void; reject(reason: Gone): void } | undefined;

  constructor(readonly id: number) {
    this.memory = new Memory(id);
  }

  /** Gives 0 or a negative errno. */
  seize(): number {
    return libc.ptrace(SEIZE, this.id, 0, OPTIONS);
  }

  /** Lets it go on, and gives its next stop. */
  resume(how: number, signal = 0): Promise<Stop> {
    this.request(how, 0, signal);
    return this.nextStop();
  }

  nextStop(): Promise<Stop> {
    return new Promise((resolve, reject) => {
      this.waiter = { resolve, reject };
    });
  }

  stopped(stop: Stop): void {
    this.waiter?.resolve(stop);
    this.waiter = undefined;
  }

  /** Ends whatever is being done with it. */
  abandon(): void {
    this.gone = true;
    this.waiter?.reject(new Gone());
  }

  /** Lets it go on from a stop that nobody is waiting for. */
  release(): void {
    libc.ptrace(Resume.freely, this.id, 0, 0);
  }

  /** Wakes it from a call that sleeps, as a signal would. */
  interrupt(): void {
    if (!this.gone) libc.ptrace(INTERRUPT, this.id, 0, 0);
  }

  /** The id of a new child, or the one that it had before an exec. */
  get eventMessage(): number {
    libc.ptrace(GET_EVENT_MESSAGE, this.id, 0, buffer().address);
    return buffer().bytes.readUInt32LE(0);
  }

  /** Its `struct ptrace_syscall_info`. It is a copy, as all threads' requests share one buffer. */
  get callInfo(): Buffer {
    this.request(GET_CALL_INFO, CALL_INFO_SIZE, buffer().address);
    return Buffer.from(buffer().bytes.subarray(0, CALL_INFO_SIZE));
  }

  get signalInfo(): Buffer {
    this.request(GET_SIGNAL_INFO, 0, buffer().address);
    return Buffer.from(buffer().bytes.subarray(0, SIGNAL_INFO_SIZE));
  }

  set signalInfo(info: Buffer) {
    buffer().bytes.set(info);
    this.request(SET_SIGNAL_INFO, 0, buffer().address);
  }

  get signalMask(): bigint {
    this.request(GET_SIGNAL_MASK, 8, buffer().address);
    return buffer().bytes.readBigUInt64LE(0);
  }

  set signalMask(mask: bigint) {
    buffer().bytes.writeBigUInt64LE(BigInt.asUintN(64, mask));
    this.request(SET_SIGNAL_MASK, 8, buffer().address);
  }

  get registers(): BigInt64Array {
    return new BigInt64Array(this.registerSet(GENERAL_SET).buffer, 0, architecture.registerCount);
  }

  /** `call` is the number of the call that is to be in progress, or -1 for none. */
  setRegisters(registers: BigInt64Array, call: number): void {
    const { begun } = architecture;
    const copy = registers.slice();
    if (begun !== undefined) copy[begun] = BigInt(call);
    this.setRegisterSet(GENERAL_SET, new Uint8Array(copy.buffer));
    if (begun === undefined)
      this.setRegisterSet(CALL_NUMBER_SET, new Uint8Array(Int32Array.of(call).buffer));
  }

  registerSet(set: number): Uint8Array<ArrayBuffer> {
    const { bytes, vector, vectorAddress } = buffer();
    vector.writeUInt32LE(bytes.length, 8);
    this.request(GET_REGISTERS, set, vectorAddress);
    return new Uint8Array(bytes.subarray(0, vector.readUInt32LE(8)));
  }

  setRegisterSet(set: number, contents: Uint8Array): void {
    const { bytes, vector, vectorAddress } = buffer();
    bytes.set(contents);
    vector.writeUInt32LE(contents.length, 8);
    this.request(SET_REGISTERS, set, vectorAddress);
  }

  /** The lines of its /proc/PID/status. */
  status(): Record<string, string> {
    try {
      const lines = readFileSync(`/proc/${this.id}/status`, "utf8").matchAll(/^(\w+):\t(.*)$/gm);
      return Object.fromEntries(Array.from(lines, ([, key, value]) => [key, value]));
    } catch {
      throw new Gone();
    }
  }

  /** It fails only if the thread has been killed, and then its exit is about to be reported. */
  private request(request: number, address: number, data: number): void {
    if (this.gone || libc.ptrace(request, this.id, address, data) < 0) throw new Gone();
  }
}
