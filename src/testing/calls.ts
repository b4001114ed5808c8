// What a test's tasks can do. The kernel object has each of these too, in a form that waits.
import type {
  IoctlOptions,
  OpenOptions,
  PollEvent,
  PollOptions,
  TransferOptions,
  WriteOptions,
} from "../user/call-options.ts";
import type { ModuleSource } from "./images.ts";
import type { UserStruct } from "./user-struct.ts";

export type { ModuleSource };

/** A call that may block. Inside a task, `yield*` makes it and gives its result. */
export type Call<Result> = Generator<void, Result, void>;

/** An open file. All tasks share it, as threads do. */
export type Descriptor = `fd:${number}`;

/** Text, which is sent as UTF-8, or bytes. */
export type Data = string | ArrayBufferView;

export type Parameter = string | number | bigint | boolean;

/**
 * A `file` is a descriptor, or a path, which is opened for that one call. A call that fails throws
 * a SyscallError.
 */
export interface Syscalls {
  /** Loads a module, and gives its name. */
  insmod(module: ModuleSource, parameters?: Record<string, Parameter | Parameter[]>): Call<string>;
  rmmod(name: string, options?: { force?: boolean }): Call<void>;

  open(path: string, options?: OpenOptions): Call<Descriptor>;
  close(descriptor: Descriptor): Call<void>;
  /** Makes one read, of 4096 bytes unless `count` says otherwise, and gives it as text. */
  read(file: string, count?: number, options?: TransferOptions): Call<string>;
  /** As `read`, for what is not text. */
  readBytes(file: string, count?: number, options?: TransferOptions): Call<Uint8Array>;
  /** Reads to the end of the file. */
  cat(file: string): Call<string>;
  /** Makes one write, adding no newline, and gives the count that the driver returned. */
  write(file: string, data: Data, options?: WriteOptions): Call<number>;
  /** Gives the new position. */
  seek(file: string, offset: number | bigint, whence?: "set" | "cur" | "end"): Call<number>;
  /**
   * `request` is a number, or the name of a constant of a loaded module or of Linux. A typed
   * array or a `userStruct` is passed by pointer, and afterwards holds what the driver left in it.
   */
  ioctl(
    file: string,
    request: number | string,
    argument?: number | bigint | ArrayBufferView | UserStruct,
    options?: IoctlOptions,
  ): Call<number>;
  /** Gives the events that hold, or none if the time ran out. */
  poll(file: string, options?: PollOptions): Call<PollEvent[]>;
  /** The names in a directory, sorted. */
  ls(path: string): Call<string[]>;
  mknod(path: string, type: "c" | "b", major: number, minor: number): Call<void>;

  /** Maps a file into the calling task, and gives the address. */
  mmap(
    file: string,
    length: number,
    options?: { offset?: number | bigint; mode?: "r" | "rw" },
  ): Call<number>;
  /** Reads mapped memory. It throws where a process would get SIGSEGV or SIGBUS. */
  load(address: number, length: number): Call<Uint8Array>;
  /** Writes mapped memory, and fails as `load` does. */
  store(address: number, data: Data): Call<void>;
  munmap(address: number, length: number): Call<void>;

  /** Lets time pass on the kernel's clock. It takes no real time. */
  sleep(milliseconds: number): Call<void>;
  /** Raises one of the lines 64 to 79, and returns once its handlers have run. */
  irq(line: number): Call<void>;
  /** Drives an input line, which may raise IRQ 80 + `line`. */
  setGpio(line: number, level: 0 | 1): Call<void>;
  getGpio(line: number): Call<number>;
}
