// Reading and writing a traced thread's memory. Each access goes as far as the memory is there.
import { EFAULT, ENAMETOOLONG } from "../../kernel/core/errno.ts";
import { addressOf, libc, words } from "./libc.ts";

export const PAGE = 4096;
const PATH_MAX = 4096;
const USER_LIMIT = 2 ** 48;
/** The most pieces that one call can move. */
const MAX_PIECES = 1024;

/** Ends a call with an errno. */
export class CallFailed {
  constructor(readonly errno: number) {}
}

export function fail(errno: number): never {
  throw new CallFailed(errno);
}

function move(
  how: typeof libc.process_vm_readv,
  id: number,
  pieces: number[],
  bytes: Uint8Array,
): number {
  const local = words([addressOf(bytes), bytes.length]);
  return Math.max(0, how(id, local, 1, words(pieces), pieces.length / 2, 0));
}

export class Memory {
  constructor(private readonly id: number) {}

  /** As many of the bytes as can be read. */
  readSome(address: number, size: number): Buffer {
    if (size === 0 || address >= USER_LIMIT) return Buffer.alloc(0);
    const bytes = Buffer.allocUnsafe(size);
    return bytes.subarray(0, move(libc.process_vm_readv, this.id, [address, size], bytes));
  }

  /** Gives how many it could write. */
  writeSome(address: number, bytes: Uint8Array): number {
    if (bytes.length === 0 || address >= USER_LIMIT) return 0;
    const fixed = bytes.length < PAGE ? Buffer.from(bytes) : bytes;
    return move(libc.process_vm_writev, this.id, [address, bytes.length], fixed);
  }

  read(address: number, size: number): Buffer {
    const bytes = this.readSome(address, size);
    return bytes.length === size ? bytes : fail(EFAULT);
  }

  write(address: number, bytes: Uint8Array): void {
    if (this.writeSome(address, bytes) < bytes.length) fail(EFAULT);
  }

  /** A path, as bytes, one to a character. */
  readPath(address: number): string {
    for (const size of [256, PATH_MAX]) {
      const bytes = this.readSome(address, size);
      if (bytes.includes(0)) return bytes.toString("latin1", 0, bytes.indexOf(0));
      if (bytes.length < size) fail(EFAULT);
    }
    return fail(ENAMETOOLONG);
  }

  /** How many of the bytes could be written. It finds out by storing one of each page back. */
  room(address: number, size: number): number {
    if (address >= USER_LIMIT) return 0;
    const starts: number[] = [];
    for (let at = address; at < address + size; at += PAGE - (at % PAGE)) starts.push(at);
    for (let done = 0; done < starts.length; done += MAX_PIECES) {
      const pieces = starts.slice(done, done + MAX_PIECES).flatMap((start) => [start, 1]);
      const bytes = Buffer.allocUnsafe(pieces.length / 2);
      const readable = move(libc.process_vm_readv, this.id, pieces, bytes);
      const writable = move(libc.process_vm_writev, this.id, pieces, bytes.subarray(0, readable));
      if (writable < bytes.length) return (starts[done + writable] as number) - address;
    }
    return size;
  }
}
