// How each system call's arguments lie in registers. The kernel's own handlers take JavaScript
// values, so for a probe or a hook to see a path, it is put into user memory and read back.
import { EFAULT, ENAMETOOLONG } from "../core/errno.ts";
import { stringOf } from "../data/cstring.ts";
import { char, long } from "../data/scalar.ts";
import { array } from "../data/struct.ts";
import { staticVariable } from "../data/variable.ts";
import { O_NONBLOCK, O_TRUNC } from "../fs/flags.ts";
import { PATH_MAX } from "../lib/string/limits.ts";
import { strncpy_from_user } from "../uaccess/uaccess.ts";
import { UserBuffer, u64_to_user_ptr } from "../uaccess/user-memory.ts";

/** The number of `read`: an index into `sys_call_table`. */
export const __NR_read: number = 0;
/** The number of `write`. */
export const __NR_write: number = 1;
/** The number of `open`. No program calls it: like those built on today's glibc, all use `openat`. */
export const __NR_open: number = 2;
/** The number of `close`. */
export const __NR_close: number = 3;
/** The number of `poll`. */
export const __NR_poll: number = 7;
/** The number of `lseek`. */
export const __NR_lseek: number = 8;
/** The number of `mmap`. */
export const __NR_mmap: number = 9;
/** The number of `munmap`. */
export const __NR_munmap: number = 11;
/** The number of `ioctl`. */
export const __NR_ioctl: number = 16;
/** The number of `pread64`. */
export const __NR_pread64: number = 17;
/** The number of `pwrite64`. */
export const __NR_pwrite64: number = 18;
/** The number of `execve`. */
export const __NR_execve: number = 59;
/** The number of `unlink`. */
export const __NR_unlink: number = 87;
/** The number of `delete_module`. */
export const __NR_delete_module: number = 176;
/** The number of `openat`, whose path is in `regs.si`. */
export const __NR_openat: number = 257;
/** The number of `mknodat`. */
export const __NR_mknodat: number = 259;
/** The number of `finit_module`. */
export const __NR_finit_module: number = 313;
/** How many entries `sys_call_table` has. */
export const NR_syscalls: number = 463;
/** As the directory of an `openat`: the current one. */
export const AT_FDCWD: number = -100;

/** The user memory that one call's arguments are in. */
export class ArgumentMemory {
  private readonly buffers: UserBuffer[] = [];

  bytes(contents: Uint8Array): unknown {
    const buffer = new UserBuffer(contents);
    this.buffers.push(buffer);
    return buffer.pointer;
  }

  /** A hook may copy a fixed size without looking for the NUL, as a real stack would let it. */
  string(text: string): unknown {
    return this.bytes(Buffer.concat([Buffer.from(text)], Buffer.byteLength(text) + PATH_MAX));
  }

  /** A list of addresses that ends in a null, as `argv` is. */
  strings(texts: readonly string[]): unknown {
    const addresses = texts.map((text) => BigInt(Number(this.string(text))));
    return this.bytes(new Uint8Array(BigUint64Array.from([...addresses, 0n]).buffer));
  }

  unmap(): void {
    for (const buffer of this.buffers) buffer.unmap();
  }
}

/** A string in user memory, or a negative errno. */
export function userString(from: unknown): string | number {
  const text = staticVariable(array(char, PATH_MAX));
  const length = strncpy_from_user(text, u64_to_user_ptr(from as number), PATH_MAX);
  if (length < 0) return -EFAULT;
  return length === PATH_MAX ? -ENAMETOOLONG : stringOf(text);
}

/** One register of a call. */
interface Register {
  save(args: readonly unknown[], memory: ArgumentMemory): unknown;
  /** Puts the register's value back among the handler's arguments. Gives 0 or an errno. */
  restore?(value: unknown, args: unknown[]): number;
}

function fixed(value: number): Register {
  return { save: () => value };
}

function integerIn(value: unknown): number {
  return typeof value === "bigint" ? long.wrap(value) : Number(value);
}

function argument(index: number, convert: (value: unknown) => unknown = integerIn): Register {
  return {
    save: (args) => args[index],
    restore(value, args) {
      if (value !== args[index]) args[index] = convert(value);
      return 0;
    },
  };
}

function buffer(index: number): Register {
  return argument(index, (value) => u64_to_user_ptr(value as number));
}

function string(index: number): Register {
  return {
    save: (args, memory) => memory.string(args[index] as string),
    restore(value, args) {
      const text = userString(value);
      args[index] = text;
      return typeof text === "number" ? text : 0;
    },
  };
}

function strings(list: (args: readonly unknown[]) => unknown): Register {
  return { save: (args, memory) => memory.strings(list(args) as string[]) };
}

const pollfd: Register = {
  save: ([fd, events], memory) =>
    memory.bytes(new Uint8Array(Int32Array.of(fd as number, events as number).buffer)),
};

const moduleArguments: Register = {
  save: ([, words], memory) => memory.string((words as string[]).join(" ")),
};

const removalFlags: Register = { save: ([, force]) => O_NONBLOCK | (force ? O_TRUNC : 0) };
const transfer = [argument(0), buffer(1), argument(2)];

export interface Abi {
  readonly number: number;
  readonly registers: readonly Register[];
}

/** By the name that each was given in `defineSyscall`. */
// biome-ignore format: one line each
export const SYSCALLS = new Map<string, Abi>(Object.entries({
  read: { number: __NR_read, registers: transfer },
  write: { number: __NR_write, registers: transfer },
  open: { number: __NR_open, registers: [] },
  close: { number: __NR_close, registers: [argument(0)] },
  poll: { number: __NR_poll, registers: [pollfd, fixed(1), argument(2)] },
  lseek: { number: __NR_lseek, registers: [argument(0), argument(1), argument(2)] },
  mmap: { number: __NR_mmap, registers: [fixed(0), ...[0, 1, 2, 3, 4].map((i) => argument(i))] },
  munmap: { number: __NR_munmap, registers: [argument(0), argument(1)] },
  ioctl: { number: __NR_ioctl, registers: [argument(0), argument(1), argument(2)] },
  pread64: { number: __NR_pread64, registers: [...transfer, argument(3)] },
  pwrite64: { number: __NR_pwrite64, registers: [...transfer, argument(3)] },
  execve: { number: __NR_execve, registers: [string(0), strings((args) => args[1]), strings(() => [])] },
  unlink: { number: __NR_unlink, registers: [string(0)] },
  delete_module: { number: __NR_delete_module, registers: [string(0), removalFlags] },
  openat: { number: __NR_openat, registers: [fixed(AT_FDCWD), string(0), argument(1), fixed(0)] },
  mknodat: { number: __NR_mknodat, registers: [fixed(AT_FDCWD), string(0), argument(1), argument(2)] },
  finit_module: { number: __NR_finit_module, registers: [fixed(3), moduleArguments, fixed(0)] },
}));
