// A process's table of open files.
import { type Blocking, running } from "../core/context.ts";
import { EBADF, EMFILE } from "../core/errno.ts";
import { perTask } from "../sched/task.ts";
import { type File, fput } from "./file.ts";

/** The first three are the terminal's. */
const FIRST_DESCRIPTOR = 3;
export const MAX_DESCRIPTORS = 65_536;

const tables = perTask(() => ({ files: new Map<number, File>(), lowestFree: FIRST_DESCRIPTOR }));

/** Gives the lowest free descriptor, which takes over the caller's reference, or -EMFILE. */
export function installFile(file: File): number {
  const table = tables(running.task);
  if (table.files.size >= MAX_DESCRIPTORS) return -EMFILE;
  while (table.files.has(table.lowestFree)) table.lowestFree++;
  table.files.set(table.lowestFree, file);
  return table.lowestFree;
}

/** Empties a descriptor, and hands its reference to the caller. */
export function takeFile(fd: number): File | undefined {
  const table = tables(running.task);
  const file = table.files.get(fd);
  if (table.files.delete(fd)) table.lowestFree = Math.min(table.lowestFree, fd);
  return file;
}

export function openDescriptors(): number[] {
  return [...tables(running.task).files.keys()];
}

export function fileOf(fd: number): File | undefined {
  return tables(running.task).files.get(fd);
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
