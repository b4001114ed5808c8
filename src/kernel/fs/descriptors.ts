// A process's table of open files.
import { type Blocking, running } from "../core/context.ts";
import { EBADF, EMFILE } from "../core/errno.ts";
import { perTask } from "../sched/task.ts";
import { type File, fput } from "./file.ts";

/** The first three are the terminal's. */
const FIRST_DESCRIPTOR = 3;
export const MAX_DESCRIPTORS = 65_536;

const tables = perTask(() => ({
  /** By descriptor. */
  files: new Array<File | undefined>(FIRST_DESCRIPTOR),
  /** All below it are in use. */
  searchFrom: FIRST_DESCRIPTOR,
}));

/** The lowest descriptor that is free, or -EMFILE. */
export function freeDescriptor(): number {
  const table = tables(running.task);
  while (table.files[table.searchFrom]) table.searchFrom++;
  return table.searchFrom < FIRST_DESCRIPTOR + MAX_DESCRIPTORS ? table.searchFrom : -EMFILE;
}

/** Gives a descriptor, by default the lowest free one, which takes over the caller's reference. */
export function installFile(file: File, fd = freeDescriptor()): number {
  if (fd >= 0) tables(running.task).files[fd] = file;
  return fd;
}

/** Empties a descriptor, and hands its reference to the caller. */
export function takeFile(fd: number): File | undefined {
  const table = tables(running.task);
  const file = table.files[fd];
  if (!file) return undefined;
  table.files[fd] = undefined;
  table.searchFrom = Math.min(table.searchFrom, Math.max(fd, FIRST_DESCRIPTOR));
  return file;
}

export function openDescriptors(): number[] {
  const { files } = tables(running.task);
  return [...files.keys()].filter((fd) => files[fd]);
}

export function fileOf(fd: number): File | undefined {
  return tables(running.task).files[fd];
}

/**
 * Runs `work` on a descriptor's file, which stays open until it is done. It takes `args` so that
 * `work` need be no closure: making a generator function costs more than a whole system call.
 */
export function* withFile<Args extends unknown[]>(
  fd: number,
  work: (file: File, ...args: Args) => Blocking<number>,
  ...args: Args
): Blocking<number> {
  const file = fileOf(fd);
  if (!file) return -EBADF;
  file.references++;
  try {
    return yield* work(file, ...args);
  } finally {
    if (file.references > 1) file.references--;
    else yield* fput(file);
  }
}
