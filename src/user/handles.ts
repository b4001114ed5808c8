// `fd:N`: open files that outlive the command that opened them.
import { perKernel } from "../kernel/core/context.ts";
import { EBADF, EMFILE } from "../kernel/core/errno.ts";
import { installFile, MAX_DESCRIPTORS } from "../kernel/fs/descriptors.ts";
import type { File } from "../kernel/fs/file.ts";

const FIRST_HANDLE = 3;

const table = perKernel(() => ({ files: new Map<string, File>(), lowestFree: FIRST_HANDLE }));

/** The files that `kmod open` holds, by `fd:N`. */
export function heldFiles(): ReadonlyMap<string, File> {
  return table().files;
}

/** Takes a reference to the file, and gives the lowest free N, or -EMFILE. */
export function hold(file: File): number {
  const held = table();
  if (held.files.size >= MAX_DESCRIPTORS) return -EMFILE;
  while (held.files.has(`fd:${held.lowestFree}`)) held.lowestFree++;
  held.files.set(`fd:${held.lowestFree}`, file);
  file.references++;
  return held.lowestFree;
}

/** Moves a held file to a descriptor of the current process, and gives that, or -EBADF. */
export function takeHeld(handle: string): number {
  const held = table();
  const file = held.files.get(handle);
  if (!file) return -EBADF;
  held.files.delete(handle);
  held.lowestFree = Math.min(held.lowestFree, Number(handle.slice("fd:".length)));
  return installFile(file);
}

/** Gives the current process a descriptor for a held file, or -EBADF. */
export function duplicate(handle: string): number {
  const file = table().files.get(handle);
  if (!file) return -EBADF;
  file.references++;
  return installFile(file);
}
