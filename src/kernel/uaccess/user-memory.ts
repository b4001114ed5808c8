// A process's buffers, and how an address that it passes is looked up.
import { running } from "../core/context.ts";
import { Block } from "../data/block.ts";
import type { UserPtr } from "../data/cast.ts";
import { type Pointer, pointerTo } from "../data/pointer.ts";
import { u8 } from "../data/scalar.ts";
import { PAGE_SIZE } from "../data/sizes.ts";
import { perTask } from "../sched/task.ts";

/** Low enough for a 32-bit caller. */
const FIRST_ADDRESS = 0x4000_0000;
/** An address that no process has mapped. */
export const UNMAPPED_ADDRESS = 0x1000;

const spaces = perTask(() => ({ buffers: new Set<UserBuffer>(), next: FIRST_ADDRESS }));

/** Memory of the current process. */
export class UserBuffer extends Block {
  /**
   * Where the bytes end that the latest read or write on the buffer was called with.
   * A real process has more memory behind that, so going past it is a finding and not a fault.
   */
  promised: number | undefined;

  constructor(contents: number | Uint8Array) {
    const space = spaces(running.task);
    const size = typeof contents === "number" ? contents : contents.length;
    super("user", space.next, size);
    space.next += (Math.ceil(size / PAGE_SIZE) + 1) * PAGE_SIZE;
    space.buffers.add(this);
    if (typeof contents !== "number") this.storage.bytes.set(contents, this.base);
  }

  get pointer(): UserPtr {
    return pointerTo(u8, this) as never;
  }

  /** Gives the memory back, as a long-lived process should when it is done with a buffer. */
  unmap(): void {
    spaces(running.task).buffers.delete(this);
  }
}

/** The buffer that a user pointer leads into, if the current process has it mapped. */
export function bufferOf(pointer: Pointer | UserPtr<unknown> | null): UserBuffer | undefined {
  const block = (pointer as Pointer | null)?.$block as UserBuffer;
  return spaces(running.task).buffers.has(block) ? block : undefined;
}

/** Notes how much of its buffer the caller of a read or a write has offered. */
export function promiseBytes(pointer: UserPtr, count: number): void {
  const buffer = bufferOf(pointer);
  if (buffer) buffer.promised = (pointer as unknown as Pointer).$offset + count;
}

/** Makes a user pointer from a number: an ioctl's argument, or a `u64` in one. Never null. */
export function u64_to_user_ptr(address: number | bigint): UserPtr {
  if (typeof address === "object" && address !== null) return address;
  const at = Number(typeof address === "bigint" ? BigInt.asIntN(64, address) : address);
  for (const buffer of spaces(running.task).buffers) {
    const offset = at - buffer.address;
    if (offset >= 0 && offset <= buffer.size) return pointerTo(u8, buffer, offset) as never;
  }
  return pointerTo(u8, new Block("user", at, 0)) as never;
}

/** Makes a user pointer from the argument of a 32-bit caller. */
export function compat_ptr(address: number | bigint): UserPtr {
  return u64_to_user_ptr(Number(BigInt.asUintN(32, BigInt(address))));
}
