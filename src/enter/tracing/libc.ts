// The few functions of the C library that tracing needs. This is the only use of a native add-on.
import { createRequire } from "node:module";
import { Refusal } from "../../host/refusal.ts";

type Argument = number | bigint | Uint8Array | string | null;
/** Each gives a negative errno when it fails. */
type Native = (...args: Argument[]) => number;

const PROTOTYPES = {
  ptrace: "long ptrace(long, int, long, long)",
  waitpid: "int waitpid(int, void *, int)",
  readlink: "long readlink(void *, void *, size_t)",
  process_vm_readv: "long process_vm_readv(int, void *, long, void *, long, long)",
  process_vm_writev: "long process_vm_writev(int, void *, long, void *, long, long)",
  posix_spawn: "int posix_spawn(void *, const char *, void *, void *, void *, void *)",
  posix_spawnattr_init: "int posix_spawnattr_init(void *)",
  posix_spawnattr_setflags: "int posix_spawnattr_setflags(void *, short)",
  posix_spawnattr_setsigdefault: "int posix_spawnattr_setsigdefault(void *, void *)",
  syscall: "long syscall(long, long, long, long)",
  prctl: "int prctl(int, long, long, long, long)",
  fcntl: "int fcntl(int, int, long)",
  kill: "int kill(int, int)",
  mkfifo: "int mkfifo(const char *, int)",
  uname: "int uname(void *)",
  memmove: "intptr_t memmove(void *, void *, size_t)",
};

interface Koffi {
  load(name: null): { func(prototype: string): (...args: Argument[]) => number | bigint };
  errno(): number;
}

/** Why `kmod enter` cannot work here, with what does. */
export function unavailable(reason: string): Refusal {
  return new Refusal(`${reason}. \`kmod shell\` and the other commands work without it`);
}

function loadKoffi(): Koffi {
  try {
    return createRequire(import.meta.url)("koffi");
  } catch {
    throw unavailable(
      "it needs the optional package koffi, which is not installed or has no build for this machine",
    );
  }
}

let koffi: Koffi | undefined;

function bind(prototype: string): Native {
  let native: ((...args: Argument[]) => number | bigint) | undefined;
  return (...args) => {
    koffi ??= loadKoffi();
    native ??= koffi.load(null).func(prototype);
    const result = Number(native(...args));
    return result === -1 ? -koffi.errno() : result;
  };
}

export const libc = Object.fromEntries(
  Object.entries(PROTOTYPES).map(([name, prototype]) => [name, bind(prototype)]),
) as Record<keyof typeof PROTOTYPES, Native>;

/** Memory that V8 will not move, as it may a small typed array. */
export function pinned(size: number): Buffer {
  return Buffer.from(new ArrayBuffer(size));
}

/** Where bytes are, for a struct that points to them. They must be `pinned`, or as large as a pool. */
export function addressOf(bytes: Uint8Array): number {
  return libc.memmove(bytes, bytes, 0);
}

/** A struct of 64-bit members. */
export function words(values: readonly (number | bigint)[]): Buffer {
  const bytes = Buffer.alloc(8 * values.length);
  for (const [index, value] of values.entries()) {
    bytes.writeBigUInt64LE(BigInt.asUintN(64, BigInt(value)), 8 * index);
  }
  return bytes;
}

const PATH_MAX = 4096;
const target = Buffer.alloc(PATH_MAX);

/** Where a link leads, or a negative errno. Paths here are bytes, one to a character. */
export function readLink(path: string): string | number {
  const length = libc.readlink(Buffer.from(`${path}\0`, "latin1"), target, PATH_MAX);
  return length < 0 ? length : target.toString("latin1", 0, length);
}
