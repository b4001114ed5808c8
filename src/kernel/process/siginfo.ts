// A signal with details. Only a real program has a handler to read them.
import { requireStruct } from "../data/cast.ts";
import { writeBytes } from "../data/cstring.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import { isPointer, type Ptr } from "../data/pointer.ts";
import { int, uint } from "../data/scalar.ts";
import { send_sig, sendSignal } from "./signal.ts";
import type { task_struct } from "./task-struct.ts";

/** What a signal's handler would be told. */
export const kernel_siginfo = kernelStruct("kernel_siginfo", 48, {
  si_signo: int,
  si_errno: int,
  si_code: int,
  si_pid: int,
  si_uid: uint,
  si_int: int,
});
export type kernel_siginfo = Ptr<typeof kernel_siginfo>;

/** The `si_code` of a signal from `kill`. */
export const SI_USER: number = 0;
/** The `si_code` of a signal from the kernel. */
export const SI_KERNEL: number = 0x80;
/** The `si_code` of a signal that carries a value in `si_int`. */
export const SI_QUEUE: number = -1;
/** In place of a `kernel_siginfo`: the signal comes from the current process. */
export const SEND_SIG_NOINFO: number = 0;
/** In place of a `kernel_siginfo`: the signal comes from the kernel. */
export const SEND_SIG_PRIV: number = 1;

/** Zeroes a `kernel_siginfo`. */
export function clear_siginfo(info: kernel_siginfo): void {
  writeBytes(requireStruct(kernel_siginfo, info), new Uint8Array(kernel_siginfo.size));
}

/** As `send_sig`, with details for a handler, or SEND_SIG_NOINFO or SEND_SIG_PRIV. */
export function send_sig_info(
  signal: number,
  info: kernel_siginfo | number | null,
  task: task_struct | null,
): number {
  // Either constant may have been cast to a pointer.
  const address = isPointer(info) ? info.$block.address + info.$offset : (info ?? 0);
  if (address !== SEND_SIG_NOINFO && address !== SEND_SIG_PRIV) {
    const details = requireStruct(kernel_siginfo, info);
    details.$check(details.$offset, kernel_siginfo.size, false);
    // Drivers often leave members unset, and Linux passes on whatever they hold.
    const { view } = details.$block.storage;
    const read = (member: string): number =>
      view.getInt32(
        details.$block.base + details.$offset + kernel_siginfo.member(member).offset,
        true,
      );
    return sendSignal(signal, task, {
      code: read("si_code"),
      errno: read("si_errno"),
      value: read("si_int"),
    });
  }
  return send_sig(signal, task);
}
