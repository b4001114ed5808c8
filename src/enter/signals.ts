// Signals between the two kernels: those that interrupt a driver, and those that a driver sends.
import type { SignalDetails } from "../kernel/process/foreign.ts";
import type { OpenFile } from "./process.ts";
import { numberOf } from "./tracing/architecture.ts";
import { addressOf, libc, pinned } from "./tracing/libc.ts";
import type { Tracee } from "./tracing/tracee.ts";

const SIGIO = 29;
const CODE_OFFSET = 8;
/** Only the kernel may send a positive `si_code`. One travels below this, and is mended on arrival. */
const DISGUISE = -0x1000;
/** The `si_band` for each reason of `kill_fasync`, from POLL_IN to POLL_HUP. */
const BANDS = [0x41, 0x304, 0x441, 0x8, 0x82, 0x18];

export function maskOf(...signals: number[]): bigint {
  return signals.reduce((mask, signal) => mask | (1n << BigInt(signal - 1)), 0n);
}

/** SIGCHLD, SIGCONT, SIGURG and SIGWINCH. */
const IGNORED_BY_DEFAULT = maskOf(17, 18, 23, 28);
/** SIGSTOP, SIGTSTP, SIGTTIN and SIGTTOU. */
const STOPPING = maskOf(19, 20, 21, 22);

/**
 * The lowest signal that a thread has to act on. A traced thread is also woken by those that it
 * has `ignored`, which on Linux would never have disturbed the driver.
 */
export function pendingSignal(thread: Tracee): {
  signal?: number;
  fatal: boolean;
  ignored: bigint;
} {
  const status = thread.status();
  const mask = (name: string): bigint => BigInt(`0x${status[name]}`);
  const pending = (mask("SigPnd") | mask("ShdPnd")) & ~mask("SigBlk");
  const ignored = pending & (mask("SigIgn") | (IGNORED_BY_DEFAULT & ~mask("SigCgt")));
  const heeded = pending & ~ignored;
  const signal = heeded === 0n ? undefined : (heeded & -heeded).toString(2).length;
  return { signal, fatal: (heeded & ~mask("SigCgt") & ~STOPPING) !== 0n, ignored };
}

function queue(process: number, signal: number, code: number, fill: (info: Buffer) => void): void {
  const info = pinned(128);
  info.writeInt32LE(signal, 0);
  info.writeInt32LE(code < 0 ? code : DISGUISE - code, CODE_OFFSET);
  fill(info);
  libc.syscall(numberOf("rt_sigqueueinfo") as number, process, signal, addressOf(info));
}

export function sendSignal(process: number, signal: number, details?: SignalDetails): void {
  if (!details) {
    libc.kill(process, signal);
    return;
  }
  queue(process, signal, details.code, (info) => {
    info.writeInt32LE(details.errno, 4);
    info.writeInt32LE(details.value, 24);
  });
}

/** Tells a file's owner that it is ready. With F_SETSIG, the signal also says which file, and why. */
export function signalOwner({ async = {} }: OpenFile, reason: number): void {
  const { owner, signal, fd = -1 } = async;
  if (!owner) return;
  if (!signal || owner < 0) {
    libc.kill(owner, signal || SIGIO);
    return;
  }
  queue(owner, signal, reason, (info) => {
    info.writeInt32LE(BANDS[reason - 1] ?? -1, 16);
    info.writeInt32LE(fd, 24);
  });
}

/** Gives a `siginfo_t` its true code back, and says whether it was in disguise. */
export function unmask(info: Buffer): boolean {
  const code = info.readInt32LE(CODE_OFFSET);
  if (code <= DISGUISE) info.writeInt32LE(DISGUISE - code, CODE_OFFSET);
  return code <= DISGUISE;
}
